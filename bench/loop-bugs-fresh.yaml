# Bugs in the SVP64 (2022) loop, model-written without sight of the vector generator or its vectors.
# Do not tune the generator on these.
# Each replaces `was` with `now` inside one function of specs/svp64/*.yaml.
- {
    bug: the mask is read again for each element,
    set: sv.add,
    in: single_loop,
    was: "is_skipped(masks.result, step)",
    now: "is_skipped(read_masks().result, step)",
  }
- {
    bug: a narrow scalar result keeps the bits above it,
    set: sv.add,
    in: write_element,
    was: "if not operand.isvec and",
    now: "if SUBVL > 1 and not operand.isvec and",
  }
- {
    bug: a sub-vector's fields are ORed even if OE=1,
    set: sv.add,
    in: merged_fields,
    was: "earlier & field if",
    now: "earlier | field if",
  }
- {
    bug: the record of a halfword takes its sign from bit 31,
    set: sv.add,
    in: described,
    was: "if length(value) = 64 and not mode_is_64bit",
    now: "if length(value) = 16 or (length(value) = 64 and not mode_is_64bit)",
  }
- {
    bug: the reduction tree loses a right side whose left is masked out,
    set: sv.add,
    in: reduction_pairs,
    was: "else live[i] <- right",
    now: "else live[i] <- left",
  }
- {
    bug: a sub-vector that fails first keeps its earlier parts,
    set: sv.add,
    in: fail_first_element,
    was: "drop_tested(tested)",
    now: "drop_tested(nothing_tested())",
  }
- {
    bug: a zeroed element leaves its CR field as it was,
    set: sv.add,
    in: keep_part,
    was: "if records_each_result() then",
    now: "if records_each_result() and at.has_result then",
  }

- {
    bug: a negative element stride is taken as unsigned,
    set: sv.ld,
    in: base_address,
    was: "(count - 1) * displacement()",
    now: "count * unsigned(EXTZ(displacement(), 16)) - displacement()",
  }
- {
    bug: the destination's width sets the unit stride,
    set: sv.ld,
    in: base_address,
    was: "count * instruction.access_size",
    now: "count * min(instruction.access_size, result_width() / 8)",
  }
- {
    bug: a fault cuts VL to the source step,
    set: sv.ld,
    in: plain_element,
    was: "cut_vector(step)",
    now: "cut_vector(at.source)",
  }
- {
    bug: a fault inside a sub-vector cuts VL and leaves substep set,
    set: sv.ld,
    in: cut_vector,
    was: "reset_substep()",
    now: "if not is_memory() then reset_substep()",
  }
- {
    bug: a resumed twin loop takes both steps from dststep,
    set: sv.ld,
    in: twin_loop,
    was: "next_step(masks.source, srcstep)",
    now: "next_step(masks.source, dststep)",
  }

- {
    bug: a scalar BI does not end the loop,
    set: sv.bc,
    in: horizontal_branch,
    was: " or not BI.isvec then leave",
    now: " then leave",
  }
- {
    bug: only the low word of CTR is tested for zero,
    set: sv.bc,
    in: test_branch_element,
    was: "counter_is_zero(counter) = BO[3]",
    now: "(EXTZ(counter, 32) = 0) = BO[3]",
  }
- {
    bug: ALL falls through when every element is masked out,
    set: sv.bc,
    in: horizontal_branch,
    was: "taken <- SVRMmode.ALL",
    now: "taken <- SVRMmode.ALL and VL = 0",
  }
- {
    bug: a Vertical-First branch tests the element at dststep,
    set: sv.bc,
    in: vertical_branch,
    was: "test_branch_element(mask, srcstep)",
    now: "test_branch_element(mask, dststep)",
  }
- {
    bug: VLSET looks at the condition and not at CTR,
    set: sv.bc,
    in: test_branch_element,
    was: "taken = SVRMmode.VSb",
    now: "holds = SVRMmode.VSb",
  }

- {
    bug: an element takes four packed results at most,
    set: sv.crrweird,
    in: results_per_container,
    was: "min(1 << SVRMmode.sw, room)",
    now: "min(1 << min(SVRMmode.sw, 2), room)",
  }
- {
    bug: a container is cleared only by a result in its first slot,
    set: sv.crrweird,
    in: container_before,
    was: "not opens_container(masks, position, part)",
    now: "position % results_per_container() != 0",
  }
- {
    bug: a container's record is numbered by the step,
    set: sv.crrweird,
    in: record_container,
    was: "write_record(index, 0,",
    now: "write_record(element_at(dststep), 0,",
  }
