# Multiplication.
format: 1

functions:
  # Whether a signed value is unchanged by being cut to a width.
  fits_signed(value, int width): return value = EXTS(EXTZ(value, width), length(value))

  # The architecture leaves the high word undefined. It holds a copy of the low one.
  in_both_words(word): return undefined(word) || word

instructions:
  mulli:
    title: Multiply Low Immediate
    syntax: mulli RT,RA,SI
    encoding: { form: D, PO: 7 }
    pseudocode: RT <- EXTZ((RA) * EXTS(SI, XLEN), XLEN)
    examples:
      - { asm: ["mulli 3,4,-3"], initial: { r4: 5 }, final: { r3: -15 } }

  mullw:
    title: Multiply Low Word
    syntax: mullw[o][.] RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 235 }
    effects: [OV, CR0]
    pseudocode: |
      product <- MULS(low_word(RA), low_word(RB))
      overflow <- ¬fits_signed(product, XLEN / 2)
      RT <- product
    examples:
      - {
          asm: ["mullwo 3,4,4"],
          initial: { r4: 0x10000 },
          final: { r3: 0x100000000, xer: 0xc0080000 },
        }
      # The most negative word still fits.
      - { asm: ["mullwo 3,4,5"], initial: { r4: 0x80000000, r5: 1 }, final: { r3: -0x80000000 } }

  mulld:
    title: Multiply Low Doubleword
    syntax: mulld[o][.] RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 233 }
    effects: [OV, CR0]
    pseudocode: |
      product <- MULS(RA, RB)
      overflow <- ¬fits_signed(product, XLEN)
      RT <- EXTZ(product, XLEN)
    examples:
      - { asm: ["mulld 3,4,5"], initial: { r4: -3, r5: 5 }, final: { r3: -15 } }

  mulhw:
    title: Multiply High Word
    syntax: mulhw[.] RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 75 }
    effects: [CR0]
    pseudocode: RT <- in_both_words(high_word(MULS(low_word(RA), low_word(RB))))
    examples:
      - {
          asm: ["mulhw 3,4,5"],
          initial: { r4: -1, r5: 2 },
          final: { r3: 0xffffffff },
          ignore: { r3: 0xffffffff00000000 },
        }

  mulhwu:
    title: Multiply High Word Unsigned
    syntax: mulhwu[.] RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 11 }
    effects: [CR0]
    pseudocode: RT <- in_both_words(high_word(low_word(RA) * low_word(RB)))
    examples:
      - {
          asm: ["mulhwu 3,4,5"],
          initial: { r4: -1, r5: 2 },
          final: { r3: 1 },
          ignore: { r3: 0xffffffff00000000 },
        }

  mulhd:
    title: Multiply High Doubleword
    syntax: mulhd[.] RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 73 }
    effects: [CR0]
    pseudocode: RT <- high_half(MULS(RA, RB))
    examples:
      - { asm: ["mulhd 3,4,5"], initial: { r4: -1, r5: 2 }, final: { r3: -1 } }

  mulhdu:
    title: Multiply High Doubleword Unsigned
    syntax: mulhdu[.] RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 9 }
    effects: [CR0]
    pseudocode: RT <- high_half((RA) * (RB))
    examples:
      - { asm: ["mulhdu 3,4,5"], initial: { r4: -1, r5: 2 }, final: { r3: 1 } }

  maddhd:
    title: Multiply-Add High Doubleword
    syntax: maddhd RT,RA,RB,RC
    encoding: { form: VA, PO: 4, XO: 48 }
    pseudocode: RT <- high_half(MULS(RA, RB) + EXTS(RC, 2 * XLEN))
    examples:
      - { asm: ["maddhd 3,4,5,6"], initial: { r4: 2, r5: 3, r6: -7 }, final: { r3: -1 } }

  maddhdu:
    title: Multiply-Add High Doubleword Unsigned
    syntax: maddhdu RT,RA,RB,RC
    encoding: { form: VA, PO: 4, XO: 49 }
    pseudocode: RT <- high_half((RA) * (RB) + EXTZ(RC, 2 * XLEN))
    examples:
      - { asm: ["maddhdu 3,4,5,6"], initial: { r4: 2, r5: 3, r6: -1 }, final: { r3: 1 } }

  maddld:
    title: Multiply-Add Low Doubleword
    syntax: maddld RT,RA,RB,RC
    encoding: { form: VA, PO: 4, XO: 51 }
    pseudocode: RT <- EXTZ((RA) * (RB), XLEN) + (RC)
    examples:
      - { asm: ["maddld 3,4,5,6"], initial: { r4: 2, r5: 3, r6: 4 }, final: { r3: 10 } }
