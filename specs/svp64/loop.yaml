# The element loop: which elements run, in what order, and when the loop ends.
# Before each `checkpoint` the steps in SVSTATE name the element, so an interrupt there loses nothing.
format: 1

functions:
  element_loop(): |
    require_legal_modes()
    note_operand_departures()
    masks <- read_masks()
    if SVSTATE.vfirst then vertical_first(masks)
    else horizontal_first(masks)

  # Every element that remains, after which the steps are ready for the next instruction.
  horizontal_first(masks): |
    if steps_stay_equal() then single_loop(masks)
    else twin_loop(masks)
    reset_steps()

  reset_steps(): |
    srcstep <- 0
    dststep <- 0

  # An instruction with no sub-vectors leaves substep unwritten.
  reset_substep(): if SVSTATE.substep != 0 then SVSTATE.substep <- 0

  # Whether a Horizontal-First instruction is beginning, and not being resumed.
  is_at_start(): return not SVSTATE.vfirst and srcstep = 0 and dststep = 0 and SVSTATE.substep = 0

  steps_stay_equal(): |
    if not profile.twin then return 0b1
    return SVRMmode.MASK = SVRMmode.MASK_SRC and SVRMmode.sz = SVRMmode.dz and srcstep = dststep

  # With one mask, the source and the result pass over the same elements.
  single_loop(masks): |
    for step in range(dststep, VL):
        if is_skipped(masks.result, step) then note("masked", element_at(step))
        else if run_element(masks, step, step) then return

  # Each side passes over its own masked-out elements, unless it zeroes them.
  twin_loop(masks): |
    source <- next_step(masks.source, srcstep)
    result <- next_step(masks.result, dststep)
    while source < VL and result < VL:
        if run_element(masks, source, result) then return
        source <- next_step(masks.source, source + 1)
        result <- next_step(masks.result, result + 1)

  # One element, and the steps stay where they are: only svstep moves them.
  vertical_first(masks): |
    if srcstep >= VL or dststep >= VL then return
    if is_skipped(masks.source, srcstep) or is_skipped(masks.result, dststep) then
        note("masked", element_at(dststep))
    else run_element(masks, srcstep, dststep)

  # Runs one element, or one sub-vector, and says whether the loop ends with it.
  run_element(masks, int source, int result): |
    srcstep <- source
    dststep <- result
    at <- elements_named(masks, source, result)
    note("element" if at.has_result else "zeroed", at.result)
    if SVRMmode.mode = "pred-result" then return predicated_element(at)
    if SVRMmode.mode = "fail-first" and not is_memory() then return fail_first_element(at)
    if SVRMmode.SVM then return folded_element(at)
    return plain_element(at, result)

  # In the other modes each part is kept once computed, so an interrupt may come between two.
  plain_element(at, int step): |
    for part in range(SVSTATE.substep, SUBVL):
        if SUBVL > 1 then SVSTATE.substep <- part
        checkpoint()
        done <- compute_part(at, part)
        if ends_at_fault(done, at) then return cut_vector(step)
        keep_part(at, part, done)
    reset_substep()
    return ends_at_first_result()

  # What other functions take as `at`: the element on each side, and whether its mask enables it.
  elements_named(masks, int source, int result): |
    return {
        source: element_at(source), has_source: is_enabled(masks.source, source),
        result: element_at(result), has_result: is_enabled(masks.result, result),
        masks: masks,
    }

  # A scalar destination is full after one result, unless results are reduced or packed into it.
  ends_at_first_result(): |
    return not is_vector_result() and SVRMmode.mode != "reduce" and has_own_element()

  # Shortens VL, which ends the loop.
  cut_vector(int length): |
    note("cut", length)
    VL <- length
    reset_substep()
    return 0b1
