# Shifts. A count in a register has one more bit than an immediate one, and so can shift everything out.
format: 1

functions:
  # CA is set if a negative number loses a one, so that adding CA rounds the quotient towards zero.
  shift_algebraic(value, int count): |
    sign <- EXTS(value[0], XLEN)
    lost <- value & ¬([1] * XLEN << count)
    CA <- value[0] & (lost != 0)
    CA32 <- word_flag(CA)
    return (value >> count) | (sign & ¬([1] * XLEN >> count))

instructions:
  slw:
    title: Shift Left Word
    syntax: slw[.] RA,RS,RB
    encoding: { form: X, PO: 31, XO: 24 }
    effects: [CR0]
    pseudocode: RA <- EXTZ(low_word(RS) << EXTZ(RB, 6))
    examples:
      - { asm: ["slw 3,4,5"], initial: { r4: 0x12345678, r5: 8 }, final: { r3: 0x34567800 } }

  srw:
    title: Shift Right Word
    syntax: srw[.] RA,RS,RB
    encoding: { form: X, PO: 31, XO: 536 }
    effects: [CR0]
    pseudocode: RA <- EXTZ(low_word(RS) >> EXTZ(RB, 6))
    examples:
      - { asm: ["srw 3,4,5"], initial: { r4: -1, r5: 8 }, final: { r3: 0xffffff } }

  sraw:
    title: Shift Right Algebraic Word
    syntax: sraw[.] RA,RS,RB
    encoding: { form: X, PO: 31, XO: 792 }
    effects: [CA, CR0]
    pseudocode: RA <- shift_algebraic(EXTS(low_word(RS), XLEN), EXTZ(RB, 6))
    examples:
      - {
          asm: ["sraw 3,4,5"],
          initial: { r4: 0xfffffff9, r5: 1 },
          final: { r3: -4, xer: 0x20040000 },
        }
      # Only the sign bit is set, and it is shifted out.
      - asm: ["sraw 3,4,5"]
        initial: { r4: 0x80000000, r5: 32 }
        final: { r3: -1, xer: 0x20040000 }

  srawi:
    title: Shift Right Algebraic Word Immediate
    syntax: srawi[.] RA,RS,SH
    encoding: { form: X, PO: 31, XO: 824 }
    effects: [CA, CR0]
    pseudocode: RA <- shift_algebraic(EXTS(low_word(RS), XLEN), SH)
    examples:
      - { asm: ["srawi 3,4,1"], initial: { r4: 0xfffffff8 }, final: { r3: -4 } }

  sld:
    title: Shift Left Doubleword
    syntax: sld[.] RA,RS,RB
    encoding: { form: X, PO: 31, XO: 27 }
    effects: [CR0]
    pseudocode: RA <- (RS) << EXTZ(RB, 7)
    examples:
      - { asm: ["sld 3,4,5"], initial: { r4: 0x12345678, r5: 8 }, final: { r3: 0x1234567800 } }

  srd:
    title: Shift Right Doubleword
    syntax: srd[.] RA,RS,RB
    encoding: { form: X, PO: 31, XO: 539 }
    effects: [CR0]
    pseudocode: RA <- (RS) >> EXTZ(RB, 7)
    examples:
      - { asm: ["srd 3,4,5"], initial: { r4: -1, r5: 60 }, final: { r3: 0xf } }

  srad:
    title: Shift Right Algebraic Doubleword
    syntax: srad[.] RA,RS,RB
    encoding: { form: X, PO: 31, XO: 794 }
    effects: [CA, CR0]
    pseudocode: RA <- shift_algebraic(RS, EXTZ(RB, 7))
    examples:
      - { asm: ["srad 3,4,5"], initial: { r4: -7, r5: 64 }, final: { r3: -1, xer: 0x20040000 } }

  sradi:
    title: Shift Right Algebraic Doubleword Immediate
    syntax: sradi[.] RA,RS,sh
    encoding: { form: XS, PO: 31, XO: 413 }
    effects: [CA, CR0]
    pseudocode: RA <- shift_algebraic(RS, sh)
    examples:
      - { asm: ["sradi 3,4,1"], initial: { r4: -7 }, final: { r3: -4, xer: 0x20040000 } }

  extswsli:
    title: Extend Sign Word and Shift Left Immediate
    syntax: extswsli[.] RA,RS,sh
    encoding: { form: XS, PO: 31, XO: 445 }
    effects: [CR0]
    pseudocode: RA <- EXTS(low_word(RS), XLEN) << sh
    examples:
      - { asm: ["extswsli 3,4,4"], initial: { r4: 0xffffffff }, final: { r3: -16 } }
