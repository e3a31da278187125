# The branch facility.
format: 1

functions:
  # Counts CTR down if BO asks for it, and says whether CTR then allows the branch.
  counter_allows(): |
    if BO[2] then return 0b1
    CTR <- CTR - 1
    return counter_is_zero(CTR) = BO[3]
  counter_is_zero(count): return count = 0 if mode_is_64bit else count[32:63] = 0
  condition_allows(bit): return BO[0] | (bit = BO[1])
  target_of(displacement): |
    offset <- EXTS64(displacement || 0b00)
    return offset if AA else CIA + offset

instructions:
  b:
    title: Branch
    syntax: b[l][a] LI
    encoding: { form: I, PO: 18 }
    pseudocode: |
      NIA <-iea target_of(LI)
      if LK then LR <-iea CIA + 4
    examples:
      - { asm: [bl .+12], final: { pc: 0x1000c, lr: 0x10004 } }

  bc:
    title: Branch Conditional
    syntax: bc[l][a] BO,BI,BD
    encoding: { form: B, PO: 16 }
    source: { page: branches.mdwn, after: "a copy of the v3.0B `bc` pseudocode", restates: true }
    pseudocode: |
      if counter_allows() & condition_allows(CR[BI+32]) then NIA <-iea target_of(BD)
      if LK then LR <-iea CIA + 4
    examples:
      - { asm: ["bc 16,0,.-8"], initial: { ctr: 2 }, final: { ctr: 1, pc: 0xfff8 } }
      - {
          asm: ["bc 16,0,.-8"],
          initial: { ctr: 0x100000001, mode32: 1 },
          final: { ctr: 0x100000000, pc: 0x10004 },
        }
      # A masked-out element is tested as a 1, so it passes and VL is not cut.
      - asm: ["sv.bc/m=r3/snz/vs 12,*cr8.eq,.+16"]
        initial: { maxvl: 1, vl: 1 }
        final: { pc: 0x10010 }

  bclr:
    title: Branch Conditional to Link Register
    syntax: bclr[l] BO,BI,[BH]
    encoding: { form: XL, PO: 19, XO: 16 }
    source: { page: branches.mdwn, after: "v3.0 pseudocode for `bclrl`", restates: true }
    pseudocode: |
      if counter_allows() & condition_allows(CR[BI+32]) then NIA <-iea LR[0:61] || 0b00
      if LK then LR <-iea CIA + 4
    examples:
      - { asm: ["bclrl 20,0"], initial: { lr: 0x2003 }, final: { pc: 0x2000, lr: 0x10004 } }

  bcctr:
    title: Branch Conditional to Count Register
    syntax: bcctr[l] BO,BI,[BH]
    encoding: { form: XL, PO: 19, XO: 528 }
    # BO[2]=0, which would count down the target itself, is an invalid form.
    pseudocode: |
      if ¬BO[2] then trap("illegal-instruction", "bcctr cannot count CTR down")
      if condition_allows(CR[BI+32]) then NIA <-iea CTR[0:61] || 0b00
      if LK then LR <-iea CIA + 4
    examples:
      - { asm: ["bcctr 12,2"], initial: { ctr: 0x2000, cr0: 2 }, final: { pc: 0x2000 } }

  bctar:
    title: Branch Conditional to Target Address Register
    syntax: bctar[l] BO,BI,[BH]
    encoding: { form: XL, PO: 19, XO: 560 }
    pseudocode: |
      if counter_allows() & condition_allows(CR[BI+32]) then NIA <-iea TAR[0:61] || 0b00
      if LK then LR <-iea CIA + 4
    examples:
      - { asm: ["bctar 20,0"], initial: { tar: 0x2000 }, final: { pc: 0x2000 } }
