# One element: its sources are widened, the scalar instruction runs, and its results are narrowed to
# the destination's width. A part is one element of a sub-vector, or the only one where SUBVL is 1.
format: 1

functions:
  # Gives the outcome, the values for the result operands, and the CR field that describes them.
  # Nothing has been written yet, unless `is_committed` says so.
  compute_part(at, int part): |
    if is_zeroed(at) then return zeroed_part()
    return finished_part(issue(source_values(at, part), previous_results(at, part)))

  # A store is never left out: it stores zeros. A load from a zeroed source makes no access.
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

  source_values(at, int part): |
    values <- []
    for position, operand in enumerate(sources):
        values[position] <-
            memory_source(operand, at, part) if is_memory() else source_value(operand, at, part)
    return values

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

  # Runs the scalar instruction, for which XER.SO is always clear.
  issue(values, previous): |
    fields <- overridden_fields()
    so <- SO
    if so then SO <- 0
    outcome <- element(values, operation_width(), previous, fields)
    if so then SO <- 1
    return outcome

  # The loop writes the CR field itself. With sub-vectors or saturation, OE does not record overflow.
  overridden_fields(): |
    fields <- {Rc: is_recording() and sets_own_record()}
    if SUBVL > 1 or SVRMmode.mode = "saturate" then fields.OE <- 0
    for operand in sources:
        if counts_as_r0(operand) then fields[operand.name] <- 0
    return fields

  # (RA|0) is zero only for a scalar r0. An address that is not updated has had that applied.
  counts_as_r0(operand): |
    if is_memory() and not is_update() then return 0b0
    return operand.file = "GPR" and operand = 0 and not operand.isvec

  # Gives the values to be written, and whether saturation clamped any of them.
  narrowed_results(values): |
    if has_trait("double-result") then return narrowed_halves(values[1] || values[0])
    narrowed <- []
    any_clamped <- 0b0
    for position, operand in enumerate(results):
        narrowed[position], is_clamped <- narrowed_result(operand, values[position])
        any_clamped <- any_clamped | is_clamped
    return narrowed, any_clamped

  # A number of twice the operation's width, as its low and high elements.
  narrowed_halves(whole): |
    return [EXTZ(whole, result_width()), EXTZ(whole >> result_width(), result_width())], 0b0

  narrowed_result(operand, value): |
    if operand.file = "CRF" or is_address(operand) then return value, 0b0
    if is_packing() then return packed_value(value), 0b0
    if operand.file = "FPR" then return narrowed_float_result(value)
    return narrowed_integer_result(loaded_value(value) if is_load() else value)

  # A value of more than 64 bits is an exact result, which has a sign even under /satu.
  narrowed_integer_result(value): |
    if SVRMmode.mode != "saturate" then return EXTZ(value, result_width()), 0b0
    return clamped(
        signed(value) if SVRMmode.N or length(value) > 64 else unsigned(value), result_width()
    )

  narrowed_float_result(value): |
    if length(value) != result_width() then value <- narrowed_float(value)
    return clamped_float(value) if SVRMmode.mode = "saturate" else (value, 0b0)

  # Rounding to the narrower format sets FPSCR, except in a load, which never does.
  narrowed_float(value): |
    status <- FPSCR
    narrowed <- float_convert(value, result_width())
    if not is_load() then return narrowed
    FPSCR <- status
    return with_nan_fraction(narrowed, value) if float_is_nan(value) else narrowed

  # A load does not change a value that the format can hold, so a signalling NaN stays one.
  with_nan_fraction(narrowed, nan): |
    width <- result_width()
    fraction <- float_fraction_field(nan)[0 : float_precision(width) - 2]
    return narrowed[0 : width - length(fraction) - 1] || fraction if fraction != 0 else narrowed
