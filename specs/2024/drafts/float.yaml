# Draft floating-point instructions. A butterfly has a second result, FRS, which no field names.
# It is worked out first, so that FPRF, FR and FI describe FRT.
format: 1

forms:
  DX: { FRS: "6:10" }

traits:
  RM-1P-2S1D: [fmvis]
  RM-1P-3S1D: &multiplying [ffmadds, ffmsubs, ffnmadds, ffnmsubs, fdmadds]
  # FRT is their first input. FRB comes next, and then FRA, in the prefix and for REMAP.
  multiplies-target: *multiplying
  # A vector FRB that is not remapped lies MAXVL elements on, as a second result does.
  frb-plus-maxvl: [ffmadds, ffmsubs, ffnmadds, ffnmsubs, fdmadds, ffadds]
  raw-bits: [fmvis, fishmv]

functions:
  # Each gives a value, and whether it is delivered. Unlike the book's single-precision
  # instructions they are defined for any double, and only the result is rounded to single.
  single_sum(a, b): return float_add(a, b, float_single_width())
  single_difference(a, b): return single_sum(a, float_opposite(b))
  single_product(a, c): return float_multiply(a, c, float_single_width())
  single_quotient(a, b): return float_divide(a, b, float_single_width())
  product_plus(a, c, b): return float_multiply_add(a, c, b, float_single_width())
  product_minus(a, c, b): return product_plus(a, c, float_opposite(b))

instructions:
  fmvis:
    title: Floating Move Immediate Shifted
    syntax: fmvis FRS,D
    encoding: { form: DX, PO: 22, XO: 0b00011 }
    operands: &unsigned { D: { sign: unsigned } }
    pseudocode: |
      needs_width(64)
      FRS <- float_widen(D || 0x0000, 64)
    examples:
      - { asm: ["fmvis 1,0x3fc0"], final: { f1: 0x3ff8000000000000 } }

  fishmv:
    title: Floating Immediate Second-Half Move
    syntax: fishmv FRS,D
    encoding: { form: DX, PO: 22, XO: 0b01011 }
    operands: *unsigned
    pseudocode: |
      needs_width(64)
      FRS <- float_widen(float_truncate(EXTZ(FRS, 64))[0:15] || D, 64)
    examples:
      - {
          asm: ["fishmv 1,0x8000"],
          initial: { f1: 0x3ff0000000000000 },
          final: { f1: 0x3ff0100000000000 },
        }

  ffmadds:
    title: Floating Butterfly Multiply-Add Single
    syntax: ffmadds[.] FRT,FRA,FRB
    encoding: { form: A, PO: 59, XO: 5 }
    effects: [CR1]
    pseudocode: |
      second, has_second <- float_negated(product_minus(FRT, FRA, FRB))
      first, has_first <- product_plus(FRT, FRA, FRB)
      if has_first then FRT <- first
      if has_second then FRS <- second
    examples:
      - asm: ["ffmadds 2,4,5"]
        initial: { f2: 0x4008000000000000, f4: 0x4010000000000000, f5: 0x4000000000000000 }
        final: { f2: 0x402c000000000000, f3: 0xc024000000000000, fpscr: 0x4000 }

  ffmsubs:
    title: Floating Butterfly Multiply-Subtract Single
    syntax: ffmsubs[.] FRT,FRA,FRB
    encoding: { form: A, PO: 59, XO: 4 }
    effects: [CR1]
    pseudocode: |
      second, has_second <- float_negated(product_plus(FRT, FRA, FRB))
      first, has_first <- product_minus(FRT, FRA, FRB)
      if has_first then FRT <- first
      if has_second then FRS <- second
    examples:
      - asm: ["ffmsubs 2,4,5"]
        initial: { f2: 0x4008000000000000, f4: 0x4010000000000000, f5: 0x4000000000000000 }
        final: { f2: 0x4024000000000000, f3: 0xc02c000000000000, fpscr: 0x4000 }

  ffnmadds:
    title: Floating Butterfly Negative Multiply-Add Single
    syntax: ffnmadds[.] FRT,FRA,FRB
    encoding: { form: A, PO: 59, XO: 7 }
    effects: [CR1]
    pseudocode: |
      second, has_second <- product_minus(FRT, FRA, FRB)
      first, has_first <- float_negated(product_plus(FRT, FRA, FRB))
      if has_first then FRT <- first
      if has_second then FRS <- second
    examples:
      - asm: ["ffnmadds 2,4,5"]
        initial: { f2: 0x4008000000000000, f4: 0x4010000000000000, f5: 0x4000000000000000 }
        final: { f2: 0xc02c000000000000, f3: 0x4024000000000000, fpscr: 0x8000 }

  ffnmsubs:
    title: Floating Butterfly Negative Multiply-Subtract Single
    syntax: ffnmsubs[.] FRT,FRA,FRB
    encoding: { form: A, PO: 59, XO: 6 }
    effects: [CR1]
    pseudocode: |
      second, has_second <- product_plus(FRT, FRA, FRB)
      first, has_first <- float_negated(product_minus(FRT, FRA, FRB))
      if has_first then FRT <- first
      if has_second then FRS <- second
    examples:
      - asm: ["ffnmsubs 2,4,5"]
        initial: { f2: 0x4008000000000000, f4: 0x4010000000000000, f5: 0x4000000000000000 }
        final: { f2: 0xc024000000000000, f3: 0x402c000000000000, fpscr: 0x8000 }

  fdmadds:
    title: Floating DCT Butterfly Single
    syntax: fdmadds[.] FRT,FRA,FRB
    encoding: { form: A, PO: 59, XO: 27 }
    effects: [CR1]
    pseudocode: |
      second, has_second <- single_sum(FRT, FRB)
      first, has_first <- single_product(FRA, single_difference(FRT, FRB)[0])
      if has_first then FRT <- first
      if has_second then FRS <- second
    examples:
      - asm: ["fdmadds 2,4,5"]
        initial: { f2: 0x4008000000000000, f4: 0x4010000000000000, f5: 0x4000000000000000 }
        final: { f2: 0x4010000000000000, f3: 0x4014000000000000, fpscr: 0x4000 }

  ffadds:
    title: Floating Butterfly Add Single
    syntax: ffadds[.] FRT,FRA,FRB
    encoding: { form: X, PO: 59, XO: 992 }
    effects: [CR1]
    pseudocode: |
      second, has_second <- single_difference(FRB, FRA)
      first, has_first <- single_sum(FRA, FRB)
      if has_first then FRT <- first
      if has_second then FRS <- second
    examples:
      - asm: ["ffadds 2,4,5"]
        initial: { f4: 0x4010000000000000, f5: 0x4000000000000000 }
        final: { f2: 0x4018000000000000, f3: 0xc000000000000000, fpscr: 0x4000 }

  # Upstream's tables have no opcodes for the rest, so they run from assembly only.
  ffadd:
    title: Floating Butterfly Add
    syntax: ffadd[.] FRT,FRA,FRB
    effects: [CR1]
    pseudocode: |
      second, has_second <- float_subtract(FRB, FRA, XLEN)
      first, has_first <- float_add(FRA, FRB, XLEN)
      if has_first then FRT <- first
      if has_second then FRS <- second
    examples:
      - asm: ["ffadd 2,4,5"]
        initial: { f4: 0x4010000000000000, f5: 0x4000000000000000 }
        final: { f2: 0x4018000000000000, f3: 0xc000000000000000, fpscr: 0x4000 }

  ffsubs:
    title: Floating Butterfly Subtract Single
    syntax: ffsubs[.] FRT,FRA,FRB
    effects: [CR1]
    pseudocode: |
      second, has_second <- single_sum(FRA, FRB)
      first, has_first <- single_difference(FRB, FRA)
      if has_first then FRT <- first
      if has_second then FRS <- second
    examples:
      - asm: ["ffsubs 2,4,5"]
        initial: { f4: 0x4010000000000000, f5: 0x4000000000000000 }
        final: { f2: 0xc000000000000000, f3: 0x4018000000000000, fpscr: 0x8000 }

  ffsub:
    title: Floating Butterfly Subtract
    syntax: ffsub[.] FRT,FRA,FRB
    effects: [CR1]
    pseudocode: |
      second, has_second <- float_add(FRA, FRB, XLEN)
      first, has_first <- float_subtract(FRB, FRA, XLEN)
      if has_first then FRT <- first
      if has_second then FRS <- second
    examples:
      - asm: ["ffsub 2,4,5"]
        initial: { f4: 0x4010000000000000, f5: 0x4000000000000000 }
        final: { f2: 0xc000000000000000, f3: 0x4018000000000000, fpscr: 0x8000 }

  ffmuls:
    title: Floating Butterfly Multiply Single
    syntax: ffmuls[.] FRT,FRA,FRC
    effects: [CR1]
    pseudocode: |
      first, is_delivered <- single_product(FRA, FRC)
      if ¬is_delivered then stop
      FRT <- first
      FRS <- float_opposite(first)
    examples:
      - asm: ["ffmuls 2,4,5"]
        initial: { f4: 0x4010000000000000, f5: 0x4000000000000000 }
        final: { f2: 0x4020000000000000, f3: 0xc020000000000000, fpscr: 0x4000 }

  ffmul:
    title: Floating Butterfly Multiply
    syntax: ffmul[.] FRT,FRA,FRC
    effects: [CR1]
    pseudocode: |
      first, is_delivered <- float_multiply(FRA, FRC, XLEN)
      if ¬is_delivered then stop
      FRT <- first
      FRS <- float_opposite(first)
    examples:
      - asm: ["ffmul 2,4,5"]
        initial: { f4: 0x4010000000000000, f5: 0x4000000000000000 }
        final: { f2: 0x4020000000000000, f3: 0xc020000000000000, fpscr: 0x4000 }

  ffdivs:
    title: Floating Butterfly Divide Single
    syntax: ffdivs[.] FRT,FRA,FRB
    effects: [CR1]
    pseudocode: |
      first, is_delivered <- single_quotient(FRA, FRB)
      if ¬is_delivered then stop
      FRT <- first
      FRS <- float_opposite(first)
    examples:
      - asm: ["ffdivs 2,4,5"]
        initial: { f4: 0x4010000000000000, f5: 0x4000000000000000 }
        final: { f2: 0x4000000000000000, f3: 0xc000000000000000, fpscr: 0x4000 }

  ffdiv:
    title: Floating Butterfly Divide
    syntax: ffdiv[.] FRT,FRA,FRB
    effects: [CR1]
    pseudocode: |
      first, is_delivered <- float_divide(FRA, FRB, XLEN)
      if ¬is_delivered then stop
      FRT <- first
      FRS <- float_opposite(first)
    examples:
      - asm: ["ffdiv 2,4,5"]
        initial: { f4: 0x4010000000000000, f5: 0x4000000000000000 }
        final: { f2: 0x4000000000000000, f3: 0xc000000000000000, fpscr: 0x4000 }
