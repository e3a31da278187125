# What becomes of an element's outcome. It is first finished into a part: its `values` at the
# destination's width, the CR `field` that describes them, and any `trap`. A mode may test the part.
# If it is kept, its flags and stores are committed, and its values and its field are written.
format: 1

functions:
  finished_part(outcome): |
    done <- pending_part(outcome)
    if done.trap != "" then return done
    if sets_own_record() and is_recording() then return self_recorded_part(done)
    return with_results(committed(done) if reports_through_state() else done)

  pending_part(outcome): |
    return {outcome: outcome, values: [], field: 0b0000, trap: outcome.trap, is_committed: 0b0}

  # Whether some of the answer is left in FPSCR or CR0, which can be read only after a commit.
  reports_through_state(): |
    return has(instruction.effects, "CR1") or is_float_result() or sets_own_record()

  is_float_result(): return len(results) > 0 and results[0].file = "FPR"

  # Whether the body sets CR0 itself, in place of having its result compared with zero.
  sets_own_record(): return has(instruction.uses, "CR0") and has_own_element()

  # What the body puts in CR0 belongs in the element's own field, so CR0 is put back.
  self_recorded_part(done): |
    cr0 <- CR0
    finished <- with_results(committed(done))
    CR0 <- cr0
    return finished

  # Under saturation the field's SO bit says whether a result was clamped.
  with_results(pending): |
    done <- pending
    done.values, is_clamped <- narrowed_results(done.outcome.results)
    done.field <- result_field(done.values)
    if SVRMmode.mode = "saturate" then done.field[3] <- is_clamped
    if is_clamped then note("saturated", element_at(dststep))
    return done

  result_field(values): |
    if sets_own_record() and is_recording() then return CR0
    if has(instruction.effects, "CR1") and is_recording() then return FPSCR[32:35]
    if len(results) > 0 and (is_recording() or is_tested()) then
        return described(results[0], values[0])
    return 0b0000

  # LT, GT and EQ of a result at its own width. A CR result is its own description.
  described(operand, value): |
    if operand.file = "FPR" then return float_order(value, [0] * length(value))
    if operand.file = "CRF" then return [value[operand%4]] * 4 if operand.means = "bit" else value
    if is_packing() then return packed_field(value)
    return sign_field(EXTZ(value, 32) if length(value) = 64 and not mode_is_64bit else value)

  keep_part(at, int part, done): |
    commit_part(done)
    write_results(at, part, done.values)
    if records_each_result() then write_record(at.result, part, done.field)

  # Takes the trap, or makes the flags and stores take effect, unless they already have.
  commit_part(done): |
    if done.trap != "" then trap(done.trap, done.outcome.reason)
    if done.is_committed then return
    commit_element(done.outcome)

  committed(done): |
    commit_part(done)
    kept <- done
    kept.is_committed <- 0b1
    return kept

  # The loop keeps its place in SVSTATE, and no page says how it would go on if an element changed that.
  commit_element(outcome): |
    so, state <- SO, SVSTATE
    commit(outcome)
    if assigned(SO) then SO <- so
    if SVSTATE = state then return
    SVSTATE <- state
    illegal("an element cannot change SVSTATE")

  write_results(at, int part, values): |
    if is_packing() then return pack_result(at, part, values[0])
    for position, value in enumerate(values):
        write_element(
            results[position], result_index(results[position], at, part, length(value)), value
        )

  # An updated base goes back where it came from, and a scalar one serves every part of a sub-vector.
  result_index(operand, at, int part, int width): |
    if is_address(operand) then
        return element_index(operand, memory_step(at), part) if operand.isvec else 0
    return element_index(operand, at.result, part) + implicit_offset(operand, width)

  # A result that no field names lies MAXVL elements after the first, or in the next register.
  implicit_offset(operand, int width): |
    if not operand.implicit then return 0
    return MAXVL * SUBVL if operand.isvec else round_up_to_register(SUBVL, width)

  # The number of elements in the fewest whole registers that hold `count` of them.
  round_up_to_register(int count, int width): |
    registers <- (count * width + 63) / 64
    return registers * 64 / width
