# The arithmetic operations. Each takes values of one format, rounds to the format `width`, and
# gives a value of the operands' format, with whether it is delivered. Finite operands come first.
format: 1

functions:
  # The sum of two numbers whose significands are zero or equally long, though a product's may be a
  # bit short. The lesser keeps three bits below the greater's last: subtraction can only cancel more
  # than one bit if it lost none.
  float_sum(x, y): |
    is_swapped <- x.significand = 0 or (y.significand != 0 and y.exponent > x.exponent)
    major <- y if is_swapped else x
    minor <- x if is_swapped else y
    aligned <- float_shift_sticky(minor.significand << 3, major.exponent - minor.exponent)
    total <- (major.significand << 3) + (aligned if x.sign = y.sign else -aligned)
    sign <- minor.sign if total < 0 else major.sign
    if total = 0 and x.sign != y.sign then sign <- FPSCR.RN = ROUND_DOWN
    return {sign: sign, significand: abs(total), exponent: major.exponent - 3}

  float_product(a, b): |
    x, y <- float_unpack(a), float_unpack(b)
    significand <- x.significand * y.significand
    return {sign: x.sign ^ y.sign, significand: significand, exponent: x.exponent + y.exponent}

  # The same number with a significand that is longer by `places` bits.
  float_lengthen(x, int places): |
    return {sign: x.sign, significand: x.significand << places, exponent: x.exponent - places}

  # Two bits more than the precision at least, the last of them sticky. b is not zero.
  float_quotient(a, b): |
    precision <- float_precision(length(a))
    x, y <- float_lengthen(float_unpack(a), precision + 2), float_unpack(b)
    # The leading one is there already. Saying so shows a solver how small the quotient is.
    divisor <- y.significand | (1 << (precision - 1))
    significand <- float_sticky(x.significand / divisor, x.significand % divisor != 0)
    return {sign: x.sign ^ y.sign, significand: significand, exponent: x.exponent - y.exponent}

  # Two bits more than the precision, the last of them sticky. b is above zero.
  float_root(b): |
    size <- float_precision(length(b)) + 2
    x <- float_unpack(b)
    x <- float_lengthen(x, size + 1 + ((x.exponent + size + 1) & 1))
    root <- float_integer_root(x.significand, size)
    significand <- float_sticky(root, root * root != x.significand)
    return {sign: 0b0, significand: significand, exponent: x.exponent >> 1}

  # The square root, rounded down, of a value whose root has `size` bits. Each of Newton's steps
  # doubles the leading bits that are known, and overshoots by one at most.
  float_integer_root(int value, int size): |
    root <- 1
    known <- 1
    do step = bit_length(size - 1) - 1 downto 0
        wanted <- ((size - 1) >> step) + 1
        part <- value >> 2 * (size - wanted)
        guess <- (root + 1) << (wanted - known)
        root <- min((guess + part / guess) >> 1, (1 << wanted) - 1)
        if root * root > part then root <- max(root - 1, 1)
        known <- wanted
    return root

  float_add(a, b, int width): |
    if float_is_finite(a) and float_is_finite(b) then
        return float_round(float_sum(float_unpack(a), float_unpack(b)), width, length(a)), 0b1
    if float_is_nan(a) or float_is_nan(b) then return float_propagate([a, b], width)
    if a = float_negate(b) then return float_invalid(VXISI_BIT, length(a))
    return float_exactly(b if float_is_finite(a) else a), 0b1

  # Arithmetic passes a NaN on with the sign that it came with.
  float_opposite(x): return x if float_is_nan(x) else float_negate(x)

  float_subtract(a, b, int width): return float_add(a, float_opposite(b), width)

  float_is_infinity_times_zero(a, c): |
    return (float_is_infinite(a) and float_is_zero(c)) or
        (float_is_zero(a) and float_is_infinite(c))

  float_multiply(a, c, int width): |
    if float_is_finite(a) and float_is_finite(c) then
        return float_round(float_product(a, c), width, length(a)), 0b1
    if float_is_nan(a) or float_is_nan(c) then return float_propagate([a, c], width)
    if float_is_infinity_times_zero(a, c) then return float_invalid(VXIMZ_BIT, length(a))
    return float_exactly(float_infinity(a[0] ^ c[0], length(a))), 0b1

  float_divide(a, b, int width): |
    if float_is_finite(a) and float_is_finite(b) and not float_is_zero(b) then
        return float_round(float_quotient(a, b), width, length(a)), 0b1
    if float_is_nan(a) or float_is_nan(b) then return float_propagate([a, b], width)
    sign <- a[0] ^ b[0]
    if float_is_infinite(a) then
        if float_is_infinite(b) then return float_invalid(VXIDI_BIT, length(a))
        return float_exactly(float_infinity(sign, length(a))), 0b1
    if float_is_infinite(b) then return float_exactly(float_zero(sign, length(a))), 0b1
    if float_is_zero(a) then return float_invalid(VXZDZ_BIT, length(a))
    return float_divided_by_zero(sign, length(a))

  float_square_root(b, int width): |
    if float_is_finite(b) and not b[0] and not float_is_zero(b) then
        return float_round(float_root(b), width, length(b)), 0b1
    if float_is_nan(b) then return float_propagate([b], width)
    if b[0] and not float_is_zero(b) then return float_invalid(VXSQRT_BIT, length(b))
    return float_exactly(b), 0b1

  # a × c + b, rounded once.
  float_multiply_add(a, c, b, int width): |
    if float_is_finite(a) and float_is_finite(c) and float_is_finite(b) then
        addend <- float_lengthen(float_unpack(b), float_precision(length(a)))
        return float_round(float_sum(float_product(a, c), addend), width, length(a)), 0b1
    if float_is_infinity_times_zero(a, c) then
        if not float_is_nan(b) then return float_invalid(VXIMZ_BIT, length(a))
        # The product is invalid even though the addend supplies the NaN.
        float_raise(VXIMZ_BIT)
        float_check_signalling([b])
        return float_unless(FPSCR.VE, float_first_nan([b], width))
    if float_is_nan(a) or float_is_nan(b) or float_is_nan(c) then
        return float_propagate([a, b, c], width)
    if float_is_finite(a) and float_is_finite(c) then return float_exactly(b), 0b1
    infinity <- float_infinity(a[0] ^ c[0], length(a))
    if b = float_negate(infinity) then return float_invalid(VXISI_BIT, length(a))
    return float_exactly(infinity), 0b1

  float_multiply_subtract(a, c, b, int width): |
    return float_multiply_add(a, c, float_opposite(b), width)

  # Negates an operation's outcome after it was rounded, and turns FPRF round to match.
  float_negated(outcome): |
    x, is_delivered <- outcome
    if float_is_nan(x) or not is_delivered then return outcome
    FPSCR.FPRF <- (FPSCR.C ^ FPSCR.FE) || FPSCR.FG || FPSCR.FL || FPSCR.FE || FPSCR.FU
    return float_negate(x), is_delivered
