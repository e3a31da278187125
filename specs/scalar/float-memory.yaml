# Floating-point loads and stores. They never round, and never touch FPSCR.
format: 1

forms:
  DS: { FRTp: "6:10", FRSp: "6:10" }
  X: { FRTp: "6:10", FRSp: "6:10" }

operands:
  FRTp: { width: 5, file: FPR, means: pair }
  FRSp: { width: 5, file: FPR, means: pair }

functions:
  # A pair of doublewords is in the order of its registers whatever the byte order, unlike the
  # quadword of lq. This turns one order into the other.
  float_pair_order(pair): return pair if BIGENDIAN else pair[64:127] || pair[0:63]

instructions:
  lfs:
    title: Load Floating-Point Single
    syntax: lfs FRT,D(RA)
    encoding: { form: D, PO: 48 }
    pseudocode: |
      EA <- (RA|0) + EXTS(D)
      FRT <- float_widen(MEM(EA, 4), 64)
    examples:
      - asm: ["lfs 1,8(3)"]
        initial: { r3: 0x2000, mem: { "0x2008": "0000c03f" } }
        final: { f1: 0x3ff8000000000000 }

  lfsu:
    title: Load Floating-Point Single with Update
    syntax: lfsu FRT,D(RA)
    encoding: { form: D, PO: 49 }
    pseudocode: |
      check_update(_RA)
      EA <- (RA) + EXTS(D)
      FRT <- float_widen(MEM(EA, 4), 64)
      RA <- EA
    examples:
      - asm: ["lfsu 1,8(3)"]
        initial: { r3: 0x2000, mem: { "0x2008": "0000c03f" } }
        final: { f1: 0x3ff8000000000000, r3: 0x2008 }

  lfsx:
    title: Load Floating-Point Single Indexed
    syntax: lfsx FRT,RA,RB
    encoding: { form: X, PO: 31, XO: 535 }
    pseudocode: |
      EA <- (RA|0) + (RB)
      FRT <- float_widen(MEM(EA, 4), 64)
    examples:
      - asm: ["lfsx 1,3,4"]
        initial: { r3: 0x2000, r4: 8, mem: { "0x2008": "0000c03f" } }
        final: { f1: 0x3ff8000000000000 }

  lfsux:
    title: Load Floating-Point Single with Update Indexed
    syntax: lfsux FRT,RA,RB
    encoding: { form: X, PO: 31, XO: 567 }
    pseudocode: |
      check_update(_RA)
      EA <- (RA) + (RB)
      FRT <- float_widen(MEM(EA, 4), 64)
      RA <- EA
    examples:
      - asm: ["lfsux 1,3,4"]
        initial: { r3: 0x2000, r4: 8, mem: { "0x2008": "0000c03f" } }
        final: { f1: 0x3ff8000000000000, r3: 0x2008 }

  lfd:
    title: Load Floating-Point Double
    syntax: lfd FRT,D(RA)
    encoding: { form: D, PO: 50 }
    pseudocode: |
      EA <- (RA|0) + EXTS(D)
      FRT <- MEM(EA, 8)
    examples:
      - asm: ["lfd 1,8(3)"]
        initial: { r3: 0x2000, mem: { "0x2008": "000000000000f83f" } }
        final: { f1: 0x3ff8000000000000 }

  lfdu:
    title: Load Floating-Point Double with Update
    syntax: lfdu FRT,D(RA)
    encoding: { form: D, PO: 51 }
    pseudocode: |
      check_update(_RA)
      EA <- (RA) + EXTS(D)
      FRT <- MEM(EA, 8)
      RA <- EA
    examples:
      - asm: ["lfdu 1,8(3)"]
        initial: { r3: 0x2000, mem: { "0x2008": "000000000000f83f" } }
        final: { f1: 0x3ff8000000000000, r3: 0x2008 }

  lfdx:
    title: Load Floating-Point Double Indexed
    syntax: lfdx FRT,RA,RB
    encoding: { form: X, PO: 31, XO: 599 }
    pseudocode: |
      EA <- (RA|0) + (RB)
      FRT <- MEM(EA, 8)
    examples:
      - asm: ["lfdx 1,3,4"]
        initial: { r3: 0x2000, r4: 8, mem: { "0x2008": "000000000000f83f" } }
        final: { f1: 0x3ff8000000000000 }

  lfdux:
    title: Load Floating-Point Double with Update Indexed
    syntax: lfdux FRT,RA,RB
    encoding: { form: X, PO: 31, XO: 631 }
    pseudocode: |
      check_update(_RA)
      EA <- (RA) + (RB)
      FRT <- MEM(EA, 8)
      RA <- EA
    examples:
      - asm: ["lfdux 1,3,4"]
        initial: { r3: 0x2000, r4: 8, mem: { "0x2008": "000000000000f83f" } }
        final: { f1: 0x3ff8000000000000, r3: 0x2008 }

  stfs:
    title: Store Floating-Point Single
    syntax: stfs FRS,D(RA)
    encoding: { form: D, PO: 52 }
    pseudocode: |
      EA <- (RA|0) + EXTS(D)
      MEM(EA, 4) <- float_truncate(FRS)
    examples:
      - asm: ["stfs 1,8(3)"]
        initial: { r3: 0x2000, f1: 0x3ff8000000000000 }
        final: { mem: { "0x2008": "0000c03f" } }

  stfsu:
    title: Store Floating-Point Single with Update
    syntax: stfsu FRS,D(RA)
    encoding: { form: D, PO: 53 }
    pseudocode: |
      check_update(_RA)
      EA <- (RA) + EXTS(D)
      MEM(EA, 4) <- float_truncate(FRS)
      RA <- EA
    examples:
      - asm: ["stfsu 1,8(3)"]
        initial: { r3: 0x2000, f1: 0x3ff8000000000000 }
        final: { mem: { "0x2008": "0000c03f" }, r3: 0x2008 }

  stfsx:
    title: Store Floating-Point Single Indexed
    syntax: stfsx FRS,RA,RB
    encoding: { form: X, PO: 31, XO: 663 }
    pseudocode: |
      EA <- (RA|0) + (RB)
      MEM(EA, 4) <- float_truncate(FRS)
    examples:
      - asm: ["stfsx 1,3,4"]
        initial: { r3: 0x2000, r4: 8, f1: 0x3ff8000000000000 }
        final: { mem: { "0x2008": "0000c03f" } }

  stfsux:
    title: Store Floating-Point Single with Update Indexed
    syntax: stfsux FRS,RA,RB
    encoding: { form: X, PO: 31, XO: 695 }
    pseudocode: |
      check_update(_RA)
      EA <- (RA) + (RB)
      MEM(EA, 4) <- float_truncate(FRS)
      RA <- EA
    examples:
      - asm: ["stfsux 1,3,4"]
        initial: { r3: 0x2000, r4: 8, f1: 0x3ff8000000000000 }
        final: { mem: { "0x2008": "0000c03f" }, r3: 0x2008 }

  stfd:
    title: Store Floating-Point Double
    syntax: stfd FRS,D(RA)
    encoding: { form: D, PO: 54 }
    pseudocode: |
      EA <- (RA|0) + EXTS(D)
      MEM(EA, 8) <- (FRS)
    examples:
      - asm: ["stfd 1,8(3)"]
        initial: { r3: 0x2000, f1: 0x3ff8000000000000 }
        final: { mem: { "0x2008": "000000000000f83f" } }

  stfdu:
    title: Store Floating-Point Double with Update
    syntax: stfdu FRS,D(RA)
    encoding: { form: D, PO: 55 }
    pseudocode: |
      check_update(_RA)
      EA <- (RA) + EXTS(D)
      MEM(EA, 8) <- (FRS)
      RA <- EA
    examples:
      - asm: ["stfdu 1,8(3)"]
        initial: { r3: 0x2000, f1: 0x3ff8000000000000 }
        final: { mem: { "0x2008": "000000000000f83f" }, r3: 0x2008 }

  stfdx:
    title: Store Floating-Point Double Indexed
    syntax: stfdx FRS,RA,RB
    encoding: { form: X, PO: 31, XO: 727 }
    pseudocode: |
      EA <- (RA|0) + (RB)
      MEM(EA, 8) <- (FRS)
    examples:
      - asm: ["stfdx 1,3,4"]
        initial: { r3: 0x2000, r4: 8, f1: 0x3ff8000000000000 }
        final: { mem: { "0x2008": "000000000000f83f" } }

  stfdux:
    title: Store Floating-Point Double with Update Indexed
    syntax: stfdux FRS,RA,RB
    encoding: { form: X, PO: 31, XO: 759 }
    pseudocode: |
      check_update(_RA)
      EA <- (RA) + (RB)
      MEM(EA, 8) <- (FRS)
      RA <- EA
    examples:
      - asm: ["stfdux 1,3,4"]
        initial: { r3: 0x2000, r4: 8, f1: 0x3ff8000000000000 }
        final: { mem: { "0x2008": "000000000000f83f" }, r3: 0x2008 }

  lfiwax:
    title: Load Floating-Point as Integer Word Algebraic Indexed
    syntax: lfiwax FRT,RA,RB
    encoding: { form: X, PO: 31, XO: 855 }
    pseudocode: |
      EA <- (RA|0) + (RB)
      FRT <- EXTS(MEM(EA, 4))
    examples:
      - asm: ["lfiwax 1,3,4"]
        initial: { r3: 0x2000, r4: 8, mem: { "0x2008": "feffffff" } }
        final: { f1: -2 }

  lfiwzx:
    title: Load Floating-Point as Integer Word and Zero Indexed
    syntax: lfiwzx FRT,RA,RB
    encoding: { form: X, PO: 31, XO: 887 }
    pseudocode: |
      EA <- (RA|0) + (RB)
      FRT <- EXTZ(MEM(EA, 4))
    examples:
      - asm: ["lfiwzx 1,3,4"]
        initial: { r3: 0x2000, r4: 8, mem: { "0x2008": "feffffff" } }
        final: { f1: 0xfffffffe }

  stfiwx:
    title: Store Floating-Point as Integer Word Indexed
    syntax: stfiwx FRS,RA,RB
    encoding: { form: X, PO: 31, XO: 983 }
    pseudocode: |
      EA <- (RA|0) + (RB)
      MEM(EA, 4) <- EXTZ(FRS, 32)
    examples:
      - asm: ["stfiwx 1,3,4"]
        initial: { r3: 0x2000, r4: 8, f1: -2 }
        final: { mem: { "0x2008": "feffffff" } }

  lfdp:
    title: Load Floating-Point Double Pair
    syntax: lfdp FRTp,DS(RA)
    encoding: { form: DS, PO: 57, XO: 0 }
    pseudocode: |
      check_pair(_FRTp)
      EA <- (RA|0) + EXTS(DS || 0b00)
      FRTp <- float_pair_order(MEM(EA, 16))
    examples:
      - asm: ["lfdp 6,16(3)"]
        initial: { r3: 0x2000, mem: { "0x2010": "01", "0x2018": "02" } }
        final: { f6: 1, f7: 2 }

  lfdpx:
    title: Load Floating-Point Double Pair Indexed
    syntax: lfdpx FRTp,RA,RB
    encoding: { form: X, PO: 31, XO: 791 }
    pseudocode: |
      check_pair(_FRTp)
      EA <- (RA|0) + (RB)
      FRTp <- float_pair_order(MEM(EA, 16))
    examples:
      - asm: ["lfdpx 6,3,4"]
        initial: { r3: 0x2000, r4: 16, mem: { "0x2010": "01", "0x2018": "02" } }
        final: { f6: 1, f7: 2 }

  stfdp:
    title: Store Floating-Point Double Pair
    syntax: stfdp FRSp,DS(RA)
    encoding: { form: DS, PO: 61, XO: 0 }
    pseudocode: |
      check_pair(_FRSp)
      EA <- (RA|0) + EXTS(DS || 0b00)
      MEM(EA, 16) <- float_pair_order(FRSp)
    examples:
      - asm: ["stfdp 6,16(3)"]
        initial: { r3: 0x2000, f6: 1, f7: 2 }
        final: { mem: { "0x2010": "01", "0x2018": "02" } }

  stfdpx:
    title: Store Floating-Point Double Pair Indexed
    syntax: stfdpx FRSp,RA,RB
    encoding: { form: X, PO: 31, XO: 919 }
    pseudocode: |
      check_pair(_FRSp)
      EA <- (RA|0) + (RB)
      MEM(EA, 16) <- float_pair_order(FRSp)
    examples:
      - asm: ["stfdpx 6,3,4"]
        initial: { r3: 0x2000, r4: 16, f6: 1, f7: 2 }
        final: { mem: { "0x2010": "01", "0x2018": "02" } }
