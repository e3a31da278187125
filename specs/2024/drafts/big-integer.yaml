# Draft instructions for big integers. Each takes a carry in RC and leaves the next one there as its
# second result, RS. With a scalar RC, one prefixed instruction works along a whole number.
format: 1

forms:
  VA2: { PO: "0:5", RT: "6:10", RA: "11:15", RB: "16:20", RC: "21:25", XO: "26:30", Rc: 31 }

traits:
  never-saturates: [maddedu, maddedus, divmod2du, dsld, dsrd]

effects:
  CR0_with_lost_bits:
    field: Rc
    pseudocode: CR0 <- analyse(result) | (0b000 || ((RS) != 0))

instructions:
  maddedu:
    title: Multiply-Add Extended Doubleword Unsigned
    syntax: maddedu RT,RA,RB,RC
    encoding: { form: VA, PO: 4, XO: 50 }
    pseudocode: |
      total <- unsigned(RA) * unsigned(RB) + unsigned(RC)
      RT <- EXTZ(total, XLEN)
      RS <- EXTZ(total >> XLEN, XLEN)
    examples:
      - { asm: ["maddedu 4,6,7,8"], initial: { r6: -1, r7: 4, r8: 5 }, final: { r4: 1, r8: 4 } }

  maddedus:
    title: Multiply-Add Extended Doubleword Unsigned by Signed
    syntax: maddedus RT,RA,RB,RC
    encoding: { form: VA, PO: 4, XO: 57 }
    pseudocode: |
      total <- EXTS(unsigned(RA) * signed(RB) + signed(RC), 2 * XLEN)
      RT <- total[XLEN:2*XLEN-1]
      RS <- total[0:XLEN-1]
    examples:
      - { asm: ["maddedus 4,6,7,8"], initial: { r6: 3, r7: -2, r8: 1 }, final: { r4: -5, r8: -1 } }

  divmod2du:
    title: Divide and Modulo Quadword by Doubleword Unsigned
    syntax: divmod2du RT,RA,RB,RC
    encoding: { form: VA, PO: 4, XO: 58 }
    # The quotient fits only if RC is less than the divisor.
    pseudocode: |
      dividend, divisor <- unsigned((RC) || (RA)), unsigned(RB)
      fits <- (RC) <u (RB)
      RT <- EXTZ(dividend / divisor, XLEN) if fits else [1] * XLEN
      RS <- EXTZ(dividend % divisor, XLEN) if fits else [0] * XLEN
    examples:
      - asm: ["divmod2du 4,6,7,8"]
        initial: { r6: 7, r7: 4, r8: 1 }
        final: { r4: 0x4000000000000001, r8: 3 }
      - { asm: ["divmod2du 4,6,7,8"], initial: { r7: 4, r8: 4 }, final: { r4: -1, r8: 0 } }

  dsld:
    title: Double-Width Shift Left Doubleword
    syntax: dsld[.] RT,RA,RB,RC
    encoding: { form: VA2, PO: 4, XO: 26 }
    effects: [CR0_with_lost_bits]
    pseudocode: |
      places <- unsigned(RB) % XLEN
      shifted <- EXTZ(RA, 2 * XLEN) << places
      RT <- shifted[XLEN:2*XLEN-1] | ((RC) & ¬([1] * XLEN << places))
      RS <- shifted[0:XLEN-1]
    examples:
      - asm: ["dsld. 4,6,7,8"]
        initial: { r6: 0x3000000000000001, r7: 4, r8: 0xff }
        final: { r4: 0x1f, r8: 3, cr0: 0b0101 }

  dsrd:
    title: Double-Width Shift Right Doubleword
    syntax: dsrd[.] RT,RA,RB,RC
    encoding: { form: VA2, PO: 4, XO: 27 }
    effects: [CR0_with_lost_bits]
    pseudocode: |
      places <- unsigned(RB) % XLEN
      shifted <- ((RA) || [0] * XLEN) >> places
      RT <- shifted[0:XLEN-1] | ((RC) & ¬([1] * XLEN >> places))
      RS <- shifted[XLEN:2*XLEN-1]
    examples:
      - asm: ["dsrd 4,6,7,8"]
        initial: { r6: 0x13, r7: 4, r8: -1 }
        final: { r4: 0xf000000000000001, r8: 0x3000000000000000 }
