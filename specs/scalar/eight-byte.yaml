# The eight-byte instructions of v3.1. Each has 34 bits of displacement, and with R=1 adds that to
# its own address.
format: 1

forms:
  # The first word has opcode 1 and a type. A "modified" form is an older instruction's word after
  # it, and an "eight-byte" one has opcodes of its own.
  MLS: &load-store
    PO: "0:5"
    type: "6:8"
    R: 11
    D: ["14:31", "48:63"]
    SI: ["14:31", "48:63"]
    XO: "32:37"
    RT: "38:42"
    RS: "38:42"
    RTp: "38:42"
    RSp: "38:42"
    FRT: "38:42"
    FRS: "38:42"
    RA: "43:47"
  8LS: *load-store

functions:
  require_one_block(): |
    if CIA[58:63] = 60 then
        trap("alignment", "an eight-byte instruction cannot cross a 64-byte boundary")

  long_address(base, displacement): |
    require_one_block()
    if R and _RA != 0 then trap("illegal-instruction", "an instruction with R=1 must have RA=0")
    return (CIA if R else base) + EXTS64(displacement)

  # Unlike lq, the first register of the pair has the lower address in either byte order.
  halves_in_order(pair): return pair if BIGENDIAN else pair[64:127] || pair[0:63]

instructions:
  paddi:
    title: Prefixed Add Immediate
    syntax: paddi RT,RA,SI,[R]
    encoding: { form: MLS, PO: 1, type: 0b100, XO: 14 }
    pseudocode: RT <- long_address((RA|0), SI)
    examples:
      - { asm: ["paddi 3,4,0x123456789"], initial: { r4: 1 }, final: { r3: 0x12345678a } }
      - { asm: ["pla 3,.-8@pcrel"], final: { r3: 0xfff8, pc: 0x10008 } }
      - {
          asm: [".long 0x06000000, 0x38600000"],
          initial: { pc: 0x1003c },
          final: {},
          trap: alignment,
        }

  pnop:
    title: Prefixed No Operation
    syntax: pnop
    encoding: { form: MLS, PO: 1, "6:11": 0b110000, "63": 0 }
    pseudocode: require_one_block()
    examples:
      - { asm: ["pnop"], final: { pc: 0x10008 } }

  plbz:
    title: Prefixed Load Byte and Zero
    syntax: plbz RT,D(RA),[R]
    encoding: { form: MLS, PO: 1, type: 0b100, XO: 34 }
    pseudocode: RT <- EXTZ(MEM(long_address((RA|0), D), 1))
    examples:
      - asm: ["plbz 6,0x10000(4)"]
        initial: { r4: 0x2000, mem: { "0x12000": "f1f2" } }
        final: { r6: 0xf1 }

  plhz:
    title: Prefixed Load Halfword and Zero
    syntax: plhz RT,D(RA),[R]
    encoding: { form: MLS, PO: 1, type: 0b100, XO: 40 }
    pseudocode: RT <- EXTZ(MEM(long_address((RA|0), D), 2))
    examples:
      - asm: ["plhz 6,0x10000(4)"]
        initial: { r4: 0x2000, mem: { "0x12000": "f1f2f3" } }
        final: { r6: 0xf2f1 }

  plha:
    title: Prefixed Load Halfword Algebraic
    syntax: plha RT,D(RA),[R]
    encoding: { form: MLS, PO: 1, type: 0b100, XO: 42 }
    pseudocode: RT <- EXTS(MEM(long_address((RA|0), D), 2))
    examples:
      - asm: ["plha 6,0x10000(4)"]
        initial: { r4: 0x2000, mem: { "0x12000": "f1f2f3" } }
        final: { r6: 0xfffffffffffff2f1 }

  plwz:
    title: Prefixed Load Word and Zero
    syntax: plwz RT,D(RA),[R]
    encoding: { form: MLS, PO: 1, type: 0b100, XO: 32 }
    pseudocode: RT <- EXTZ(MEM(long_address((RA|0), D), 4))
    examples:
      - asm: ["plwz 6,0x10000(4)"]
        initial: { r4: 0x2000, mem: { "0x12000": "f1f2f3f4f5" } }
        final: { r6: 0xf4f3f2f1 }

  plwa:
    title: Prefixed Load Word Algebraic
    syntax: plwa RT,D(RA),[R]
    encoding: { form: 8LS, PO: 1, type: 0b000, XO: 41 }
    pseudocode: RT <- EXTS(MEM(long_address((RA|0), D), 4))
    examples:
      - asm: ["plwa 6,0x10000(4)"]
        initial: { r4: 0x2000, mem: { "0x12000": "f1f2f3f4f5" } }
        final: { r6: 0xfffffffff4f3f2f1 }

  pld:
    title: Prefixed Load Doubleword
    syntax: pld RT,D(RA),[R]
    encoding: { form: 8LS, PO: 1, type: 0b000, XO: 57 }
    pseudocode: RT <- MEM(long_address((RA|0), D), 8)
    examples:
      - asm: ["pld 6,0x10000(4)"]
        initial: { r4: 0x2000, mem: { "0x12000": "0102030405060708" } }
        final: { r6: 0x0807060504030201 }

  plq:
    title: Prefixed Load Quadword
    syntax: plq RTp,D(RA),[R]
    encoding: { form: 8LS, PO: 1, type: 0b000, XO: 56 }
    pseudocode: |
      EA <- long_address((RA|0), D)
      check_pair(_RTp)
      if _RA = _RTp then trap("illegal-instruction", "plq cannot have RA=RTp")
      RTp <- halves_in_order(MEM(EA, 16))
    examples:
      - asm: ["plq 6,0x10000(4)"]
        initial: { r4: 0x2000, mem: { "0x12000": "010000000000000002" } }
        final: { r6: 1, r7: 2 }

  plfs:
    title: Prefixed Load Floating-Point Single
    syntax: plfs FRT,D(RA),[R]
    encoding: { form: MLS, PO: 1, type: 0b100, XO: 48 }
    pseudocode: FRT <- float_widen(MEM(long_address((RA|0), D), 4), 64)
    examples:
      - asm: ["plfs 6,0x10000(4)"]
        initial: { r4: 0x2000, mem: { "0x12000": "0000803f" } }
        final: { f6: 0x3ff0000000000000 }

  plfd:
    title: Prefixed Load Floating-Point Double
    syntax: plfd FRT,D(RA),[R]
    encoding: { form: MLS, PO: 1, type: 0b100, XO: 50 }
    pseudocode: FRT <- MEM(long_address((RA|0), D), 8)
    examples:
      - asm: ["plfd 6,0x10000(4)"]
        initial: { r4: 0x2000, mem: { "0x12000": "000000000000f03f" } }
        final: { f6: 0x3ff0000000000000 }

  pstb:
    title: Prefixed Store Byte
    syntax: pstb RS,D(RA),[R]
    encoding: { form: MLS, PO: 1, type: 0b100, XO: 38 }
    pseudocode: MEM(long_address((RA|0), D), 1) <- EXTZ(RS, 8)
    examples:
      - asm: ["pstb 6,0x10000(4)"]
        initial: { r4: 0x2000, r6: 0x0807060504030201 }
        final: { mem: { "0x12000": "01" } }

  psth:
    title: Prefixed Store Halfword
    syntax: psth RS,D(RA),[R]
    encoding: { form: MLS, PO: 1, type: 0b100, XO: 44 }
    pseudocode: MEM(long_address((RA|0), D), 2) <- EXTZ(RS, 16)
    examples:
      - asm: ["psth 6,0x10000(4)"]
        initial: { r4: 0x2000, r6: 0x0807060504030201 }
        final: { mem: { "0x12000": "0102" } }

  pstw:
    title: Prefixed Store Word
    syntax: pstw RS,D(RA),[R]
    encoding: { form: MLS, PO: 1, type: 0b100, XO: 36 }
    pseudocode: MEM(long_address((RA|0), D), 4) <- EXTZ(RS, 32)
    examples:
      - asm: ["pstw 6,0x10000(4)"]
        initial: { r4: 0x2000, r6: 0x0807060504030201 }
        final: { mem: { "0x12000": "01020304" } }

  pstd:
    title: Prefixed Store Doubleword
    syntax: pstd RS,D(RA),[R]
    encoding: { form: 8LS, PO: 1, type: 0b000, XO: 61 }
    pseudocode: MEM(long_address((RA|0), D), 8) <- (RS)
    examples:
      - asm: ["pstd 6,0x10000(4)"]
        initial: { r4: 0x2000, r6: 0x0807060504030201 }
        final: { mem: { "0x12000": "0102030405060708" } }

  pstq:
    title: Prefixed Store Quadword
    syntax: pstq RSp,D(RA),[R]
    encoding: { form: 8LS, PO: 1, type: 0b000, XO: 60 }
    pseudocode: |
      EA <- long_address((RA|0), D)
      check_pair(_RSp)
      MEM(EA, 16) <- halves_in_order((RSp))
    examples:
      - asm: ["pstq 6,0x10000(4)"]
        initial: { r4: 0x2000, r6: 1, r7: 2 }
        final: { mem: { "0x12000": "010000000000000002" } }

  pstfs:
    title: Prefixed Store Floating-Point Single
    syntax: pstfs FRS,D(RA),[R]
    encoding: { form: MLS, PO: 1, type: 0b100, XO: 52 }
    pseudocode: MEM(long_address((RA|0), D), 4) <- float_truncate(FRS)
    examples:
      - asm: ["pstfs 6,0x10000(4)"]
        initial: { r4: 0x2000, f6: 0x3ff0000000000000 }
        final: { mem: { "0x12000": "0000803f" } }

  pstfd:
    title: Prefixed Store Floating-Point Double
    syntax: pstfd FRS,D(RA),[R]
    encoding: { form: MLS, PO: 1, type: 0b100, XO: 54 }
    pseudocode: MEM(long_address((RA|0), D), 8) <- (FRS)
    examples:
      - asm: ["pstfd 6,0x10000(4)"]
        initial: { r4: 0x2000, f6: 0x3ff0000000000000 }
        final: { mem: { "0x12000": "000000000000f03f" } }

# With no base register, a displacement is from the instruction itself.
aliases:
  pli RT,value: paddi RT, 0, value, 0
  psubi RT,RA,value,[R]: paddi RT, RA, -value, R
  pla RT,value(RA),[R]: paddi RT, RA, value, R
  pla RT,value: paddi RT, 0, value, 1
  plbz RT,D: plbz RT, D(0), 1
  plhz RT,D: plhz RT, D(0), 1
  plha RT,D: plha RT, D(0), 1
  plwz RT,D: plwz RT, D(0), 1
  plwa RT,D: plwa RT, D(0), 1
  pld RT,D: pld RT, D(0), 1
  plq RTp,D: plq RTp, D(0), 1
  plfs FRT,D: plfs FRT, D(0), 1
  plfd FRT,D: plfd FRT, D(0), 1
  pstb RS,D: pstb RS, D(0), 1
  psth RS,D: psth RS, D(0), 1
  pstw RS,D: pstw RS, D(0), 1
  pstd RS,D: pstd RS, D(0), 1
  pstq RSp,D: pstq RSp, D(0), 1
  pstfs FRS,D: pstfs FRS, D(0), 1
  pstfd FRS,D: pstfd FRS, D(0), 1
