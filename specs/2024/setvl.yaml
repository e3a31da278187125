# Setting the vector length, and stepping. The two are now separate instructions.
format: 1

functions:
  # With an RA that is the length wanted. Without one it is CTR, or the immediate if there is no RT.
  wanted_length(): |
    if _RA != 0 then return unsigned(RA)
    return unsigned(CTR) if _RT != 0 else immediate_length()

  # There are seven bits for it, so 128 comes to 0.
  immediate_length(): return (SVi + 1) % 128

  # Two bits of SVi turn svstep into a way to set pack and unpack.
  sets_packing(): return SVi[3:4] = 0b11

  # What svstep reads, and then its move. The name is the one that upstream's page calls.
  # vf=0 advances, as in the simulator. The wiki has it the other way round.
  SVSTATE_NEXT(int question, stays): |
    note("ruling:svstep-sense")
    answer <- loop_answer(question)
    has_ended <- not stays and advance_one_step()
    if Rc then CR0 <- ¬answer.ends || has_ended
    return EXTZ(answer.index, 7)

  # A number, and the three end flags, which only a shape's schedule can clear.
  loop_answer(int question): |
    if question >= 1 and question <= 4 then
        return scheduled(shape_of(SVSHAPE(question - 1)), srcstep)
    if question > 8 then note("undefined")
    switch (question)
        case (5): return {index: srcstep, ends: 0b111}
        case (6): return {index: dststep, ends: 0b111}
        case (7): return {index: SVSTATE.ssubstep, ends: 0b111}
        case (8): return {index: SVSTATE.dsubstep, ends: 0b111}
    return {index: 0, ends: 0b111}

  # Without a prefix there are no sub-vectors and no masks.
  advance_one_step(): |
    source <- {step: srcstep + 1, part: SVSTATE.ssubstep}
    return advance_to(source, {step: dststep + 1, part: SVSTATE.dsubstep})

  # If either side has finished, the counters start again and Vertical-First mode ends. Says whether that happened.
  advance_to(source, result): |
    if source.step < VL and result.step < VL then
        move_to(source, result)
        return 0b0
    reset_steps()
    SVSTATE.vfirst <- 0
    return 0b1

  # An sv.svstep that only reads is an ordinary loop, outside Vertical-First mode. Any other runs once.
  is_single_svstep(): |
    return instruction.name = "svstep" and (SVSTATE.vfirst or ¬vf or sets_packing())

  # The scalar instruction gives the value. The move follows the prefix's sub-vectors and masks.
  prefixed_svstep(): |
    require_legal_modes()
    if VL = 0 then return
    masks <- read_masks()
    checkpoint()
    outcome <- element([0], 64, [0], {vf: 1})
    if outcome.trap != "" then trap(outcome.trap, outcome.reason)
    if srcstep < VL and dststep < VL and not is_skipped_now(masks) then
        write_step_value(masks, outcome.results[0])
    commit(outcome)
    if vf or sets_packing() then return
    source <- position_after(masks.source, source_position(), SVSTATE.pack)
    has_ended <- advance_to(source, position_after(masks.result, result_position(), SVSTATE.unpack))
    if Rc then CR0.SO <- has_ended

  # A scalar RT takes the value for every part of a sub-vector.
  write_step_value(masks, value): |
    at <- parts_named(masks, source_position(), result_position())
    note("element" if at.has_result else "zeroed", at.result)
    kept <- EXTZ(value if at.has_result else 0, result_width())
    if results[0].isvec then write_results(at, at.result_part, [kept])
    else GPR[results[0]] <- EXTZ(kept, 64)

instructions:
  setvl:
    pseudocode: |
      limit <- immediate_length() if ms else MAXVL
      wanted <- wanted_length() if vs else VL
      granted <- min(wanted, limit)
      if Rc then CR0 <- sign_field(EXTZ(granted, 64))[0:2] || (granted < wanted)
      MAXVL <- limit
      VL <- granted
      if _RT != 0 then RT <- granted
      if ms then
          SVSTATE.vfirst <- vf
          SVSTATE.persists <- 0
    examples:
      - asm: ["setvl. 3,4,8,0,1,1"]
        initial: { r4: 100 }
        final: { r3: 8, vl: 8, maxvl: 8, cr0: 0b0101 }
      - {
          asm: ["setvl 3,0,8,1,1,1"],
          initial: { ctr: 5 },
          final: { r3: 5, vl: 5, maxvl: 8, vfirst: 1 },
        }

  svstep:
    title: Read and Advance the Loop's Steps
    # msb0-ignore unused-operand: it has a field and a slot, but no use yet
    syntax: svstep[.] RT,RA,SVi,vf
    encoding: { form: SVL, PO: 22, XO: 0b10011 }
    operands: { SVi: { offset: 1, prefixed_offset: 0 } }
    effects: [CR0]
    pseudocode: |
      if sets_packing() then
          SVSTATE.pack <- SVi[5]
          SVSTATE.unpack <- SVi[6]
          RT <- EXTZ(SVi[5:6])
      else RT <- EXTZ(SVSTATE_NEXT(SVi, vf))
    examples:
      - asm: ["svstep. 3,0,6,0"]
        initial: { maxvl: 2, vl: 2, vfirst: 1, srcstep: 1, dststep: 1 }
        final: { r3: 1, vfirst: 0, srcstep: 0, dststep: 0, cr0: 1 }
      - { asm: ["sv.svstep *r8,0,5,1"], initial: { maxvl: 3, vl: 3 }, final: { r9: 1, r10: 2 } }

aliases:
  setvli[.] SVi: setvl[.] 0, 0, SVi, 0, 1, 0
