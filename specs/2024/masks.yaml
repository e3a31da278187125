# Predication. VL may now be as much as 127, but a mask still has 64 bits.
format: 1

functions:
  # The simulator keeps masks and records within the eight fields of the scalar CR.
  first_mask_field(): |
    note("ruling:cr-base")
    return 4

  record_number(int step): |
    if not is_vector_result() then return 1 if has(instruction.effects, "CR1") else 0
    note("ruling:cr-base")
    return step

  # Masks and results now share so few fields that programs write over the mask as they go.
  # That is undefined only in a field whose element is still to come.
  unless_mask(int number, value): |
    element <- number - first_mask_field() if SVRMmode.MASKMODE else -1
    if element < 0 or element >= VL then return value
    return undefined(value) if element_at(element) > min(srcstep, dststep) else value

  mask_for(code): return mask_over(code, VL)

  mask_over(code, int count): |
    if count > 64 and is_masking(code) then illegal("a mask has no bits for elements past 63")
    return cr_mask_of(code, count) if SVRMmode.MASKMODE else integer_mask(code)

  is_masking(code): return SVRMmode.MASKMODE or code != 0

  # Only a mask of all ones is asked about an element past 63.
  is_enabled(mask, int step): return mask.bits[63 - element_at(step) % 64]
  predicate_masked_out(int i): return not step_mask(SVRMmode.MASK)[63-i%64]

  # Each side zeroes or skips by its own bit, so /sz or /dz alone parts the steps.
  read_masks(): |
    return {
        source: {bits: step_mask(SVRMmode.MASK_SRC), zeroes: SVRMmode.sz},
        result: {bits: step_mask(SVRMmode.MASK), zeroes: SVRMmode.dz},
    }

  # A mask is tested at the step, and not at the index that REMAP makes of it. Only a parallel
  # reduction's mask picks elements, for its steps are the nodes of a tree.
  step_mask(code): |
    tree <- masked_tree_slot() if is_masking(code) else NO_SLOT
    return mask_for(code) if tree = NO_SLOT else live_nodes(shape_in(tree), code)
