# Saturation. Each function gives the value, and whether the clamp changed it.
format: 1

functions:
  # The page has the operation run at the wider of the two widths, where equal widths could never
  # saturate. So the exact result is clamped, wherever an instruction has one.
  saturates_exactly(): |
    if has_trait("saturates-exactly") then return 0b1
    if has_trait("saturates-at-width") or is_float_result() then return 0b0
    return instruction.can_overflow or is_plain_arithmetic()

  # A quotient seldom overflows, but under /satu it must still be taken of unsigned numbers.
  is_plain_arithmetic(): |
    for positional in [
        "slice", "index", "replicate", "XLEN", "||", "<<", ">>", "&", "|", "^", "MASK", "ROTL"
    ]:
        if has(instruction.uses, positional) then return 0b0
    return has(instruction.uses, "+") or has(instruction.uses, "-") or has(instruction.uses, "*") or
        has(instruction.uses, "/")

  clamped(int value, int width): |
    least <- -(1 << (width - 1)) if SVRMmode.N else 0
    most <- least + (1 << width) - 1
    kept <- max(least, min(value, most))
    if kept != value and not is_memory() and outgrows_operands(value) then
        note("ruling:saturation-is-exact")
    return EXTZ(kept, width), kept != value

  outgrows_operands(int value): |
    wrapped <- EXTZ(value, max(source_width(), result_width()))
    return value != (signed(wrapped) if SVRMmode.N else unsigned(wrapped))

  # The largest finite number stands for infinity, and unsigned results stop at +0.0.
  clamped_float(value): |
    width <- length(value)
    if float_is_nan(value) then return value, 0b0
    if value[0] and not SVRMmode.N then return [0] * width, value[1:width-1] != 0
    if float_is_infinite(value) then return float_largest(value[0], width), 0b1
    return value, 0b0
