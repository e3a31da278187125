# Predication. A mask is 64 bits, and bit i from the low end enables element i.
format: 1

functions:
  integer_mask(code): |
    if code = 0 then return [1] * 64
    if code = 1 then return EXTZ(1, 64) << GPR[3]
    register <- GPR[[0, 3, 10, 30][code[0:1]]]
    return ¬register if code[2] else register

  # Element i looks at one bit of the i-th CR field from this one.
  first_mask_field(): return 32

  cr_mask(code): return cr_mask_of(code, VL)
  cr_mask_of(code, int count): |
    mask <- [0] * 64
    for i in range(count):
        mask[63-i] <- CR{first_mask_field() + i}[code[0:1]] ^ code[2]
    return mask

  mask_for(code): |
    if VL > 64 then illegal("VL is above 64")
    return cr_mask(code) if SVRMmode.MASKMODE else integer_mask(code)

  # The masks are read once, so a loop may overwrite its own mask register.
  # Under single predication either zeroing bit zeroes the destination.
  read_masks(): |
    result <- {bits: mask_for(SVRMmode.MASK), zeroes: SVRMmode.dz}
    if profile.twin then
        return {source: {bits: mask_for(SVRMmode.MASK_SRC), zeroes: SVRMmode.sz}, result: result}
    result.zeroes <- SVRMmode.dz | SVRMmode.sz
    return {source: result, result: result}

  # The steps always count up. In reverse gear they count from the last element.
  element_at(int step): return VL - 1 - step if SVRMmode.RG else step
  is_enabled(mask, int step): return mask.bits[63 - element_at(step)]
  is_skipped(mask, int step): return not mask.zeroes and not is_enabled(mask, step)

  # The first step from `step` on that is not skipped, or VL if there is none.
  next_step(mask, int step): |
    while step < VL and is_skipped(mask, step):
        step <- step + 1
    return step

  # The same going backwards, or -1.
  previous_step(mask, int step): |
    while step >= 0 and is_skipped(mask, step):
        step <- step - 1
    return step
