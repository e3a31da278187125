# Draft instructions on bits: truth tables, masks and a transposition.
format: 1

forms:
  TLI:
    PO: "0:5"
    RT: "6:10"
    BT: "6:10"
    RA: "11:15"
    BA: "11:15"
    RB: "16:20"
    BB: "16:20"
    TLI: "21:28"
    XO: "29:30"
    Rc: 31
  CRB:
    PO: "0:5"
    BF: "6:8"
    msk: ["9:10", "14:15"]
    BFA: "11:13"
    BFB: "16:18"
    TLI: ["21:25", "19:20", 31]
    XO: "26:30"
  BM2:
    PO: "0:5"
    RT: "6:10"
    RA: "11:15"
    RB: "16:20"
    RC: "21:25"
    bm: "21:25"
    L: 26
    nh: 26
    XO: "27:31"
  X: { BT: "6:10", BA: "11:15", BFB: "16:18" }

operands:
  BFB: { width: 3, file: CRF, means: number }

traits:
  RM-1P-3S1D: [ternlogi]

functions:
  # A truth table applied bit by bit. Its first entry is for all zeros, and the first input weighs most.
  by_table2(table, a, b): |
    width <- length(a)
    where_a_clear <- ([table[0]] * width & ¬b) | ([table[1]] * width & b)
    where_a_set <- ([table[2]] * width & ¬b) | ([table[3]] * width & b)
    return (¬a & where_a_clear) | (a & where_a_set)

  by_table3(table, a, b, c): |
    return (¬a & by_table2(table[0:3], b, c)) | (a & by_table2(table[4:7], b, c))

  # The two sides that bmask joins.
  bmask_left(x): return x if bm[4] else ¬x
  bmask_right(x): return [¬x + 1, x - 1, x + 1, ¬(x + 1)][bm[2:3]]

  bmask_joined(left, right): |
    switch (bm[0:1])
        case (0): return left | right
        case (1): return left & right
        case (2): return left ^ right
    return undefined([0] * XLEN)

instructions:
  ternlogi:
    title: Ternary Logic Immediate
    syntax: ternlogi[.] RT,RA,RB,TLI
    encoding: { form: TLI, PO: 5, XO: 0 }
    effects: [CR0]
    pseudocode: RT <- by_table3(TLI, (RT), (RA), (RB))
    examples:
      - { asm: ["ternlogi 3,4,5,0x80"], initial: { r3: 1, r4: 2, r5: 4 }, final: { r3: -8 } }

  binlog:
    title: Binary Logic from a Register
    syntax: binlog RT,RA,RB,RC,nh
    encoding: { form: BM2, PO: 22, XO: 0b00001 }
    pseudocode: RT <- by_table2(EXTZ((RC) >> 4 * nh, 4), (RA), (RB))
    examples:
      - { asm: ["binlog 3,4,5,6,1"], initial: { r4: 3, r5: 5, r6: 0x20 }, final: { r3: 2 } }

  crternlogi:
    title: Condition Register Ternary Logic Immediate
    syntax: crternlogi BT,BA,BB,TLI
    encoding: { form: TLI, PO: 5, "29:31": 0b110 }
    pseudocode: CR[BT+32] <- by_table3(TLI, CR[BT+32], CR[BA+32], CR[BB+32])
    examples:
      - { asm: ["crternlogi 0,4,8,0x20"], initial: { cr1: 8 }, final: { cr0: 8 } }

  crfternlogi:
    title: Condition Register Field Ternary Logic Immediate
    syntax: crfternlogi BF,BFA,BFB,TLI,msk
    encoding: { form: CRB, PO: 5, XO: 1 }
    pseudocode: CR{BF} <- (by_table3(TLI, CR{BF}, CR{BFA}, CR{BFB}) & msk) | (CR{BF} & ¬msk)
    examples:
      - asm: ["crfternlogi 0,1,2,0x11,0b0111"]
        initial: { cr0: 0b1001, cr1: 0b0110, cr2: 0b0011 }
        final: { cr0: 0b1010 }

  crbinlog:
    title: Condition Register Binary Logic from a Field
    syntax: crbinlog BT,BA,BFB
    encoding: { form: X, PO: 22, "21:31": 0b00001011101 }
    pseudocode: CR[BT+32] <- by_table2(CR{BFB}, CR[BT+32], CR[BA+32])
    examples:
      - { asm: ["crbinlog 0,4,2"], initial: { cr1: 8, cr2: 0b0100 }, final: { cr0: 8 } }

  bmask:
    title: Mask Around the Lowest Set or Clear Bit
    syntax: bmask RT,RA,RB,bm,L
    encoding: { form: BM2, PO: 22, XO: 0b10001 }
    # RB picks the bits that take part. L=1 keeps RA's other bits.
    pseudocode: |
      chosen <- [1] * XLEN if _RB = 0 else (RB)
      x <- (RA) & chosen
      others <- (RA) & ¬chosen if L else [0] * XLEN
      RT <- (bmask_joined(bmask_left(x), bmask_right(x)) & chosen) | others
    examples:
      - { asm: ["bmask 3,4,0,0b01001,0"], initial: { r4: 0x68 }, final: { r3: 8 } }

  cprop:
    title: Carry Propagate
    syntax: cprop[.] RT,RA,RB
    encoding: { form: X, PO: 22, XO: 0b0110001110 }
    effects: [CR0]
    # RA marks the places that pass a carry on, and RB those that make one.
    pseudocode: RT <- (RA) ^ ((RB) + ((RA) | (RB)))
    examples:
      - { asm: ["cprop 3,4,5"], initial: { r4: 0b0110, r5: 0b0001 }, final: { r3: 0b1110 } }

  gbbd:
    title: Gather Bits by Bytes by Doubleword
    syntax: gbbd RT,RA
    encoding: { form: X, PO: 22, XO: 0b0101110110 }
    pseudocode: |
      needs_width(64)
      matrix, transposed <- EXTZ(RA, 64), [0] * 64
      do bit = 0 to 63
          transposed[bit] <- matrix[8*(bit%8)+bit/8]
      RT <- EXTZ(transposed)
    examples:
      - { asm: ["gbbd 3,4"], initial: { r4: 0xff }, final: { r3: 0x0101010101010101 } }
