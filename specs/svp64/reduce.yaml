# The two reductions that have schedules of their own. Plain /mr is the usual loop, which a scalar
# destination does not end.
format: 1

functions:
  # The parts of the first source, folded from the left into one element. It is one operation, for
  # the running value has no register in which to outlast an interrupt.
  folded_element(at): |
    checkpoint()
    outcome <- folded_outcome(at)
    done <- zeroed_part() if is_zeroed(at) else finished_part(outcome)
    commit_part(done)
    write_folded(results[0], at.result, done.values[0])
    if is_recording() then write_record(at.result, 0, done.field)
    return 0b0

  # The outcome of the last operation. Each earlier one is committed, and gives the next its first source.
  folded_outcome(at): |
    running <- source_value(sources[0], at, 0)
    for part in range(1, SUBVL):
        outcome <- issue([running, folded_source(at, part)], [0])
        if part = SUBVL - 1 then leave
        commit_part(pending_part(outcome))
        running <- outcome.results[0]
        if sources[0].means = "bit" then running <- [running[results[0] % 4]] * 4
    return outcome

  # The second operand may name another bit than the first, whose parts it stands for.
  folded_source(at, int part): |
    value <- source_value(sources[0], at, part)
    return [value[sources[0] % 4]] * 4 if sources[0].means = "bit" else value

  write_folded(operand, int step, value): |
    if operand.isvec then write_element(operand, step, value)
    else write_element(operand, 0, value if operand.file = "CRF" else EXTZ(value, 64))

  # The pairs of a tree over the enabled elements. Nothing is moved and the mask is not changed:
  # where only the right side is live, the tree goes on with its index. The appendix's two
  # algorithms are left aside, for one moves values and the other reads past its list.
  reduction_pairs(mask): |
    live <- range(VL)
    pairs <- []
    half <- 1
    while half < VL:
        for i in range(0, VL - half, 2 * half):
            left, right <- live[i], live[i+half]
            if not is_enabled(mask, right) then continue
            if is_enabled(mask, left) then pairs[len(pairs)] <- (left, right)
            else live[i] <- right
        half <- 2 * half
    return pairs

  # The steps count the operations done. The result ends in the first enabled element.
  parallel_reduce(): |
    if VL > 1 then note("ruling:parallel-reduce-schedule")
    require_legal_modes()
    # The tree has one mask, the destination's. No page says what a source mask of its own would do.
    if profile.twin and SVRMmode.MASK_SRC != SVRMmode.MASK then note("undefined")
    masks <- read_masks()
    first <- dststep
    for step, pair in enumerate(reduction_pairs(masks.result)):
        if step < first then continue
        srcstep <- step
        dststep <- step
        checkpoint()
        reduce_pair(masks, pair[0], pair[1])
        if SVSTATE.vfirst then return
    if not SVSTATE.vfirst then reset_steps()

  # The first source comes from the left element, and any others from the right.
  reduce_pair(masks, int left, int right): |
    note("element", left)
    at <- {source: left, has_source: 0b1, result: left, has_result: 0b1, masks: masks}
    values <- []
    for position, operand in enumerate(sources):
        values[position] <- source_value(operand, at, 0)
        at.source <- right
    keep_part(at, 0, finished_part(issue(values, previous_results(at, 0))))
