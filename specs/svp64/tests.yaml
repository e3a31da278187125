# Fail-first and pred-result: the modes that test each result before they keep it.
format: 1

functions:
  is_tested(): |
    return SVRMmode.mode = "pred-result" or (SVRMmode.mode = "fail-first" and not is_memory())

  # An element passes when its bit differs from inv, as the prose says. The pred-result block and
  # the page on CR operations have them equal.
  passes(field): |
    if profile.kind = "cr" or (SVRMmode.mode = "pred-result" and not SVRMmode.RC1) then
        note("ruling:test-passes-unless-inv")
    return field[SVRMmode.CRbit] != SVRMmode.inv

  # With RC1 the CR field is written in place of the result. A CR operation has only its result.
  is_result_dropped(): return SVRMmode.RC1 and profile.kind != "cr"

  # A sub-vector has one CR field, so it is computed whole, and is kept or dropped whole.
  # Each part still sees what the one before it wrote, so those writes are made, and undone if need be.
  tested_parts(at): |
    checkpoint()
    tested <- nothing_tested()
    for part in range(SUBVL):
        done <- trial_part(at, part, tested)
        tested.parts[part] <- done
        tested.field <- done.field if part = 0 else merged_fields(tested.field, done.field)
        if part < SUBVL - 1 and not is_result_dropped() and has_own_element() then
            tested.overwritten <- write_for_now(at, part, done.values, tested.overwritten)
    return tested

  # No parts yet, and the flags to go back to.
  nothing_tested(): |
    tested <- {parts: [], xer: XER, overwritten: []}
    # An integer instruction must not read FPSCR, for a core may have no floating point.
    if has(instruction.writes, "FPSCR") or is_float_result() then tested.fpscr <- FPSCR
    return tested

  # A trap undoes the earlier parts before it is taken. Only the last part's flags wait for the test.
  trial_part(at, int part, tested): |
    done <- compute_part(at, part)
    if done.trap != "" then drop_tested(tested)
    if done.trap != "" or part < SUBVL - 1 then done <- committed(done)
    if profile.kind = "cr" then done.field <- described(results[0], done.values[0])
    return done

  # Writes a part's results, and adds what they replace to a list.
  write_for_now(at, int part, values, earlier): |
    overwritten <- earlier
    for position, value in enumerate(values):
        index <- result_index(results[position], at, part, length(value))
        overwritten[len(overwritten)] <- (position, index,
            read_element(results[position], index, length(value)))
    write_results(at, part, values)
    return overwritten

  keep_tested(at, tested): |
    for part, done in enumerate(tested.parts):
        commit_part(done)
        if not is_result_dropped() then write_results(at, part, done.values)

  drop_tested(tested): |
    for old in reversed(tested.overwritten):
        write_element(results[old[0]], old[1], old[2])
    if assigned(XER) then XER <- tested.xer
    if assigned(FPSCR) then FPSCR <- tested.fpscr

  record_tested(at, tested): |
    if is_result_dropped() or records_each_result() then write_record(at.result, 0, tested.field)

  # Of the element that fails, VLi keeps everything. Without it nothing is kept, not even the CR field.
  fail_first_element(at): |
    tested <- tested_parts(at)
    has_passed <- passes(tested.field)
    if has_passed or SVRMmode.VLI then
        keep_tested(at, tested)
        record_tested(at, tested)
    else
        drop_tested(tested)
    if has_passed then return ends_at_first_result()
    if SVRMmode.VLI or is_result_dropped() or is_recording() then
        note("ruling:failing-element-all-or-nothing")
    return cut_vector(dststep + SVRMmode.VLI)

  # An element that fails is treated as if it had been masked out.
  predicated_element(at): |
    tested <- tested_parts(at)
    if at.has_result then record_tested(at, tested)
    if at.has_result and passes(tested.field) then
        keep_tested(at, tested)
        return ends_at_first_result()
    drop_tested(tested)
    if at.has_result then note("failed", at.result)
    if records_containers() then record_after_failure(at)
    if not SVRMmode.dz or is_result_dropped() then return 0b0
    write_zeroed_parts(at)
    return ends_at_first_result()

  write_zeroed_parts(at): |
    for part in range(SUBVL):
        write_results(at, part, zeroed_part().values)

  # The usual loop, under a name of its own so that the page's pred-result block can take it over.
  predicate_result_loop(): |
    if is_packing() then packed_loop()
    else element_loop()

  # One page defines this mode and another forbids it. Later drafts dropped it.
  refuse_cr_pred_result(): |
    note("ruling:no-pred-result-on-cr")
    illegal("a CR operation has no pred-result mode")
