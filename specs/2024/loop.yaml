# The element loop. Each side now has a substep of its own, and may go through its sub-vectors in
# another order. Single predication is twin predication with the same mask on both sides.
format: 1

functions:
  element_loop(): |
    require_legal_modes()
    masks <- read_masks()
    if SVSTATE.vfirst then return vertical_first(masks)
    if substeps_differ() then reordered_loop(masks)
    else if steps_stay_equal() then single_loop(masks)
    else twin_loop(masks)
    reset_steps()

  reset_steps(): SVSTATE[14:31] <- 0

  steps_stay_equal(): |
    return SVRMmode.MASK = SVRMmode.MASK_SRC and SVRMmode.sz = SVRMmode.dz and srcstep = dststep

  substeps_differ(): |
    return SUBVL > 1 and (SVSTATE.pack or SVSTATE.unpack or SVSTATE.ssubstep != SVSTATE.dsubstep)

  require_legal_sub_vector(): |
    if SVSTATE.ssubstep >= SUBVL or SVSTATE.dsubstep >= SUBVL then
        illegal("a substep lies past the end of the sub-vector")

  # One sub-vector, where the two sides take its parts together. Says whether the loop ends with it.
  run_element(masks, int source, int result): |
    for part in range(SVSTATE.ssubstep, SUBVL):
        if run_part(masks, {step: source, part: part}, {step: result, part: part}) then return 0b1
    SVSTATE.substep <- 0
    return 0b0

  # Pack makes the source's step run faster than its substep, and unpack the result's.
  reordered_loop(masks): |
    source <- unmasked_from(masks.source, source_position(), SVSTATE.pack)
    result <- unmasked_from(masks.result, result_position(), SVSTATE.unpack)
    while source.step < VL and result.step < VL:
        if run_part(masks, source, result) then return
        source <- position_after(masks.source, source, SVSTATE.pack)
        result <- position_after(masks.result, result, SVSTATE.unpack)

  # One part of one sub-vector, and the counters stay where they are: only svstep moves them.
  vertical_first(masks): |
    if srcstep >= VL or dststep >= VL then return
    if is_skipped_now(masks) then note("masked", element_at(dststep))
    else run_part(masks, source_position(), result_position())

  is_skipped_now(masks): |
    return is_skipped(masks.source, srcstep) or is_skipped(masks.result, dststep)

  # A position is a step and a part of its sub-vector. Past the last one, the step is VL or more.
  source_position(): |
    return {step: srcstep, part: SVSTATE.ssubstep}
  result_position(): |
    return {step: dststep, part: SVSTATE.dsubstep}

  move_to(source, result): |
    srcstep <- source.step
    dststep <- result.step
    SVSTATE.ssubstep <- source.part
    SVSTATE.dsubstep <- result.part

  position_after(mask, position, steps_first): |
    if steps_first then next <- {step: position.step + 1, part: position.part}
    else if position.part < SUBVL - 1 then next <- {step: position.step, part: position.part + 1}
    else next <- {step: position.step + 1, part: 0}
    return unmasked_from(mask, next, steps_first)

  # The first position from this one on that is not skipped.
  unmasked_from(mask, position, steps_first): |
    step <- next_step(mask, position.step)
    if steps_first and step >= VL and position.part < SUBVL - 1 then
        return {step: next_step(mask, 0), part: position.part + 1}
    return {step: step, part: position.part if steps_first or step = position.step else 0}

  # One operation. Says whether the loop ends with it.
  run_part(masks, source, result): |
    move_to(source, result)
    at <- parts_named(masks, source, result)
    if result.part = 0 or SVSTATE.vfirst then
        note("element" if at.has_result else "zeroed", at.result)
    checkpoint()
    if SVRMmode.mode = "fail-first" then return stops_at(at)
    done <- compute_part(at, at.source_part)
    if ends_at_fault(done, at) then return cut_vector(result.step)
    keep_part(at, at.result_part, post_incremented(at, done) if SVRMmode.pi else done)
    return result.part = SUBVL - 1 and ends_at_first_result()

  # Post-increment makes a store's destination a vector, though all its registers be scalars.
  ends_at_first_result(): |
    if is_store() and SVRMmode.pi then return 0b0
    return not is_vector_result() and SVRMmode.mode != "reduce"

  parts_named(masks, source, result): |
    at <- elements_named(masks, source.step, result.step)
    at.source_part <- source.part
    at.result_part <- result.part
    return at
