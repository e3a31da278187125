# Stores. MEM supplies the byte order, and shortens addresses in 32-bit mode.
format: 1

instructions:
  stb:
    title: Store Byte
    syntax: stb RS,D(RA)
    encoding: { form: D, PO: 38 }
    pseudocode: MEM((RA|0) + EXTS(D), 1) <- EXTZ(RS, 8)
    examples:
      - {
          asm: ["stb 3,8(4)"],
          initial: { r3: 0x0102030405060708, r4: 0x2000 },
          final: { mem: { "0x2008": "08" } },
        }

  stbx:
    title: Store Byte Indexed
    syntax: stbx RS,RA,RB
    encoding: { form: X, PO: 31, XO: 215 }
    pseudocode: MEM((RA|0) + (RB), 1) <- EXTZ(RS, 8)
    examples:
      - {
          asm: ["stbx 3,4,5"],
          initial: { r3: 0x0102030405060708, r4: 0x2000, r5: 8 },
          final: { mem: { "0x2008": "08" } },
        }

  stbu:
    title: Store Byte with Update
    syntax: stbu RS,D(RA)
    encoding: { form: D, PO: 39 }
    pseudocode: |
      check_update(_RA)
      EA <- (RA) + EXTS(D)
      MEM(EA, 1) <- EXTZ(RS, 8)
      RA <- EA
    examples:
      - {
          asm: ["stbu 3,8(4)"],
          initial: { r3: 0x0102030405060708, r4: 0x2000 },
          final: { r4: 0x2008, mem: { "0x2008": "08" } },
        }

  stbux:
    title: Store Byte with Update Indexed
    syntax: stbux RS,RA,RB
    encoding: { form: X, PO: 31, XO: 247 }
    pseudocode: |
      check_update(_RA)
      EA <- (RA) + (RB)
      MEM(EA, 1) <- EXTZ(RS, 8)
      RA <- EA
    examples:
      - {
          asm: ["stbux 3,4,5"],
          initial: { r3: 0x0102030405060708, r4: 0x2000, r5: 8 },
          final: { r4: 0x2008, mem: { "0x2008": "08" } },
        }

  sth:
    title: Store Halfword
    syntax: sth RS,D(RA)
    encoding: { form: D, PO: 44 }
    pseudocode: MEM((RA|0) + EXTS(D), 2) <- EXTZ(RS, 16)
    examples:
      - {
          asm: ["sth 3,8(4)"],
          initial: { r3: 0x0102030405060708, r4: 0x2000 },
          final: { mem: { "0x2008": "0807" } },
        }

  sthx:
    title: Store Halfword Indexed
    syntax: sthx RS,RA,RB
    encoding: { form: X, PO: 31, XO: 407 }
    pseudocode: MEM((RA|0) + (RB), 2) <- EXTZ(RS, 16)
    examples:
      - {
          asm: ["sthx 3,4,5"],
          initial: { r3: 0x0102030405060708, r4: 0x2000, r5: 8 },
          final: { mem: { "0x2008": "0807" } },
        }

  sthu:
    title: Store Halfword with Update
    syntax: sthu RS,D(RA)
    encoding: { form: D, PO: 45 }
    pseudocode: |
      check_update(_RA)
      EA <- (RA) + EXTS(D)
      MEM(EA, 2) <- EXTZ(RS, 16)
      RA <- EA
    examples:
      - {
          asm: ["sthu 3,8(4)"],
          initial: { r3: 0x0102030405060708, r4: 0x2000 },
          final: { r4: 0x2008, mem: { "0x2008": "0807" } },
        }

  sthux:
    title: Store Halfword with Update Indexed
    syntax: sthux RS,RA,RB
    encoding: { form: X, PO: 31, XO: 439 }
    pseudocode: |
      check_update(_RA)
      EA <- (RA) + (RB)
      MEM(EA, 2) <- EXTZ(RS, 16)
      RA <- EA
    examples:
      - {
          asm: ["sthux 3,4,5"],
          initial: { r3: 0x0102030405060708, r4: 0x2000, r5: 8 },
          final: { r4: 0x2008, mem: { "0x2008": "0807" } },
        }

  stw:
    title: Store Word
    syntax: stw RS,D(RA)
    encoding: { form: D, PO: 36 }
    pseudocode: MEM((RA|0) + EXTS(D), 4) <- EXTZ(RS, 32)
    examples:
      - {
          asm: ["stw 3,8(4)"],
          initial: { r3: 0x0102030405060708, r4: 0x2000 },
          final: { mem: { "0x2008": "08070605" } },
        }

  stwx:
    title: Store Word Indexed
    syntax: stwx RS,RA,RB
    encoding: { form: X, PO: 31, XO: 151 }
    pseudocode: MEM((RA|0) + (RB), 4) <- EXTZ(RS, 32)
    examples:
      - {
          asm: ["stwx 3,4,5"],
          initial: { r3: 0x0102030405060708, r4: 0x2000, r5: 8 },
          final: { mem: { "0x2008": "08070605" } },
        }

  stwu:
    title: Store Word with Update
    syntax: stwu RS,D(RA)
    encoding: { form: D, PO: 37 }
    pseudocode: |
      check_update(_RA)
      EA <- (RA) + EXTS(D)
      MEM(EA, 4) <- EXTZ(RS, 32)
      RA <- EA
    examples:
      - {
          asm: ["stwu 3,8(4)"],
          initial: { r3: 0x0102030405060708, r4: 0x2000 },
          final: { r4: 0x2008, mem: { "0x2008": "08070605" } },
        }

  stwux:
    title: Store Word with Update Indexed
    syntax: stwux RS,RA,RB
    encoding: { form: X, PO: 31, XO: 183 }
    pseudocode: |
      check_update(_RA)
      EA <- (RA) + (RB)
      MEM(EA, 4) <- EXTZ(RS, 32)
      RA <- EA
    examples:
      - {
          asm: ["stwux 3,4,5"],
          initial: { r3: 0x0102030405060708, r4: 0x2000, r5: 8 },
          final: { r4: 0x2008, mem: { "0x2008": "08070605" } },
        }

  std:
    title: Store Doubleword
    syntax: std RS,DS(RA)
    encoding: { form: DS, PO: 62, XO: 0 }
    pseudocode: MEM((RA|0) + EXTS(DS || 0b00), 8) <- (RS)
    examples:
      - {
          asm: ["std 3,8(4)"],
          initial: { r3: 0x0102030405060708, r4: 0x2000 },
          final: { mem: { "0x2008": "0807060504030201" } },
        }

  stdx:
    title: Store Doubleword Indexed
    syntax: stdx RS,RA,RB
    encoding: { form: X, PO: 31, XO: 149 }
    pseudocode: MEM((RA|0) + (RB), 8) <- (RS)
    examples:
      - {
          asm: ["stdx 3,4,5"],
          initial: { r3: 0x0102030405060708, r4: 0x2000, r5: 8 },
          final: { mem: { "0x2008": "0807060504030201" } },
        }

  stdu:
    title: Store Doubleword with Update
    syntax: stdu RS,DS(RA)
    encoding: { form: DS, PO: 62, XO: 1 }
    pseudocode: |
      check_update(_RA)
      EA <- (RA) + EXTS(DS || 0b00)
      MEM(EA, 8) <- (RS)
      RA <- EA
    examples:
      - {
          asm: ["stdu 3,8(4)"],
          initial: { r3: 0x0102030405060708, r4: 0x2000 },
          final: { r4: 0x2008, mem: { "0x2008": "0807060504030201" } },
        }

  stdux:
    title: Store Doubleword with Update Indexed
    syntax: stdux RS,RA,RB
    encoding: { form: X, PO: 31, XO: 181 }
    pseudocode: |
      check_update(_RA)
      EA <- (RA) + (RB)
      MEM(EA, 8) <- (RS)
      RA <- EA
    examples:
      - {
          asm: ["stdux 3,4,5"],
          initial: { r3: 0x0102030405060708, r4: 0x2000, r5: 8 },
          final: { r4: 0x2008, mem: { "0x2008": "0807060504030201" } },
        }

  sthbrx:
    title: Store Halfword Byte-Reverse Indexed
    syntax: sthbrx RS,RA,RB
    encoding: { form: X, PO: 31, XO: 918 }
    pseudocode: MEM((RA|0) + (RB), 2) <- bytes_reversed(EXTZ(RS, 16))
    examples:
      - {
          asm: ["sthbrx 3,4,5"],
          initial: { r3: 0x0102030405060708, r4: 0x2000, r5: 8 },
          final: { mem: { "0x2008": "0708" } },
        }

  stwbrx:
    title: Store Word Byte-Reverse Indexed
    syntax: stwbrx RS,RA,RB
    encoding: { form: X, PO: 31, XO: 662 }
    pseudocode: MEM((RA|0) + (RB), 4) <- bytes_reversed(EXTZ(RS, 32))
    examples:
      - {
          asm: ["stwbrx 3,4,5"],
          initial: { r3: 0x0102030405060708, r4: 0x2000, r5: 8 },
          final: { mem: { "0x2008": "05060708" } },
        }

  stdbrx:
    title: Store Doubleword Byte-Reverse Indexed
    syntax: stdbrx RS,RA,RB
    encoding: { form: X, PO: 31, XO: 660 }
    pseudocode: MEM((RA|0) + (RB), 8) <- bytes_reversed(RS)
    examples:
      - {
          asm: ["stdbrx 3,4,5"],
          initial: { r3: 0x0102030405060708, r4: 0x2000, r5: 8 },
          final: { mem: { "0x2008": "0102030405060708" } },
        }

  stq:
    title: Store Quadword
    syntax: stq RSp,DS(RA)
    encoding: { form: DS, PO: 62, XO: 2 }
    pseudocode: |
      check_pair(_RSp)
      MEM((RA|0) + EXTS(DS || 0b00), 16) <- (RSp)
    examples:
      - {
          asm: ["stq 6,16(4)"],
          initial: { r4: 0x2000, r6: 2, r7: 1 },
          final: { mem: { "0x2010": "01", "0x2018": "02" } },
        }
