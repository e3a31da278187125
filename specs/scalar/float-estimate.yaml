# Estimates of the reciprocal and the reciprocal square root, and the tests that say whether
# software may refine them.
format: 1

functions:
  # An implementation may give any value that is close enough. We give the quotient, and mark all
  # but its sign. FR, FI and XX are undefined, and so is whatever follows from XX.
  float_estimate(divisor, before, int width): |
    x, is_delivered <- float_divide(float_one(length(divisor)), divisor, width)
    FPSCR.FR, FPSCR.FI <- undefined(FPSCR.FR), undefined(FPSCR.FI)
    if float_is_finite(divisor) and not float_is_zero(divisor) then
        x[1 : length(x) - 1] <- undefined(x[1 : length(x) - 1])
        float_mark_range(divisor, before, width)
    was_inexact <- before[XX_BIT]
    FPSCR.XX <- was_inexact | undefined(FPSCR.XX)
    # FX and FEX are certain if they were set before, or by another exception.
    others <- FPSCR & ¬before & float_exception_bits()
    is_news <- others[OX_BIT:ZX_BIT] != 0 or others[VXSNAN_BIT:VXCVI_BIT] != 0
    FPSCR.FX <- before[32] | is_news | (¬was_inexact & undefined(FPSCR.FX))
    float_summarise()
    return x, is_delivered

  # Near an end of the format's range, one estimate may lie inside it and another outside. And a
  # tiny one underflows only if it is inexact, which is undefined.
  float_mark_range(divisor, before, int width): |
    bias <- float_bias(width)
    scale <- float_unpack(divisor).exponent + float_precision(length(divisor)) - 1
    if scale >= bias - 2 then
        float_mark_unless_set(UX_BIT, before)
        FPSCR.FPRF[0] <- undefined(FPSCR.FPRF[0])
    if scale = -bias - 1 or scale = -bias - 2 then
        float_mark_unless_set(OX_BIT, before)
        FPSCR.FPRF[4] <- undefined(FPSCR.FPRF[4])

  # An exception bit that was set before stays set.
  float_mark_unless_set(int bit, before): |
    FPSCR[bit] <- FPSCR[bit] if before[bit] else undefined(FPSCR[bit])

  float_reciprocal_estimate(b, int width): return float_estimate(b, copy(FPSCR), width)

  float_reciprocal_root_estimate(b, int width): |
    before <- FPSCR
    root, is_delivered <- float_square_root(b, length(b))
    if not is_delivered then return root, is_delivered
    return float_estimate(root, before, width)

  # Whether the error in x, a whole precision further down, would be subnormal.
  float_is_near_underflow(x): |
    return float_scale(x) <= float_precision(length(x)) - float_bias(length(x))

  # Zero, subnormal or infinite.
  float_is_extreme(x): return float_exponent_field(x) = 0 or float_is_infinite(x)

  # LT speaks of the accuracy of the implementation's estimates, and not of the operands.
  float_test_field(is_extreme, is_unsafe): return undefined(0b1) || is_extreme || is_unsafe || 0b0

instructions:
  fre:
    title: Floating Reciprocal Estimate
    syntax: fre[.] FRT,FRB
    encoding: { form: A, PO: 63, XO: 24 }
    effects: [CR1]
    pseudocode: |
      estimate, is_delivered <- float_reciprocal_estimate(FRB, XLEN)
      if is_delivered then FRT <- estimate
    examples:
      - asm: ["fre 1,2"]
        initial: { f2: 0x4010000000000000 }
        final: { f1: 0x3fd0000000000000, fpscr: 0x4000 }

  fres:
    title: Floating Reciprocal Estimate Single
    syntax: fres[.] FRT,FRB
    encoding: { form: A, PO: 59, XO: 24 }
    effects: [CR1]
    pseudocode: |
      outcome <- float_reciprocal_estimate(FRB, float_single_width())
      estimate, is_delivered <- float_if_single(outcome, [FRB])
      if is_delivered then FRT <- estimate
    examples:
      - asm: ["fres 1,2"]
        initial: { f2: 0x4010000000000000 }
        final: { f1: 0x3fd0000000000000, fpscr: 0x4000 }

  frsqrte:
    title: Floating Reciprocal Square Root Estimate
    syntax: frsqrte[.] FRT,FRB
    encoding: { form: A, PO: 63, XO: 26 }
    effects: [CR1]
    pseudocode: |
      estimate, is_delivered <- float_reciprocal_root_estimate(FRB, XLEN)
      if is_delivered then FRT <- estimate
    examples:
      - asm: ["frsqrte 1,2"]
        initial: { f2: 0x4010000000000000 }
        final: { f1: 0x3fe0000000000000, fpscr: 0x4000 }

  frsqrtes:
    title: Floating Reciprocal Square Root Estimate Single
    syntax: frsqrtes[.] FRT,FRB
    encoding: { form: A, PO: 59, XO: 26 }
    effects: [CR1]
    pseudocode: |
      outcome <- float_reciprocal_root_estimate(FRB, float_single_width())
      estimate, is_delivered <- float_if_single(outcome, [FRB])
      if is_delivered then FRT <- estimate
    examples:
      - asm: ["frsqrtes 1,2"]
        initial: { f2: 0x4010000000000000 }
        final: { f1: 0x3fe0000000000000, fpscr: 0x4000 }

  ftdiv:
    title: Floating Test for Software Divide
    syntax: ftdiv BF,FRA,FRB
    encoding: { form: X, PO: 63, XO: 128 }
    pseudocode: |
      bias <- float_bias(XLEN)
      divisor <- float_scale(FRB)
      quotient <- float_scale(FRA) - divisor
      is_unsafe <- not float_is_finite(FRA) or divisor <= 1 - bias or divisor >= bias - 2
      if not float_is_zero(FRA) then
          is_unsafe <- is_unsafe or quotient <= 2 - bias or quotient >= bias or
              float_is_near_underflow(FRA)
      CR{BF} <- float_test_field(float_is_infinite(FRA) or float_is_extreme(FRB), is_unsafe)
    examples:
      - asm: ["ftdiv 1,2,3"]
        initial: { f2: 0x3ff0000000000000, f3: 0 }
        final: { cr1: 0b1110 }
        ignore: { cr1: 0b1000 }

  ftsqrt:
    title: Floating Test for Software Square Root
    syntax: ftsqrt BF,FRB
    encoding: { form: X, PO: 63, XO: 160 }
    pseudocode: |
      is_unsafe <- (FRB)[0] or not float_is_finite(FRB) or float_is_near_underflow(FRB)
      CR{BF} <- float_test_field(float_is_extreme(FRB), is_unsafe)
    examples:
      - asm: ["ftsqrt 1,2"]
        initial: { f2: 0xbff0000000000000 }
        final: { cr1: 0b1010 }
        ignore: { cr1: 0b1000 }
