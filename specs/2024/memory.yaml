# Loads and stores. They gain post-increment, and /lf has a bit of its own.
format: 1

functions:
  memory_part(at): return at.result_part if is_store() else at.source_part
  is_fault_first(): return SVRMmode.lf

  # The access has its own size. The widths apply only to registers.
  memory_width(): return 64

  memory_source(operand, at, int part): |
    if not is_address(operand) then return stored_value(operand, at, part)
    if operand.name = "RB" then return address_offset(operand, memory_step(at), memory_part(at))
    if SVRMmode.pi then return current_base(operand, at) - increment(at)
    return base_address(operand, memory_step(at), memory_part(at))

  # Post-increment accesses the address in RA, and then adds D or RB to RA. The scalar instruction
  # adds first, so it is given RA less the increment, and the increment is added to what it gives back.
  current_base(operand, at): |
    index <- element_index(operand, memory_step(at), memory_part(at)) if operand.isvec else 0
    return read_element(operand, index, 64)

  increment(at): |
    if profile.kind = "displaced" then return EXTS(displacement(), 64)
    return address_offset(source_named("RB"), memory_step(at), memory_part(at))

  post_incremented(at, done): |
    if done.trap != "" or is_zeroed(at) then return done
    if not updates_base() then illegal("only a load or store with update can post-increment")
    moved <- done
    moved.values[len(results) - 1] <- done.values[len(results) - 1] + increment(at)
    return moved
