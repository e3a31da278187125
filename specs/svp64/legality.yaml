# What a prefix can encode but an instruction cannot do. Each traps before the first element runs.
format: 1

functions:
  require_legal_modes(): |
    require_legal_saturation()
    require_legal_sub_vector()
    if is_memory() then require_legal_access()
    else require_convertible_widths()
    require_legal_float_widths()

  require_legal_saturation(): |
    if SVRMmode.mode != "saturate" then return
    if has(instruction.writes, "CA") or has_trait("never-saturates") then
        illegal("an instruction that carries cannot saturate")

  require_legal_sub_vector(): |
    if SVSTATE.substep >= SUBVL then illegal("substep lies past the end of the sub-vector")
    if SVRMmode.SVM and len(sources) != 2 then
        illegal("only an instruction with two sources can fold a sub-vector")

  # An integer or status bits in an FPR cannot be converted from one format to another.
  require_convertible_widths(): |
    if has_trait("raw-bits") and SVRMmode.sw != SVRMmode.ew then
        illegal("this needs equal source and destination widths")

  require_legal_float_widths(): |
    for operands in [sources, results]:
        for operand in operands:
            if operand.file = "FPR" and operand.elwidth = 0b11 then
                illegal("the narrowest floating-point width is reserved")
