# Floating-point cases that are hard for a datapath, though the pseudocode has no branch for them.
# A number is held exactly here, as `whole` times two to the power of `scale`.
format: 1

hooks:
  aims:
    float-sum:
      run: aim_at_sum
      vary:
        &kinds # A sum carries to a power of two exactly. At the brink, it is rounding that carries.
        shape: [cancel, carry, brink, sticky, runs]
        range: [middle, tiny, huge]
        traps: [disabled, enabled]
    float-fused: { run: aim_at_fused, vary: *kinds }
    float-product: { run: aim_at_product, vary: *kinds }
    float-quotient: { run: aim_at_quotient, vary: *kinds }
    float-root: { run: aim_at_root, vary: *kinds }
    float-rounding: { run: aim_at_rounding, vary: *kinds }
    float-from-integer: { run: aim_at_integer, vary: *kinds }
    moves-status: { run: aim_at_status }

traits:
  float-sum: [fadd, fadds, fsub, fsubs]
  float-fused: [fmadd, fmadds, fmsub, fmsubs, fnmadd, fnmadds, fnmsub, fnmsubs]
  float-product: [fmul, fmuls]
  float-quotient: [fdiv, fdivs]
  float-root: [fsqrt, fsqrts]
  float-rounding:
    [frsp, frin, friz, frip, frim, fctid, fctidz, fctidu, fctiduz, fctiw, fctiwz, fctiwu, fctiwuz]
  float-from-integer: [fcfid, fcfidu, fcfids, fcfidus]
  subtracts: [fsub, fsubs, fmsub, fmsubs, fnmsub, fnmsubs]
  rounds-to-single:
    [fadds, fsubs, fmuls, fdivs, fsqrts, fmadds, fmsubs, fnmadds, fnmsubs, frsp, fcfids, fcfidus]
  rounds-to-word: [fctiw, fctiwz, fctiwu, fctiwuz]
  moves-status: [mffs, mffsce, mffscdrn, mffscdrni, mffscrn, mffscrni, mffsl, mtfsf, mtfsfi]

functions:
  aim_at_sum(dice, kind): |
    if _FRA = _FRB then return 0
    first <- digits_at(
        aimed_digits(dice[0:79], kind.shape), aimed_exponent(dice[80:95], kind.range)
    )
    FPR[_FRA] <- held_as_double(dice[96], first)
    return aim_addend(dice[97:255], kind, dice[96], format_holds(first))

  aim_at_fused(dice, kind): |
    if _FRA = _FRB or _FRC = _FRB or _FRA = _FRC then return 0
    if kind.shape = "cancel" and dice[255] then return aim_across_power(dice, kind)
    product <- aim_factors(dice[0:127], kind)
    if kind.shape = "brink" then
        # The addend is zero, or only a sticky bit.
        if dice[128] or kind.range = "tiny" then FPR[_FRB] <- dice[129] || [0] * 63
        else FPR[_FRB] <- held_as_double(dice[129], digits_at(1, product.scale))
        return aim_enables(kind)
    return aim_addend(dice[97:255], kind, FPR[_FRA][0] ^ FPR[_FRC][0], product)

  # The product is just under a power of two and the addend is at or just over it, so the two cancel
  # though their exponents are far apart for that.
  aim_across_power(dice, kind): |
    exponent <- aimed_exponent(dice[0:15], kind.range) - 2
    FPR[_FRA] <- held_as_double(dice[16], digits_at(just_under_power(dice[17:80]), exponent / 2))
    FPR[_FRC] <- held_as_double(
        dice[81], digits_at(just_under_power(dice[82:145]), exponent - exponent / 2)
    )
    addend <- digits_at((1 << format_digits() - 1) + unsigned(dice[146:147]), exponent + 2)
    FPR[_FRB] <- held_as_double(¬(dice[16] ^ dice[81]) ^ has_trait("subtracts"), addend)
    return aim_enables(kind)

  # Ones in the leading half at least, and any digits after them.
  just_under_power(dice): |
    return (1 << format_digits()) - 1 -
        unsigned(dice[8:63]) % (1 << unsigned(dice[0:7]) % (format_digits() / 2))

  aim_at_product(dice, kind): |
    if _FRA = _FRC then return 0
    aim_factors(dice[0:127], kind)
    # The product is just under or over a power of two, so that rounding may carry.
    if kind.shape = "carry" or kind.shape = "cancel" then
        first <- digits_at(run_of_digits(dice[128:207]), exponent_of_double(FPR[_FRA]))
        inverse <- (1 << 2 * format_digits() - 1) / first.whole + unsigned(dice[208])
        FPR[_FRA] <- held_as_double(dice[209], first)
        FPR[_FRC] <- held_as_double(dice[210], digits_at(inverse, exponent_of_double(FPR[_FRC])))
    return aim_enables(kind)

  # The quotient is exact, or lies just beside a value that can be held or a tie between two.
  aim_at_quotient(dice, kind): |
    if _FRA = _FRB then return 0
    quotient <- aimed_digits(dice[0:79], kind.shape) * 2 + unsigned(dice[80])
    divisor <- aimed_digits(dice[81:160], kind.shape)
    exponent <- aimed_exponent(dice[161:176], kind.range)
    FPR[_FRB] <- held_as_double(dice[177], digits_at(divisor, -(exponent / 2)))
    FPR[_FRA] <- held_as_double(
        dice[178],
        digits_at(nudged_digits(quotient * divisor, dice[179:180]), exponent - exponent / 2)
    )
    return aim_enables(kind)

  aim_at_root(dice, kind): |
    root <- aimed_digits(dice[0:79], kind.shape) * 2 + unsigned(dice[80])
    exponent <- aimed_exponent(dice[81:96], kind.range) / 2 * 2 - 2 +
        (bit_length(root * root) - 1) % 2
    FPR[_FRB] <- held_as_double(0b0, digits_at(nudged_digits(root * root, dice[97:98]), exponent))
    return aim_enables(kind)

  # The digits that are kept are followed by a half, a lone sticky bit, both or neither.
  aim_at_rounding(dice, kind): |
    if has_trait("rounds-to-single") then
        exponent <- aimed_exponent(dice[0:15], kind.range)
        # An enabled underflow keeps every digit.
        lost <- 0 if kind.traps = "enabled" else max(format_least_exponent() - exponent, 0)
        kept <- max(24 - lost, 1)
    else
        limit <- 32 if has_trait("rounds-to-word") else 64 if dice[0] else 53
        kept <- limit - unsigned(dice[1]) if kind.range = "huge" else 1 + unsigned(dice[2:9]) % 52
        exponent <- unsigned(dice[1:2]) - 2 if kind.range = "tiny" else kept - 1
    whole <- digits_to_round(dice[16:127], kind.shape, min(kept, 53), 53)
    FPR[_FRB] <- packed_double(dice[128], whole, exponent)
    return aim_enables(kind)

  aim_at_integer(dice, kind): |
    size <-
        64 - unsigned(dice[0]) if kind.range = "huge" else format_digits() + 1 + unsigned(dice[1:8]) % (64 - format_digits())
    whole <- digits_to_round(dice[16:127], kind.shape, format_digits(), size)
    FPR[_FRB] <- EXTZ(-whole if dice[9] else whole, 64)
    return aim_enables(kind)

  aim_at_status(dice, kind): |
    FPSCR.DRN <- dice[0:2]
    return 1

  aim_enables(kind): |
    FPSCR[56:60] <- 0b01100 if kind.traps = "enabled" else 0b00000
    return 1

  # Gives the exact product. One factor may be denormal.
  aim_factors(dice, kind): |
    exponent <- aimed_exponent(dice[0:15], kind.range)
    share <- exponent if dice[16] and kind.shape != "brink" else exponent / 2
    first <- format_holds(digits_at(aimed_digits(dice[17:96], kind.shape), share))
    second <- format_holds(
        digits_at(aimed_digits(ROTL(dice, 61)[0:79], kind.shape), exponent - share)
    )
    if kind.shape = "brink" then
        # (1 + e) * (1 - e) is just under 1.
        little <- 1 + unsigned(dice[17:40]) % (1 << format_digits() / 2 - 2)
        first <- digits_at((1 << format_digits() - 1) + little, share)
        second <- digits_at((1 << format_digits()) - 2 * little, exponent - share)
    FPR[_FRA] <- held_as_double(dice[126], first)
    FPR[_FRC] <- held_as_double(dice[127], second)
    return {whole: first.whole * second.whole, scale: first.scale + second.scale}

  # Sets FRB, which is to be added to a number with this sign.
  aim_addend(dice, kind, sign, other): |
    top <- other.scale + bit_length(other.whole) - 1
    opposes <- kind.shape = "cancel" or
        (kind.shape != "carry" and kind.shape != "brink" and dice[40])
    switch (kind.shape)
        case ("cancel"):
            # All its leading digits, or only some, are the other's.
            lost <- 0 if dice[41] else unsigned(dice[42:49]) % format_digits()
            addend <- digits_at(max(nudged_digits(other.whole, dice[50:51]) >> lost, 1), top)
        case ("carry"):
            # The sum is a power of two, up to three places above the other's first digit.
            power <- 1 << bit_length(other.whole) + [0, 1, 1, 2][dice[41:42]]
            addend <- {whole: power - other.whole, scale: other.scale}
            if dice[43:44] = 0 then
                addend <- digits_at(
                    nudged_digits(addend.whole, dice[45:46]),
                    addend.scale + bit_length(addend.whole) - 1
                )
        case ("brink"):
            addend <- digits_at(aimed_digits(dice[60:139], "runs"), top - format_digits())
        default:
            # Any alignment, from wholly below the other's last digit to wholly above its first.
            below <- bit_length(other.whole) + 3
            shift <- unsigned(dice[41:52]) % (below + format_digits() + 4) - below
            addend <- digits_at(aimed_digits(dice[60:139], kind.shape), top + shift)
    FPR[_FRB] <- held_as_double(sign ^ opposes ^ has_trait("subtracts"), addend)
    return aim_enables(kind)

  format_digits(): return 24 if has_trait("rounds-to-single") else 53
  format_least_exponent(): return -126 if has_trait("rounds-to-single") else -1022

  # Near 1, among the denormals and just above them, or about to overflow.
  aimed_exponent(dice, name): |
    if name = "huge" then return 1 - format_least_exponent() - unsigned(dice[0:1])
    if name = "middle" then return unsigned(dice[0:4]) - 16
    return format_least_exponent() + 1 - unsigned(dice[1:8]) % (4 if dice[0] else format_digits())

  # A significand, whose first digit is 1.
  aimed_digits(dice, shape): |
    first <- 1 << format_digits() - 1
    any <- first | unsigned(dice[16:79]) % first
    switch (shape)
        case ("brink"): return 2 * first - 1
        case ("runs"): return run_of_digits(dice)
        case ("sticky"):
            return first | 1 << unsigned(dice[0:7]) % format_digits() |
                unsigned(dice[8]) << unsigned(dice[9:16]) % format_digits()
        case ("carry"):
            # It is short, so that a product is exact with room to spare.
            spare <- format_digits() - 1 - unsigned(dice[0:7]) % (format_digits() / 2 - 2)
            return any >> spare << spare
    return any if dice[0] else run_of_digits(dice)

  # Ones and then zeros and then ones, or the other way about.
  run_of_digits(dice): |
    first <- 1 << format_digits() - 1
    run <- ((1 << unsigned(dice[1:8]) % format_digits()) - 1) ^
        ((1 << unsigned(dice[9:16]) % format_digits()) - 1)
    return first | (run if dice[17] else first - 1 - run)

  # A number of `size` digits, which is about to be rounded to `kept` of them.
  digits_to_round(dice, shape, int kept, int size): |
    first <- 1 << kept - 1
    lead <-
        2 * first - 1 if shape = "carry" else first if shape = "cancel" else first | unsigned(dice[48:111]) % first
    if shape = "brink" then lead <- 2 * first - 1
    if kept >= size then return lead
    half <- 1 << size - kept - 1
    sticky <- 1 << unsigned(dice[0:7]) % (size - kept)
    tail <- [
        half, half | sticky, half | sticky, sticky, half - 1, 2 * half - 1, 0, half
    ][dice[8:10]]
    return lead << size - kept | (tail | half if shape = "brink" else tail)

  # The leading digits of a number, with up to one added to the last or taken from it.
  nudged_digits(int whole, dice): |
    return max(leading_digits(whole, format_digits()) + [0, 0, 1, -1][dice], 1)

  leading_digits(int whole, int count): return whole << count >> bit_length(whole)

  # A number with these digits, the first of which stands for two to the power of `exponent`.
  digits_at(int whole, int exponent): |
    return {whole: whole, scale: exponent - bit_length(whole) + 1}

  # What the instruction's format holds of a number, which stays finite and above zero.
  format_holds(number): |
    top <- number.scale + bit_length(number.whole) - 1
    top <- max(min(top, 1 - format_least_exponent()), format_least_exponent() - format_digits() + 1)
    return digits_at(
        leading_digits(number.whole, format_digits() - max(format_least_exponent() - top, 0)), top
    )

  held_as_double(sign, number): |
    held <- format_holds(number)
    return packed_double(sign, held.whole, held.scale + bit_length(held.whole) - 1)

  packed_double(sign, int whole, int exponent): |
    if exponent >= -1022 then
        return sign || EXTZ(exponent + 1023, 11) || EXTZ(leading_digits(whole, 53), 52)
    return sign || EXTZ(leading_digits(whole, 1075 + exponent), 63)

  exponent_of_double(double): return unsigned(double[1:11]) - 1023
