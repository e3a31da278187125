# One element: its sources, the scalar instruction, and its results at the destination's width.
format: 1

functions:
  # Gives the outcome, the values for the result operands, and the CR field that describes them.
  # Nothing has been written yet, unless `is_committed` says so.
  compute_part(at, int part): |
    if is_zeroed(at) then return zeroed_part()
    values <- []
    for position, operand in enumerate(sources):
        values[position] <-
            memory_source(operand, at, part) if is_memory() else source_value(operand, at, part)
    return finished_part(issue(values, previous_results(at, part)))

  is_zeroed(at): |
    if is_store() then return 0b0
    return not at.has_result or (is_load() and not at.has_source)

  # What stands for a masked-out CR operand.
  cr_filler(): return [SVRMmode.SNZ & SVRMmode.sz] * 4

  zeroed_part(): |
    values <- []
    for operand in results:
        if not is_address(operand) then
            values[len(values)] <- cr_filler() if operand.file = "CRF" else [0] * kept_width()
    return {values: values, field: 0b0000, trap: "", is_committed: 0b1}

  # Sign-extended under /sats, and for a signed instruction unless /satu says otherwise.
  extends_sign(): return SVRMmode.N if SVRMmode.mode = "saturate" else has_trait("signed")

  source_value(operand, at, int part): |
    if operand.file = "CRF" then
        return read_element(operand, element_index(operand, at.source, part), 4) if at.has_source else cr_filler()
    if not at.has_source then return EXTZ(cr_filler()[0], operation_width())
    if is_unpacking() and not operand.isvec then return unpacked(operand, at.source * SUBVL + part)
    return widened(
        operand, read_element(operand, element_index(operand, at.source, part), source_width())
    )

  widened(operand, value): |
    if operand.file = "FPR" then
        return value if length(value) = operation_width() else float_convert(value, operation_width())
    return EXTS(value, operation_width()) if extends_sign() else EXTZ(value, operation_width())

  # The XLEN at which the scalar instruction runs.
  operation_width(): |
    if is_memory() or not has_own_element() then return 64
    # Wide enough for a product of two registers, a third added, and a sign.
    if SVRMmode.mode = "saturate" and saturates_exactly() then return 192
    return max(source_width(), result_width())

  # A body may write only part of a result, or none of it.
  previous_results(at, int part): |
    values <- []
    for position, operand in enumerate(results):
        values[position] <- previous_result(operand, at, part)
    return values

  # A packed result and an updated base are always written whole.
  previous_result(operand, at, int part): |
    if not has_own_element() or is_address(operand) then return 0
    index <- result_index(operand, at, part, result_width())
    return widened_result(operand, read_element(operand, index, result_width()))

  widened_result(operand, value): return widened(operand, value) if operand.file = "FPR" else value

  # Runs the scalar instruction. The loop writes the CR field, and XER.SO plays no part.
  issue(values, previous): |
    fields <- {Rc: is_recording() and sets_own_record()}
    if SUBVL > 1 or SVRMmode.mode = "saturate" then fields.OE <- 0
    for operand in sources:
        # (RA|0) is zero only for a scalar r0. An address that is not updated has had that applied.
        is_applied <- is_memory() and not is_update()
        if operand.file = "GPR" and operand = 0 and not operand.isvec and not is_applied then
            fields[operand.name] <- 0
    so <- SO
    if so then SO <- 0
    outcome <- element(values, operation_width(), previous, fields)
    if so then SO <- 1
    return outcome

  narrowed_results(values): |
    if has_trait("double-result") then
        whole <- values[1] || values[0]
        return [EXTZ(whole, result_width()), EXTZ(whole >> result_width(), result_width())], 0b0
    narrowed <- []
    any_clamped <- 0b0
    for position, operand in enumerate(results):
        narrowed[position], is_clamped <- narrowed_result(operand, values[position])
        any_clamped <- any_clamped | is_clamped
    return narrowed, any_clamped

  narrowed_result(operand, value): |
    if operand.file = "CRF" or is_address(operand) then return value, 0b0
    if is_packing() then return packed_value(value), 0b0
    if operand.file = "FPR" then
        if length(value) != result_width() then value <- narrowed_float(value)
        return clamped_float(value) if SVRMmode.mode = "saturate" else (value, 0b0)
    if is_load() then value <- loaded_value(value)
    if SVRMmode.mode != "saturate" then return EXTZ(value, result_width()), 0b0
    return clamped(
        signed(value) if SVRMmode.N or length(value) > 64 else unsigned(value), result_width()
    )

  # Rounding to the narrower format sets FPSCR, except in a load, which never does.
  # Nor does a load change a value that the format can hold, so a signalling NaN stays one.
  narrowed_float(value): |
    status <- FPSCR
    narrowed <- float_convert(value, result_width())
    if not is_load() then return narrowed
    FPSCR <- status
    if not float_is_nan(value) then return narrowed
    width <- result_width()
    fraction <- float_fraction_field(value)[0 : float_precision(width) - 2]
    return narrowed[0 : width - length(fraction) - 1] || fraction if fraction != 0 else narrowed
