# Faults that a core's vector loop might have, model-written, for `node bench/vectors-loop.js`.
# Each replaces some text `in` one function of the bundled specs, and names the `set` that must catch it.
# To save time, only the vectors whose lines match `where` are tried.

# The five that an earlier generator missed.
- {
    bug: a mask repeats after 32 elements,
    set: sv.add,
    in: is_enabled,
    was: "63 - element_at(step)",
    now: "63 - element_at(step) % 32",
    where: '"vl":"0x[2-4]\w"',
  }
- {
    bug: the signed minimum is wrong at 32 bits,
    set: sv.add,
    in: clamped,
    was: "kept <- max(least,",
    now: "kept <- max(least + 1 if SVRMmode.N and width = 32 else least,",
    where: "ew=32.*sats",
  }
- {
    bug: vec3 loads stride as 4,
    set: sv.ld,
    in: base_address,
    was: "count * instruction.access_size",
    now: "(step * 4 + part if SUBVL = 3 else count) * instruction.access_size",
    where: "vec3",
  }
- {
    bug: VLSET counts skipped elements,
    set: sv.bc,
    in: tested_length,
    was: "return length",
    now: "return step",
    where: "/vs",
  }
- {
    bug: a fault at element 0 is swallowed,
    set: sv.ld,
    in: ends_at_fault,
    was: "if not is_fault_first() or",
    now: "if is_fault_first() and done.trap = \"storage\" then return 0b1\nif not is_fault_first() or",
    where: "faults",
  }

- {
    bug: VL of 64 is taken for 0,
    set: sv.add,
    in: single_loop,
    was: "range(dststep, VL)",
    now: "range(dststep, VL % 64)",
    where: '"vl":"0x40"',
  }
- {
    bug: a resumed loop starts again,
    set: sv.add,
    in: single_loop,
    was: "range(dststep, VL)",
    now: "range(0, VL)",
    where: "dststep",
  }
- {
    bug: a resumed sub-vector starts again,
    set: sv.add,
    in: plain_element,
    was: "range(SVSTATE.substep, SUBVL)",
    now: "range(0, SUBVL)",
    where: "substep",
  }
- {
    bug: an interrupt does not see srcstep move,
    set: sv.add,
    in: run_element,
    was: "srcstep <- source",
    now: "if profile.twin then srcstep <- source",
    where: "elements",
  }
- {
    bug: 1<<r3 takes five bits of r3,
    set: sv.add,
    in: integer_mask,
    was: "<< GPR[3]",
    now: "<< (GPR[3] & 31)",
    where: "<<r3",
  }
- {
    bug: an inverted mask is inverted only in its low word,
    set: sv.add,
    in: integer_mask,
    was: "¬register if",
    now: "register ^ 0x00000000_ffffffff if",
    where: 'm=~.*"vl":"0x[2-4]\w"',
  }
- {
    bug: a CR mask wraps after 32 fields,
    set: sv.add,
    in: cr_mask_of,
    was: "first_mask_field() + i}",
    now: "first_mask_field() + i % 32}",
    where: 'm=[a-z]{2}.*"vl":"0x[2-4]\w"',
  }
- {
    bug: reverse gear does not reverse the mask,
    set: sv.add,
    in: is_enabled,
    was: "element_at(step)",
    now: "step",
    where: "/rg",
  }
- {
    bug: the unsigned maximum is wrong at 16 bits,
    set: sv.add,
    in: clamped,
    was: "(1 << width) - 1",
    now: "(1 << width) - (2 if width = 16 and not SVRMmode.N else 1)",
    where: "ew=16.*satu",
  }
- {
    bug: bytes are not sign-extended,
    set: sv.add,
    in: widened,
    was: "if extends_sign() else",
    now: "if extends_sign() and length(value) > 8 else",
    where: "sw=8.*sats",
  }
- {
    bug: saturation does not set SO in the record,
    set: sv.add,
    in: with_results,
    was: "done.field[3] <- is_clamped",
    now: "done.field[3] <- 0",
    where: "/sat",
  }
- {
    bug: records wrap after 32 elements,
    set: sv.add,
    in: record_number,
    was: "8 + step",
    now: "8 + step % 32",
    where: 'addo?\..*"vl":"0x[2-4]\w"',
  }
- {
    bug: a vec3 of halfwords is padded to four,
    set: sv.add,
    in: element_place,
    was: "step * SUBVL",
    now: "step * (4 if SUBVL = 3 and operand.elwidth = 2 else SUBVL)",
    where: "=16.*vec3",
  }
- {
    bug: VLi leaves out the failing element,
    set: sv.add,
    in: fail_first_element,
    was: "dststep + SVRMmode.VLI",
    now: "dststep",
    where: "vli",
  }
- {
    bug: pred-result does not zero what fails,
    set: sv.add,
    in: predicated_element,
    was: "if not SVRMmode.dz or is_result_dropped()",
    now: "if at.has_result or not SVRMmode.dz or is_result_dropped()",
    where: "pr=.*dz",
  }
- {
    bug: the reduction tree stops at 32,
    set: sv.add,
    in: reduction_pairs,
    was: "while half < VL",
    now: "while half < min(VL, 32)",
    where: "mrp",
  }

- {
    bug: an element stride ignores SUBVL,
    set: sv.ld,
    in: base_address,
    was: "(count - 1) * displacement()",
    now: "(step - 1) * displacement()",
    where: "vec.*els",
  }
- {
    bug: a gather uses one address for a sub-vector,
    set: sv.ld,
    in: base_address,
    was: "read_element(operand, count, 64)",
    now: "read_element(operand, step * SUBVL, 64)",
    where: 'vec.*\.v\)',
  }
- {
    bug: the unit stride wraps at 256 bytes,
    set: sv.ld,
    in: base_address,
    was: "count * instruction.access_size",
    now: "count * instruction.access_size % 256",
    where: '"vl":"0x\w\w"|vec',
  }
- {
    bug: the address follows the destination step,
    set: sv.ld,
    in: memory_step,
    was: "at.result if is_store() else at.source",
    now: "at.result",
    where: "[sd]m=",
  }
- {
    bug: a later fault traps under fail-first,
    set: sv.ld,
    in: ends_at_fault,
    was: "if not is_fault_first() or",
    now: "if 0b1 or",
    where: "faults",
  }
- {
    bug: VL includes the element that faults,
    set: sv.ld,
    in: plain_element,
    was: "cut_vector(step)",
    now: "cut_vector(step + 1)",
    where: "faults",
  }
- {
    bug: a later fault cuts VL without fail-first,
    set: sv.ld,
    in: ends_at_fault,
    was: "not is_fault_first() or ",
    now: "",
    where: "faults",
  }
- {
    bug: a zeroed source still loads,
    set: sv.ld,
    in: is_zeroed,
    was: " or (is_load() and not at.has_source)",
    now: "",
    where: "/dz",
  }

- {
    bug: a branch tests only 32 elements,
    set: sv.bc,
    in: horizontal_branch,
    was: "range(srcstep, VL)",
    now: "range(srcstep, min(VL, 32))",
    where: '"vl":"0x[2-4]\w"',
  }
- {
    bug: a zeroed element tests 0 whatever SNZ is,
    set: sv.bc,
    in: tested_bit,
    was: "return SVRMmode.SNZ",
    now: "return 0b0",
    where: "/sz|snz",
  }
- {
    bug: CTi does not count skipped elements,
    set: sv.bc,
    in: skip_branch_element,
    was: "CTR <- CTR - 1",
    now: "CTR <- CTR",
    where: "/ct",
  }
- {
    bug: an element that is cut off still counts,
    set: sv.bc,
    in: test_branch_element,
    was: "counts and (SVRMmode.VLI or not is_cut)",
    now: "counts",
    where: "/vs",
  }
- {
    bug: CTR-test ignores CTi under ALL,
    set: sv.bc,
    in: counts_down,
    was: "holds != SVRMmode.CTi",
    now: "holds != (SVRMmode.CTi and not SVRMmode.ALL)",
    where: "/all",
  }
- {
    bug: VLSET keeps five bits of the step,
    set: sv.bc,
    in: cut_vector,
    was: "VL <- length",
    now: "VL <- length % 32",
    where: '/vs.*"vl":"0x[2-4]\w"',
  }
- {
    bug: LRu links whether or not it branches,
    set: sv.bc,
    in: is_linking,
    was: "SVRMmode.LRu and taken",
    now: "SVRMmode.LRu",
    where: "lru",
  }

- {
    bug: dz does not zero a packed bit,
    set: sv.crrweird,
    in: read_masks,
    was: "result <- {bits: mask_for(SVRMmode.MASK), zeroes: SVRMmode.dz}",
    now: "result <- {bits: mask_for(SVRMmode.MASK), zeroes: 0b0}",
    where: "dz",
  }
- {
    bug: the fields wrap after 32,
    set: sv.crrweird,
    in: cr_number,
    was: "+ index)",
    now: "+ index % 32)",
    where: '"vl":"0x\w\w"|vec',
  }
- {
    bug: the source mask is the destination's,
    set: sv.crrweird,
    in: read_masks,
    was: "mask_for(SVRMmode.MASK_SRC)",
    now: "mask_for(SVRMmode.MASK)",
    where: "[sd]m=",
  }
- {
    bug: a failing element still sets its bit,
    set: sv.crrweird,
    in: fail_first_element,
    was: "if has_passed or SVRMmode.VLI then",
    now: "if 0b1 then",
    where: "ff=",
  }
