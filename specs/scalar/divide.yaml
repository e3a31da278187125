# Division. A result that does not exist, or does not fit, is undefined, and holds 0.
format: 1

functions:
  # The most negative number has no positive counterpart, so it cannot be divided by -1.
  cannot_divide(dividend, divisor): |
    most_negative <- 0b1 || [0] * (length(dividend) - 1)
    return (divisor = 0) | ((dividend = most_negative) & (divisor = -1))

  no_quotient(): return undefined([0] * XLEN)

  # A word in a register whose high word is undefined.
  word_result(value): return undefined([0] * (XLEN / 2)) || low_word(value)

instructions:
  divw:
    title: Divide Word
    syntax: divw[o][.] RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 491 }
    effects: [OV, CR0]
    pseudocode: |
      overflow <- cannot_divide(low_word(RA), low_word(RB))
      RT <- no_quotient() if overflow else word_result(DIVS(low_word(RA), low_word(RB)))
    examples:
      - {
          asm: ["divw 3,4,5"],
          initial: { r4: -7, r5: 2 },
          final: { r3: 0xfffffffd },
          ignore: { r3: 0xffffffff00000000 },
        }

  divwu:
    title: Divide Word Unsigned
    syntax: divwu[o][.] RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 459 }
    effects: [OV, CR0]
    pseudocode: |
      overflow <- low_word(RB) = 0
      RT <- no_quotient() if overflow else word_result(low_word(RA) / low_word(RB))
    examples:
      - {
          asm: ["divwu 3,4,5"],
          initial: { r4: -1, r5: 2 },
          final: { r3: 0x7fffffff },
          ignore: { r3: 0xffffffff00000000 },
        }

  divd:
    title: Divide Doubleword
    syntax: divd[o][.] RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 489 }
    effects: [OV, CR0]
    pseudocode: |
      overflow <- cannot_divide(RA, RB)
      RT <- no_quotient() if overflow else DIVS(RA, RB)
    examples:
      - { asm: ["divd 3,4,5"], initial: { r4: -7, r5: 2 }, final: { r3: -3 } }
      - { asm: ["divdo 3,4,5"], initial: { r4: 1 }, final: { xer: 0xc0080000 }, ignore: { r3: -1 } }

  divdu:
    title: Divide Doubleword Unsigned
    syntax: divdu[o][.] RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 457 }
    effects: [OV, CR0]
    pseudocode: |
      overflow <- (RB) = 0
      RT <- no_quotient() if overflow else (RA) / (RB)
    examples:
      - { asm: ["divdu 3,4,5"], initial: { r4: 7, r5: 2 }, final: { r3: 3 } }

  divwe:
    title: Divide Word Extended
    syntax: divwe[o][.] RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 427 }
    effects: [OV, CR0]
    pseudocode: |
      dividend <- low_word(RA) || [0] * (XLEN / 2)
      impossible <- cannot_divide(dividend, low_word(RB))
      quotient <- [0] * XLEN if impossible else DIVS(dividend, low_word(RB))
      overflow <- impossible | ¬fits_signed(quotient, XLEN / 2)
      RT <- no_quotient() if overflow else word_result(quotient)
    examples:
      - {
          asm: ["divwe 3,4,5"],
          initial: { r4: 1, r5: -4 },
          final: { r3: 0xc0000000 },
          ignore: { r3: 0xffffffff00000000 },
        }

  divweu:
    title: Divide Word Extended Unsigned
    syntax: divweu[o][.] RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 395 }
    effects: [OV, CR0]
    pseudocode: |
      overflow <- low_word(RA) >=u low_word(RB)
      dividend <- low_word(RA) || [0] * (XLEN / 2)
      RT <- no_quotient() if overflow else word_result(dividend / EXTZ(low_word(RB), XLEN))
    examples:
      - {
          asm: ["divweu 3,4,5"],
          initial: { r4: 1, r5: 2 },
          final: { r3: 0x80000000 },
          ignore: { r3: 0xffffffff00000000 },
        }

  divde:
    title: Divide Doubleword Extended
    syntax: divde[o][.] RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 425 }
    effects: [OV, CR0]
    pseudocode: |
      dividend <- (RA) || [0] * XLEN
      impossible <- cannot_divide(dividend, RB)
      quotient <- [0] * (2 * XLEN) if impossible else DIVS(dividend, RB)
      overflow <- impossible | ¬fits_signed(quotient, XLEN)
      RT <- no_quotient() if overflow else EXTZ(quotient, XLEN)
    examples:
      - { asm: ["divde 3,4,5"], initial: { r4: 1, r5: -4 }, final: { r3: 0xc000000000000000 } }

  divdeu:
    title: Divide Doubleword Extended Unsigned
    syntax: divdeu[o][.] RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 393 }
    effects: [OV, CR0]
    pseudocode: |
      overflow <- (RA) >=u (RB)
      dividend <- (RA) || [0] * XLEN
      RT <- no_quotient() if overflow else EXTZ(dividend / EXTZ(RB, 2 * XLEN), XLEN)
    examples:
      - { asm: ["divdeu 3,4,5"], initial: { r4: 1, r5: 2 }, final: { r3: 0x8000000000000000 } }

  modsw:
    title: Modulo Signed Word
    syntax: modsw RT,RA,RB
    encoding: { form: X, PO: 31, XO: 779 }
    pseudocode: |
      impossible <- cannot_divide(low_word(RA), low_word(RB))
      remainder <- no_quotient() if impossible else EXTS(MODS(low_word(RA), low_word(RB)), XLEN)
      RT <- undefined(high_word(remainder)) || low_word(remainder)
    examples:
      - {
          asm: ["modsw 3,4,5"],
          initial: { r4: -7, r5: 2 },
          final: { r3: 0xffffffff },
          ignore: { r3: 0xffffffff00000000 },
        }

  moduw:
    title: Modulo Unsigned Word
    syntax: moduw RT,RA,RB
    encoding: { form: X, PO: 31, XO: 267 }
    pseudocode: |
      RT <- no_quotient() if low_word(RB) = 0 else word_result(low_word(RA) % low_word(RB))
    examples:
      - {
          asm: ["moduw 3,4,5"],
          initial: { r4: 7, r5: 4 },
          final: { r3: 3 },
          ignore: { r3: 0xffffffff00000000 },
        }

  modsd:
    title: Modulo Signed Doubleword
    syntax: modsd RT,RA,RB
    encoding: { form: X, PO: 31, XO: 777 }
    pseudocode: RT <- no_quotient() if cannot_divide(RA, RB) else MODS(RA, RB)
    examples:
      - { asm: ["modsd 3,4,5"], initial: { r4: -7, r5: 2 }, final: { r3: -1 } }

  modud:
    title: Modulo Unsigned Doubleword
    syntax: modud RT,RA,RB
    encoding: { form: X, PO: 31, XO: 265 }
    pseudocode: RT <- no_quotient() if (RB) = 0 else (RA) % (RB)
    examples:
      - { asm: ["modud 3,4,5"], initial: { r4: 7, r5: 4 }, final: { r3: 3 } }
