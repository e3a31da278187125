# Moves to and from the special purpose registers and the Condition Register.
format: 1

functions:
  SPR(int n): |
    switch (n)
        case (1): return XER
        case (8): return LR
        case (9): return CTR
        case (704): return SVSTATE
        case (815): return TAR
    return further_SPR(n)

  set_SPR(int n, value): |
    switch (n)
        case (1): XER <- xer_from(value)
        case (8): LR <- value
        case (9): CTR <- value
        case (704): SVSTATE <- value
        case (815): TAR <- value
        default: further_SPR(n) <- value

  # A layer that has more SPRs replaces these two.
  further_SPR(int n): return system_SPR(n)
  set_further_SPR(int n, value): system_SPR(n) <- value

  # A board replaces these two.
  system_SPR(int n): trap("illegal-instruction", "SPR {} is not implemented", n)
  set_system_SPR(int n, value): trap("illegal-instruction", "SPR {} is not implemented", n)

  # XER keeps bits 32:34 and 44:63. A reserved bit that is written with 1 is undefined.
  xer_from(value): |
    kept <- value & 0x00000000_e00fffff
    reserved <- value & 0xffffffff_1ff30080
    return (kept & ¬reserved) | (undefined(kept) & reserved)

  # These numbers are set aside, so that moves to and from them do nothing.
  is_no_op_spr(int n): return (n >= 808) & (n <= 811)

  # The field that the one-field moves use: the first that FXM selects, or else CR7.
  first_selected_field(): return 7 if FXM = 0 else 8 - bit_length(FXM)
  selects_one_field(int mask): return (mask != 0) & ((mask & (mask - 1)) = 0)

instructions:
  mtspr:
    title: Move To Special Purpose Register
    syntax: mtspr spr,RS
    encoding: { form: XFX, PO: 31, XO: 467 }
    pseudocode: if ¬is_no_op_spr(spr) then SPR(spr) <- EXTZ(RS, 64)
    examples:
      - { asm: ["mtspr 9,4"], initial: { r4: 5 }, final: { ctr: 5 } }
      - { asm: ["mtspr 2,4"], final: {}, trap: illegal-instruction }

  mfspr:
    title: Move From Special Purpose Register
    syntax: mfspr RT,spr
    encoding: { form: XFX, PO: 31, XO: 339 }
    pseudocode: if ¬is_no_op_spr(spr) then RT <- EXTZ(SPR(spr), XLEN)
    examples:
      - { asm: ["mfspr 3,8"], initial: { lr: 5 }, final: { r3: 5 } }

  mcrxrx:
    title: Move to CR from XER Extended
    syntax: mcrxrx BF
    encoding: { form: X, PO: 31, XO: 576 }
    pseudocode: CR{BF} <- OV || OV32 || CA || CA32
    examples:
      - { asm: ["mcrxrx 1"], initial: { xer: 0x40040000 }, final: { cr1: 0b1001 } }

  mtcrf:
    title: Move To Condition Register Fields
    syntax: mtcrf FXM,RS
    encoding: { form: XFX, PO: 31, XO: 144, "11": 0 }
    pseudocode: |
      needs_width(32)
      fields <- EXTZ(RS, 32)
      do n = 0 to 7
          if FXM[n] then CR{n} <- fields[4*n:4*n+3]
    examples:
      - { asm: ["mtcrf 0x81,4"], initial: { r4: 0x12345678 }, final: { cr0: 1, cr7: 8 } }

  mtocrf:
    title: Move To One Condition Register Field
    syntax: mtocrf FXM,RS
    encoding: { form: XFX, PO: 31, XO: 144, "11": 1 }
    pseudocode: |
      needs_width(32)
      n <- first_selected_field()
      CR{n} <- EXTZ(RS, 32)[4*n:4*n+3]
      if ¬selects_one_field(FXM) then CR <- undefined(CR)
    examples:
      - { asm: ["mtocrf 0x40,4"], initial: { r4: 0x12345678 }, final: { cr1: 2 } }

  mfcr:
    title: Move From Condition Register
    syntax: mfcr RT
    encoding: { form: XFX, PO: 31, XO: 19, "11": 0 }
    pseudocode: |
      needs_width(32)
      RT <- EXTZ(CR)
    examples:
      - { asm: ["mfcr 3"], initial: { cr0: 1, cr7: 8 }, final: { r3: 0x10000008 } }

  mfocrf:
    title: Move From One Condition Register Field
    syntax: mfocrf RT,FXM
    encoding: { form: XFX, PO: 31, XO: 19, "11": 1 }
    pseudocode: |
      needs_width(32)
      n <- first_selected_field()
      fields <- undefined([0] * XLEN)
      fields[XLEN-32+4*n:XLEN-29+4*n] <- CR{n}
      RT <- fields if selects_one_field(FXM) else undefined(fields)
    examples:
      - {
          asm: ["mfocrf 3,2"],
          initial: { cr6: 5, cr7: 8 },
          final: { r3: 0x50 },
          ignore: { r3: 0xffffffffffffff0f },
        }

aliases:
  mt{register} RS:
    is: mtspr spr, RS
    for: &registers
      register:
        xer: { spr: 1 }
        lr: { spr: 8 }
        ctr: { spr: 9 }
        tar: { spr: 815 }
        # Only a board has the first two, and none has the others.
        udscr: { spr: 3 }
        vrsave: { spr: 256 }
        ppr: { spr: 896 }
        ppr32: { spr: 898 }
  mf{register} RT:
    is: mfspr RT, spr
    for: *registers
  mftb RT: mfspr RT, 268
  mftbu RT: mfspr RT, 269
  mfcr RT,FXM: mfocrf RT, FXM
  mtcr RS: mtcrf 0xff, RS
  # As GNU as does, since the one-field form is quicker.
  mtcrf FXM,RS: { is: "mtocrf FXM, RS", when: selects_one_field(FXM) }
