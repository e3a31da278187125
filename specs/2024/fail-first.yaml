# Data-dependent fail-first. It tests each result, or the data of each load or store, and cuts VL at
# the first that meets the condition. A scalar result does not end it.
format: 1

functions:
  is_tested(): return SVRMmode.mode = "fail-first"

  # The condition is the one on which to stop. In 2022 it was the one on which to go on.
  # A CR bit is its own test, and /ff=RC1 stops where it is zero.
  is_stopping(field): |
    note("ruling:ff-sense")
    if is_cr_result() and is_bit_result() then return field[0] = SVRMmode.inv
    return field[SVRMmode.CRbit] != SVRMmode.inv

  # The element that stops the loop writes its CR field always, and all the rest only with VLi.
  stops_at(at): |
    # An integer instruction must not read FPSCR, for a core may have no floating point.
    status <- FPSCR if is_float_result() and not is_memory() else 0
    done <- compute_part(at, at.source_part)
    if done.trap != "" then commit_part(done)
    field <- stored_field(at) if is_store() and not is_recording() else done.field
    stops <- is_stopping(field)
    if SVRMmode.VLI or is_cr_result() or not stops then keep_tested_part(at, done)
    else if is_float_result() and not is_memory() then FPSCR <- status
    if is_recording() or (SVRMmode.RC1 and not is_cr_result()) then
        write_record(at.result, at.result_part, field)
    return stops and cut_vector(srcstep + SVRMmode.VLI)

  # RC1 asks for the CR field as well as the result. In 2022 it was in place of the result.
  keep_tested_part(at, done): |
    if SVRMmode.RC1 and not is_cr_result() then note("ruling:rc1-stores")
    commit_part(done)
    write_results(at, at.result_part, done.values)

  stored_field(at): |
    data <- stored_value(sources[0], at, at.source_part)
    return described(sources[0], data if sources[0].file = "FPR" else EXTZ(data, stored_width()))

  stored_width(): return access_width() if instruction.access_size != 0 else 64
