# How floating-point exceptions are recorded. None of them traps: the machine runs with
# MSR.FE0 and MSR.FE1 clear, as a Linux process starts.
#
# An operation gives a pair: its value, and whether that is delivered to the target. It is
# withheld after an invalid operation or a division by zero whose exception is enabled.
format: 1

# Where each exception is in FPSCR.
views:
  VX_BIT: "34"
  OX_BIT: "35"
  UX_BIT: "36"
  ZX_BIT: "37"
  XX_BIT: "38"
  VXSNAN_BIT: "39"
  VXISI_BIT: "40"
  VXIDI_BIT: "41"
  VXZDZ_BIT: "42"
  VXIMZ_BIT: "43"
  VXVC_BIT: "44"
  VXSQRT_BIT: "54"
  VXCVI_BIT: "55"

functions:
  # Sets an exception's sticky bit. FX records only a change from 0 to 1.
  float_raise(int bit): |
    FPSCR.FX <- FPSCR.FX | ¬FPSCR[bit]
    FPSCR[bit] <- 0b1
    summary <- bit if bit <= XX_BIT else VX_BIT
    FPSCR[summary] <- 0b1
    # The enables are in the order of VX, OX, UX, ZX and XX, 22 bits further on.
    FPSCR.FEX <- FPSCR.FEX | FPSCR[summary+22]

  # Records how rounding went.
  float_note_rounding(is_inexact, is_increased): |
    FPSCR.FR <- is_increased
    FPSCR.FI <- is_inexact
    if is_inexact then float_raise(XX_BIT)

  # A result that needed no rounding.
  float_exactly(x): |
    float_note_rounding(0b0, 0b0)
    FPSCR.FPRF <- float_class(x)
    return x

  # A result that an enabled exception withholds. FPRF then goes on describing the last one.
  float_unless(is_withheld, x): |
    float_note_rounding(0b0, 0b0)
    if not is_withheld then FPSCR.FPRF <- float_class(x)
    return x, not is_withheld

  float_invalid(int bit, int holder): |
    float_raise(bit)
    return float_unless(FPSCR.VE, float_quiet(float_zero(0b0, holder), holder))

  float_divided_by_zero(sign, int holder): |
    float_raise(ZX_BIT)
    return float_unless(FPSCR.ZE, float_infinity(sign, holder))

  # Raises VXSNAN if any operand is a signalling NaN, and says whether one was.
  float_check_signalling(operands): |
    is_found <- 0b0
    for x in operands
        is_found <- is_found | float_is_signalling(x)
    if is_found then float_raise(VXSNAN_BIT)
    return is_found

  # The first NaN among the operands, made quiet, with as much payload as `width` has room for.
  float_first_nan(operands, int width): |
    nan <- operands[0]
    for x in reversed(operands)
        if float_is_nan(x) then nan <- x
    return float_widen(float_quiet(nan, width), length(nan))

  # The outcome of an operation that was given a NaN.
  float_propagate(operands, int width): |
    is_invalid <- float_check_signalling(operands)
    return float_unless(is_invalid & FPSCR.VE, float_first_nan(operands, width))

effects:
  CR1:
    field: Rc
    result: FPR
    listed: CR1
    pseudocode: if ¬assigned(CR1) then CR1 <- FPSCR.FX || FPSCR.FEX || FPSCR.VX || FPSCR.OX
