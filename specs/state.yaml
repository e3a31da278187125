# The machine's state, and the names by which pseudocode reaches it.
format: 1

widths: { xlen: 64, word: 32, block: 512 }
modes: { short_addresses: MODE32, big_endian: BIGENDIAN }

registers:
  GPR:
    width: 64
    count: 128
    key: r
    # The file is one little-endian array of bytes, and an element may be any of these widths.
    lanes: { b: 8, s: 16, i: 32, l: 64 }
    parts: { names: [x, y, z, w], stride: SUBVL }
  FPR:
    width: 64
    count: 128
    key: f
    lanes: { b: 8, s: 16, i: 32, l: 64 }
  CRF:
    width: 4
    count: 128
    key: cr
    fields: { LT: 0, GT: 1, EQ: 2, SO: 3, UN: 3 }
  XER:
    width: 64
    key: xer
    fields: { SO: 32, OV: 33, CA: 34, OV32: 44, CA32: 45 }
  LR: { width: 64, key: lr }
  CTR: { width: 64, key: ctr }
  TAR: { width: 64, key: tar }
  FPSCR:
    width: 64
    key: fpscr
    fields:
      DRN: "29:31"
      FX: 32
      FEX: 33
      VX: 34
      OX: 35
      UX: 36
      ZX: 37
      XX: 38
      VXSNAN: 39
      VXISI: 40
      VXIDI: 41
      VXZDZ: 42
      VXIMZ: 43
      VXVC: 44
      FR: 45
      FI: 46
      FPRF: "47:51"
      C: 47
      FPCC: "48:51"
      FL: 48
      FG: 49
      FE: 50
      FU: 51
      VXSOFT: 53
      VXSQRT: 54
      VXCVI: 55
      VE: 56
      OE: 57
      UE: 58
      ZE: 59
      XE: 60
      NI: 61
      RN: "62:63"
  SVSTATE:
    width: 64
    numbers: true
    keys:
      { maxvl: "0:6", vl: "7:13", srcstep: "14:20", dststep: "21:27", substep: "30:31", vfirst: 63 }
    fields:
      MAXVL: "0:6"
      MVL: "0:6"
      VL: "7:13"
      srcstep: "14:20"
      srcoffs: "14:20"
      dststep: "21:27"
      substep: "30:31"
      vfirst: 63
  MODE32: { width: 1, key: mode32 }
  BIGENDIAN: { width: 1, key: bigendian }
  RESERVE: { width: 1, key: reserve, compared: when-named }
  RESERVE_ADDR: { width: 64, key: reserve_addr, compared: when-named }
  RESERVE_LENGTH: { width: 64, key: reserve_length, compared: when-named }

views:
  CR: { packs: CRF, count: 8, first: 32 }
  CR0: CRF[0]
  CR1: CRF[1]
  SO: XER.SO
  OV: XER.OV
  CA: XER.CA
  OV32: XER.OV32
  CA32: XER.CA32
  VL: SVSTATE.VL
  MAXVL: SVSTATE.MAXVL
  srcstep: SVSTATE.srcstep
  dststep: SVSTATE.dststep
  mode_is_64bit: ¬MODE32
  # The draft pages' names for the same things.
  iregs: GPR
  ireg: GPR
  int_regfile: GPR
  int_vec: { stale: GPR }
  fregs: FPR
  crregs: CRF
  CRs: { stale: CRF }
  STATE: SVSTATE
  "FALSE": "0b0"
  "TRUE": "0b1"
