# Mutants that no vector can catch, and branches that none can reach, where that is not proved.
# They are model-labelled: a model read each one. vectors-strength.js counts them apart from the proved
# ones, and fails if one is caught. Each key is a line of the spec, and under it are the line with each
# fault, or the ways that it never goes. `only: unprefixed` means that a prefixed vector could tell.

- file: specs/drafts/cr-weird.yaml
  because: The value only decides whether a ruling is named.
  mutants:
    other <- BT[2:4] || BT[0:1]:
      - other <- BT[(2)-1:(4)-1] || BT[0:1]
      - other <- BT[2:4] || BT[(0)+1:(1)+1]

- file: specs/library.yaml
  because: No bundled instruction sets this itself and has the effect too. A page's may.
  branches:
    if ¬assigned(CR0) then:
      - "false"

- file: specs/library.yaml
  because: The loop writes the CR field itself. Only a page's own loop comes here under a prefix.
  branches:
    field if assigned(prefixed) and prefixed else field | (0b000 || SO):
      - "true"

- file: specs/scalar/add.yaml
  because: Only an invalid form tells, and those are left out.
  mutants:
    if CY != 0 then trap("illegal-instruction", "values of CY other than 0 are reserved"):
      - if CY != 0 then pass

- file: specs/scalar/atomic.yaml
  because: Only which bits are undefined changes, and no value does.
  mutants:
    if RESERVE & ¬stored & (RESERVE_ADDR[0:51] = address[0:51]) then stored <- undefined(0b0):
      - if RESERVE & ¬stored & (RESERVE_ADDR[0:51] != address[0:51]) then stored <- undefined(0b0)
      - if RESERVE & ¬stored & (RESERVE_ADDR[(0)+1:(51)+1] = address[0:51]) then stored <- undefined(0b0)
      - if RESERVE & ¬stored & (RESERVE_ADDR[0:51] = address[(0)+1:(51)+1]) then stored <- undefined(0b0)

- file: specs/scalar/atomic.yaml
  because: Only an invalid form tells, and those are left out.
  mutants:
    check_pair(_RSp):
      - pass

- file: specs/scalar/bits.yaml
  because: Every bit is assigned afterwards.
  mutants:
    counts <- [0] * XLEN:
      - counts <- [1] * XLEN
    same <- [0] * XLEN:
      - same <- [1] * XLEN
    picked <- [0] * (XLEN / 8):
      - picked <- [1] * (XLEN / 8)

- file: specs/scalar/branch.yaml
  because: Only an invalid form tells, and those are left out.
  mutants:
    if ¬BO[2] then trap("illegal-instruction", "bcctr cannot count CTR down"):
      - if ¬BO[2] then pass

- file: specs/scalar/compare.yaml
  because: An operation whose result is a CR field always runs at 64 bits.
  mutants:
    needs_width(32 if L else 16):
      - pass
      - needs_width(32 if not (L) else 16)
      - needs_width(33 if L else 16)
      - needs_width(32 if L else 17)

- file: specs/scalar/decimal.yaml
  because: Every bit is assigned afterwards.
  mutants:
    sixes <- [0] * XLEN:
      - sixes <- [1] * XLEN

- file: specs/scalar/divide.yaml
  because: Only which bits are undefined changes, and no value does.
  mutants:
    remainder <- no_quotient() if impossible else EXTS(MODS(low_word(RA), low_word(RB)), XLEN):
      - remainder <- no_quotient() if impossible else EXTZ(MODS(low_word(RA), low_word(RB)), XLEN)

- file: specs/scalar/divide.yaml
  because: The result is undefined if the division is impossible.
  mutants:
    quotient <- [0] * XLEN if impossible else DIVS(dividend, low_word(RB)):
      - quotient <- [1] * XLEN if impossible else DIVS(dividend, low_word(RB))
    quotient <- [0] * (2 * XLEN) if impossible else DIVS(dividend, RB):
      - quotient <- [1] * (2 * XLEN) if impossible else DIVS(dividend, RB)

- file: specs/scalar/fixed.yaml
  because: No bundled instruction sets this itself and has the effect too. A page's may.
  branches:
    if ¬assigned(OV) then:
      - "false"
    if ¬assigned(OV32) then:
      - "false"
    if ¬assigned(SO) then:
      - "false"

- file: specs/scalar/float-arithmetic.yaml
  because: Only which bits are undefined changes, and no value does.
  mutants:
    if XLEN != 64 then return outcome:
      - if not (XLEN != 64) then return outcome
      - if XLEN = 64 then return outcome
      - if XLEN != 65 then return outcome
    is_defined <- 0b1:
      - is_defined <- 0b0
    is_defined <- is_defined & float_fits(operand, 32):
      - is_defined <- is_defined | float_fits(operand, 32)
    if is_defined then return outcome:
      - if not (is_defined) then return outcome
    if float_is_zero(x) or not float_is_finite(x) then return 0b1:
      - if not (float_is_zero(x) or not float_is_finite(x)) then return 0b1
      - if float_is_zero(x) and not float_is_finite(x) then return 0b1
      - if float_is_zero(x) or float_is_finite(x) then return 0b1
      - if float_is_zero(x) or not float_is_finite(x) then return 0b0
    room <- precision - min(max(1 - float_bias(width) - scale, 0), precision):
      - room <- precision + min(max(1 - float_bias(width) - scale, 0), precision)
      - room <- precision - max(max(1 - float_bias(width) - scale, 0), precision)
      - room <- precision - min(min(1 - float_bias(width) - scale, 0), precision)
      - room <- precision - min(max(1 - float_bias(width) + scale, 0), precision)
      - room <- precision - min(max(1 + float_bias(width) - scale, 0), precision)
      - room <- precision - min(max(0 - float_bias(width) - scale, 0), precision)
      - room <- precision - min(max(1 - float_bias(width) - scale, 1), precision)
    return scale <= float_bias(width) and room > 0 and:
      - return scale <= float_bias(width) or room > 0 and
      - return scale < float_bias(width) and room > 0 and
      - return scale > float_bias(width) and room > 0 and
      - return scale <= float_bias(width) and room >= 0 and
      - return scale <= float_bias(width) and room < 0 and
      - return scale <= float_bias(width) and room > 1 and
    (float_fraction_field(x) << max(room - 1, 0)) = 0:
      - (float_fraction_field(x) << max(room - 1, 0)) != 0
      - (float_fraction_field(x) >> max(room - 1, 0)) = 0
      - (float_fraction_field(x) << min(room - 1, 0)) = 0
      - (float_fraction_field(x) << max(room + 1, 0)) = 0
      - (float_fraction_field(x) << max(room - 0, 0)) = 0
      - (float_fraction_field(x) << max(room - 1, 1)) = 0
      - (float_fraction_field(x) << max(room - 1, 0)) = 1

- file: specs/scalar/float-convert.yaml
  because: Only which bits are undefined changes, and no value does.
  mutants:
    if size = holder then return EXTZ(whole, holder):
      - if not (size = holder) then return EXTZ(whole, holder)
      - if size != holder then return EXTZ(whole, holder)

- file: specs/scalar/float-convert.yaml
  because: The loop converts only between different widths.
  mutants:
    if width >= length(x) then return float_widen(x, width):
      - if width > length(x) then return float_widen(x, width)

- file: specs/scalar/float-convert.yaml
  because: With an exponent of 0 the value is whole, and rounding gives it back.
  mutants:
    if number.exponent >= 0 then return float_exactly(x), 0b1:
      - if number.exponent > 0 then return float_exactly(x), 0b1
      - if number.exponent >= 1 then return float_exactly(x), 0b1

- file: specs/scalar/float-convert.yaml
  because: The value is out of range with either gain.
  mutants:
    gain <- min(max(number.exponent, 0), max(size + 1 - float_precision(length(x)), 0)):
      - gain <- min(max(number.exponent, 0), max(size + 1 + float_precision(length(x)), 0))
      - gain <- min(max(number.exponent, 0), max(size + 1 - float_precision(length(x)), 1))

- file: specs/scalar/float-estimate.yaml
  because: Only which bits are undefined changes, and no value does.
  mutants:
    is_special <- float_is_zero(divisor) or not float_is_finite(divisor):
      - is_special <- float_is_zero(divisor) and not float_is_finite(divisor)
      - is_special <- float_is_zero(divisor) or float_is_finite(divisor)
    if not is_special then float_mark_range(divisor, before, width):
      - if not (not is_special) then float_mark_range(divisor, before, width)
      - if is_special then float_mark_range(divisor, before, width)
      - if not is_special then pass
    FPSCR.XX <- was_inexact | undefined(FPSCR.XX):
      - FPSCR.XX <- was_inexact & undefined(FPSCR.XX)
    is_news <- others[OX_BIT:ZX_BIT] != 0 or others[VXSNAN_BIT:VXCVI_BIT] != 0:
      - is_news <- others[OX_BIT:ZX_BIT] != 0 or others[(VXSNAN_BIT)-1:(VXCVI_BIT)-1] != 0
    float_summarise():
      - pass
    if is_special then return x, is_delivered:
      - if not (is_special) then return x, is_delivered
    scale <- float_unpack(divisor).exponent + float_precision(length(divisor)) - 1:
      - scale <- float_unpack(divisor).exponent + float_precision(length(divisor)) + 1
      - scale <- float_unpack(divisor).exponent - float_precision(length(divisor)) - 1
      - scale <- float_unpack(divisor).exponent + float_precision(length(divisor)) - 0
    if scale >= bias - 2 then:
      - if not (scale >= bias - 2) then
      - if scale > bias - 2 then
      - if scale < bias - 2 then
      - if scale >= bias + 2 then
      - if scale >= bias - 3 then
    FPSCR[UX_BIT] <- before[UX_BIT] | undefined(FPSCR[UX_BIT]):
      - FPSCR[UX_BIT] <- before[UX_BIT] & undefined(FPSCR[UX_BIT])
    if scale = -bias - 1 or scale = -bias - 2 then:
      - if not (scale = -bias - 1 or scale = -bias - 2) then
      - if scale = -bias - 1 and scale = -bias - 2 then
      - if scale != -bias - 1 or scale = -bias - 2 then
      - if scale = -bias + 1 or scale = -bias - 2 then
      - if scale = bias - 1 or scale = -bias - 2 then
      - if scale = -bias - 0 or scale = -bias - 2 then
      - if scale = -bias - 1 or scale != -bias - 2 then
      - if scale = -bias - 1 or scale = -bias + 2 then
      - if scale = -bias - 1 or scale = bias - 2 then
      - if scale = -bias - 1 or scale = -bias - 3 then
    FPSCR[OX_BIT] <- before[OX_BIT] | undefined(FPSCR[OX_BIT]):
      - FPSCR[OX_BIT] <- before[OX_BIT] & undefined(FPSCR[OX_BIT])

- file: specs/scalar/float-exceptions.yaml
  because: No bundled instruction sets this itself and has the effect too. A page's may.
  branches:
    if ¬assigned(CR1) then:
      - "false"

- file: specs/scalar/float-format.yaml
  because: Only which bits are undefined changes, and no value does.
  mutants:
    if shortfall >= precision then return undefined(float_zero(x[0], half)):
      - if shortfall > precision then return undefined(float_zero(x[0], half))

- file: specs/scalar/float-format.yaml
  because: Either of two checks refuses the width, with the same trap.
  mutants:
    if width != 16 then trap("illegal-instruction", "floating point has no format of this width"):
      - if width != 16 then pass

- file: specs/scalar/float-format.yaml
  because: Only an estimate uses it, and all but the sign of an estimate is undefined.
  mutants:
    return float_pack(0b0, 0, 0, width):
      - return float_pack(0b0, 1, 0, width)

- file: specs/scalar/float-format.yaml
  because: Both ways of packing give the least normal value.
  mutants:
    if shortfall <= 0 or float_is_zero(x) then:
      - if shortfall < 0 or float_is_zero(x) then

- file: specs/scalar/float-format.yaml
  because: Narrower elements are refused earlier. A page may still call this with any width.
  branches:
    if width != 16 then:
      - "true"

- file: specs/scalar/float-memory.yaml
  because: Only an invalid form tells, and those are left out.
  mutants:
    check_update(_RA):
      - pass

- file: specs/scalar/float-move.yaml
  because: The assignment drops the extra bits.
  mutants:
    FRT <- EXTZ(FRA, XLEN / 2) || EXTZ(FRB, XLEN / 2):
      - FRT <- EXTZ(FRA, XLEN * 2) || EXTZ(FRB, XLEN / 2)

- file: specs/scalar/float-operations.yaml
  because: With equal exponents nothing is shifted out, so either may be the greater.
  mutants:
    is_swapped <- x.significand = 0 or (y.significand != 0 and y.exponent > x.exponent):
      - is_swapped <- x.significand = 0 or (y.significand != 0 and y.exponent >= x.exponent)

- file: specs/scalar/float-operations.yaml
  because: A sum of zero has its sign from the next line, or else both signs are the same.
  mutants:
    sign <- minor.sign if total < 0 else major.sign:
      - sign <- minor.sign if total <= 0 else major.sign
      - sign <- minor.sign if total < 1 else major.sign

- file: specs/scalar/float-operations.yaml
  because: One more bit of the quotient rounds the same way.
  mutants:
    x, y <- float_lengthen(float_unpack(a), precision + 2), float_unpack(b):
      - x, y <- float_lengthen(float_unpack(a), precision + 3), float_unpack(b)

- file: specs/scalar/float-operations.yaml
  because: The bit is set already. The line only helps a solver.
  mutants:
    divisor <- y.significand | (1 << (precision - 1)):
      - divisor <- y.significand | (1 >> (precision - 1))
      - divisor <- y.significand | (0 << (precision - 1))

- file: specs/scalar/float-operations.yaml
  because: Only the parity of the sum counts.
  mutants:
    x <- float_lengthen(x, size + 1 + ((x.exponent + size + 1) & 1)):
      - x <- float_lengthen(x, size + 1 + ((x.exponent + size - 1) & 1))
      - x <- float_lengthen(x, size + 1 + ((x.exponent - size + 1) & 1))

- file: specs/scalar/float-operations.yaml
  because: Newton's steps reach the same root.
  mutants:
    root <- 1:
      - root <- 0
    known <- 1:
      - known <- 0
    do step = bit_length(size - 1) - 1 downto 0:
      - do step = bit_length(size - 1) + 1 downto 0
      - do step = bit_length(size + 1) - 1 downto 0
      - do step = bit_length(size - 0) - 1 downto 0
      - do step = bit_length(size - 1) - 0 downto 0
    guess <- (root + 1) << (wanted - known):
      - guess <- (root + 0) << (wanted - known)
    root <- min((guess + part / guess) >> 1, (1 << wanted) - 1):
      - root <- min((guess + part / guess) >> 1, (1 << wanted) + 1)
      - root <- min((guess + part / guess) >> 1, (1 << wanted) - 0)
    if root * root > part then root <- max(root - 1, 1):
      - if root * root > part then root <- max(root - 1, 0)

- file: specs/scalar/float-rounding.yaml
  because: A shift by nothing is the same either way, and the other arm has a distance of at least 1.
  mutants:
    moved <- float_shift_sticky(value, excess) if excess >= 0 else value << max(-excess, 0):
      - moved <- float_shift_sticky(value, excess) if excess > 0 else value << max(-excess, 0)
      - moved <- float_shift_sticky(value, excess) if excess >= 1 else value << max(-excess, 0)
      - moved <- float_shift_sticky(value, excess) if excess >= 0 else value << max(-excess, 1)

- file: specs/scalar/float-rounding.yaml
  because: At 64 bits a wrapped exponent is always in range, or else the result is undefined.
  only: unprefixed
  mutants:
    if not FPSCR.UE or scale + float_wrap(width) < 1 - float_bias(holder) then:
      - if not FPSCR.UE or scale + float_wrap(width) <= 1 - float_bias(holder) then
      - if not FPSCR.UE or scale + float_wrap(width) < 0 - float_bias(holder) then
    if not FPSCR.OE or scale > float_bias(holder) then:
      - if not FPSCR.OE or scale >= float_bias(holder) then

- file: specs/scalar/load.yaml
  because: Only an invalid form tells, and those are left out.
  mutants:
    if base = 0 then trap("illegal-instruction", "an update form cannot have RA=0"):
      - if base = 0 then pass
    check_update(base):
      - pass
    if base = target then trap("illegal-instruction", "a load with update cannot have RA=RT"):
      - if base = target then pass
    if first % 2 != 0 then trap("illegal-instruction", "a pair starts at an even register"):
      - if first % 2 != 0 then pass
    check_load_update(_RA, _RT):
      - pass

- file: specs/scalar/load.yaml
  because: An odd register of a pair is an invalid form, which assembly cannot write.
  branches:
    if first % 2 != 0 then:
      - "true"

- file: specs/scalar/move.yaml
  because: Only which bits are undefined changes, and no value does.
  mutants:
    reserved <- value & 0xffffffff_1ff30080:
      - reserved <- value | 0xffffffff_1ff30080
      - reserved <- value & 0b1111111111111111111111111111111100011111111100110000000010000001
    return (kept & ¬reserved) | (undefined(kept) & reserved):
      - return (kept & ¬reserved) | (undefined(kept) | reserved)
    return (mask != 0) & ((mask & (mask - 1)) = 0):
      - return (mask != 0) | ((mask & (mask - 1)) = 0)

- file: specs/scalar/move.yaml
  because: Which other SPRs exist differs from core to core, so they are left out.
  mutants:
    return (n >= 808) & (n <= 811):
      - return (n >= 808) & (n <= 812)

- file: specs/scalar/multiple.yaml
  because: Only an invalid form tells, and those are left out.
  mutants:
    return 4 * ((register - first) % 32) < count:
      - return 5 * ((register - first) % 32) < count
      - return 4 * ((register - first) % 33) < count
    trap("illegal-instruction", "this would load a register that holds its address"):
      - pass
    check_string_base(_RT, 4 * (32 - _RT), _RA):
      - pass
    check_string_base(_RT, count, _RB):
      - pass

- file: specs/scalar/rotate.yaml
  because: A rotation by a whole word or doubleword more is the same.
  mutants:
    RA <- ROTL32(RS, EXTZ(RB, 5)) & MASK32(MB, ME):
      - RA <- ROTL32(RS, EXTZ(RB, 6)) & MASK32(MB, ME)
    RA <- ROTL64(RS, EXTZ(RB, 6)) & ones_between(MB, XLEN - 1):
      - RA <- ROTL64(RS, EXTZ(RB, 7)) & ones_between(MB, XLEN - 1)
    RA <- ROTL64(RS, EXTZ(RB, 6)) & ones_between(0, ME):
      - RA <- ROTL64(RS, EXTZ(RB, 7)) & ones_between(0, ME)

- file: specs/scalar/store.yaml
  because: Only an invalid form tells, and those are left out.
  mutants:
    check_update(_RA):
      - pass

- file: specs/svp64/branch.yaml
  because: Only an invalid form tells, and those are left out.
  mutants:
    if instruction.name = "bcctr" and ¬BO[2] then illegal("bcctr cannot count CTR down"):
      - if instruction.name = "bcctr" and ¬BO[2] then pass

- file: specs/svp64/branch.yaml
  because: A CR field is read whole, whatever the width.
  mutants:
    return read_element(BI, step if BI.isvec else 0, 4)[BI%4]:
      - return read_element(BI, step if BI.isvec else 0, 5)[BI%4]

- file: specs/svp64/branch.yaml
  because: This BO ignores the CR bit and its own last bit, and the target does not depend on the width.
  mutants:
    "if taken then commit(element([0b0000], 64, [], {BO: 0b10100, LK: 0}))":
      - "if taken then commit(element([0b0001], 64, [], {BO: 0b10100, LK: 0}))"
      - "if taken then commit(element([0b0000], 65, [], {BO: 0b10100, LK: 0}))"
      - "if taken then commit(element([0b0000], 64, [], {BO: 0b10101, LK: 0}))"

- file: specs/svp64/element.yaml
  because: A CR field is read whole, whatever the width.
  mutants:
    return read_element(operand, element_index(operand, at.source, part), 4) if at.has_source else cr_filler():
      - return read_element(operand, element_index(operand, at.source, part), 5) if at.has_source else cr_filler()

- file: specs/svp64/element.yaml
  because: The four bits are equal.
  mutants:
    if not at.has_source then return EXTZ(cr_filler()[0], operation_width()):
      - if not at.has_source then return EXTZ(cr_filler()[1], operation_width())

- file: specs/svp64/element.yaml
  because: These results are written whole, so what they held is not used.
  mutants:
    if not has_own_element() or is_address(operand) then return 0:
      - if not has_own_element() or is_address(operand) then return 1

- file: specs/svp64/element.yaml
  because: The flag reaches only a note, or a CR field that is not written.
  mutants:
    return [EXTZ(whole, result_width()), EXTZ(whole >> result_width(), result_width())], 0b0:
      - return [EXTZ(whole, result_width()), EXTZ(whole >> result_width(), result_width())], 0b1
    if operand.file = "CRF" or is_address(operand) then return value, 0b0:
      - if operand.file = "CRF" or is_address(operand) then return value, 0b1
    if is_packing() then return packed_value(value), 0b0:
      - if is_packing() then return packed_value(value), 0b1
    return clamped_float(value) if SVRMmode.mode = "saturate" else (value, 0b0):
      - return clamped_float(value) if SVRMmode.mode = "saturate" else (value, 0b1)
    if SVRMmode.mode != "saturate" then return EXTZ(value, result_width()), 0b0:
      - if SVRMmode.mode != "saturate" then return EXTZ(value, result_width()), 0b1

- file: specs/svp64/element.yaml
  because: No width lies between 64 and 192.
  mutants:
    signed(value) if SVRMmode.N or length(value) > 64 else unsigned(value), result_width():
      - signed(value) if SVRMmode.N or length(value) > 65 else unsigned(value), result_width()

- file: specs/svp64/loop.yaml
  because: With one mask and equal steps, the two loops do the same.
  mutants:
    if not profile.twin then return 0b1:
      - if not profile.twin then return 0b0

- file: specs/svp64/loop.yaml
  because: With one part it writes the 0 that is there.
  mutants:
    if SUBVL > 1 then SVSTATE.substep <- part:
      - if SUBVL >= 1 then SVSTATE.substep <- part
      - if SUBVL > 0 then SVSTATE.substep <- part

- file: specs/svp64/results.yaml
  because: The division rounds to the same number for every width and SUBVL.
  mutants:
    registers <- (count * width + 63) / 64:
      - registers <- (count * width + 63) / 65
    return registers * 64 / width:
      - return registers * 65 / width

- file: specs/svp64/masks.yaml
  because: The codes that would pick this entry have returned already.
  mutants:
    register <- GPR[[0, 3, 10, 30][code[0:1]]]:
      - register <- GPR[[1, 3, 10, 30][code[0:1]]]

- file: specs/svp64/masks.yaml
  because: The bits from VL on are not read.
  mutants:
    mask <- [0] * 64:
      - mask <- [1] * 64

- file: specs/svp64/memory.yaml
  because: Only an invalid form tells, and those are left out.
  mutants:
    return len(results) > (0 if is_store() else 1):
      - return len(results) < (0 if is_store() else 1)
      - return len(results) > (1 if is_store() else 1)
    if is_load() and is_update() and results[0].file = "GPR" and results[0] - results[1] = 0 then:
      - if is_load() and is_update() and results[0].file = "GPR" and results[0] + results[1] = 0 then
    illegal("a load with update cannot have RA=RT"):
      - pass

- file: specs/svp64/memory.yaml
  because: A plain number keeps its sign under either extension.
  mutants:
    if SVRMmode.els then return base + EXTS((count - 1) * displacement()):
      - if SVRMmode.els then return base + EXTZ((count - 1) * displacement())
    return base + EXTS(count * instruction.access_size):
      - return base + EXTZ(count * instruction.access_size)

- file: specs/svp64/memory.yaml
  because: The operand is cut to 64 bits, and no access is wider.
  mutants:
    offset <- EXTS(narrow, 64) if SVRMmode.SEA else EXTZ(narrow, 64):
      - offset <- EXTS(narrow, 65) if SVRMmode.SEA else EXTZ(narrow, 64)
      - offset <- EXTS(narrow, 64) if SVRMmode.SEA else EXTZ(narrow, 65)
    return EXTZ(offset * (step * SUBVL + part), 64) if SVRMmode.els else offset:
      - return EXTZ(offset * (step * SUBVL + part), 65) if SVRMmode.els else offset
    return EXTZ(kept, 64):
      - return EXTZ(kept, 65)

- file: specs/svp64/reduce.yaml
  because: In each bundled instruction with two sources, both are CR bits or neither is.
  mutants:
    return [value[sources[0] % 4]] * 4 if sources[0].means = "bit" else value:
      - return [value[sources[0] % 4]] * 4 if sources[1].means = "bit" else value

- file: specs/svp64/reduce.yaml
  because: The extra pass has no pairs.
  mutants:
    "while half < VL:":
      - "while half <= VL:"

- file: specs/svp64/reduce.yaml
  because: Nothing that a reduction calls reads it.
  mutants:
    "at <- {source: left, has_source: 0b1, result: left, has_result: 0b1, masks: masks}":
      - "at <- {source: left, has_source: 0b1, result: left, has_result: 0b0, masks: masks}"

- file: specs/svp64/tests.yaml
  because: It only computes a CR field that is not used.
  mutants:
    return SVRMmode.mode = "pred-result" or (SVRMmode.mode = "fail-first" and not is_memory()):
      - return SVRMmode.mode = "pred-result" or (SVRMmode.mode = "fail-first" or not is_memory())

- file: specs/svp64/tests.yaml
  because: The two functions differ only once a page takes one over.
  mutants:
    if is_packing() then packed_loop():
      - if not (is_packing()) then packed_loop()
