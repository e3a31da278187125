# The vector forms of the transfers between CR fields and integers, which pack several results
# into one element, or take several sources from one.
format: 1

functions:
  is_packing(): return has_trait("packs-bits") or has_trait("packs-nibbles")
  packed_width(): return 1 if has_trait("packs-bits") else 4
  is_unpacking(): return has_trait("unpacks-bits") or has_trait("unpacks-nibbles")

  unpacked(operand, int position): |
    note("ruling:scalar-source-unpacks")
    return GPR[operand] >> position * (1 if has_trait("unpacks-bits") else 4)

  # A scalar destination takes all the results, whatever the widths.
  container_width(): return result_width() if results[0].isvec else 64

  # For a vector, the source width's bits ask for 1, 2, 4 or 8 results in each element.
  results_per_container(): |
    room <- container_width() / packed_width()
    return min(1 << SVRMmode.sw, room) if results[0].isvec else room

  container_of(int position): return position / results_per_container() if results[0].isvec else 0

  # Whether no earlier result has gone into the element that this one goes into.
  opens_container(mask, int step, int part): |
    here <- container_of(element_at(step) * SUBVL + part)
    if part > 0 then return container_of(element_at(step) * SUBVL + part - 1) != here
    for earlier in reversed(range(step)):
        if container_of(element_at(earlier) * SUBVL + SUBVL - 1) != here then return 0b1
        if not is_skipped(mask, earlier) then return 0b0
    return 0b1

  fills_container(masks, int part): |
    here <- container_of(element_at(dststep) * SUBVL + part)
    if part < SUBVL - 1 then return container_of(element_at(dststep) * SUBVL + part + 1) != here
    if SVSTATE.vfirst or is_tested() or next_step(masks.source, srcstep + 1) >= VL then return 0b1
    next <- next_step(masks.result, dststep + 1)
    return next >= VL or container_of(element_at(next) * SUBVL) != here

  # An element is cleared when its first result arrives, so slots that get none read 0.
  pack_result(at, int part, value): |
    note("ruling:packed-element-is-cleared")
    position <- at.result * SUBVL + part
    index <- container_of(position)
    width <- container_width()
    contents <- [0] * width if opens_container(at.masks.result, dststep, part) else read_element(results[0], index, width)
    last <- width - 1 - position % results_per_container() * packed_width()
    contents[last-packed_width()+1:last] <- value
    if not results[0].isvec and VL * SUBVL > results_per_container() then contents <- undefined(contents)
    write_element(results[0], index, contents)
    if is_recording() and fills_container(at.masks, part) then record_container(index)

  record_container(int index): |
    write_record(index, 0, sign_field(read_element(results[0], index, container_width())))

  # The page's loops start at element 0 and write no CR field.
  is_whole_packing(name): |
    return instruction.name = name and not is_recording() and not SVSTATE.vfirst and srcstep = 0 and dststep = 0

  packed_loop():
    source:
      - page: cr_int_predication.mdwn
        after: "**crrweird: RT, BB, fmsk.fmap**"
        when: is_whole_packing("crrweird")
        bind: { BB: { stale: BFA } }
      - page: cr_int_predication.mdwn
        after: "**mfcrrweird: RT, BFA, fmsk.fmap**"
        when: is_whole_packing("mfcrrweird")
        bind: { BB: { stale: BFA } }
    pseudocode: element_loop()
