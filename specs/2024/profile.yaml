# What changed in the register profiles: an operand that is both read and written mostly has one slot.
format: 1

traits:
  # These have another table of modes than their results suggest.
  arithmetic-modes: [mcrf, fcmpu, fcmpo, ftdiv, ftsqrt]
  cr-modes: [cmpb]
  # Their RS comes before their RB in the prefix.
  slots-as-written: [cfuged, cntlzdm, cnttzdm, pdepd, pextd]

functions:
  instruction_kind(): |
    if has_trait("arithmetic-modes") then return "arithmetic"
    return "cr" if has_trait("cr-modes") else usual_kind()

  is_written(name): |
    for result in instruction.results:
        if result.name = name then return 0b1
    return 0b0

  updates_base(): return is_written("RA")

  operand_positions(kind): |
    if kind = "branch" then return [placed(instruction.sources[0], "source", 0)], 1
    slots <- []
    for position, result in enumerate(instruction.results):
        slots[position] <- placed(result, "result", position)
    next <- len(slots) if is_store() else max(len(slots), 1)
    ordered <- sources_in_slot_order()
    for source in reversed(ordered) if has_trait("multiplies-target") else ordered:
        position <- shared_position(source, kind)
        slots[len(slots)] <- placed(source, "source", next if position < 0 else position)
        if position < 0 then next <- next + 1
    return slots, next

  # The position of the result whose bits a source shares, or -1 if it has its own.
  shared_position(source, kind): |
    is_access <- kind = "displaced" or kind = "indexed"
    # An indexed store with update has its data in RA's slot too.
    if kind = "indexed" and is_store() and updates_base() and source.name != "RB" then return 0
    if not is_written(source.name) then return -1
    if is_access then return len(instruction.results) - 1
    return 0 if source.name = "RT" or source.name = "FRT" else -1
