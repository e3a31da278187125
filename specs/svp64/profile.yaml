# Register profiles: which bits of RM extend each operand. They follow from the operands.
format: 1

functions:
  has_trait(name): return has(instruction.traits, name)
  is_memory(): return profile.kind = "displaced" or profile.kind = "indexed"
  is_store(): return has(instruction.writes, "MEM")
  is_load(): return has(instruction.uses, "MEM") and not is_store()
  is_bit_result(): return instruction.results[0].means = "bit"

  # Whether each element also gives a CR field, as Rc=1 asks.
  is_recording(): |
    if has(instruction.fields, "Rc") then return Rc
    return has(instruction.effects, "CR0") or has(instruction.effects, "CR1") or
        has(instruction.uses, "CR0")

  illegal(reason): trap("illegal-instruction", reason)

  # Each kind has a table of modes of its own.
  instruction_kind(): return usual_kind()
  usual_kind(): |
    if has(instruction.writes, "NIA") then return "branch"
    if has(instruction.uses, "MEM") then
        return "indexed" if has(instruction.fields, "RB") else "displaced"
    if len(instruction.results) > 0 and instruction.results[0].file = "CRF" then return "cr"
    return "arithmetic"

  require_vectorisable(kind): |
    if has_trait("scalar-only") then illegal("it is declared scalar-only")
    if len(instruction.sources) + len(instruction.results) = 0 then
        illegal("it has no register operand")
    if kind = "branch" and not (has(instruction.fields, "BO") and has(instruction.fields, "BI")) then
        illegal("only a branch with BO and BI can test a vector")
    for operands in [instruction.sources, instruction.results]:
        for operand in operands:
            if operand.means = "pair" then illegal("a vector does the job of a register pair")

  # Register sources go in the order of their names, and any others after them.
  sources_in_slot_order(): |
    if is_store() or has_trait("slots-as-written") then return instruction.sources
    rank <- {RA: 0, RB: 1, RC: 2, RS: 3, RT: 4, FRA: 5, FRB: 6, FRC: 7}
    ordered <- []
    for place in range(9):
        for source in instruction.sources:
            if place = (rank[source.name] if has(rank, source.name) else 8) then
                ordered[len(ordered)] <- source
    return ordered

  placed(operand, role, int position): |
    return {
        name: operand.name, file: operand.file, means: operand.means, role: role, position: position
    }

  # The operands with their positions, results first, and the number of positions.
  operand_positions(kind): |
    if kind = "branch" then
        return [
            placed(instruction.sources[0], "source", 0), placed(instruction.sources[0], "copy", 1)
        ], 2
    slots <- []
    for position, result in enumerate(instruction.results):
        slots[position] <- placed(result, "result", position)
    # A result that is no register operand, such as an SPR, keeps the first position all the same.
    next <- len(slots) if is_store() else max(len(slots), 1)
    # An indexed update has four operands and room for three, so RA as a source shares the second.
    is_crowded <- kind = "indexed" and len(instruction.sources) + len(instruction.results) > 3
    for source in sources_in_slot_order():
        shares <- is_crowded and source.name = "RA"
        slots[len(slots)] <- placed(source, "source", 1 if shares else next)
        if not shares then next <- next + 1
    return slots, next

  # Nine bits extend the operands, or six if a second mask takes three.
  register_profile(): |
    kind <- instruction_kind()
    require_vectorisable(kind)
    slots, positions <- operand_positions(kind)
    twin <- is_twin_predicated(kind, positions)
    room <- 6 if twin else 9
    size <- extra_size(positions, room)
    if size * positions > room then illegal("the prefix has too few bits for its registers")
    for at in range(len(slots)):
        slots[at].first <- 10 + size * slots[at].position
        slots[at].last <- slots[at].first + size - 1
    return {name: profile_name(twin, size), kind: kind, twin: twin, slots: slots}

  # Unless a trait names the profile, loads, stores and whatever has room get a second mask.
  is_twin_predicated(kind, int positions): |
    if has_trait("RM-2P-1S1D") or has_trait("RM-2P-2S1D") then return 0b1
    if has_trait("RM-1P-2S1D") or has_trait("RM-1P-3S1D") then return 0b0
    return positions <= 2 or kind = "displaced" or kind = "indexed"

  # Unless a trait names the profile, it is EXTRA3 if that fits, and otherwise EXTRA2.
  extra_size(int positions, int room): |
    if has_trait("RM-1P-2S1D") or has_trait("RM-2P-1S1D") then return 3
    if has_trait("RM-1P-3S1D") or has_trait("RM-2P-2S1D") then return 2
    return 3 if 3 * positions <= room else 2

  profile_name(twin, size): |
    if not twin then return "RM-1P-2S1D" if size = 3 else "RM-1P-3S1D"
    if is_store() and len(instruction.results) = 0 then
        return "RM-2P-2S" if size = 3 else "RM-2P-3S"
    if size = 3 then return "RM-2P-1S1D"
    return "RM-2P-1S2D" if len(instruction.sources) = 1 and len(instruction.results) = 2 else "RM-2P-2S1D"

  # A register's number and whether it is a vector, from the instruction's field and its slot.
  extended_register(slot, number, extra): |
    if slot.means = "bit" then return extended_cr_bit(number, extra), extra[0]
    if slot.means = "number" then return extended_cr_bit(number << 2, extra) / 4, extra[0]
    spec <- as_extra3(extra)
    return (4 * number + spec[1:2] if spec[0] else 32 * spec[1:2] + number), extra[0]

  # The pages' pseudocode shifts every EXTRA2 left. Their tables, followed here, shift only vectors.
  as_extra3(extra): |
    if length(extra) = 3 then return extra
    return extra << 1 if extra[0] else (extra << 1) >> 1

  extended_cr_bit(bit, extra): |
    spec <- as_extra3(extra)
    cr <- 16 * bit[0:2] + 4 * spec[1:2] if spec[0] else 8 * spec[1:2] + bit[0:2]
    return 4 * cr + bit[3:4]
