# The vector forms of the transfers between CR fields and integers, which pack several results
# into one element, or take several sources from one. The element that results share is their container.
format: 1

functions:
  is_packing(): return has_trait("packs-bits") or has_trait("packs-nibbles")
  packed_width(): return 1 if has_trait("packs-bits") else 4

  # The usual loop, under a name of its own so that the page's packing blocks can take it over.
  packed_loop(): element_loop()

  # Whether each result replaces an element, which can be read beforehand and put back afterwards.
  has_own_element(): return not is_packing()
  kept_width(): return packed_width() if is_packing() else result_width()

  # Rc=1 gives a CR field for each result, or where they are packed, for each container.
  records_each_result(): return is_recording() and has_own_element()
  records_containers(): return is_recording() and is_packing()

  # A packed result is the low bits of the scalar one. It never saturates, and is never negative.
  packed_value(value): return EXTZ(value, packed_width())
  packed_field(value): return sign_field(0b0 || value)

  # A scalar destination takes all the results, whatever the widths.
  container_width(): return result_width() if results[0].isvec else 64

  # For a vector, the source width's bits ask for 1, 2, 4 or 8 results in each element.
  results_per_container(): |
    room <- container_width() / packed_width()
    return min(1 << SVRMmode.sw, room) if results[0].isvec else room

  container_of(int position): return position / results_per_container() if results[0].isvec else 0

  # Results fill a container from its low end. Too many for a scalar leave it undefined.
  pack_result(at, int part, value): |
    position <- at.result * SUBVL + part
    index <- container_of(position)
    contents <- container_before(at.masks, position, part)
    last <- container_width() - 1 - position % results_per_container() * packed_width()
    contents[last - packed_width() + 1 : last] <- value
    write_element(results[0], index, undefined(contents) if overfills_scalar() else contents)
    if is_recording() and fills_container(at.masks, position, part) then record_container(index)

  overfills_scalar(): return not results[0].isvec and VL * SUBVL > results_per_container()

  # What a result is added to. The page's loops leave stale slots and ignore the destination's width.
  # As its lists describe, a container is cleared at its first result, so slots that get none read 0.
  container_before(masks, int position, int part): |
    width <- container_width()
    contents <- read_element(results[0], container_of(position), width)
    if width != 64 then note("ruling:packed-element-is-cleared")
    if not opens_container(masks, position, part) then return contents
    if contents != 0 then note("ruling:packed-element-is-cleared")
    return [0] * width

  # Whether this is the first result to go into its container.
  opens_container(masks, int position, int part): |
    here <- container_of(position)
    return container_of(position - 1) != here if part > 0 else not holds_results(masks, here)

  # Whether an earlier step put a result there. An interrupt leaves no record of that, so the steps are retraced.
  holds_results(masks, int container): |
    source <- srcstep
    for result in reversed(range(dststep)):
        if container_of(element_at(result) * SUBVL + SUBVL - 1) != container then return 0b0
        if SVSTATE.vfirst then source <- source - 1
        if is_skipped(masks.result, result) then continue
        if not SVSTATE.vfirst then source <- previous_step(masks.source, source - 1)
        if source < 0 or gave_result(masks, source, result) then return 0b1
    return 0b0

  # Under pred-result, only computing an earlier step again tells whether it passed.
  gave_result(masks, int source, int result): |
    if is_skipped(masks.source, source) then return 0b0
    if SVRMmode.mode != "pred-result" or SVRMmode.dz then return 0b1
    for part in range(SUBVL):
        done <- compute_part(elements_named(masks, source, result), part)
        field <- done.field if part = 0 else merged_fields(field, done.field)
    return passes(field)

  # Whether this is the last result to go into its container.
  fills_container(masks, int position, int part): |
    here <- container_of(position)
    return container_of(position + 1) != here if part < SUBVL - 1 else is_last_step_into(masks, here)

  # Under fail-first any step may prove to be the last.
  is_last_step_into(masks, int container): |
    if SVSTATE.vfirst or SVRMmode.mode = "fail-first" or next_step(masks.source, srcstep + 1) >= VL then
        return 0b1
    next <- next_step(masks.result, dststep + 1)
    return next >= VL or container_of(element_at(next) * SUBVL) != container

  # Under pred-result a container is also complete when the last result that could go into it fails.
  record_after_failure(at): |
    index <- container_of(at.result * SUBVL)
    if is_last_step_into(at.masks, index) and holds_results(at.masks, index) then
        record_container(index)

  record_container(int index): |
    write_record(index, 0, sign_field(read_element(results[0], index, container_width())))

  is_unpacking(): return has_trait("unpacks-bits") or has_trait("unpacks-nibbles")

  # The page promises these moves but gives no pseudocode. Element i reads bit or nibble i.
  unpacked(operand, int position): |
    if position > 0 and operand != 0 then note("ruling:scalar-source-unpacks")
    return GPR[operand] >> position * (1 if has_trait("unpacks-bits") else 4)
