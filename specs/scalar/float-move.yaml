# Floating-point moves, selection and comparison. Only the comparisons touch FPSCR.
format: 1

instructions:
  fmr:
    title: Floating Move Register
    syntax: fmr[.] FRT,FRB
    encoding: { form: X, PO: 63, XO: 72 }
    effects: [CR1]
    pseudocode: FRT <- (FRB)
    examples:
      - asm: ["fmr 1,2"]
        initial: { f2: 0x3ff0000000000000 }
        final: { f1: 0x3ff0000000000000 }

  fneg:
    title: Floating Negate
    syntax: fneg[.] FRT,FRB
    encoding: { form: X, PO: 63, XO: 40 }
    effects: [CR1]
    pseudocode: FRT <- float_negate(FRB)
    examples:
      - asm: ["fneg 1,2"]
        initial: { f2: 0x3ff0000000000000 }
        final: { f1: 0xbff0000000000000 }

  fabs:
    title: Floating Absolute Value
    syntax: fabs[.] FRT,FRB
    encoding: { form: X, PO: 63, XO: 264 }
    effects: [CR1]
    pseudocode: FRT <- float_with_sign(0b0, FRB)
    examples:
      - asm: ["fabs 1,2"]
        initial: { f2: 0xbff0000000000000 }
        final: { f1: 0x3ff0000000000000 }

  fnabs:
    title: Floating Negative Absolute Value
    syntax: fnabs[.] FRT,FRB
    encoding: { form: X, PO: 63, XO: 136 }
    effects: [CR1]
    pseudocode: FRT <- float_with_sign(0b1, FRB)
    examples:
      - asm: ["fnabs 1,2"]
        initial: { f2: 0x3ff0000000000000 }
        final: { f1: 0xbff0000000000000 }

  fcpsgn:
    title: Floating Copy Sign
    syntax: fcpsgn[.] FRT,FRA,FRB
    encoding: { form: X, PO: 63, XO: 8 }
    effects: [CR1]
    pseudocode: FRT <- float_with_sign((FRA)[0], FRB)
    examples:
      - asm: ["fcpsgn 1,2,3"]
        initial: { f2: 0xbff0000000000000, f3: 0x4000000000000000 }
        final: { f1: 0xc000000000000000 }

  fmrgew:
    title: Floating Merge Even Word
    syntax: fmrgew FRT,FRA,FRB
    encoding: { form: X, PO: 63, XO: 966 }
    pseudocode: FRT <- (FRA)[0:XLEN/2-1] || (FRB)[0:XLEN/2-1]
    examples:
      - asm: ["fmrgew 1,2,3"]
        initial: { f2: 0x1111111122222222, f3: 0x3333333344444444 }
        final: { f1: 0x1111111133333333 }

  fmrgow:
    title: Floating Merge Odd Word
    syntax: fmrgow FRT,FRA,FRB
    encoding: { form: X, PO: 63, XO: 838 }
    pseudocode: FRT <- EXTZ(FRA, XLEN / 2) || EXTZ(FRB, XLEN / 2)
    examples:
      - asm: ["fmrgow 1,2,3"]
        initial: { f2: 0x1111111122222222, f3: 0x3333333344444444 }
        final: { f1: 0x2222222244444444 }

  fsel:
    title: Floating Select
    syntax: fsel[.] FRT,FRA,FRC,FRB
    encoding: { form: A, PO: 63, XO: 23 }
    effects: [CR1]
    pseudocode: |
      is_at_least_zero <- float_is_zero(FRA) or not ((FRA)[0] or float_is_nan(FRA))
      FRT <- (FRC) if is_at_least_zero else (FRB)
    examples:
      - asm: ["fsel 1,2,3,4"]
        initial: { f2: 0x8000000000000000, f3: 0x3ff0000000000000, f4: 0x4000000000000000 }
        final: { f1: 0x3ff0000000000000 }

  fcmpu:
    title: Floating Compare Unordered
    syntax: fcmpu BF,FRA,FRB
    encoding: { form: X, PO: 63, XO: 0 }
    pseudocode: |
      order <- float_order(FRA, FRB)
      if order[3] then float_check_signalling([FRA, FRB])
      FPSCR.FPCC <- order
      CR{BF} <- order
    examples:
      - asm: ["fcmpu 1,2,3"]
        initial: { f2: 0x3ff0000000000000, f3: 0x4000000000000000 }
        final: { cr1: 0b1000, fpscr: 0x8000 }

  fcmpo:
    title: Floating Compare Ordered
    syntax: fcmpo BF,FRA,FRB
    encoding: { form: X, PO: 63, XO: 32 }
    # Any NaN is an invalid comparison, unless a signalling one has raised an enabled exception.
    pseudocode: |
      order <- float_order(FRA, FRB)
      if order[3] then
          is_signalling <- float_check_signalling([FRA, FRB])
          if not (is_signalling and FPSCR.VE) then float_raise(VXVC_BIT)
      FPSCR.FPCC <- order
      CR{BF} <- order
    examples:
      - asm: ["fcmpo 1,2,3"]
        initial: { f2: 0x7ff8000000000000 }
        final: { cr1: 0b0001, fpscr: 0xa0081000 }
