# What the playground cannot see by watching a loop. No instruction calls these.
format: 1

functions:
  # A loop may pass over a masked-out element without a note.
  is_lane_masked(int lane): return predicate_masked_out(lane)

  # The bit that a branch tests in place of a masked-out one, if it tests any.
  masked_branch_bit(): if SVRMmode.sz then return SVRMmode.SNZ

  # Whether a branch goes this way only if all of its elements agree.
  is_unanimous(is_taken): return is_taken = SVRMmode.ALL and not SVSTATE.vfirst

  # Whether an instruction runs only the current element, and the program itself goes on to the next.
  is_single_step(): return SVSTATE.vfirst
