# Addition and subtraction. Each body is one sum, from whose terms the effects work out CA and OV.
format: 1

instructions:
  addi:
    title: Add Immediate
    syntax: addi RT,RA,SI
    encoding: { form: D, PO: 14 }
    pseudocode: RT <- (RA|0) + EXTS(SI)
    examples:
      - { asm: ["addi 3,4,-1"], initial: { r4: 5 }, final: { r3: 4 } }
      - { asm: ["addi 3,0,7"], initial: { r0: 5 }, final: { r3: 7 } }

  addis:
    title: Add Immediate Shifted
    syntax: addis RT,RA,SI
    encoding: { form: D, PO: 15 }
    operands: { SI: { sign: either } }
    pseudocode: RT <- (RA|0) + EXTS(SI || 0x0000)
    examples:
      - { asm: ["addis 3,4,2"], initial: { r4: 5 }, final: { r3: 0x20005 } }

  addpcis:
    title: Add PC Immediate Shifted
    syntax: addpcis RT,D
    encoding: { form: DX, PO: 19, XO: 2 }
    operands: { D: { sign: either } }
    reads: [d0, d1, d2]
    pseudocode: RT <- NIA + EXTS(D || 0x0000)
    examples:
      - { asm: ["addpcis 3,1"], final: { r3: 0x20004 } }

  add:
    title: Add
    syntax: add[o][.] RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 266 }
    effects: [OV, CR0]
    pseudocode: RT <- (RA) + (RB)
    examples:
      - { asm: ["add 3,4,5"], initial: { r4: 1, r5: 2 }, final: { r3: 3 } }
      - {
          asm: ["addo. 3,4,4"],
          initial: { r4: 0x4000000000000000 },
          final: { r3: 0x8000000000000000, cr0: 9, xer: 0xc0000000 },
        }
      # The first element overwrites the mask, which has been read already.
      - asm: ["sv.add/m=r3 *r3,*r8,*r12"]
        initial: { maxvl: 2, vl: 2, r3: 0b11, r8: 1, r9: 5 }
        final: { r3: 1, r4: 5 }
      # Both ends of the range, and then a source that is narrower than its result.
      - asm: ["sv.add/sats/ew=16/sw=16 r4.v,r8.v,r12.v"]
        origin: { revision: "2022" }
        initial: { maxvl: 2, vl: 2, r8: 0x7fff8000, r12: 0x0001ffff }
        final: { r4: 0x7fff8000 }
      - asm: ["sv.add/sats/ew=32/sw=8 r4.v,r8.v,r12.v"]
        origin: { revision: "2022" }
        initial: { maxvl: 1, vl: 1, r8: 0xff }
        final: { r4: 0xffffffff }

  subf:
    title: Subtract From
    syntax: subf[o][.] RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 40 }
    effects: [OV, CR0]
    pseudocode: RT <- (RB) - (RA)
    examples:
      - { asm: ["subf 3,4,5"], initial: { r4: 1, r5: 3 }, final: { r3: 2 } }

  neg:
    title: Negate
    syntax: neg[o][.] RT,RA
    encoding: { form: XO, PO: 31, XO: 104 }
    effects: [OV, CR0]
    pseudocode: RT <- 0 - (RA)
    examples:
      - { asm: ["neg 3,4"], initial: { r4: 1 }, final: { r3: -1 } }

  addic:
    title: Add Immediate Carrying
    syntax: addic RT,RA,SI
    encoding: { form: D, PO: 12 }
    effects: [CA]
    pseudocode: RT <- (RA) + EXTS(SI)
    examples:
      - { asm: ["addic 3,4,-1"], initial: { r4: 5 }, final: { r3: 4, xer: 0x20040000 } }

  addic.:
    title: Add Immediate Carrying and Record
    syntax: addic. RT,RA,SI
    encoding: { form: D, PO: 13 }
    effects: [CA, CR0]
    pseudocode: RT <- (RA) + EXTS(SI)
    examples:
      - { asm: ["addic. 3,4,-1"], initial: { r4: 5 }, final: { r3: 4, cr0: 4, xer: 0x20040000 } }

  subfic:
    title: Subtract From Immediate Carrying
    syntax: subfic RT,RA,SI
    encoding: { form: D, PO: 8 }
    effects: [CA]
    pseudocode: RT <- EXTS(SI, XLEN) - (RA)
    examples:
      - { asm: ["subfic 3,4,8"], initial: { r4: 5 }, final: { r3: 3, xer: 0x20040000 } }

  addc:
    title: Add Carrying
    syntax: addc[o][.] RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 10 }
    effects: [CA, OV, CR0]
    pseudocode: RT <- (RA) + (RB)
    examples:
      - { asm: ["addc 3,4,5"], initial: { r4: -1, r5: 2 }, final: { r3: 1, xer: 0x20040000 } }
      - {
          asm: ["addc 3,4,4"],
          initial: { r4: 0x80000000, mode32: 1 },
          final: { r3: 0x100000000, xer: 0x20040000 },
        }

  subfc:
    title: Subtract From Carrying
    syntax: subfc[o][.] RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 8 }
    effects: [CA, OV, CR0]
    pseudocode: RT <- (RB) - (RA)
    examples:
      - { asm: ["subfc 3,4,5"], initial: { r4: 1, r5: 3 }, final: { r3: 2, xer: 0x20040000 } }

  adde:
    title: Add Extended
    syntax: adde[o][.] RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 138 }
    effects: [CA, OV, CR0]
    pseudocode: RT <- (RA) + (RB) + CA
    examples:
      - {
          asm: ["adde 3,4,5"],
          initial: { r4: 1, r5: 2, xer: 0x20000000 },
          final: { r3: 4, xer: 0 },
        }

  subfe:
    title: Subtract From Extended
    syntax: subfe[o][.] RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 136 }
    effects: [CA, OV, CR0]
    pseudocode: RT <- (RB) + ¬(RA) + CA
    examples:
      - { asm: ["subfe 3,4,5"], initial: { r4: 1, r5: 3 }, final: { r3: 1, xer: 0x20040000 } }

  addme:
    title: Add to Minus One Extended
    syntax: addme[o][.] RT,RA
    encoding: { form: XO, PO: 31, XO: 234 }
    effects: [CA, OV, CR0]
    pseudocode: RT <- (RA) + [1] * XLEN + CA
    examples:
      - { asm: ["addme 3,4"], initial: { r4: 5 }, final: { r3: 4, xer: 0x20040000 } }

  subfme:
    title: Subtract From Minus One Extended
    syntax: subfme[o][.] RT,RA
    encoding: { form: XO, PO: 31, XO: 232 }
    effects: [CA, OV, CR0]
    pseudocode: RT <- ¬(RA) + [1] * XLEN + CA
    examples:
      - { asm: ["subfme 3,4"], initial: { r4: 5 }, final: { r3: -7, xer: 0x20040000 } }

  addze:
    title: Add to Zero Extended
    syntax: addze[o][.] RT,RA
    encoding: { form: XO, PO: 31, XO: 202 }
    effects: [CA, OV, CR0]
    pseudocode: RT <- CA + (RA)
    examples:
      - { asm: ["addze 3,4"], initial: { r4: 5, xer: 0x20000000 }, final: { r3: 6, xer: 0 } }

  subfze:
    title: Subtract From Zero Extended
    syntax: subfze[o][.] RT,RA
    encoding: { form: XO, PO: 31, XO: 200 }
    effects: [CA, OV, CR0]
    pseudocode: RT <- CA + ¬(RA)
    examples:
      - { asm: ["subfze 3,4"], initial: { r4: 5 }, final: { r3: -6 } }

  addex:
    title: Add Extended using Alternate Carry Bit
    syntax: addex RT,RA,RB,CY
    encoding: { form: Z23, PO: 31, XO: 170 }
    effects: [OV_as_carry]
    pseudocode: |
      if CY != 0 then trap("illegal-instruction", "values of CY other than 0 are reserved")
      RT <- (RA) + (RB) + OV
    examples:
      - {
          asm: ["addex 3,4,5,0"],
          initial: { r4: -1, r5: 2, xer: 0x40000000 },
          final: { r3: 2, xer: 0x40080000 },
        }

aliases:
  li RT,SI: addi RT, 0, SI
  lis RT,SI: addis RT, 0, SI
  la RT,SI(RA): addi RT, RA, SI
  lnia RT: addpcis RT, 0
  sub[o][.] RT,RA,RB: subf[o][.] RT, RB, RA
  subc[o][.] RT,RA,RB: subfc[o][.] RT, RB, RA
  subi RT,RA,value: addi RT, RA, -value
  subis RT,RA,value: addis RT, RA, -value
  subic[.] RT,RA,value: addic[.] RT, RA, -value
  subpcis RT,value: addpcis RT, -value
