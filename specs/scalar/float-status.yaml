# Moves to and from FPSCR.
format: 1

# The book calls the numbers of FPSCR's fields and bits BF, BFA and BT. Here those are the names
# of CR operands, which SVP64 extends, so these have an F in front.
forms:
  X: { FBF: "6:8", FBT: "6:10", FBFA: "11:13", W: 15, U: "16:19", DRM: "18:20", RM: "19:20" }
  XFL: { PO: "0:5", L: 6, FLM: "7:14", W: 15, FRB: "16:20", XO: "21:30", Rc: 31 }

operands:
  FBF: { width: 3 }
  FBFA: { width: 3 }
  FBT: { width: 5 }
  FLM: { width: 8 }
  U: { width: 4 }
  W: { width: 1 }
  DRM: { width: 3 }

functions:
  # OX, UX, ZX, XX and the causes of an invalid operation.
  float_exception_bits(): return 0x0000_0000_1ff8_0700
  # A core without decimal floating point may leave out its rounding mode, which then reads 0.
  has_drn(): return 1
  # DRN, the enables, NI and RN.
  float_control_bits(): return 0x0000_0007_0000_00ff

  # VX and FEX cannot be written: they always follow from the other bits.
  float_summarise(): |
    FPSCR.VX <- (FPSCR[39:44] || FPSCR[53:55]) != 0
    FPSCR.FEX <- (FPSCR[34:38] & FPSCR[56:60]) != 0

  # Replaces the bits of FPSCR that `mask` selects. The reserved ones, 0:28 and 52, stay as they are.
  float_write_status(value, mask): |
    written <- mask & 0x0000_0000_ffff_f7ff
    FPSCR <- (FPSCR & ¬written) | (value & written)
    float_write_drn(EXTZ((FPSCR & ¬mask) | (value & mask), 64)[29:31])
    float_summarise()

  float_write_drn(mode): |
    if mode != 0 then note("choice:has_drn")
    if has_drn() then FPSCR.DRN <- mode

  # Ones in one of FPSCR's sixteen fields.
  float_field_mask(int number): return 0xf000_0000_0000_0000 >> 4 * number

instructions:
  mffs:
    title: Move from FPSCR
    syntax: mffs[.] FRT
    encoding: { form: X, PO: 63, XO: 583, "11:15": 0 }
    effects: [CR1]
    pseudocode: |
      needs_width(64)
      FRT <- FPSCR
    examples:
      - asm: ["mffs 1"]
        initial: { fpscr: 0x2820040a1 }
        final: { f1: 0x2820040a1 }

  mffsce:
    title: Move from FPSCR and Clear Enables
    syntax: mffsce FRT
    encoding: { form: X, PO: 63, XO: 583, "11:15": 1 }
    pseudocode: |
      needs_width(64)
      FRT <- FPSCR
      FPSCR[56:60] <- 0b00000
      float_summarise()
    examples:
      - asm: ["mffsce 1"]
        initial: { fpscr: 0x2820040a1 }
        final: { f1: 0x2820040a1, fpscr: 0x282004001 }

  mffscdrn:
    title: Move from FPSCR Control and Set DRN
    syntax: mffscdrn FRT,FRB
    encoding: { form: X, PO: 63, XO: 583, "11:15": 20 }
    pseudocode: |
      needs_width(64)
      mode <- (FRB)[29:31]
      FRT <- FPSCR & float_control_bits()
      float_write_drn(mode)
    examples:
      - asm: ["mffscdrn 1,2"]
        initial: { f2: 0x500000000, fpscr: 0x2820040a1 }
        final: { f1: 0x2000000a1, fpscr: 0x5820040a1 }

  mffscdrni:
    title: Move from FPSCR Control and Set DRN Immediate
    syntax: mffscdrni FRT,DRM
    encoding: { form: X, PO: 63, XO: 583, "11:15": 21 }
    pseudocode: |
      needs_width(64)
      FRT <- FPSCR & float_control_bits()
      float_write_drn(DRM)
    examples:
      - asm: ["mffscdrni 1,5"]
        initial: { fpscr: 0x2820040a1 }
        final: { f1: 0x2000000a1, fpscr: 0x5820040a1 }

  mffscrn:
    title: Move from FPSCR Control and Set RN
    syntax: mffscrn FRT,FRB
    encoding: { form: X, PO: 63, XO: 583, "11:15": 22 }
    pseudocode: |
      needs_width(64)
      mode <- (FRB)[62:63]
      FRT <- FPSCR & float_control_bits()
      FPSCR.RN <- mode
    examples:
      - asm: ["mffscrn 1,2"]
        initial: { f2: 3, fpscr: 0x2820040a1 }
        final: { f1: 0x2000000a1, fpscr: 0x2820040a3 }

  mffscrni:
    title: Move from FPSCR Control and Set RN Immediate
    syntax: mffscrni FRT,RM
    encoding: { form: X, PO: 63, XO: 583, "11:15": 23 }
    operands: { RM: { width: 2 } }
    pseudocode: |
      needs_width(64)
      FRT <- FPSCR & float_control_bits()
      FPSCR.RN <- RM
    examples:
      - asm: ["mffscrni 1,3"]
        initial: { fpscr: 0x2820040a1 }
        final: { f1: 0x2000000a1, fpscr: 0x2820040a3 }

  mffsl:
    title: Move from FPSCR Lightweight
    syntax: mffsl FRT
    encoding: { form: X, PO: 63, XO: 583, "11:15": 24 }
    # The control bits, FR, FI and FPRF: all but the sticky bits.
    pseudocode: |
      needs_width(64)
      FRT <- FPSCR & (float_control_bits() | MASK(45, 51))
    examples:
      - asm: ["mffsl 1"]
        initial: { fpscr: 0x2820040a1 }
        final: { f1: 0x2000040a1 }

  mcrfs:
    title: Move to Condition Register from FPSCR
    syntax: mcrfs BF,FBFA
    encoding: { form: X, PO: 63, XO: 64 }
    # Reading an exception bit, or FX, clears it.
    pseudocode: |
      CR{BF} <- FPSCR[4*FBFA+32:4*FBFA+35]
      sticky <- float_exception_bits() | 0x0000_0000_8000_0000
      float_write_status([0] * 64, float_field_mask(FBFA + 8) & sticky)
    examples:
      - asm: ["mcrfs 1,1"]
        initial: { fpscr: 0x82000000 }
        final: { cr1: 0b0010, fpscr: 0x80000000 }

  mtfsfi:
    title: Move to FPSCR Field Immediate
    syntax: mtfsfi[.] FBF,U,[W]
    encoding: { form: X, PO: 63, XO: 134 }
    effects: [CR1]
    pseudocode: float_write_status([EXTZ(U, 4)] * 16, float_field_mask(FBF if W else FBF + 8))
    examples:
      - asm: ["mtfsfi 7,1"]
        initial: { fpscr: 2 }
        final: { fpscr: 1 }

  mtfsf:
    title: Move to FPSCR Fields
    syntax: mtfsf[.] FLM,FRB,[L],[W]
    encoding: { form: XFL, PO: 63, XO: 711 }
    operands: { L: { width: 1 } }
    effects: [CR1]
    # Here and in mtfsfi, FX changes only if it is written: a new exception bit does not set it.
    pseudocode: |
      needs_width(64)
      fields <- [FLM[0]] * 4
      do i = 1 to 7
          fields <- fields || [FLM[i]] * 4
      if L then float_write_status(FRB, [1] * 64)
      else float_write_status(FRB, fields || [0] * 32 if W else [0] * 32 || fields)
    examples:
      - asm: ["mtfsf 0x41,2"]
        initial: { f2: 0x1f000003 }
        final: { fpscr: 0x2f000003 }

  mtfsb0:
    title: Move to FPSCR Bit 0
    syntax: mtfsb0[.] FBT
    encoding: { form: X, PO: 63, XO: 70 }
    effects: [CR1]
    pseudocode: float_write_status([0] * 64, 0x0000_0000_8000_0000 >> FBT)
    examples:
      - asm: ["mtfsb0 30"]
        initial: { fpscr: 3 }
        final: { fpscr: 1 }

  mtfsb1:
    title: Move to FPSCR Bit 1
    syntax: mtfsb1[.] FBT
    encoding: { form: X, PO: 63, XO: 38 }
    effects: [CR1]
    pseudocode: |
      bit <- 0x0000_0000_8000_0000 >> FBT
      FPSCR.FX <- FPSCR.FX | ((bit & float_exception_bits() & ¬FPSCR) != 0)
      float_write_status(bit, bit)
    examples:
      - asm: ["mtfsb1 3"]
        initial: { fpscr: 0x40 }
        final: { fpscr: 0xd0000040 }

# GNU names FPSCR's field as if it were CR's: mcrfs cr1,cr2.
aliases:
  mcrfs BF,BFA: mcrfs BF,BFA+0
