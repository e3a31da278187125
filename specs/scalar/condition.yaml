# Operations on the Condition Register.
format: 1

instructions:
  crand:
    title: Condition Register AND
    syntax: crand BT,BA,BB
    encoding: { form: XL, PO: 19, XO: 257 }
    pseudocode: CR[BT+32] <- CR[BA+32] & CR[BB+32]
    examples:
      - { asm: ["crand 7,0,1"], initial: { cr0: 8, cr1: 1 }, final: { cr1: 0 } }

  crnand:
    title: Condition Register NAND
    syntax: crnand BT,BA,BB
    encoding: { form: XL, PO: 19, XO: 225 }
    pseudocode: CR[BT+32] <- ¬(CR[BA+32] & CR[BB+32])
    examples:
      - { asm: ["crnand 7,0,1"], initial: { cr0: 8, cr1: 0 }, final: { cr1: 1 } }

  cror:
    title: Condition Register OR
    syntax: cror BT,BA,BB
    encoding: { form: XL, PO: 19, XO: 449 }
    pseudocode: CR[BT+32] <- CR[BA+32] | CR[BB+32]
    examples:
      - { asm: ["cror 7,0,1"], initial: { cr0: 8, cr1: 0 }, final: { cr1: 1 } }

  crnor:
    title: Condition Register NOR
    syntax: crnor BT,BA,BB
    encoding: { form: XL, PO: 19, XO: 33 }
    pseudocode: CR[BT+32] <- ¬(CR[BA+32] | CR[BB+32])
    examples:
      - { asm: ["crnor 7,0,1"], initial: { cr0: 8, cr1: 1 }, final: { cr1: 0 } }

  crxor:
    title: Condition Register XOR
    syntax: crxor BT,BA,BB
    encoding: { form: XL, PO: 19, XO: 193 }
    pseudocode: CR[BT+32] <- CR[BA+32] ^ CR[BB+32]
    examples:
      - { asm: ["crxor 7,0,1"], initial: { cr0: 8, cr1: 0 }, final: { cr1: 1 } }

  creqv:
    title: Condition Register Equivalent
    syntax: creqv BT,BA,BB
    encoding: { form: XL, PO: 19, XO: 289 }
    pseudocode: CR[BT+32] <- CR[BA+32] = CR[BB+32]
    examples:
      - { asm: ["creqv 7,0,1"], initial: { cr0: 8, cr1: 1 }, final: { cr1: 0 } }

  crandc:
    title: Condition Register AND with Complement
    syntax: crandc BT,BA,BB
    encoding: { form: XL, PO: 19, XO: 129 }
    pseudocode: CR[BT+32] <- CR[BA+32] & ¬CR[BB+32]
    examples:
      - { asm: ["crandc 7,0,1"], initial: { cr0: 8, cr1: 0 }, final: { cr1: 1 } }

  crorc:
    title: Condition Register OR with Complement
    syntax: crorc BT,BA,BB
    encoding: { form: XL, PO: 19, XO: 417 }
    pseudocode: CR[BT+32] <- CR[BA+32] | ¬CR[BB+32]
    examples:
      - { asm: ["crorc 7,0,1"], initial: { cr0: 8, cr1: 0 }, final: { cr1: 1 } }

  mcrf:
    title: Move Condition Register Field
    syntax: mcrf BF,BFA
    encoding: { form: XL, PO: 19, XO: 0 }
    pseudocode: CR{BF} <- CR{BFA}
    examples:
      - { asm: ["mcrf 1,2"], initial: { cr2: 0b1011 }, final: { cr1: 0b1011 } }

  setbc:
    title: Set Boolean Condition
    syntax: setbc RT,BI
    encoding: { form: X, PO: 31, XO: 384 }
    source: { page: cr_int_predication.mdwn, after: v3.1 setbc instructions }
    pseudocode: RT <- 1 if CR[BI+32] else 0
    examples:
      - { asm: ["setbc 3,6"], initial: { cr1: 2 }, final: { r3: 1 } }

  setbcr:
    title: Set Boolean Condition Reverse
    syntax: setbcr RT,BI
    encoding: { form: X, PO: 31, XO: 416 }
    pseudocode: RT <- 0 if CR[BI+32] else 1
    examples:
      - { asm: ["setbcr 3,6"], initial: { cr1: 0 }, final: { r3: 1 } }

  setnbc:
    title: Set Negative Boolean Condition
    syntax: setnbc RT,BI
    encoding: { form: X, PO: 31, XO: 448 }
    pseudocode: RT <- -1 if CR[BI+32] else 0
    examples:
      - { asm: ["setnbc 3,6"], initial: { cr1: 2 }, final: { r3: -1 } }

  setnbcr:
    title: Set Negative Boolean Condition Reverse
    syntax: setnbcr RT,BI
    encoding: { form: X, PO: 31, XO: 480 }
    pseudocode: RT <- 0 if CR[BI+32] else -1
    examples:
      - { asm: ["setnbcr 3,6"], initial: { cr1: 0 }, final: { r3: -1 } }

aliases:
  crset BT: creqv BT, BT, BT
  crclr BT: crxor BT, BT, BT
  crmove BT,BA: cror BT, BA, BA
  crnot BT,BA: crnor BT, BA, BA
