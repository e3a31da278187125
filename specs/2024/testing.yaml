# What `vectors` and `diff` should know of this revision's state. No instruction calls these.
format: 1

hooks:
  sample:
    SVSTATE: sample_remapping_SVSTATE
    SVSHAPE0: sample_shape
    SVSHAPE1: sample_shape
    SVSHAPE2: sample_shape
    SVSHAPE3: sample_shape
  legal:
    REMAP_ADDR: legal_REMAP_ADDR
  testable:
    spr: testable_shape_spr
    bm: testable_bm
  aims:
    SVP64:
      run: aim_at_loop
      vary:
        order: [plain, plain, plain, plain, plain, packed, remapped]
      settings:
        fault_first: { lf: 1 }

functions:
  legal_SVSTATE(value): |
    state <- value & 0xffffffff_fffe0603
    if unsigned(state[7:13]) > unsigned(state[0:6]) then state[0:6] <- state[7:13]
    return state

  # No core can be started between svremap and the instruction that it serves.
  legal_REMAP_ADDR(value): return [0] * length(value)

  # The substeps mostly agree, and pack, unpack and REMAP are mostly off.
  sample_remapping_SVSTATE(dice): |
    state <- sample_SVSTATE(dice)
    state[28:29] <- dice[64:65] if dice[66:69] = 0 else state[30:31]
    if dice[70:71] = 0 then state[53:54] <- dice[72:73]
    if dice[74:75] = 0 then
        state[32:46] <- dice[80:94]
        state[62] <- dice[76:78] != 0
    return state

  # A small shape, of any of the schedules.
  sample_shape(dice): |
    shape <- shape_of(dice[0:31])
    shape.x, shape.y <- 1 + unsigned(dice[32:33]), 1 + unsigned(dice[34:35])
    shape.z <- 1 + unsigned(dice[36])
    if dice[37] then shape.offset <- 0
    if shape.mode = TREE_MODE then shape.x <- 2 + unsigned(dice[38:40])
    else if shape.mode != MATRIX_MODE then
        shape.x <- [4, 8, 8, 16][dice[38:39]]
        shape.y <- [1, 1, 3, 4, 4, 4, 5, 6][dice[40:42]]
        shape.perm <- 3 if dice[43] else 4 if shape.y = DCT_SUMS else 1
    else if shape.perm >= 6 then shape.skip <- 3
    return shape_bits(shape)

  aim_substeps(int part): SVSTATE.ssubstep, SVSTATE.dsubstep <- part, part

  aim_order(dice, kind): |
    if kind.order = "packed" then SVSTATE[53:54] <- 1 + unsigned(dice[0:7]) % 3
    if kind.order = "remapped" then
        SVSTATE[32:46] <- dice[0:14]
        SVSTATE.persists <- 1

  testable_shape_spr(): return testable_spr() or (spr >= 705 and spr <= 708)
  testable_bm(): return bm[0:1] != 0b11

  has_plain_lengths(): |
    if VL <= 1 then return 0b1
    return VL <= 8 and steps_stay_equal() and SVSTATE[28:31] = 0 and not substeps_differ() and
        not SVSTATE.vfirst

  # A branch has one step and no substep.
  testable_SVP64(): |
    if SVRMmode.lf and not has_plain_lengths() then return 0b0
    return profile.kind != "branch" or (srcstep = dststep and SVSTATE.substep = 0)
