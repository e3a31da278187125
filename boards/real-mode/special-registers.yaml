# The special purpose registers that an operating system uses, by number.
format: 1

registers:
  SPRG: { width: 64, count: 4, key: sprg }
  HSPRG: { width: 64, count: 2, key: hsprg }
  DSCR: { width: 64, key: dscr }
  VRSAVE: { width: 32, key: vrsave }
  FSCR: { width: 64, key: fscr }
  PVR: { width: 32, key: pvr }
  MMCR2: { width: 64, key: mmcr2 }
  MMCRA: { width: 64, key: mmcra }
  # These two hold what is written, for an MMU that is never turned on.
  PIDR: { width: 32, key: pidr }
  PTCR: { width: 64, key: ptcr }

functions:
  system_SPR(int n): |
    if is_privileged_spr(n) then require_privilege()
    switch (n)
        case (3, 17): return DSCR
        case (18): return DSISR
        case (19): return DAR
        case (26): return SRR0
        case (27): return SRR1
        case (28): return undefined([0] * 64) # CFAR: where the last branch was
        case (48): return PIDR
        case (136): return 0b1 # CTRL: this thread runs
        case (153): return FSCR
        case (180, 181): return DAWR[n-180]
        case (187): return CIABR
        case (188, 189): return DAWRX[n-188]
        case (256): return VRSAVE
        case (259): return SPRG[3]
        case (272, 273, 274, 275): return SPRG[n-272]
        case (287): return PVR
        case (304, 305): return HSPRG[n-304]
        case (313, 336, 337, 1023): return 0b0 # HRMOR, HMER, HMEER and PIR
        case (314): return HSRR0
        case (315): return HSRR1
        case (318): return LPCR
        case (339): return HEIR
        case (464): return PTCR
        case (455, 471): return HDEXCR
        case (468): return HASHKEYR
        case (469): return HASHPKEYR
        case (721): return SVSRR0
        case (769, 785): return MMCR2
        case (770, 786): return MMCRA
        case (779, 795): return MMCR0
        case (780, 796): return SIAR
        case (781, 797): return SDAR
        case (782, 798): return MMCR1
        case (812, 828): return DEXCR
    return timed_SPR(n)

  set_system_SPR(int n, value): |
    if is_privileged_spr(n) then require_privilege()
    switch (n)
        case (3, 17): DSCR <- value
        case (18): DSISR <- value[32:63]
        case (19): DAR <- value
        case (26): SRR0 <- value
        case (27): SRR1 <- value
        case (28, 152, 287, 336, 337): return # CFAR, CTRL, PVR, HMER and HMEER keep nothing
        case (48): PIDR <- value[32:63]
        case (153): FSCR <- value
        case (180, 181): DAWR[n-180] <- value
        case (256): VRSAVE <- value[32:63]
        case (272, 273, 274, 275): SPRG[n-272] <- value
        case (304, 305): HSPRG[n-304] <- value
        case (313):
            if value != 0 then trap("unsupported", "there is no MMU, so HRMOR must stay 0")
        case (314): HSRR0 <- value
        case (315): HSRR1 <- value
        case (339): HEIR <- value
        case (464): PTCR <- value
        case (468): HASHKEYR <- value
        case (469): HASHPKEYR <- value
        case (471): HDEXCR <- value
        case (721): SVSRR0 <- value
        case (785): MMCR2 <- value
        case (786): MMCRA <- value
        case (796): SIAR <- value
        case (797): SDAR <- value
        case (828): DEXCR <- value
        default: timed_SPR(n) <- value

  # These count the time, or decide when an interrupt comes.
  timed_SPR(int n): |
    synchronise_clock()
    switch (n)
        case (22): return decrementer()
        case (268): return TB
        case (269): return TB[0:31]
        case (771, 772, 773, 774, 775, 776): return PMC(n - 770)
        case (787, 788, 789, 790, 791, 792): return PMC(n - 786)
    return board_SPR(n)

  set_timed_SPR(int n, value): |
    synchronise_clock()
    switch (n)
        case (22): DEC <- value if LPCR.LD else EXTS64(value[32:63])
        case (187): CIABR <- value
        case (188, 189): DAWRX[n-188] <- value
        case (284): TB[32:63] <- value[32:63]
        case (285): TB[0:31] <- value[32:63]
        case (318): LPCR <- value
        case (771, 772, 773, 774, 775, 776): PMC(n - 770) <- value[32:63]
        case (787, 788, 789, 790, 791, 792): PMC(n - 786) <- value[32:63]
        case (795): MMCR0 <- value
        case (798): MMCR1 <- value
        default: board_SPR(n) <- value

  # A board that has more SPRs replaces these two.
  board_SPR(int n): return unknown_SPR(n)
  set_board_SPR(int n, value): unknown_SPR(n) <- value

  # For privileged code a move to or from an SPR that is not there does nothing, with four exceptions.
  unknown_SPR(int n): |
    pass_over_spr(n)
    return RT
  set_unknown_SPR(int n, value): pass_over_spr(n)
  pass_over_spr(int n): |
    if MSR.PR or LPCR.EVIRT or n = 0 or (n >= 4 and n <= 6) then
        trap("illegal-instruction", "SPR {} is not implemented", n)
    warn_user("SPR {} is not implemented, so this move does nothing", n)

  is_privileged_spr(int n): return (n & 16) != 0

aliases:
  mt{register} RS:
    is: mtspr spr, RS
    for: &registers
      register:
        dscr: { spr: 17 }
        dsisr: { spr: 18 }
        dar: { spr: 19 }
        dec: { spr: 22 }
        srr0: { spr: 26 }
        srr1: { spr: 27 }
        cfar: { spr: 28 }
        pidr: { spr: 48 }
        fscr: { spr: 153 }
        dawr0: { spr: 180 }
        dawr1: { spr: 181 }
        ciabr: { spr: 187 }
        dawrx0: { spr: 188 }
        dawrx1: { spr: 189 }
        sprg0: { spr: 272 }
        sprg1: { spr: 273 }
        sprg2: { spr: 274 }
        sprg3: { spr: 275 }
        hsprg0: { spr: 304 }
        hsprg1: { spr: 305 }
        hrmor: { spr: 313 }
        hsrr0: { spr: 314 }
        hsrr1: { spr: 315 }
        lpcr: { spr: 318 }
        ptcr: { spr: 464 }
        svsrr0: { spr: 721 }
  mf{register} RT: { is: "mfspr RT, spr", for: *registers }
  mtsprg n,RS: mtspr 272 + n, RS
  mfsprg RT,n: mfspr RT, 272 + n
  mttbl RS: mtspr 284, RS
  mttbu RS: mtspr 285, RS
  mfpvr RT: mfspr RT, 287
  mfpir RT: mfspr RT, 1023
