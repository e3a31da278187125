# What the fixed-point instructions share: their forms, their words, and their effects on XER.
format: 1

forms:
  A: { PO: "0:5", RT: "6:10", RA: "11:15", RB: "16:20", BC: "21:25", XO: "26:30" }
  D: { TO: "6:10", BF: "6:8", L: 10, SI: "16:31", UI: "16:31" }
  DQ: { PO: "0:5", RTp: "6:10", RA: "11:15", DQ: "16:27" }
  DS: { PO: "0:5", RT: "6:10", RS: "6:10", RSp: "6:10", RA: "11:15", DS: "16:29", XO: "30:31" }
  DX:
    PO: "0:5"
    RT: "6:10"
    D: ["16:25", "11:15", 31]
    d0: "16:25"
    d1: "11:15"
    d2: 31
    XO: "26:30"
  M:
    PO: "0:5"
    RS: "6:10"
    RA: "11:15"
    RB: "16:20"
    SH: "16:20"
    MB: "21:25"
    ME: "26:30"
    Rc: 31
  MD:
    PO: "0:5"
    RS: "6:10"
    RA: "11:15"
    sh: [30, "16:20"]
    MB: [26, "21:25"]
    mb: "21:26"
    ME: [26, "21:25"]
    me: "21:26"
    XO: "27:29"
    Rc: 31
  MDS:
    PO: "0:5"
    RS: "6:10"
    RA: "11:15"
    RB: "16:20"
    MB: [26, "21:25"]
    mb: "21:26"
    ME: [26, "21:25"]
    me: "21:26"
    XO: "27:30"
    Rc: 31
  SC: { PO: "0:5", LEV: "20:26" }
  VA: { PO: "0:5", RT: "6:10", RA: "11:15", RB: "16:20", RC: "21:25", XO: "26:31" }
  X:
    RTp: "6:10"
    RSp: "6:10"
    TO: "6:10"
    TH: "6:10"
    CT: "7:10"
    L: 10
    L2: "9:10"
    L3: "14:15"
    SH: "16:20"
    NB: "16:20"
    FC: "16:20"
    EH: 31
  XFX: { PO: "0:5", RT: "6:10", RS: "6:10", spr: ["16:20", "11:15"], FXM: "12:19", XO: "21:30" }
  XO: { PO: "0:5", RT: "6:10", RA: "11:15", RB: "16:20", OE: 21, XO: "22:30", Rc: 31 }
  XS: { PO: "0:5", RS: "6:10", RA: "11:15", sh: [30, "16:20"], XO: "21:29", Rc: 31 }
  Z23: { PO: "0:5", RT: "6:10", RA: "11:15", RB: "16:20", CY: "21:22", XO: "23:30" }

operands:
  DS: { width: 14, sign: signed, scale: 4 }
  DQ: { width: 12, sign: signed, scale: 16 }
  SH: { width: 5 }
  MB: { width: 5 }
  ME: { width: 5 }
  sh: { width: 6 }
  TO: { width: 5 }
  TH: { width: 5 }
  L: { width: 1 }
  FXM: { width: 8 }
  spr: { width: 10 }

functions:
  # A word is half of a register, however wide an element makes that.
  low_word(x): return EXTZ(x, XLEN / 2)
  high_word(x): return x[0:XLEN/2-1]
  high_half(product): return product[0:XLEN-1]

  needs_width(int least): |
    if XLEN < least then trap("illegal-instruction", "this has no meaning at so narrow a width")

  # The number of low bits that CA and OV describe.
  flag_width(): return 32 if ¬mode_is_64bit & (XLEN = 64) else XLEN

  # Whether the low bits of the terms, added as unsigned numbers, outgrow their width.
  sum_carries(addends, int width): |
    total <- 0
    for addend in addends:
        total <- total + unsigned(EXTZ(addend, width))
    return total >= (1 << width)

  # The same, for signed numbers.
  sum_overflows(addends, int width): |
    total <- 0
    for addend in addends:
        total <- total + signed(EXTZ(addend, width))
    return total != signed(EXTZ(total, width))

  # CA32 and OV32 describe the low word. They are undefined for elements narrower than a register.
  word_flag(flag): return flag if XLEN >= 64 else undefined(flag)

effects:
  CA:
    result: GPR
    listed: CA
    pseudocode: |
      if ¬assigned(CA) then CA <- sum_carries(terms(result), flag_width())
      if ¬assigned(CA32) then CA32 <- word_flag(sum_carries(terms(result), XLEN / 2))

  # A body that is no sum says whether it overflowed in a local, `overflow`.
  OV:
    field: OE
    result: GPR
    listed: OV
    pseudocode: |
      if assigned(overflow) then
          if ¬assigned(OV) then OV <- overflow
          if ¬assigned(OV32) then OV32 <- word_flag(OV)
      else
          if ¬assigned(OV) then OV <- sum_overflows(terms(result), flag_width())
          if ¬assigned(OV32) then OV32 <- word_flag(sum_overflows(terms(result), XLEN / 2))
      if ¬assigned(SO) then SO <- SO | OV

  # addex keeps a second chain of carries in OV, and leaves SO alone.
  OV_as_carry:
    pseudocode: |
      if ¬assigned(OV) then OV <- sum_carries(terms(result), flag_width())
      if ¬assigned(OV32) then OV32 <- word_flag(sum_carries(terms(result), XLEN / 2))
