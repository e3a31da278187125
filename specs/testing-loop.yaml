# Cases under the prefix that are hard for hardware. `vectors` pairs each kind with each mode and width.
format: 1

hooks:
  aims:
    SVP64:
      run: aim_at_loop
      vary:
        length: [few, few, several, several, several, several, past_32, past_32, full]
        start: [first, first, first, first, first, first, first, resumed, interrupted, vertical]
        fault: [none, none, none, none, none, first, later]
        # Over a quarter of the cases have any form. The rest have one that few would have by chance.
        stress:
          [
            unit_fault_first,
            unit_fault_first,
            unit_fault_first,
            any,
            any,
            any,
            any,
            any,
            any,
            any,
            any,
            any,
            any,
            any,
            any,
            any,
            signed_8,
            signed_8,
            signed_16,
            signed_16,
            signed_32,
            signed_32,
            signed_64,
            unsigned_8,
            unsigned_16,
            unsigned_32,
            unsigned_64,
            widening,
            one_hot,
            one_hot,
            inverted,
            one_hot,
            tree,
            tree,
            zeroing_failures,
            twin_zeroing,
            twin_zeroing,
            late_cut,
            long_stride,
            long_stride,
            fault_first,
            fault_first,
            fault_first,
            fault_first,
          ]
      settings:
        signed_8: { mode: saturate, N: 1, ew: 3 }
        signed_16: { mode: saturate, N: 1, ew: 2 }
        signed_32: { mode: saturate, N: 1, ew: 1 }
        signed_64: { mode: saturate, N: 1, ew: 0, sw: 0 }
        unsigned_8: { mode: saturate, N: 0, ew: 3 }
        unsigned_16: { mode: saturate, N: 0, ew: 2 }
        unsigned_32: { mode: saturate, N: 0, ew: 1 }
        unsigned_64: { mode: saturate, N: 0, ew: 0, sw: 0 }
        widening: { mode: saturate, N: 1, sw: 3 }
        one_hot: { MASK: 1, MASK_SRC: 1, MASKMODE: 0 }
        inverted: { MASK: 3, MASKMODE: 0 }
        tree: { mode: parallel, vec: 0 }
        zeroing_failures: { mode: pred-result, dz: 1, RC1: 0 }
        twin_zeroing: { sz: 1, dz: 1, sw: 0 }
        late_cut: { VLSET: 1 }
        long_stride: { els: 0, sw: 0 }
        unit_fault_first: { els: 0, mode: fail-first, sw: 0 }
        fault_first: { mode: fail-first, sw: 0 }

functions:
  # Sets up a state, and says how to fill in the rest. It gives 0 if the form has no such case.
  aim_at_loop(dice, kind): |
    if not suits_stress(kind.stress) then return 0
    if profile.kind != "branch" then require_legal_modes_at_start()
    count <- aimed_length(dice[0:7], stressed_length(kind))
    if count = 0 then return 0
    SVSTATE <- 0
    VL <- count
    MAXVL <- count if dice[8] else min(count + 1 + unsigned(dice[9:10]), 64)
    aim_steps(dice[11:31], kind.start)
    aim_order(dice[224:255], kind)
    # The element at which a test, a fault or an interrupt is to end the loop.
    last <- srcstep + unsigned(dice[32:39]) % (count - srcstep + 1)
    if count > 32 and dice[40:41] != 0 then last <- 32 + last % (count - 31)
    enabled <- aimed_mask(dice[64:127], dice[42:47], last)
    if profile.twin then aim_mask(SVRMmode.MASK_SRC, source_mask(dice[128:191], enabled, kind))
    aim_mask(SVRMmode.MASK, enabled | 1 << 32 | 1 if kind.stress = "tree" else enabled)
    if profile.kind = "branch" then aim_branch(dice[48:63], enabled, last)
    wishes <- {lane: source_width()}
    if SVRMmode.mode = "fail-first" then wishes.alike <- last + 1
    if kind.start = "interrupted" then wishes.elements <- max(last * SUBVL / 2 + dice[48], 1)
    if not is_memory() or kind.stress = "twin_zeroing" then return wishes
    # A fault is all that a fail-first access does differently, but one in four must still run to its end.
    if is_fault_first() and dice[52:53] = 0 then return wishes
    if kind.fault = "first" or (is_fault_first() and dice[49:51] = 0) then wishes.fault <- 0
    else if kind.fault = "later" or (is_fault_first() and dice[49:50] != 0) then
        wishes.fault <- max(last * SUBVL / 2, 1)
    return wishes

  # A limit is reached only from a source that is as wide, and is best tried on many elements.
  suits_stress(name): |
    if is_unstressed(name) or name = "one_hot" then return 0b1
    if name = "twin_zeroing" and profile.twin and profile.kind != "branch" then
        return SVRMmode.MASK_SRC != SVRMmode.MASK and SVRMmode.MASK_SRC != 0
    if name = "late_cut" and profile.kind = "branch" then
        return BI.isvec and not BO[0] and SVRMmode.VSb != SVRMmode.ALL
    if name = "long_stride" and is_memory() then
        for operand in sources:
            if is_address(operand) and operand.isvec then return 0b0
        return not is_fault_first()
    if name = "tree" and SVRMmode.mode = "parallel" then
        for operand in sources:
            if not operand.isvec then return 0b0
    if SVRMmode.mode != "saturate" or name = "widening" then return 0b1
    return source_width() >= result_width() and (SVRMmode.MASKMODE or SVRMmode.MASK != 1)

  is_unstressed(name): return name = "any" or (name = "unit_fault_first" and not is_memory())

  stressed_length(kind): |
    if is_unstressed(kind.stress) then return kind.length
    if kind.stress = "inverted" or (kind.stress = "long_stride" and is_memory()) then
        return "past_32"
    if kind.stress = "late_cut" and profile.kind = "branch" then return "past_32"
    if SVRMmode.mode = "saturate" then return "many"
    if SVRMmode.mode = "parallel" or (kind.stress = "one_hot" and kind.length != "few") then
        return "past_32"
    return "several" if is_memory() and is_fault_first() else kind.length

  require_legal_modes_at_start(): |
    SVSTATE <- 0
    require_legal_modes()

  aimed_length(dice, name): |
    most <- room_for_elements()
    # A long loop of sub-vectors is slow to run, so there are few.
    if SUBVL > 1 and dice[0:1] != 0 then most <- min(most, 32)
    if name = "full" then return 64 if most >= 64 else 0
    if name = "past_32" then return min(33 + unsigned(dice[2:7]) % 8, most) if most > 32 else 0
    if name = "many" then return min(20 / SUBVL, most) if most * SUBVL >= 8 else 0
    wanted <- 2 + unsigned(dice) % 4 if name = "few" else 4 + unsigned(dice) % (12 / SUBVL)
    return min(wanted, most) if most > 1 else 0

  # The longest loop whose elements all have registers.
  room_for_elements(): |
    most <- 8 if is_memory() and is_fault_first() else 64
    for operand in sources:
        most <- min(
            most, room_from(operand, 64 if operand.name = "RA" and is_memory() else source_width())
        )
    for operand in results:
        if not is_packing() then most <- min(most, room_from(operand, result_width()))
    return most

  room_from(operand, int width): |
    if not operand.isvec then return 64
    if operand.file = "CRF" then return (128 - cr_number(operand, 0)) / SUBVL
    return (128 - operand) * 64 / width / SUBVL

  aim_steps(dice, start): |
    if start != "resumed" and start != "vertical" then return
    SVSTATE.vfirst <- start = "vertical"
    srcstep <- unsigned(dice[0:7]) % VL
    has_own_step <- profile.twin and profile.kind != "branch" and dice[8]
    dststep <- unsigned(dice[9:16]) % VL if has_own_step else srcstep
    if start = "resumed" and SUBVL > 1 then aim_substeps(1 + unsigned(dice[17:20]) % (SUBVL - 1))

  aim_substeps(int part): SVSTATE.substep <- part

  # A later revision has other orders in which to take the elements.
  aim_order(dice, kind): return

  # The halves differ. The last element is enabled, and the one before it often is not.
  aimed_mask(bits, dice, int last): |
    enabled <- bits | ROTL(bits, 23) if dice[0:1] = 0 else bits
    if dststep > 0 then enabled[63 - element_at(dststep)] <- 1
    if last >= VL then return enabled
    if dice[2:3] != 0 then enabled[63-last] <- 1
    if dice[4] and last > 0 then enabled[64-last] <- 0
    return enabled

  # A zeroed source shows only in an element whose result is enabled.
  source_mask(bits, enabled, kind): |
    return ¬enabled | bits & ROTL(bits, 23) if kind.stress = "twin_zeroing" else bits

  # Makes the mask that a code names enable these elements, or for 1<<r3 one of them.
  aim_mask(code, enabled): |
    if SVRMmode.MASKMODE then
        for i in range(VL):
            CR{first_mask_field() + i}[code[0:1]] <- enabled[63-i] ^ code[2]
    else if code = 1 then GPR[3] <- VL - 1 - unsigned(enabled[0:7]) % (VL - 32 if VL > 32 else VL)
    else if code != 0 then GPR[[0, 3, 10, 30][code[0:1]]] <- ¬enabled if code[2] else enabled

  # Each element before the last lets the loop go on. One that is masked out would not, if it were tested.
  aim_branch(dice, enabled, int last): |
    is_masked <- SVRMmode.MASKMODE or SVRMmode.MASK != 0
    for i in range(min(last + 1, VL) if BI.isvec else 0):
        goes_on <- i < last and (enabled[63-i] or not is_masked)
        CR{cr_number(BI, i)}[BI%4] <- BO[1] ^ SVRMmode.ALL ^ goes_on
    if BO[2] or dice[0:1] = 0 then return
    # CTR runs out at about that element, in all its bits or only in its low word, or long after.
    CTR <- [1 + unsigned(dice[4:11]) % (last + 2), 100 + unsigned(dice[4:11])][dice[2]]
    if dice[12:14] = 0 then CTR[31] <- 1
