# Bitwise operations and sign extension.
format: 1

instructions:
  andi.:
    title: AND Immediate
    syntax: andi. RA,RS,UI
    encoding: { form: D, PO: 28 }
    effects: [CR0]
    pseudocode: RA <- (RS) & EXTZ(UI)
    examples:
      - { asm: ["andi. 3,4,6"], initial: { r4: 0x30003 }, final: { r3: 2, cr0: 4 } }

  andis.:
    title: AND Immediate Shifted
    syntax: andis. RA,RS,UI
    encoding: { form: D, PO: 29 }
    effects: [CR0]
    pseudocode: RA <- (RS) & EXTZ(UI || 0x0000)
    examples:
      - { asm: ["andis. 3,4,6"], initial: { r4: 0x30003 }, final: { r3: 0x20000, cr0: 4 } }

  ori:
    title: OR Immediate
    syntax: ori RA,RS,UI
    encoding: { form: D, PO: 24 }
    pseudocode: RA <- (RS) | EXTZ(UI)
    examples:
      - { asm: ["ori 3,4,6"], initial: { r4: 0x30003 }, final: { r3: 0x30007 } }

  oris:
    title: OR Immediate Shifted
    syntax: oris RA,RS,UI
    encoding: { form: D, PO: 25 }
    pseudocode: RA <- (RS) | EXTZ(UI || 0x0000)
    examples:
      - { asm: ["oris 3,4,6"], initial: { r4: 0x30003 }, final: { r3: 0x70003 } }

  xori:
    title: XOR Immediate
    syntax: xori RA,RS,UI
    encoding: { form: D, PO: 26 }
    pseudocode: RA <- (RS) ^ EXTZ(UI)
    examples:
      - { asm: ["xori 3,4,6"], initial: { r4: 0x30003 }, final: { r3: 0x30005 } }

  xoris:
    title: XOR Immediate Shifted
    syntax: xoris RA,RS,UI
    encoding: { form: D, PO: 27 }
    pseudocode: RA <- (RS) ^ EXTZ(UI || 0x0000)
    examples:
      - { asm: ["xoris 3,4,6"], initial: { r4: 0x30003 }, final: { r3: 0x50003 } }

  and:
    title: AND
    syntax: and[.] RA,RS,RB
    encoding: { form: X, PO: 31, XO: 28 }
    effects: [CR0]
    pseudocode: RA <- (RS) & (RB)
    examples:
      - { asm: ["and 3,4,5"], initial: { r4: 0b1100, r5: 0b1010 }, final: { r3: 0b1000 } }

  or:
    title: OR
    syntax: or[.] RA,RS,RB
    encoding: { form: X, PO: 31, XO: 444 }
    effects: [CR0]
    pseudocode: RA <- (RS) | (RB)
    examples:
      - { asm: ["or 3,4,5"], initial: { r4: 0b1100, r5: 0b1010 }, final: { r3: 0b1110 } }

  xor:
    title: XOR
    syntax: xor[.] RA,RS,RB
    encoding: { form: X, PO: 31, XO: 316 }
    effects: [CR0]
    pseudocode: RA <- (RS) ^ (RB)
    examples:
      - { asm: ["xor 3,4,5"], initial: { r4: 0b1100, r5: 0b1010 }, final: { r3: 0b0110 } }

  nand:
    title: NAND
    syntax: nand[.] RA,RS,RB
    encoding: { form: X, PO: 31, XO: 476 }
    effects: [CR0]
    pseudocode: RA <- ¬(RS) | ¬(RB)
    examples:
      - { asm: ["nand 3,4,5"], initial: { r4: 0b1100, r5: 0b1010 }, final: { r3: -9 } }

  nor:
    title: NOR
    syntax: nor[.] RA,RS,RB
    encoding: { form: X, PO: 31, XO: 124 }
    effects: [CR0]
    pseudocode: RA <- ¬(RS) & ¬(RB)
    examples:
      - { asm: ["nor 3,4,5"], initial: { r4: 0b1100, r5: 0b1010 }, final: { r3: -15 } }

  eqv:
    title: Equivalent
    syntax: eqv[.] RA,RS,RB
    encoding: { form: X, PO: 31, XO: 284 }
    effects: [CR0]
    pseudocode: RA <- (RS) ^ ¬(RB)
    examples:
      - { asm: ["eqv 3,4,5"], initial: { r4: 0b1100, r5: 0b1010 }, final: { r3: -7 } }

  andc:
    title: AND with Complement
    syntax: andc[.] RA,RS,RB
    encoding: { form: X, PO: 31, XO: 60 }
    effects: [CR0]
    pseudocode: RA <- (RS) & ¬(RB)
    examples:
      - { asm: ["andc 3,4,5"], initial: { r4: 0b1100, r5: 0b1010 }, final: { r3: 0b0100 } }

  orc:
    title: OR with Complement
    syntax: orc[.] RA,RS,RB
    encoding: { form: X, PO: 31, XO: 412 }
    effects: [CR0]
    pseudocode: RA <- (RS) | ¬(RB)
    examples:
      - { asm: ["orc 3,4,5"], initial: { r4: 0b1100, r5: 0b1010 }, final: { r3: -3 } }

  extsb:
    title: Extend Sign Byte
    syntax: extsb[.] RA,RS
    encoding: { form: X, PO: 31, XO: 954 }
    effects: [CR0]
    # Like a word, a byte and a halfword are fractions of the element.
    pseudocode: RA <- EXTS(EXTZ(RS, XLEN / 8))
    examples:
      - { asm: ["extsb 3,4"], initial: { r4: 0x1fe }, final: { r3: -2 } }

  extsh:
    title: Extend Sign Halfword
    syntax: extsh[.] RA,RS
    encoding: { form: X, PO: 31, XO: 922 }
    effects: [CR0]
    pseudocode: RA <- EXTS(EXTZ(RS, XLEN / 4))
    examples:
      - { asm: ["extsh 3,4"], initial: { r4: 0x1fffe }, final: { r3: -2 } }

  extsw:
    title: Extend Sign Word
    syntax: extsw[.] RA,RS
    encoding: { form: X, PO: 31, XO: 986 }
    effects: [CR0]
    pseudocode: RA <- EXTS(low_word(RS))
    examples:
      - { asm: ["extsw 3,4"], initial: { r4: 0x1fffffffe }, final: { r3: -2 } }

aliases:
  mr[.] RA,RS: or[.] RA, RS, RS
  not[.] RA,RS: nor[.] RA, RS, RS
  nop: ori 0, 0, 0
  xnop: xori 0, 0, 0

  # Hints to the processor, which change no state.
  exser: ori 31, 31, 0
  miso: or 26, 26, 26
  yield: or 27, 27, 27
  mdoio: or 29, 29, 29
  mdoom: or 30, 30, 30
