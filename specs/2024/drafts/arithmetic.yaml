# Draft integer arithmetic, mostly for audio and video.
format: 1

forms:
  MM: { PO: "0:5", RT: "6:10", RA: "11:15", RB: "16:20", MMM: "21:23", XO: "25:30", Rc: 31 }
  Z23: { SH: "21:22", Rc: 31 }
  A: { SH: "21:25" }

traits:
  RM-1P-3S1D: [absdacu, absdacs]
  saturates-at-width: [minmax, avgadd, absdu, absds, absdacu, absdacs, sadd, cprop, maddrs, msubrs]
  never-saturates: [maddsubrs]
  # REMAP gives their RB the third input's slot, and reads RT where it writes it.
  rounds-and-shifts: [maddsubrs, maddrs, msubrs]

functions:
  # A register as minmax compares it. MMM holds 4 for the low word alone, and 2 for a signed number.
  minmax_key(x): |
    part <- EXTZ(x, XLEN / 2) if MMM[0] else x
    return signed(part) if MMM[1] else unsigned(part)

  # Divides by 2 to the power SH, and rounds a half upwards.
  rounded_and_shifted(int value): return EXTS((value + (1 << SH) / 2) >> SH, XLEN)

instructions:
  sadd:
    title: Shift and Add
    syntax: sadd[.] RT,RA,RB,SH
    encoding: { form: Z23, PO: 22, XO: 0b01101110 }
    effects: [CR0]
    pseudocode: RT <- (RA) + ((RB) << (SH + 1))
    examples:
      - { asm: ["sadd 3,4,5,2"], initial: { r4: 1, r5: 2 }, final: { r3: 17 } }

  saddw:
    title: Shift and Add Signed Word
    syntax: saddw[.] RT,RA,RB,SH
    encoding: { form: Z23, PO: 22, XO: 0b10101110 }
    effects: [CR0]
    pseudocode: RT <- (RA) + (EXTSXL(RB, XLEN / 2) << (SH + 1))
    examples:
      - { asm: ["saddw 3,4,5,0"], initial: { r4: 1, r5: 0xffffffff }, final: { r3: -1 } }

  sadduw:
    title: Shift and Add Unsigned Word
    syntax: sadduw[.] RT,RA,RB,SH
    encoding: { form: Z23, PO: 22, XO: 0b11101110 }
    effects: [CR0]
    pseudocode: RT <- (RA) + (EXTZXL(RB, XLEN / 2) << (SH + 1))
    examples:
      - { asm: ["sadduw 3,4,5,0"], initial: { r4: 1, r5: -1 }, final: { r3: 0x1ffffffff } }

  minmax:
    title: Minimum or Maximum
    syntax: minmax[.] RT,RA,RB,MMM
    encoding: { form: MM, PO: 19, XO: 3 }
    # An odd MMM asks for the larger. CR0 describes the comparison, and not the result.
    pseudocode: |
      left, right <- minmax_key((RA|0)), minmax_key((RB))
      RT <- (RA|0) if (left > right if MMM[2] else left < right) else (RB)
      if Rc then CR0 <- (left < right) || (left > right) || (left = right) || SO
    examples:
      - { asm: ["minmax. 3,4,5,3"], initial: { r4: -1, r5: 2 }, final: { r3: 2, cr0: 0b1000 } }

  avgadd:
    title: Average, Rounded Up
    syntax: avgadd[.] RT,RA,RB
    encoding: { form: X, PO: 22, XO: 0b1101001110 }
    effects: [CR0]
    pseudocode: RT <- EXTZ((unsigned(RA) + unsigned(RB) + 1) / 2, XLEN)
    examples:
      - { asm: ["avgadd 3,4,5"], initial: { r4: -1, r5: -4 }, final: { r3: -2 } }

  absdu:
    title: Absolute Difference Unsigned
    syntax: absdu[.] RT,RA,RB
    encoding: { form: X, PO: 22, XO: 0b1011110110 }
    effects: [CR0]
    pseudocode: RT <- EXTZ(abs(unsigned(RA) - unsigned(RB)), XLEN)
    examples:
      - { asm: ["absdu 3,4,5"], initial: { r4: 1, r5: -1 }, final: { r3: -2 } }

  absds:
    title: Absolute Difference Signed
    syntax: absds[.] RT,RA,RB
    encoding: { form: X, PO: 22, XO: 0b1001110110 }
    effects: [CR0]
    pseudocode: RT <- EXTZ(abs(signed(RA) - signed(RB)), XLEN)
    examples:
      - { asm: ["absds 3,4,5"], initial: { r4: 1, r5: -1 }, final: { r3: 2 } }

  absdacu:
    title: Accumulate Absolute Difference Unsigned
    syntax: absdacu[.] RT,RA,RB
    encoding: { form: X, PO: 22, XO: 0b1111110110 }
    effects: [CR0]
    pseudocode: RT <- (RT) + EXTZ(abs(unsigned(RA) - unsigned(RB)), XLEN)
    examples:
      - { asm: ["absdacu 3,4,5"], initial: { r3: 10, r4: 1, r5: 4 }, final: { r3: 13 } }

  absdacs:
    title: Accumulate Absolute Difference Signed
    syntax: absdacs[.] RT,RA,RB
    encoding: { form: X, PO: 22, XO: 0b0111110110 }
    effects: [CR0]
    pseudocode: RT <- (RT) + EXTZ(abs(signed(RA) - signed(RB)), XLEN)
    examples:
      - { asm: ["absdacs 3,4,5"], initial: { r3: 10, r4: 1, r5: -4 }, final: { r3: 15 } }

  maddsubrs:
    title: Multiply Sum and Difference, Round and Shift
    syntax: maddsubrs RT,RA,RB,SH
    encoding: { form: A, PO: 5, "26:31": 0b100100 }
    pseudocode: |
      upper, lower <- signed(RT), signed(RA)
      RT <- rounded_and_shifted((upper + lower) * signed(RB))
      RS <- rounded_and_shifted((upper - lower) * signed(RB))
    examples:
      - { asm: ["maddsubrs 2,4,5,1"], initial: { r2: 1, r4: 2, r5: 3 }, final: { r2: 5, r3: -1 } }

  maddrs:
    title: Multiply-Add, Round and Shift
    syntax: maddrs RT,RA,RB,SH
    encoding: { form: A, PO: 5, "26:31": 0b101100 }
    pseudocode: RT <- rounded_and_shifted(signed(RT) + signed(RA) * signed(RB))
    examples:
      - { asm: ["maddrs 3,4,5,1"], initial: { r3: 1, r4: 2, r5: 3 }, final: { r3: 4 } }

  msubrs:
    title: Multiply-Subtract, Round and Shift
    syntax: msubrs RT,RA,RB,SH
    encoding: { form: A, PO: 5, "26:31": 0b110100 }
    pseudocode: RT <- rounded_and_shifted(signed(RT) - signed(RA) * signed(RB))
    examples:
      - { asm: ["msubrs 3,4,5,1"], initial: { r3: 1, r4: 2, r5: 3 }, final: { r3: -2 } }
