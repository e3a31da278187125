# Model-written once the generator was final, by a model that had not read it. Do not tune the generator on these.
# Model-written bugs in the SVP64 (2022) loop, chosen without sight of the vector generator.
# Each replaces `was` with `now` inside one function of specs/svp64/*.yaml.
- {
    bug: CR mask pointer wraps after 32 fields,
    set: sv.add,
    in: cr_mask_of,
    was: "first_mask_field() + i",
    now: "first_mask_field() + i % 32",
  }
- {
    bug: resume restores one bit of substep,
    set: sv.add,
    in: plain_element,
    was: "range(SVSTATE.substep, SUBVL)",
    now: "range(SVSTATE.substep % 2, SUBVL)",
  }
- {
    bug: one-hot mask decodes six bits of r3,
    set: sv.add,
    in: integer_mask,
    was: "<< GPR[3]",
    now: "<< (unsigned(GPR[3]) % 64)",
  }
- {
    bug: signed 16-bit clamp stops at -32767,
    set: sv.add,
    in: clamped,
    was: "max(least, min(value, most))",
    now: "max((least + 1 if SVRMmode.N and width = 16 else least), min(value, most))",
  }
- {
    bug: inclusive fail-first at element 63 wraps VL to 0,
    set: sv.add,
    in: fail_first_element,
    was: "cut_vector(dststep + SVRMmode.VLI)",
    now: "cut_vector((dststep + SVRMmode.VLI) % 64)",
  }
- {
    bug: reduction tree has only five levels,
    set: sv.add,
    in: reduction_pairs,
    was: "while half < VL:",
    now: "while half < VL and half < 32:",
  }
- {
    bug: third part of a failed vec4 is not undone,
    set: sv.add,
    in: drop_tested,
    was: "write_element(results[old[0]], old[1], old[2])",
    now: "if SUBVL < 4 or old[1] % 4 != 2 then write_element(results[old[0]], old[1], old[2])",
  }

- {
    bug: element-stride offset is kept in 16 bits,
    set: sv.ld,
    in: base_address,
    was: "EXTS((count - 1) * displacement())",
    now: "EXTS(EXTZ(count * displacement(), 16), 64) - EXTZ(displacement(), 64)",
  }
- {
    bug: unit stride drops the carry into the high word,
    set: sv.ld,
    in: base_address,
    was: "base + EXTS(count * instruction.access_size)",
    now: "base[0:31] || (base[32:63] + EXTZ(count * instruction.access_size, 32))",
  }
- {
    bug: fail-first leaves VL too long when the source step is ahead,
    set: sv.ld,
    in: plain_element,
    was: "cut_vector(step)",
    now: "cut_vector(max(srcstep, step))",
  }
- {
    bug: resume pulls a lagging source step up to dststep,
    set: sv.ld,
    in: twin_loop,
    was: "next_step(masks.source, srcstep)",
    now: "next_step(masks.source, max(srcstep, dststep))",
  }
- {
    bug: a fault in the last part of a vec3 leaves substep behind,
    set: sv.ld,
    in: plain_element,
    was: "if SUBVL > 1 then SVSTATE.substep <- part",
    now: "if SUBVL > 1 and not (is_load() and SUBVL = 3 and part = 2) then SVSTATE.substep <- part",
  }

- {
    bug: skipped elements count only the low word of CTR,
    set: sv.bc,
    in: skip_branch_element,
    was: "CTR <- CTR - 1",
    now: "CTR <- CTR[0:31] || (CTR[32:63] - 1)",
  }
- {
    bug: VLSET looks back over only eight elements,
    set: sv.bc,
    in: tested_length,
    was: "range(step)",
    now: "range(max(0, step - 8), step)",
  }
- {
    bug: resumed branch restores four bits of srcstep,
    set: sv.bc,
    in: horizontal_branch,
    was: "range(srcstep, VL)",
    now: "range(srcstep % 16, VL)",
  }
- {
    bug: ALL falls through when VL is 0,
    set: sv.bc,
    in: horizontal_branch,
    was: "taken <- SVRMmode.ALL",
    now: "taken <- SVRMmode.ALL if VL > 0 else 0b0",
  }

- {
    bug: bit position in a scalar result has five bits,
    set: sv.crrweird,
    in: pack_result,
    was: "position % results_per_container()",
    now: "position % min(results_per_container(), 32)",
  }
- {
    bug: an element entered in the middle of a vec3 is not cleared,
    set: sv.crrweird,
    in: opens_container,
    was: "container_of(position - 1) != here",
    now: "(SUBVL != 3 and container_of(position - 1) != here)",
  }
- {
    bug: a full packed byte is never recorded as negative,
    set: sv.crrweird,
    in: record_container,
    was: "read_element(results[0], index, container_width())",
    now: "EXTZ(read_element(results[0], index, container_width()), 64)",
  }
- {
    bug: no last CR field when the source mask runs out early,
    set: sv.crrweird,
    in: is_last_step_into,
    was: "next_step(masks.source, srcstep + 1) >= VL",
    now: "srcstep + 1 >= VL",
  }
