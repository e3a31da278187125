# Loads and stores. The scalar instruction does the access: the loop gives it the base that makes
# its own address the element's. Memory is a load's source side, and a store's destination side.
format: 1

functions:
  is_address(operand): return is_memory() and (operand.name = "RA" or operand.name = "RB")
  is_update(): return len(results) > (0 if is_store() else 1)
  memory_step(at): return at.result if is_store() else at.source
  access_width(): return 8 * instruction.access_size

  displacement(): |
    if has(instruction.fields, "DS") then return signed(DS || 0b00)
    return signed(D) if has(instruction.fields, "D") else 0

  memory_source(operand, at, int part): |
    if operand.name = "RA" then return base_address(operand, memory_step(at), part)
    if operand.name = "RB" then return address_offset(operand, memory_step(at), part)
    return stored_value(operand, at, part)

  # A base is always 64 bits wide. A vector of them gathers, and a scalar one strides.
  base_address(operand, int step, int part): |
    count <- element_place(operand, step, part)
    if operand.isvec then return read_element(operand, count, 64)
    base <- [0] * 64 if operand = 0 else GPR[operand]
    if profile.kind = "indexed" then return base
    # The instruction adds the displacement once more.
    if SVRMmode.els then return base + EXTS((count - 1) * displacement())
    return base + EXTS(count * instruction.access_size)

  # The source width applies to RB. With two scalars, /els makes it a stride.
  address_offset(operand, int step, int part): |
    narrow <- read_element(
        operand, element_index(operand, step, 0 if SVRMmode.els else part), source_width()
    )
    offset <- EXTS(narrow, 64) if SVRMmode.SEA else EXTZ(narrow, 64)
    return EXTZ(offset * (step * SUBVL + part), 64) if SVRMmode.els else offset

  stored_value(operand, at, int part): |
    if not at.has_source or not at.has_result then return [0] * 64
    value <- read_element(operand, element_index(operand, at.source, part), source_width())
    if operand.file = "FPR" or SVRMmode.mode != "saturate" then return widened(operand, value)
    kept, is_clamped <- clamped(signed(value) if SVRMmode.N else unsigned(value), access_width())
    if is_clamped then note("saturated", at.result)
    return EXTZ(kept, 64)

  # What was loaded, at the source width. Saturation first sign-extends it from the access's width.
  loaded_value(value): |
    if SVRMmode.mode = "saturate" then return EXTS(EXTZ(value, access_width()), memory_width())
    return EXTZ(value, memory_width())

  is_fault_first(): return SVRMmode.mode = "fail-first"

  # The page lets a core shorten VL for any reason. A reference must be repeatable, so only a real
  # fault does, and never in element 0 of either side, for VL must not become 0. The data is not tested.
  ends_at_fault(done, at): |
    if not is_fault_first() or done.trap != "storage" or memory_step(at) = 0 or
            at.result = 0 then
        return 0b0
    note("ruling:only-a-fault-cuts-a-load")
    return 0b1

  # The width of an element on the memory side.
  memory_width(): |
    return result_width() if is_store() else source_width() if profile.kind = "displaced" else 64

  require_legal_access(): |
    require_legal_access_widths()
    if is_load() and is_update() and results[0].file = "GPR" and results[0] - results[1] = 0 then
        illegal("a load with update cannot have RA=RT")
    for operand in sources:
        if is_address(operand) and operand.isvec then require_legal_address_vector()
    if is_fault_first() and SVSTATE.vfirst then
        illegal("a fail-first access is undefined in Vertical-First mode")

  require_legal_access_widths(): |
    needs_size <- profile.kind = "displaced" or SVRMmode.mode = "saturate"
    if needs_size and instruction.access_size = 0 then
        illegal("the size of its access is not a plain number")
    if memory_width() < access_width() then
        illegal("an element narrower than the access is undefined")
    if has_trait("raw-bits") and (source_width() if is_store() else result_width()) != 64 then
        illegal("this needs 64-bit elements")

  require_legal_address_vector(): |
    if is_fault_first() then illegal("a vector of addresses cannot fail first")
    if SVRMmode.els and profile.kind = "indexed" then illegal("a stride needs a scalar RA and RB")
