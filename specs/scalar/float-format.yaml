# The IEEE 754 binary formats. A value's width says which it is in: binary64, binary32 or binary16.
# Nothing in this file touches FPSCR.
#
# Arithmetic works on a "number": the record { sign, significand, exponent }, which stands for
# significand × 2^exponent exactly. Its "scale" is the power of two of its leading one.
format: 1

functions:
  # The bits of a significand, counting the hidden one.
  float_precision(int width): |
    if width = 64 then return 53
    if width = 32 then return 24
    if width != 16 then trap("illegal-instruction", "floating point has no format of this width")
    return 11

  # The format that a single-precision instruction rounds to: half of the element's.
  float_single_width(): |
    needs_width(32)
    return XLEN / 2

  # The bias is also the greatest scale. The least of a normal value is 1 - bias.
  float_bias(int width): return (1 << (width - float_precision(width) - 1)) - 1

  float_exponent_field(x): return x[1:length(x)-float_precision(length(x))]
  float_fraction_field(x): return x[length(x)-float_precision(length(x))+1:length(x)-1]
  float_scale(x): return unsigned(float_exponent_field(x)) - float_bias(length(x))
  float_magnitude(x): return unsigned(x[1:length(x)-1])

  float_is_finite(x): return ¬float_exponent_field(x) != 0
  float_is_zero(x): return float_magnitude(x) = 0
  float_is_subnormal(x): return float_exponent_field(x) = 0 and float_fraction_field(x) != 0
  float_is_infinite(x): return not float_is_finite(x) and float_fraction_field(x) = 0
  float_is_nan(x): return not float_is_finite(x) and float_fraction_field(x) != 0
  float_is_signalling(x): return float_is_nan(x) and not float_fraction_field(x)[0]

  float_zero(sign, int width): return EXTZ(sign, 1) || [0] * (width - 1)
  float_one(int width): return float_pack(0b0, 0, 0, width)
  float_infinity(sign, int width): return float_pack(sign, 0, float_bias(width) + 1, width)
  float_largest(sign, int width): return float_infinity(sign, width) - 1

  float_with_sign(sign, x): return sign || x[1:length(x)-1]
  float_negate(x): return float_with_sign(¬x[0], x)

  # A quiet NaN with x's sign and the top of its payload.
  float_quiet(x, int width): |
    payload <- float_fraction_field(x)[1 : float_precision(width) - 2]
    return x[0] || [1] * (width - length(payload) - 1) || payload

  # The number that a finite value stands for. Unless it is zero its significand has the format's
  # full precision, even when the value is subnormal.
  float_unpack(x): |
    fraction <- float_fraction_field(x)
    biased <- unsigned(float_exponent_field(x))
    if biased != 0 then significand <- 0b1 || fraction
    else
        gap <- length(fraction) - bit_length(unsigned(fraction))
        significand <- (fraction << gap) || 0b0
        biased <- -gap
    exponent <- biased - float_bias(length(x)) - length(fraction)
    return {sign: x[0], significand: unsigned(significand), exponent: exponent}

  # A normal value. The significand has the format's precision, and its leading one is dropped.
  float_pack(sign, int significand, int scale, int width): |
    precision <- float_precision(width)
    biased <- EXTZ(scale + float_bias(width), width - precision)
    return EXTZ(sign, 1) || biased || EXTZ(significand, precision - 1)

  # The same value in a format that is no narrower. A signalling NaN stays one.
  float_widen(x, int width): |
    if width = length(x) then return x
    if float_is_zero(x) then return float_zero(x[0], width)
    number <- float_unpack(x)
    scale <- number.exponent + float_precision(length(x)) - 1
    if not float_is_finite(x) then scale <- float_bias(width) + 1
    gain <- float_precision(width) - float_precision(length(x))
    return float_pack(x[0], number.significand << gain, scale, width)

  # The format of half the width, as a store makes it: by picking bits, with no rounding and no
  # check of the range. A value below the least subnormal has no defined image.
  float_truncate(x): |
    half <- length(x) / 2
    precision <- float_precision(half)
    biased <- float_exponent_field(x)
    fraction <- float_fraction_field(x)[0:precision-2]
    shortfall <- 1 - float_bias(half) - float_scale(x)
    if shortfall <= 0 or float_is_zero(x) then
        return x[0:1] || EXTZ(biased, half - precision - 1) || fraction
    if shortfall >= precision then return undefined(float_zero(x[0], half))
    return x[0] || EXTZ((0b1 || fraction) >> shortfall, half - 1)

  # The code that FPSCR.FPRF gives a value: C, then less, greater, equal and unordered.
  float_class(x): |
    if float_is_nan(x) then return 0b10001
    if float_is_zero(x) then return x[0] || 0b0010
    return float_is_subnormal(x) || x[0] || ¬x[0] || 0b0 || float_is_infinite(x)

  # Less, greater, equal and unordered, as a CR field. The two zeros are equal.
  float_order(a, b): |
    if float_is_nan(a) or float_is_nan(b) then return 0b0001
    left <- -float_magnitude(a) if a[0] else float_magnitude(a)
    right <- -float_magnitude(b) if b[0] else float_magnitude(b)
    return (left < right) || (left > right) || (left = right) || 0b0
