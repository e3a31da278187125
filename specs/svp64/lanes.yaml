# What the playground should know to draw a vector instruction. No instruction calls these.
format: 1

functions:
  is_lane_masked(int lane): return not mask_for(SVRMmode.MASK)[63-lane]

  # The bits that an operand has in one lane: a file, a register, and a first and last bit for each
  # part. `is_running` says that the steps in SVSTATE are this lane's.
  lane_places(operand, is_result, int lane, is_running): |
    step <- lane
    if SVRMmode.mode = "parallel" then
        # The other sources come from a lane that the tree picks.
        if not is_result and operand.name != sources[0].name then return []
    else if is_running and is_on_source_side(operand, is_result) then step <- element_at(srcstep)
    if is_result and SVRMmode.SVM then
        return [part_place(operand, is_result, step if operand.isvec else 0)]
    places <- []
    for part in range(SUBVL):
        if is_result and is_packing() then
            places[part] <- packed_place(operand, step * SUBVL + part)
        else places[part] <- part_place(operand, is_result, element_index(operand, step, part))
    return places

  is_on_source_side(operand, is_result): |
    return not is_store() if is_address(operand) else not is_result

  part_place(operand, is_result, int index): |
    if operand.file = "CRF" then
        if operand.means = "bit" then
            return operand.file, cr_number(operand, index), operand % 4, operand % 4
        return operand.file, cr_number(operand, index), 0, 3
    width <- result_width() if is_result else source_width()
    if (is_address(operand) and operand.name = "RA") or
            (is_unpacking() and not operand.isvec and not is_result) then
        width <- 64
    number, first <- lane_of(operand, index + implicit_offset(operand, width), width)
    return operand.file, number, first, first + width - 1

  packed_place(operand, int position): |
    number, first <- lane_of(operand, container_of(position), container_width())
    last <- first + container_width() - 1 - position % results_per_container() * packed_width()
    return operand.file, number, last - packed_width() + 1, last
