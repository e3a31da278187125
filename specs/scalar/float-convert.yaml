# Conversions between formats, and to and from integers. A doubleword is XLEN bits, and a word half.
format: 1

functions:
  # x in the format `width`. Widening is exact and leaves FPSCR alone. Narrowing rounds and sets
  # FPSCR as frsp does, but always gives a value.
  float_convert(x, int width): |
    if width >= length(x) then return float_widen(x, width)
    narrow, is_delivered <- float_round_value(x, width, width)
    return narrow

  float_round_value(x, int width, int holder): |
    if float_is_finite(x) then return float_round(float_unpack(x), width, holder), 0b1
    if float_is_infinite(x) then return float_exactly(float_infinity(x[0], holder)), 0b1
    is_invalid <- float_check_signalling([x])
    return float_unless(is_invalid & FPSCR.VE, float_widen(float_quiet(x, width), holder))

  # The whole number that `mode` picks, in x's format. This never counts as inexact.
  float_round_to_integer(x, int mode): |
    if float_is_nan(x) then return float_propagate([x], length(x))
    number <- float_unpack(x)
    if number.exponent >= 0 then return float_exactly(x), 0b1
    guarded <- float_shift_sticky(number.significand << 2, -number.exponent)
    whole, is_inexact, is_increased <- float_round_off(x[0], guarded, mode)
    return float_round({sign: x[0], significand: whole, exponent: 0}, length(x), length(x)), 0b1

  float_from_integer(int value, int width, int holder): |
    return float_round({sign: value < 0, significand: abs(value), exponent: 0}, width, holder)

  float_to_signed(x, int size, int mode): |
    return float_to_integer(x, size, -(1 << (size - 1)), (1 << (size - 1)) - 1, mode)
  float_to_unsigned(x, int size, int mode): |
    return float_to_integer(x, size, 0, (1 << size) - 1, mode)

  # A value that rounds to outside the range is invalid, and gives the nearer end. A NaN gives the
  # lower end.
  float_to_integer(x, int size, int least, int most, int mode): |
    number <- float_unpack(x)
    # Once the leading one is past `size` bits the value is out of range, so it need go no further.
    gain <- min(max(number.exponent, 0), max(size + 1 - float_precision(length(x)), 0))
    guarded <- float_shift_sticky(number.significand << (gain + 2), -number.exponent)
    magnitude, is_inexact, is_increased <- float_round_off(x[0], guarded, mode)
    whole <- -magnitude if x[0] else magnitude
    is_valid <- float_is_finite(x) and whole >= least and whole <= most
    if is_valid then float_note_rounding(is_inexact, is_increased)
    else
        float_check_signalling([x])
        float_raise(VXCVI_BIT)
        float_note_rounding(0b0, 0b0)
        whole <- least if x[0] or float_is_nan(x) else most
    is_delivered <- is_valid or not FPSCR.VE
    if is_delivered then FPSCR.FPRF <- undefined(FPSCR.FPRF)
    return float_integer_image(whole, size, length(x)), is_delivered

  # An integer as a register holds it. Above a word, the bits are undefined.
  float_integer_image(int whole, int size, int holder): |
    if size = holder then return EXTZ(whole, holder)
    return undefined(EXTZ(whole >> size, holder - size)) || EXTZ(whole, size)

instructions:
  frsp:
    title: Floating Round to Single-Precision
    syntax: frsp[.] FRT,FRB
    encoding: { form: X, PO: 63, XO: 12 }
    effects: [CR1]
    pseudocode: |
      rounded, is_delivered <- float_round_value(FRB, float_single_width(), XLEN)
      if is_delivered then FRT <- rounded
    examples:
      - asm: ["frsp 1,2"]
        initial: { f2: 0x3fd5555555555555 }
        final: { f1: 0x3fd5555560000000, fpscr: 0x82064000 }

  frin:
    title: Floating Round to Integer Nearest
    syntax: frin[.] FRT,FRB
    encoding: { form: X, PO: 63, XO: 392 }
    effects: [CR1]
    pseudocode: |
      rounded, is_delivered <- float_round_to_integer(FRB, ROUND_NEAREST_AWAY)
      if is_delivered then FRT <- rounded
    examples:
      - asm: ["frin 1,2"]
        initial: { f2: 0xc004000000000000 }
        final: { f1: 0xc008000000000000, fpscr: 0x8000 }

  friz:
    title: Floating Round to Integer Toward Zero
    syntax: friz[.] FRT,FRB
    encoding: { form: X, PO: 63, XO: 424 }
    effects: [CR1]
    pseudocode: |
      rounded, is_delivered <- float_round_to_integer(FRB, ROUND_TOWARD_ZERO)
      if is_delivered then FRT <- rounded
    examples:
      - asm: ["friz 1,2"]
        initial: { f2: 0xc004000000000000 }
        final: { f1: 0xc000000000000000, fpscr: 0x8000 }

  frip:
    title: Floating Round to Integer Plus
    syntax: frip[.] FRT,FRB
    encoding: { form: X, PO: 63, XO: 456 }
    effects: [CR1]
    pseudocode: |
      rounded, is_delivered <- float_round_to_integer(FRB, ROUND_UP)
      if is_delivered then FRT <- rounded
    examples:
      - asm: ["frip 1,2"]
        initial: { f2: 0xc004000000000000 }
        final: { f1: 0xc000000000000000, fpscr: 0x8000 }

  frim:
    title: Floating Round to Integer Minus
    syntax: frim[.] FRT,FRB
    encoding: { form: X, PO: 63, XO: 488 }
    effects: [CR1]
    pseudocode: |
      rounded, is_delivered <- float_round_to_integer(FRB, ROUND_DOWN)
      if is_delivered then FRT <- rounded
    examples:
      - asm: ["frim 1,2"]
        initial: { f2: 0xc004000000000000 }
        final: { f1: 0xc008000000000000, fpscr: 0x8000 }

  fctid:
    title: Floating Convert to Integer Doubleword
    syntax: fctid[.] FRT,FRB
    encoding: { form: X, PO: 63, XO: 814 }
    effects: [CR1]
    pseudocode: |
      whole, is_delivered <- float_to_signed(FRB, XLEN, FPSCR.RN)
      if is_delivered then FRT <- whole
    examples:
      - asm: ["fctid 1,2"]
        initial: { f2: 0xc00c000000000000 }
        final: { f1: -4, fpscr: 0x82060000 }
        ignore: { fpscr: 0x1f000 }

  fctidz:
    title: Floating Convert to Integer Doubleword with Round toward Zero
    syntax: fctidz[.] FRT,FRB
    encoding: { form: X, PO: 63, XO: 815 }
    effects: [CR1]
    pseudocode: |
      whole, is_delivered <- float_to_signed(FRB, XLEN, ROUND_TOWARD_ZERO)
      if is_delivered then FRT <- whole
    examples:
      - asm: ["fctidz 1,2"]
        initial: { f2: 0xc00c000000000000 }
        final: { f1: -3, fpscr: 0x82020000 }
        ignore: { fpscr: 0x1f000 }

  fctidu:
    title: Floating Convert to Integer Doubleword Unsigned
    syntax: fctidu[.] FRT,FRB
    encoding: { form: X, PO: 63, XO: 942 }
    effects: [CR1]
    pseudocode: |
      whole, is_delivered <- float_to_unsigned(FRB, XLEN, FPSCR.RN)
      if is_delivered then FRT <- whole
    examples:
      - asm: ["fctidu 1,2"]
        initial: { f2: 0x400c000000000000 }
        final: { f1: 4, fpscr: 0x82060000 }
        ignore: { fpscr: 0x1f000 }

  fctiduz:
    title: Floating Convert to Integer Doubleword Unsigned with Round toward Zero
    syntax: fctiduz[.] FRT,FRB
    encoding: { form: X, PO: 63, XO: 943 }
    effects: [CR1]
    pseudocode: |
      whole, is_delivered <- float_to_unsigned(FRB, XLEN, ROUND_TOWARD_ZERO)
      if is_delivered then FRT <- whole
    examples:
      - asm: ["fctiduz 1,2"]
        initial: { f2: 0x400c000000000000 }
        final: { f1: 3, fpscr: 0x82020000 }
        ignore: { fpscr: 0x1f000 }

  fctiw:
    title: Floating Convert to Integer Word
    syntax: fctiw[.] FRT,FRB
    encoding: { form: X, PO: 63, XO: 14 }
    effects: [CR1]
    pseudocode: |
      whole, is_delivered <- float_to_signed(FRB, XLEN / 2, FPSCR.RN)
      if is_delivered then FRT <- whole
    examples:
      - asm: ["fctiw 1,2"]
        initial: { f2: 0xc00c000000000000 }
        final: { f1: 0xfffffffc, fpscr: 0x82060000 }
        ignore: { f1: 0xffffffff00000000, fpscr: 0x1f000 }
      # It is out of range only until it is rounded.
      - asm: ["fctiw 1,2"]
        initial: { f2: 0xc1e0000000080000 }
        final: { f1: 0x80000000, fpscr: 0x82020000 }
        ignore: { f1: 0xffffffff00000000, fpscr: 0x1f000 }

  fctiwz:
    title: Floating Convert to Integer Word with Round toward Zero
    syntax: fctiwz[.] FRT,FRB
    encoding: { form: X, PO: 63, XO: 15 }
    effects: [CR1]
    pseudocode: |
      whole, is_delivered <- float_to_signed(FRB, XLEN / 2, ROUND_TOWARD_ZERO)
      if is_delivered then FRT <- whole
    examples:
      - asm: ["fctiwz 1,2"]
        initial: { f2: 0xc00c000000000000 }
        final: { f1: 0xfffffffd, fpscr: 0x82020000 }
        ignore: { f1: 0xffffffff00000000, fpscr: 0x1f000 }

  fctiwu:
    title: Floating Convert to Integer Word Unsigned
    syntax: fctiwu[.] FRT,FRB
    encoding: { form: X, PO: 63, XO: 142 }
    effects: [CR1]
    pseudocode: |
      whole, is_delivered <- float_to_unsigned(FRB, XLEN / 2, FPSCR.RN)
      if is_delivered then FRT <- whole
    examples:
      - asm: ["fctiwu 1,2"]
        initial: { f2: 0x400c000000000000 }
        final: { f1: 4, fpscr: 0x82060000 }
        ignore: { f1: 0xffffffff00000000, fpscr: 0x1f000 }

  fctiwuz:
    title: Floating Convert to Integer Word Unsigned with Round toward Zero
    syntax: fctiwuz[.] FRT,FRB
    encoding: { form: X, PO: 63, XO: 143 }
    effects: [CR1]
    pseudocode: |
      whole, is_delivered <- float_to_unsigned(FRB, XLEN / 2, ROUND_TOWARD_ZERO)
      if is_delivered then FRT <- whole
    examples:
      - asm: ["fctiwuz 1,2"]
        initial: { f2: 0x400c000000000000 }
        final: { f1: 3, fpscr: 0x82020000 }
        ignore: { f1: 0xffffffff00000000, fpscr: 0x1f000 }

  fcfid:
    title: Floating Convert from Integer Doubleword
    syntax: fcfid[.] FRT,FRB
    encoding: { form: X, PO: 63, XO: 846 }
    effects: [CR1]
    pseudocode: FRT <- float_from_integer(signed(FRB), XLEN, XLEN)
    examples:
      - asm: ["fcfid 1,2"]
        initial: { f2: -3 }
        final: { f1: 0xc008000000000000, fpscr: 0x8000 }

  fcfidu:
    title: Floating Convert from Integer Doubleword Unsigned
    syntax: fcfidu[.] FRT,FRB
    encoding: { form: X, PO: 63, XO: 974 }
    effects: [CR1]
    pseudocode: FRT <- float_from_integer(unsigned(FRB), XLEN, XLEN)
    examples:
      - asm: ["fcfidu 1,2"]
        initial: { f2: 0x8000000000000000 }
        final: { f1: 0x43e0000000000000, fpscr: 0x4000 }

  fcfids:
    title: Floating Convert from Integer Doubleword Single
    syntax: fcfids[.] FRT,FRB
    encoding: { form: X, PO: 59, XO: 846 }
    effects: [CR1]
    pseudocode: FRT <- float_from_integer(signed(FRB), float_single_width(), XLEN)
    examples:
      - asm: ["fcfids 1,2"]
        initial: { f2: -3 }
        final: { f1: 0xc008000000000000, fpscr: 0x8000 }

  fcfidus:
    title: Floating Convert from Integer Doubleword Unsigned Single
    syntax: fcfidus[.] FRT,FRB
    encoding: { form: X, PO: 59, XO: 974 }
    effects: [CR1]
    pseudocode: FRT <- float_from_integer(unsigned(FRB), float_single_width(), XLEN)
    examples:
      - asm: ["fcfidus 1,2"]
        initial: { f2: 0x8000000000000000 }
        final: { f1: 0x43e0000000000000, fpscr: 0x4000 }
