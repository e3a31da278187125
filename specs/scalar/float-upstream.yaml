# The floating-point functions that upstream's pages call without defining them. Upstream's
# simulator uses the host's arithmetic for them. These round by FPSCR.RN, fuse the multiply-add
# and set FPSCR, as the instructions do, but cannot withhold a result from its target.
format: 1

functions:
  SINGLE(x): return float_truncate(x)
  DOUBLE(x): return float_widen(x, 2 * length(x))

  # A last argument of -1 negates the rounded result.
  FPADD64(a, b, *sign): return float_signed_by(sign, float_add(a, b, XLEN))
  FPSUB64(a, b, *sign): return float_signed_by(sign, float_subtract(a, b, XLEN))
  FPMUL64(a, c, *sign): return float_signed_by(sign, float_multiply(a, c, XLEN))
  FPDIV64(a, b, *sign): return float_signed_by(sign, float_divide(a, b, XLEN))

  FPADD32(a, b, *sign): |
    return float_signed_by(sign, float_if_single(float_add(a, b, float_single_width()), [a, b]))
  FPSUB32(a, b, *sign): |
    return float_signed_by(
        sign, float_if_single(float_subtract(a, b, float_single_width()), [a, b])
    )
  FPMUL32(a, c, *sign): |
    return float_signed_by(
        sign, float_if_single(float_multiply(a, c, float_single_width()), [a, c])
    )
  FPDIV32(a, b, *sign): |
    return float_signed_by(sign, float_if_single(float_divide(a, b, float_single_width()), [a, b]))

  # ±(a × c) ± b, each sign being 1 or -1. A negative product is had as fnmadds and fnmsubs have
  # it, by negating the rounded result.
  FPMULADD32(a, c, b, int product_sign, int addend_sign): |
    addend <- b if product_sign = addend_sign else float_opposite(b)
    outcome <- float_multiply_add(a, c, addend, float_single_width())
    if product_sign < 0 then outcome <- float_negated(outcome)
    return float_if_single(outcome, [a, c, b])[0]

  # An outcome's value. `sign` is a list that holds 1, -1 or nothing.
  float_signed_by(sign, outcome): |
    if len(sign) > 0 and sign[0] < 0 then return float_negated(outcome)[0]
    return outcome[0]
