# Two draft integer instructions that the SVP64 appendix uses as examples.
format: 1

forms:
  BM: { PO: "0:5", RT: "6:10", RA: "11:15", RB: "16:20", RC: "21:25", XO: "26:30", Rc: 31 }

instructions:
  madded:
    title: Multiply-Add, Both Halves
    syntax: madded RT,RA,RB,RC
    encoding: { form: VA, PO: 4, XO: 50 }
    # RS has no field. It is the register after RT, or under a prefix MAXVL elements after it.
    pseudocode: |
      sum <- (RA) * (RB) + EXTZ(RC)
      RT <- sum[XLEN:2*XLEN-1]
      RS <- sum[0:XLEN-1]
    examples:
      - { asm: ["madded 4,6,7,8"], initial: { r6: -1, r7: 4, r8: 5 }, final: { r4: 1, r5: 4 } }

  bmset:
    title: Set a Run of Bits
    syntax: bmset[.] RT,RA,RB,RC
    encoding: { form: BM, PO: 22, XO: 0b00010 }
    effects: [CR0]
    # The run is one longer than RC says, and starts at bit RB from the low end.
    pseudocode: |
      ones <- ¬([1] * XLEN << (EXTZ(RC, 6) + 1))
      RT <- (RA|0) | (ones << EXTZ((RB|0), 6))
    examples:
      - { asm: ["bmset 3,4,5,6"], initial: { r4: 1, r5: 8, r6: 3 }, final: { r3: 0xf01 } }
