# What `vectors` and `diff` should know when they make up cases. No instruction calls these.
format: 1

hooks:
  # Reads the state that is worth setting even where nothing touches it.
  bystanders: bystanders
  # A value worth trying, made from 256 random bits.
  sample:
    XER: sample_XER
    FPSCR: sample_FPSCR
    FPR: sample_FPR
    SVSTATE: sample_SVSTATE
    RESERVE_LENGTH: sample_RESERVE_LENGTH
  # Whether a program can come to the state that a counterexample starts from.
  reachable:
    sv.: reachable_steps
  # The nearest value that a vector may start the register with.
  legal:
    XER: legal_XER
    FPSCR: legal_FPSCR
    SVSTATE: legal_SVSTATE
  # Whether every core must agree on a case that has this trait, field or prefix.
  testable:
    load-update: testable_load_update
    other-update: testable_other_update
    load-pair: testable_load_pair
    reserve-pair: testable_reserve_pair
    load-multiple: testable_load_multiple
    load-string: testable_load_string
    load-string-indexed: testable_load_string_indexed
    branch-to-counter: testable_branch_to_counter
    atomic-load: testable_atomic_load
    atomic-store: testable_atomic_store
    barrier: testable_barrier
    store-barrier: testable_store_barrier
    relative: testable_relative
    hash-store: testable_hash_store
    hash-check: testable_hash_check
    flush: testable_flush
    BH: testable_BH
    CY: testable_CY
    L3: testable_L3
    LEV: testable_LEV
    WC: testable_WC
    probe: testable_probe
    BO: testable_BO
    spr: testable_spr
    SVP64: testable_SVP64
  # Changes the start to the nth other that a core may act on, and says whether there is one.
  alternative:
    conditional-store: lost_reservation
    SVP64: shortened_access
  # What a profile may choose.
  choices:
    cache_block_size: [16, 32, 64, 128, 256]
    has_drn: [0, 1]

traits:
  load-update: [lbzu, lbzux, lhzu, lhzux, lhau, lhaux, lwzu, lwzux, lwaux, ldu, ldux]
  other-update:
    [
      stbu,
      stbux,
      sthu,
      sthux,
      stwu,
      stwux,
      stdu,
      stdux,
      lfsu,
      lfsux,
      lfdu,
      lfdux,
      stfsu,
      stfsux,
      stfdu,
      stfdux,
    ]
  load-pair: [lq, plq]
  relative:
    [
      paddi,
      plbz,
      plhz,
      plha,
      plwz,
      plwa,
      pld,
      plq,
      plfs,
      plfd,
      pstb,
      psth,
      pstw,
      pstd,
      pstq,
      pstfs,
      pstfd,
    ]
  hash-store: [hashst]
  hash-check: [hashchk]
  reserve-pair: [lqarx]
  load-multiple: [lmw]
  load-string: [lswi]
  load-string-indexed: [lswx]
  branch-to-counter: [bcctr]
  atomic-load: [lwat, ldat]
  atomic-store: [stwat, stdat]
  barrier: [sync]
  store-barrier: [stncisync, stcisync, stsync]
  flush: [dcbf]
  probe: [icbi, dcbst, dcbf, stbcx., sthcx., stwcx., stdcx., stqcx.]
  # No random program has the first. One with a prefix has the second, whether or not it was named.
  kept-out-of-programs: [wait]
  sets-length: [setvl]
  conditional-store: [stbcx., sthcx., stwcx., stdcx., stqcx.]

functions:
  bystanders(): return [XER, CR, CTR, LR]

  # SO, OV, CA, OV32, CA32, and the byte count of the string instructions.
  legal_XER(value): return value & 0x00000000_e00c007f
  sample_XER(dice): return dice[0:63] if dice[64] else dice[0:63] & 0xffffffff_ffffff87

  # VX and FEX follow from the other bits. What NI does is left to each core.
  legal_FPSCR(value): |
    status <- value & 0x00000007_9ffff7fb
    if not has_drn() then status[29:31] <- 0
    if status[29:31] != 0 then note("choice:has_drn")
    status[34] <- (status[39:44] || status[53:55]) != 0
    status[33] <- (status[34:38] & status[56:60]) != 0
    return status

  # A sticky bit that is already set hides a fault in setting it, so most start clear.
  # DRN is left to the instructions that move it.
  sample_FPSCR(dice): |
    status <- dice[0:63] & 0x00000000_0007f003
    if dice[192:193] = 0 then
        status <- status | (dice[64:127] & dice[128:191] & 0x00000000_9ff80700)
    if dice[194:195] = 0 then status[56:60] <- dice[196:200]
    return status

  # Doubles, singles as a register holds them, and pairs of narrower elements.
  sample_FPR(dice): |
    switch (dice[0:2])
        case (0, 1, 2): return sample_float(dice[64:191], 11, 52)
        case (3, 4, 5): return float_convert(sample_float(dice[64:191], 8, 23), 64)
        case (6): return sample_float(dice[3:130], 8, 23) || sample_float(dice[128:255], 8, 23)
    return sample_float(dice[3:130], 5, 10) || sample_float(dice[44:171], 5, 10) ||
        sample_float(dice[85:212], 5, 10) || sample_float(dice[128:255], 5, 10)

  sample_float(dice, int exponent_bits, int fraction_bits): |
    exponent <- sample_exponent(dice[1:31], (1 << (exponent_bits - 1)) - 1)
    return dice[0] || EXTZ(exponent, exponent_bits) || sample_fraction(dice[32:127], fraction_bits)

  # Zeros and infinities, the ends of the range, and where integers and singles run out.
  sample_exponent(dice, int bias): |
    near <- unsigned(dice[4:5]) - 2
    switch (dice[0:3])
        case (0, 1): return 0
        case (2, 3): return 2 * bias + 1
        case (4): return 3 + near
        case (5): return 2 * bias - 1 + near
        case (6, 7): return bias + near + [24, 32, 53, 64, 128, -126, -149, bias / 2][dice[6:8]]
        case (8, 9): return unsigned(dice[6:20])
        case (10, 11): return bias + unsigned(dice[6:11])
    return bias + near

  # Short fractions give exact results and ties, and long runs of ones carry when they are rounded.
  sample_fraction(dice, int width): |
    bits <- dice[32:31+width]
    tail <- EXTZ((1 << (unsigned(dice[3:10]) % width)) - 1, width)
    return [
        [0] * width, [0] * width, [1] * width, bits & ¬tail, bits | tail, tail + 1, bits, bits
    ][dice[0:2]]

  # A loop begins with its steps at 0, and is resumed at one of its elements.
  reachable_steps(): |
    if SVSTATE != legal_SVSTATE(SVSTATE) or VL > 64 or SVSTATE.substep >= SUBVL then return 0b0
    return max(srcstep, dststep) < max(VL, 1) and (profile.twin or srcstep = dststep)

  legal_SVSTATE(value): |
    state <- value & 0xfffffff3_00000001
    if unsigned(state[7:13]) > unsigned(state[0:6]) then state[0:6] <- state[7:13]
    return state

  # VL is 0, 1, a few or many. A loop mostly starts at element 0, and else as if it had been interrupted.
  sample_SVSTATE(dice): |
    length <- [0, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 6, 8, 9][dice[0:3]]
    if dice[4:8] = 0 then length <- [16, 17, 32, 33, 63, 64, 65, 65][dice[9:11]]
    limit <- length if dice[12] or length > 60 else length + unsigned(dice[13:14])
    vertical <- dice[15:16] = 0
    has_begun <- vertical or dice[18:20] = 0
    # A step may have reached the end, if VL was shortened after it.
    places <- length + 1 if dice[46:47] = 0 else max(length, 1)
    source <- unsigned(dice[24:31]) % places if has_begun else 0
    result <- unsigned(dice[32:39]) % places if has_begun and dice[21:22] = 0 else source
    part <- dice[40:41] if dice[42:45] = 0 else 0b00
    steps <- EXTZ(source, 7) || EXTZ(result, 7) || 0b00 || part
    return EXTZ(limit, 7) || EXTZ(length, 7) || steps || [0] * 31 || vertical

  sample_RESERVE_LENGTH(dice): return [1, 2, 4, 8, 16][unsigned(dice[0:7]) % 5]

  # Invalid forms, and reserved values of fields. The book lets a core do anything with these.
  testable_load_update(): return _RA != 0 and _RA != _RT
  testable_other_update(): return _RA != 0
  testable_load_pair(): return _RTp != _RA
  testable_reserve_pair(): return _RTp != _RA and _RTp != _RB
  testable_load_multiple(): return _RA < _RT
  testable_load_string(): return not string_reaches(_RT, 32 if NB = 0 else NB, _RA)
  testable_load_string_indexed(): |
    count <- max(unsigned(XER[57:63]), 1)
    return not string_reaches(_RT, count, _RB) and
        not string_reaches(_RT, count if _RA != 0 else 1, _RA)
  testable_branch_to_counter(): return BO[2]
  testable_atomic_load(): return FC <= 8 or FC = 16 or FC = 24 or FC = 25 or FC = 28
  testable_atomic_store(): return FC <= 7 or FC = 24
  testable_relative(): return not R or _RA = 0
  testable_hash_store(): return _RA != 0 and (RA)[61:63] = 0
  # Whether it traps depends on a key that no vector has.
  testable_hash_check(): return 0b0
  testable_barrier(): return L2 < 2
  # These change no state, and a core that was made before v3.1 may refuse their field.
  testable_store_barrier(): return 0b0
  testable_flush(): return L2 < 2
  testable_BH(): return BH != 2
  testable_CY(): return CY = 0
  testable_L3(): return L3 != 3
  testable_LEV(): return LEV = 0
  testable_WC(): return WC = 0

  # These may fault even where they move no data, so their addresses should have memory at them.
  testable_probe(): return length(MEM((RA|0) + (RB), 1)) = 8

  # The bits of BO that the book calls z must be 0, and the hint 0b01 is reserved.
  testable_BO(): |
    if BO[0] and BO[2] then return BO = 0b10100
    if BO[0] then return BO[1] or not BO[4]
    return BO[3] or not BO[4] if BO[2] else not BO[4]

  # Which other SPRs exist, and who may use them, differs from core to core.
  testable_spr(): |
    return spr = 1 or spr = 8 or spr = 9 or spr = 704 or spr = 815 or is_no_op_spr(spr)

  # A core may lose its reservation at any time.
  lost_reservation(int n): |
    was_held <- RESERVE
    RESERVE <- 0b0
    return n = 1 and was_held

  # A fail-first access may shorten VL for any reason, after its first element.
  shortened_access(int n): |
    if not is_memory() or not is_fault_first() or n >= VL then return 0b0
    VL <- VL - n
    return VL >= max(srcstep, 1)

  # A vector lists each VL that a fail-first access may leave. That is plain only where the two
  # sides go through whole elements together.
  has_plain_lengths(): return VL <= 1 or (VL <= 8 and steps_stay_equal() and SVSTATE.substep = 0)

  # The two steps part company only under twin predication.
  # No setvl or loop leaves a limit or a step above 64, or a branch inside a sub-vector.
  testable_SVP64(): |
    if VL <= 64 and (MAXVL > 64 or srcstep > 64 or dststep > 64) then return 0b0
    if profile.kind = "branch" and SVSTATE.substep != 0 then return 0b0
    if is_memory() and is_fault_first() and not has_plain_lengths() then return 0b0
    return srcstep = dststep or (profile.twin and profile.kind != "branch")
