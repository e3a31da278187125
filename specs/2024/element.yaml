# Where one operation finds its sources and puts its results.
format: 1

operands:
  # An instruction with an RC puts its second result there, so that a loop can carry it along.
  RS: { width: 5, file: GPR, implicit: RT + 1, implicit_in: RC }

functions:
  # Narrow sources are zero-extended. Saturation and the compares keep their signs, as in 2022.
  extends_sign(): |
    if SVRMmode.mode = "saturate" then return SVRMmode.N
    return profile.kind = "cr" and has_trait("signed")

  # A CR result has no width of its own, so there the first width serves the sources too.
  source_width_code(): |
    return SVRMmode.ew if profile.kind = "cr" and SVRMmode.sw = 0 else SVRMmode.sw
  source_width(): return 64 >> source_width_code()

  result_width(): return 64 if profile.kind = "cr" and is_cr_result() else 64 >> SVRMmode.ew
  is_cr_result(): return len(results) > 0 and results[0].file = "CRF"

  sets_own_record(): |
    return has(instruction.uses, "CR0") or has(instruction.effects, "CR0_with_lost_bits")

  element_place(operand, int step, int part): |
    if is_remapped(operand) then return remapped_step(operand, step) * SUBVL + part
    if not has_trait("frb-plus-maxvl") or operand.name != "FRB" then return step * SUBVL + part
    note("ruling:frb-plus-maxvl")
    return (MAXVL + step) * SUBVL + part

  # The part is the result side's own, whichever one the sources came from.
  result_index(operand, at, int source_part, int width): |
    if is_address(operand) then
        return element_index(operand, memory_step(at), memory_part(at)) if operand.isvec else 0
    index <- element_index(operand, at.result, at.result_part)
    # A remapped second result is counted from the first result's register.
    if goes_to_rc(operand) or (operand.isvec and is_remapped(operand)) then return index
    return index + implicit_offset(operand, width)

  goes_to_rc(operand): return operand.implicit and has(instruction.fields, "RC")

  write_results(at, int part, values): |
    for position, value in enumerate(values):
        target <- source_named("RC") if goes_to_rc(results[position]) else results[position]
        write_element(target, result_index(target, at, part, length(value)), value)

  source_named(name): |
    for source in sources:
        if source.name = name then return source
    illegal("the instruction has no such source")
