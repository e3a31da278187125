# Elements in the register files. The GPRs and the FPRs are each one little-endian array of bytes.
format: 1

functions:
  source_width(): return 64 >> SVRMmode.sw
  result_width(): return 64 >> SVRMmode.ew

  # Counted in single elements from the operand's register. A scalar is one sub-vector.
  element_index(operand, int step, int part): |
    return element_place(operand, step, part) if operand.isvec else part
  element_place(operand, int step, int part): return step * SUBVL + part

  existing(int number): |
    if number > 127 then illegal("an element lies past the last register")
    return number

  # The register that holds an element, and the element's first bit in it.
  lane_of(int number, int index, int width): |
    return existing(number + index * width / 64), 64 - width - index * width % 64

  cr_number(operand, int index): |
    return existing((operand / 4 if operand.means = "bit" else operand) + index)

  # A CR operand is read as a whole field, even if it names one bit.
  read_element(operand, int index, int width): |
    if operand.file = "CRF" then return CR{cr_number(operand, index)}
    number, first <- lane_of(operand, index, width)
    return (FPR[number] if operand.file = "FPR" else GPR[number])[first:first+width-1]

  write_element(operand, int index, value): |
    if operand.file = "CRF" then return write_cr_element(operand, index, value)
    number, first <- lane_of(operand, index, length(value))
    # A scalar destination has zeros above its last part.
    if not operand.isvec and (index - implicit_offset(operand, length(value))) % SUBVL = SUBVL - 1 then
        value <- EXTZ(value, first + length(value))
        first <- 0
    if operand.file = "FPR" then FPR[number][first : first + length(value) - 1] <- value
    else GPR[number][first : first + length(value) - 1] <- value

  write_cr_element(operand, int index, value): |
    number <- cr_number(operand, index)
    if operand.means = "bit" then CR{number}[operand%4] <- unless_mask(number, value[operand%4])
    else CR{number} <- unless_mask(number, value)

  # Writing a field that the running instruction uses as its mask is undefined.
  unless_mask(int number, value): |
    if not SVRMmode.MASKMODE then return value
    first <- first_mask_field()
    return undefined(value) if number >= first and number < first + VL else value

  # A store's destination is memory, which counts as a vector if any of its operands is one.
  is_vector_result(): |
    if not is_store() then return len(results) > 0 and results[0].isvec
    for source in sources:
        if source.isvec then return 0b1
    return 0b0

  # The field that describes result `step`: CR8 upwards, or the usual one for a scalar.
  record_number(int step): |
    if is_vector_result() then return existing(8 + step)
    return 1 if has(instruction.effects, "CR1") else 0

  # A sub-vector has one field: the OR of its parts', or their AND if OE=1.
  merged_fields(earlier, field): |
    return earlier & field if has(instruction.fields, "OE") and OE else earlier | field

  write_record(int step, int part, field): |
    number <- record_number(step)
    CR{number} <- unless_mask(number, field if part = 0 else merged_fields(CR{number}, field))

  # The page takes crweirder's field from BT's low bits, but here BT names a CR bit as it does everywhere
  # else. An element does not see its operands' real numbers, so the body cannot say so itself.
  note_operand_departures(): |
    if instruction.name = "crweirder" then note("ruling:bt-numbers-a-cr-bit")
