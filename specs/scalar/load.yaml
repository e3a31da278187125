# Loads. MEM supplies the byte order, and shortens addresses in 32-bit mode.
format: 1

functions:
  # An update form writes the address back to RA: all 64 bits of the sum, in either mode.
  check_update(int base): |
    if base = 0 then trap("illegal-instruction", "an update form cannot have RA=0")
  check_load_update(int base, int target): |
    check_update(base)
    if base = target then trap("illegal-instruction", "a load with update cannot have RA=RT")

  check_pair(int first): |
    if first % 2 != 0 then trap("illegal-instruction", "a pair starts at an even register")

  bytes_reversed(x): |
    reversed <- byte_of(x, 0)
    do i = 1 to length(x) / 8 - 1
        reversed <- byte_of(x, i) || reversed
    return reversed

instructions:
  lbz:
    title: Load Byte and Zero
    syntax: lbz RT,D(RA)
    encoding: { form: D, PO: 34 }
    pseudocode: RT <- EXTZ(MEM((RA|0) + EXTS(D), 1))
    examples:
      - {
          asm: ["lbz 3,8(4)"],
          initial: { r4: 0x2000, mem: { "0x2008": "f1" } },
          final: { r3: 0xf1 },
        }

  lbzx:
    title: Load Byte and Zero Indexed
    syntax: lbzx RT,RA,RB
    encoding: { form: X, PO: 31, XO: 87 }
    pseudocode: RT <- EXTZ(MEM((RA|0) + (RB), 1))
    examples:
      - {
          asm: ["lbzx 3,4,5"],
          initial: { r4: 0x2000, r5: 8, mem: { "0x2008": "f1" } },
          final: { r3: 0xf1 },
        }

  lbzu:
    title: Load Byte and Zero with Update
    syntax: lbzu RT,D(RA)
    encoding: { form: D, PO: 35 }
    pseudocode: |
      check_load_update(_RA, _RT)
      EA <- (RA) + EXTS(D)
      RT <- EXTZ(MEM(EA, 1))
      RA <- EA
    examples:
      - {
          asm: ["lbzu 3,8(4)"],
          initial: { r4: 0x2000, mem: { "0x2008": "f1" } },
          final: { r3: 0xf1, r4: 0x2008 },
        }

  lbzux:
    title: Load Byte and Zero with Update Indexed
    syntax: lbzux RT,RA,RB
    encoding: { form: X, PO: 31, XO: 119 }
    pseudocode: |
      check_load_update(_RA, _RT)
      EA <- (RA) + (RB)
      RT <- EXTZ(MEM(EA, 1))
      RA <- EA
    examples:
      - {
          asm: ["lbzux 3,4,5"],
          initial: { r4: 0x2000, r5: 8, mem: { "0x2008": "f1" } },
          final: { r3: 0xf1, r4: 0x2008 },
        }

  lhz:
    title: Load Halfword and Zero
    syntax: lhz RT,D(RA)
    encoding: { form: D, PO: 40 }
    pseudocode: RT <- EXTZ(MEM((RA|0) + EXTS(D), 2))
    examples:
      - {
          asm: ["lhz 3,8(4)"],
          initial: { r4: 0x2000, mem: { "0x2008": "f1f2" } },
          final: { r3: 0xf2f1 },
        }

  lhzx:
    title: Load Halfword and Zero Indexed
    syntax: lhzx RT,RA,RB
    encoding: { form: X, PO: 31, XO: 279 }
    pseudocode: RT <- EXTZ(MEM((RA|0) + (RB), 2))
    examples:
      - {
          asm: ["lhzx 3,4,5"],
          initial: { r4: 0x2000, r5: 8, mem: { "0x2008": "f1f2" } },
          final: { r3: 0xf2f1 },
        }

  lhzu:
    title: Load Halfword and Zero with Update
    syntax: lhzu RT,D(RA)
    encoding: { form: D, PO: 41 }
    pseudocode: |
      check_load_update(_RA, _RT)
      EA <- (RA) + EXTS(D)
      RT <- EXTZ(MEM(EA, 2))
      RA <- EA
    examples:
      - {
          asm: ["lhzu 3,8(4)"],
          initial: { r4: 0x2000, mem: { "0x2008": "f1f2" } },
          final: { r3: 0xf2f1, r4: 0x2008 },
        }

  lhzux:
    title: Load Halfword and Zero with Update Indexed
    syntax: lhzux RT,RA,RB
    encoding: { form: X, PO: 31, XO: 311 }
    pseudocode: |
      check_load_update(_RA, _RT)
      EA <- (RA) + (RB)
      RT <- EXTZ(MEM(EA, 2))
      RA <- EA
    examples:
      - {
          asm: ["lhzux 3,4,5"],
          initial: { r4: 0x2000, r5: 8, mem: { "0x2008": "f1f2" } },
          final: { r3: 0xf2f1, r4: 0x2008 },
        }

  lha:
    title: Load Halfword Algebraic
    syntax: lha RT,D(RA)
    encoding: { form: D, PO: 42 }
    pseudocode: RT <- EXTS(MEM((RA|0) + EXTS(D), 2))
    examples:
      - {
          asm: ["lha 3,8(4)"],
          initial: { r4: 0x2000, mem: { "0x2008": "f1f2" } },
          final: { r3: 0xfffffffffffff2f1 },
        }

  lhax:
    title: Load Halfword Algebraic Indexed
    syntax: lhax RT,RA,RB
    encoding: { form: X, PO: 31, XO: 343 }
    pseudocode: RT <- EXTS(MEM((RA|0) + (RB), 2))
    examples:
      - {
          asm: ["lhax 3,4,5"],
          initial: { r4: 0x2000, r5: 8, mem: { "0x2008": "f1f2" } },
          final: { r3: 0xfffffffffffff2f1 },
        }

  lhau:
    title: Load Halfword Algebraic with Update
    syntax: lhau RT,D(RA)
    encoding: { form: D, PO: 43 }
    pseudocode: |
      check_load_update(_RA, _RT)
      EA <- (RA) + EXTS(D)
      RT <- EXTS(MEM(EA, 2))
      RA <- EA
    examples:
      - {
          asm: ["lhau 3,8(4)"],
          initial: { r4: 0x2000, mem: { "0x2008": "f1f2" } },
          final: { r3: 0xfffffffffffff2f1, r4: 0x2008 },
        }

  lhaux:
    title: Load Halfword Algebraic with Update Indexed
    syntax: lhaux RT,RA,RB
    encoding: { form: X, PO: 31, XO: 375 }
    pseudocode: |
      check_load_update(_RA, _RT)
      EA <- (RA) + (RB)
      RT <- EXTS(MEM(EA, 2))
      RA <- EA
    examples:
      - {
          asm: ["lhaux 3,4,5"],
          initial: { r4: 0x2000, r5: 8, mem: { "0x2008": "f1f2" } },
          final: { r3: 0xfffffffffffff2f1, r4: 0x2008 },
        }

  lwz:
    title: Load Word and Zero
    syntax: lwz RT,D(RA)
    encoding: { form: D, PO: 32 }
    pseudocode: RT <- EXTZ(MEM((RA|0) + EXTS(D), 4))
    examples:
      - {
          asm: ["lwz 3,8(4)"],
          initial: { r4: 0x2000, mem: { "0x2008": "f1f2f3f4" } },
          final: { r3: 0xf4f3f2f1 },
        }

  lwzx:
    title: Load Word and Zero Indexed
    syntax: lwzx RT,RA,RB
    encoding: { form: X, PO: 31, XO: 23 }
    pseudocode: RT <- EXTZ(MEM((RA|0) + (RB), 4))
    examples:
      - {
          asm: ["lwzx 3,4,5"],
          initial: { r4: 0x2000, r5: 8, mem: { "0x2008": "f1f2f3f4" } },
          final: { r3: 0xf4f3f2f1 },
        }

  lwzu:
    title: Load Word and Zero with Update
    syntax: lwzu RT,D(RA)
    encoding: { form: D, PO: 33 }
    pseudocode: |
      check_load_update(_RA, _RT)
      EA <- (RA) + EXTS(D)
      RT <- EXTZ(MEM(EA, 4))
      RA <- EA
    examples:
      - {
          asm: ["lwzu 3,8(4)"],
          initial: { r4: 0x2000, mem: { "0x2008": "f1f2f3f4" } },
          final: { r3: 0xf4f3f2f1, r4: 0x2008 },
        }

  lwzux:
    title: Load Word and Zero with Update Indexed
    syntax: lwzux RT,RA,RB
    encoding: { form: X, PO: 31, XO: 55 }
    pseudocode: |
      check_load_update(_RA, _RT)
      EA <- (RA) + (RB)
      RT <- EXTZ(MEM(EA, 4))
      RA <- EA
    examples:
      - {
          asm: ["lwzux 3,4,5"],
          initial: { r4: 0x2000, r5: 8, mem: { "0x2008": "f1f2f3f4" } },
          final: { r3: 0xf4f3f2f1, r4: 0x2008 },
        }

  lwa:
    title: Load Word Algebraic
    syntax: lwa RT,DS(RA)
    encoding: { form: DS, PO: 58, XO: 2 }
    pseudocode: RT <- EXTS(MEM((RA|0) + EXTS(DS || 0b00), 4))
    examples:
      - {
          asm: ["lwa 3,8(4)"],
          initial: { r4: 0x2000, mem: { "0x2008": "f1f2f3f4" } },
          final: { r3: 0xfffffffff4f3f2f1 },
        }

  lwax:
    title: Load Word Algebraic Indexed
    syntax: lwax RT,RA,RB
    encoding: { form: X, PO: 31, XO: 341 }
    pseudocode: RT <- EXTS(MEM((RA|0) + (RB), 4))
    examples:
      - {
          asm: ["lwax 3,4,5"],
          initial: { r4: 0x2000, r5: 8, mem: { "0x2008": "f1f2f3f4" } },
          final: { r3: 0xfffffffff4f3f2f1 },
        }

  lwaux:
    title: Load Word Algebraic with Update Indexed
    syntax: lwaux RT,RA,RB
    encoding: { form: X, PO: 31, XO: 373 }
    pseudocode: |
      check_load_update(_RA, _RT)
      EA <- (RA) + (RB)
      RT <- EXTS(MEM(EA, 4))
      RA <- EA
    examples:
      - {
          asm: ["lwaux 3,4,5"],
          initial: { r4: 0x2000, r5: 8, mem: { "0x2008": "f1f2f3f4" } },
          final: { r3: 0xfffffffff4f3f2f1, r4: 0x2008 },
        }

  ld:
    title: Load Doubleword
    syntax: ld RT,DS(RA)
    encoding: { form: DS, PO: 58, XO: 0 }
    pseudocode: RT <- MEM((RA|0) + EXTS(DS || 0b00), 8)
    examples:
      - {
          asm: ["ld 3,8(4)"],
          initial: { r4: 0x2000, mem: { "0x2008": "f1f2f3f4f5f6f7f8" } },
          final: { r3: 0xf8f7f6f5f4f3f2f1 },
        }

  ldx:
    title: Load Doubleword Indexed
    syntax: ldx RT,RA,RB
    encoding: { form: X, PO: 31, XO: 21 }
    pseudocode: RT <- MEM((RA|0) + (RB), 8)
    examples:
      - {
          asm: ["ldx 3,4,5"],
          initial: { r4: 0x2000, r5: 8, mem: { "0x2008": "f1f2f3f4f5f6f7f8" } },
          final: { r3: 0xf8f7f6f5f4f3f2f1 },
        }
      # A narrow offset that is negative.
      - asm: ["sv.ldx/sw=16/sea *r4,r8,*r12"]
        initial: { maxvl: 1, vl: 1, r8: 0x80008, r12: 0xfff8, mem: { "0x80000": "2a" } }
        final: { r4: 0x2a }

  ldu:
    title: Load Doubleword with Update
    syntax: ldu RT,DS(RA)
    encoding: { form: DS, PO: 58, XO: 1 }
    pseudocode: |
      check_load_update(_RA, _RT)
      EA <- (RA) + EXTS(DS || 0b00)
      RT <- MEM(EA, 8)
      RA <- EA
    examples:
      - {
          asm: ["ldu 3,8(4)"],
          initial: { r4: 0x2000, mem: { "0x2008": "f1f2f3f4f5f6f7f8" } },
          final: { r3: 0xf8f7f6f5f4f3f2f1, r4: 0x2008 },
        }

  ldux:
    title: Load Doubleword with Update Indexed
    syntax: ldux RT,RA,RB
    encoding: { form: X, PO: 31, XO: 53 }
    pseudocode: |
      check_load_update(_RA, _RT)
      EA <- (RA) + (RB)
      RT <- MEM(EA, 8)
      RA <- EA
    examples:
      - {
          asm: ["ldux 3,4,5"],
          initial: { r4: 0x2000, r5: 8, mem: { "0x2008": "f1f2f3f4f5f6f7f8" } },
          final: { r3: 0xf8f7f6f5f4f3f2f1, r4: 0x2008 },
        }

  lhbrx:
    title: Load Halfword Byte-Reverse Indexed
    syntax: lhbrx RT,RA,RB
    encoding: { form: X, PO: 31, XO: 790 }
    pseudocode: RT <- EXTZ(bytes_reversed(MEM((RA|0) + (RB), 2)))
    examples:
      - {
          asm: ["lhbrx 3,4,5"],
          initial: { r4: 0x2000, r5: 8, mem: { "0x2008": "f1f2" } },
          final: { r3: 0xf1f2 },
        }

  lwbrx:
    title: Load Word Byte-Reverse Indexed
    syntax: lwbrx RT,RA,RB
    encoding: { form: X, PO: 31, XO: 534 }
    pseudocode: RT <- EXTZ(bytes_reversed(MEM((RA|0) + (RB), 4)))
    examples:
      - {
          asm: ["lwbrx 3,4,5"],
          initial: { r4: 0x2000, r5: 8, mem: { "0x2008": "f1f2f3f4" } },
          final: { r3: 0xf1f2f3f4 },
        }

  ldbrx:
    title: Load Doubleword Byte-Reverse Indexed
    syntax: ldbrx RT,RA,RB
    encoding: { form: X, PO: 31, XO: 532 }
    pseudocode: RT <- bytes_reversed(MEM((RA|0) + (RB), 8))
    examples:
      - {
          asm: ["ldbrx 3,4,5"],
          initial: { r4: 0x2000, r5: 8, mem: { "0x2008": "f1f2f3f4f5f6f7f8" } },
          final: { r3: 0xf1f2f3f4f5f6f7f8 },
        }

  lq:
    title: Load Quadword
    syntax: lq RTp,DQ(RA)
    encoding: { form: DQ, PO: 56 }
    pseudocode: |
      check_pair(_RTp)
      if _RA = _RTp then trap("illegal-instruction", "lq cannot have RA=RTp")
      RTp <- MEM((RA|0) + EXTS(DQ || 0b0000), 16)
    examples:
      - {
          asm: ["lq 6,16(4)"],
          initial: { r4: 0x2000, mem: { "0x2010": "01", "0x2018": "02" } },
          final: { r6: 2, r7: 1 },
        }
