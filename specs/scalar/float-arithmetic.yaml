# Floating-point arithmetic. A single-precision instruction rounds to the format of half of XLEN.
format: 1

forms:
  A: { PO: "0:5", FRT: "6:10", FRA: "11:15", FRB: "16:20", FRC: "21:25", XO: "26:30", Rc: 31 }

functions:
  # Single-precision arithmetic is defined only for operands that binary32 can hold. SVP64 sets no
  # such condition on narrower elements.
  float_if_single(outcome, operands): |
    x, is_delivered <- outcome
    if XLEN = 64 and not float_all_fit(operands, 32) then
        x <- undefined(x)
        FPSCR[32:51] <- undefined(FPSCR[32:51])
    return x, is_delivered

  float_all_fit(operands, int width): |
    all_fit <- 0b1
    for operand in operands
        all_fit <- all_fit & float_fits(operand, width)
    return all_fit

  # Whether a narrower format has this very value. Any NaN counts.
  float_fits(x, int width): |
    if float_is_zero(x) or not float_is_finite(x) then return 0b1
    precision <- float_precision(width)
    scale <- float_scale(x)
    # The narrower format's subnormals have fewer bits the smaller they are.
    room <- precision - min(max(1 - float_bias(width) - scale, 0), precision)
    return scale <= float_bias(width) and room > 0 and
        (float_fraction_field(x) << max(room - 1, 0)) = 0

instructions:
  fadd:
    title: Floating Add
    syntax: fadd[.] FRT,FRA,FRB
    encoding: { form: A, PO: 63, XO: 21 }
    effects: [CR1]
    pseudocode: |
      sum, is_delivered <- float_add(FRA, FRB, XLEN)
      if is_delivered then FRT <- sum
    examples:
      - asm: ["fadd 1,2,3"]
        initial: { f2: 0x3ff8000000000000, f3: 0x4000000000000000 }
        final: { f1: 0x400c000000000000, fpscr: 0x4000 }

  fadds:
    title: Floating Add Single
    syntax: fadds[.] FRT,FRA,FRB
    encoding: { form: A, PO: 59, XO: 21 }
    effects: [CR1]
    pseudocode: |
      outcome <- float_add(FRA, FRB, float_single_width())
      sum, is_delivered <- float_if_single(outcome, [FRA, FRB])
      if is_delivered then FRT <- sum
    examples:
      - asm: ["fadds 1,2,3"]
        initial: { f2: 0x3ff8000000000000, f3: 0x4000000000000000 }
        final: { f1: 0x400c000000000000, fpscr: 0x4000 }

  fsub:
    title: Floating Subtract
    syntax: fsub[.] FRT,FRA,FRB
    encoding: { form: A, PO: 63, XO: 20 }
    effects: [CR1]
    pseudocode: |
      difference, is_delivered <- float_subtract(FRA, FRB, XLEN)
      if is_delivered then FRT <- difference
    examples:
      - asm: ["fsub 1,2,3"]
        initial: { f2: 0x3ff8000000000000, f3: 0x4000000000000000 }
        final: { f1: 0xbfe0000000000000, fpscr: 0x8000 }

  fsubs:
    title: Floating Subtract Single
    syntax: fsubs[.] FRT,FRA,FRB
    encoding: { form: A, PO: 59, XO: 20 }
    effects: [CR1]
    pseudocode: |
      outcome <- float_subtract(FRA, FRB, float_single_width())
      difference, is_delivered <- float_if_single(outcome, [FRA, FRB])
      if is_delivered then FRT <- difference
    examples:
      - asm: ["fsubs 1,2,3"]
        initial: { f2: 0x3ff8000000000000, f3: 0x4000000000000000 }
        final: { f1: 0xbfe0000000000000, fpscr: 0x8000 }

  fmul:
    title: Floating Multiply
    syntax: fmul[.] FRT,FRA,FRC
    encoding: { form: A, PO: 63, XO: 25 }
    effects: [CR1]
    pseudocode: |
      product, is_delivered <- float_multiply(FRA, FRC, XLEN)
      if is_delivered then FRT <- product
    examples:
      - asm: ["fmul 1,2,3"]
        initial: { f2: 0x3ff8000000000000, f3: 0x4000000000000000 }
        final: { f1: 0x4008000000000000, fpscr: 0x4000 }
      # It is tiny before rounding, and so underflows, though it rounds to a normal number.
      - asm: ["fmul 1,2,3"]
        initial: { f2: 0x0010000000000001, f3: 0x3feffffffffffffe }
        final: { f1: 0x0010000000000000, fpscr: 0x8a064000 }

  fmuls:
    title: Floating Multiply Single
    syntax: fmuls[.] FRT,FRA,FRC
    encoding: { form: A, PO: 59, XO: 25 }
    effects: [CR1]
    pseudocode: |
      outcome <- float_multiply(FRA, FRC, float_single_width())
      product, is_delivered <- float_if_single(outcome, [FRA, FRC])
      if is_delivered then FRT <- product
    examples:
      - asm: ["fmuls 1,2,3"]
        initial: { f2: 0x3ff8000000000000, f3: 0x4000000000000000 }
        final: { f1: 0x4008000000000000, fpscr: 0x4000 }

  fdiv:
    title: Floating Divide
    syntax: fdiv[.] FRT,FRA,FRB
    encoding: { form: A, PO: 63, XO: 18 }
    effects: [CR1]
    pseudocode: |
      quotient, is_delivered <- float_divide(FRA, FRB, XLEN)
      if is_delivered then FRT <- quotient
    examples:
      - asm: ["fdiv 1,2,3"]
        initial: { f2: 0x3ff0000000000000, f3: 0x4008000000000000 }
        final: { f1: 0x3fd5555555555555, fpscr: 0x82024000 }

  fdivs:
    title: Floating Divide Single
    syntax: fdivs[.] FRT,FRA,FRB
    encoding: { form: A, PO: 59, XO: 18 }
    effects: [CR1]
    pseudocode: |
      outcome <- float_divide(FRA, FRB, float_single_width())
      quotient, is_delivered <- float_if_single(outcome, [FRA, FRB])
      if is_delivered then FRT <- quotient
    examples:
      - asm: ["fdivs 1,2,3"]
        initial: { f2: 0x3ff0000000000000, f3: 0x4008000000000000 }
        final: { f1: 0x3fd5555560000000, fpscr: 0x82064000 }

  fsqrt:
    title: Floating Square Root
    syntax: fsqrt[.] FRT,FRB
    encoding: { form: A, PO: 63, XO: 22 }
    effects: [CR1]
    pseudocode: |
      root, is_delivered <- float_square_root(FRB, XLEN)
      if is_delivered then FRT <- root
    examples:
      - asm: ["fsqrt 1,2"]
        initial: { f2: 0x4022000000000000 }
        final: { f1: 0x4008000000000000, fpscr: 0x4000 }

  fsqrts:
    title: Floating Square Root Single
    syntax: fsqrts[.] FRT,FRB
    encoding: { form: A, PO: 59, XO: 22 }
    effects: [CR1]
    pseudocode: |
      outcome <- float_square_root(FRB, float_single_width())
      root, is_delivered <- float_if_single(outcome, [FRB])
      if is_delivered then FRT <- root
    examples:
      - asm: ["fsqrts 1,2"]
        initial: { f2: 0x4022000000000000 }
        final: { f1: 0x4008000000000000, fpscr: 0x4000 }

  fmadd:
    title: Floating Multiply-Add
    syntax: fmadd[.] FRT,FRA,FRC,FRB
    encoding: { form: A, PO: 63, XO: 29 }
    effects: [CR1]
    pseudocode: |
      sum, is_delivered <- float_multiply_add(FRA, FRC, FRB, XLEN)
      if is_delivered then FRT <- sum
    examples:
      - asm: ["fmadd 1,2,3,4"]
        initial: { f2: 0x4000000000000000, f3: 0x4008000000000000, f4: 0x3ff0000000000000 }
        final: { f1: 0x401c000000000000, fpscr: 0x4000 }
      # When rounding down, an exact cancellation gives -0.
      - asm: ["fmadd 1,2,2,3"]
        initial: { f2: 0x3ff0000000000000, f3: 0xbff0000000000000, fpscr: 3 }
        final: { f1: 0x8000000000000000, fpscr: 0x12003 }

  fmadds:
    title: Floating Multiply-Add Single
    syntax: fmadds[.] FRT,FRA,FRC,FRB
    encoding: { form: A, PO: 59, XO: 29 }
    effects: [CR1]
    pseudocode: |
      outcome <- float_multiply_add(FRA, FRC, FRB, float_single_width())
      sum, is_delivered <- float_if_single(outcome, [FRA, FRC, FRB])
      if is_delivered then FRT <- sum
    examples:
      - asm: ["fmadds 1,2,3,4"]
        initial: { f2: 0x4000000000000000, f3: 0x4008000000000000, f4: 0x3ff0000000000000 }
        final: { f1: 0x401c000000000000, fpscr: 0x4000 }

  fmsub:
    title: Floating Multiply-Subtract
    syntax: fmsub[.] FRT,FRA,FRC,FRB
    encoding: { form: A, PO: 63, XO: 28 }
    effects: [CR1]
    pseudocode: |
      difference, is_delivered <- float_multiply_subtract(FRA, FRC, FRB, XLEN)
      if is_delivered then FRT <- difference
    examples:
      - asm: ["fmsub 1,2,3,4"]
        initial: { f2: 0x4000000000000000, f3: 0x4008000000000000, f4: 0x3ff0000000000000 }
        final: { f1: 0x4014000000000000, fpscr: 0x4000 }

  fmsubs:
    title: Floating Multiply-Subtract Single
    syntax: fmsubs[.] FRT,FRA,FRC,FRB
    encoding: { form: A, PO: 59, XO: 28 }
    effects: [CR1]
    pseudocode: |
      outcome <- float_multiply_subtract(FRA, FRC, FRB, float_single_width())
      difference, is_delivered <- float_if_single(outcome, [FRA, FRC, FRB])
      if is_delivered then FRT <- difference
    examples:
      - asm: ["fmsubs 1,2,3,4"]
        initial: { f2: 0x4000000000000000, f3: 0x4008000000000000, f4: 0x3ff0000000000000 }
        final: { f1: 0x4014000000000000, fpscr: 0x4000 }

  fnmadd:
    title: Floating Negative Multiply-Add
    syntax: fnmadd[.] FRT,FRA,FRC,FRB
    encoding: { form: A, PO: 63, XO: 31 }
    effects: [CR1]
    pseudocode: |
      sum, is_delivered <- float_negated(float_multiply_add(FRA, FRC, FRB, XLEN))
      if is_delivered then FRT <- sum
    examples:
      - asm: ["fnmadd 1,2,3,4"]
        initial: { f2: 0x4000000000000000, f3: 0x4008000000000000, f4: 0x3ff0000000000000 }
        final: { f1: 0xc01c000000000000, fpscr: 0x8000 }

  fnmadds:
    title: Floating Negative Multiply-Add Single
    syntax: fnmadds[.] FRT,FRA,FRC,FRB
    encoding: { form: A, PO: 59, XO: 31 }
    effects: [CR1]
    pseudocode: |
      outcome <- float_negated(float_multiply_add(FRA, FRC, FRB, float_single_width()))
      sum, is_delivered <- float_if_single(outcome, [FRA, FRC, FRB])
      if is_delivered then FRT <- sum
    examples:
      - asm: ["fnmadds 1,2,3,4"]
        initial: { f2: 0x4000000000000000, f3: 0x4008000000000000, f4: 0x3ff0000000000000 }
        final: { f1: 0xc01c000000000000, fpscr: 0x8000 }

  fnmsub:
    title: Floating Negative Multiply-Subtract
    syntax: fnmsub[.] FRT,FRA,FRC,FRB
    encoding: { form: A, PO: 63, XO: 30 }
    effects: [CR1]
    pseudocode: |
      difference, is_delivered <- float_negated(float_multiply_subtract(FRA, FRC, FRB, XLEN))
      if is_delivered then FRT <- difference
    examples:
      - asm: ["fnmsub 1,2,3,4"]
        initial: { f2: 0x4000000000000000, f3: 0x4008000000000000, f4: 0x3ff0000000000000 }
        final: { f1: 0xc014000000000000, fpscr: 0x8000 }

  fnmsubs:
    title: Floating Negative Multiply-Subtract Single
    syntax: fnmsubs[.] FRT,FRA,FRC,FRB
    encoding: { form: A, PO: 59, XO: 30 }
    effects: [CR1]
    pseudocode: |
      outcome <- float_negated(float_multiply_subtract(FRA, FRC, FRB, float_single_width()))
      difference, is_delivered <- float_if_single(outcome, [FRA, FRC, FRB])
      if is_delivered then FRT <- difference
    examples:
      - asm: ["fnmsubs 1,2,3,4"]
        initial: { f2: 0x4000000000000000, f3: 0x4008000000000000, f4: 0x3ff0000000000000 }
        final: { f1: 0xc014000000000000, fpscr: 0x8000 }
