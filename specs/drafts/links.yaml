# Where the draft pages say the same as specs/svp64. With a page loaded, its blocks run in place of
# these functions, and its table of modes in place of these rows.
format: 1

prefixes:
  sv.:
    source:
      - page: normal.mdwn
        after: The Mode table for Arithmetic and Logical operations
        title: the arithmetic modes
        table: modes
        first: 19
        when: profile.kind = "arithmetic"
        replaces:
          modes:
            - normal
            - reduce
            - parallel reduce
            - sub-vector reduce
            - fail-first with Rc=1
            - fail-first with Rc=0
            - saturate
            - pred-result with Rc=1
            - pred-result with Rc=0
        phrases:
          normal: {}
          reduce: &reduce { sets: { mode: reduce } }
          reduction: *reduce
          parallel: { sets: { mode: parallel }, run: parallel_reduce() }
          ffirst: &fail-first { sets: { mode: fail-first, CRbit: 2 } }
          fail-first: *fail-first
          sat: { sets: { mode: saturate } }
          pred-result: { sets: { mode: pred-result, CRbit: 2 }, run: predicate_result_loop() }
          Rc=1: { when: is_recording() }
          Rc=0: { when: not is_recording() }
          SUBVL=1: { when: SVRMmode.vec = 0 }
          SUBVL>1: &sub-vectors { when: SVRMmode.vec != 0 }
          SUBVL!=1: *sub-vectors

      - page: branches.mdwn
        after: SVP64 RM `MODE`
        title: the branch modes
        table: modes
        when: profile.kind = "branch"
        run: vector_branch()
        replaces: { widths: [branch], modes: [branch, branch setting VL] }
        phrases:
          normal: {}
          VLSET: { sets: { VLSET: 1 } }
          CTR-test: { sets: { CTRtest: 1 } }

functions:
  # No page's loop resumes after an interrupt, or says what happens past the last register.
  is_whole_loop(): return is_at_start() and stays_in_registers()

  stays_in_registers(): |
    if VL > 64 then return 0b0
    for operand in sources:
        if not has_room(operand, source_width()) then return 0b0
    for operand in results:
        if not has_room(operand, result_width()) then return 0b0
    return 0b1

  has_room(operand, int width): |
    elements <- VL * SUBVL if operand.isvec else SUBVL
    if operand.file = "CRF" then
        return (operand / 4 if operand.means = "bit" else operand) + elements <= 128
    return 64 * operand + (elements + implicit_offset(operand, width)) * width <= 64 * 128

  is_masked(): return SVRMmode.MASKMODE or SVRMmode.MASK != 0 or SVRMmode.MASK_SRC != 0
  is_zeroing(): return SVRMmode.dz or SVRMmode.sz
  has_widths(): return SVRMmode.ew != 0 or SVRMmode.sw != 0
  is_in_mode(name, mode): return instruction.name = name and SVRMmode.mode = mode

  # An instruction that takes two GPRs to one. No page says what its loop makes of an undefined result, or of a trap.
  is_binary(): |
    if is_memory() or len(sources) != 2 or len(results) != 1 then return 0b0
    if has(instruction.uses, "undefined") or has(instruction.uses, "trap") then return 0b0
    return results[0].file = "GPR" and sources[0].file = "GPR" and sources[1].file = "GPR"

  sets_no_flags(): return not is_recording() and not (has(instruction.fields, "OE") and OE)

  horizontal_branch():
    source:
      - page: branches.mdwn
        after: The lack of obviousness is down to
        when: instruction.name = "bc" and is_whole_loop()
        covers: sv.bc from element 0
        bind: &branch-names { CTI: { stale: CTi } }
        finish: reset_steps()
      - page: branches.mdwn
        after: Simplified pseudocode including LRu and CTR skipping
        restates: true
        when: is_scalar_branch()
        covers: sv.bc with VL=1 and a bit of CR0 to CR7, and without ALL or VLSET
        bind: *branch-names

  is_scalar_branch(): |
    if instruction.name != "bc" or SVRMmode.ALL or SVRMmode.VLSET then return 0b0
    return VL = 1 and BI < 32 and is_whole_loop()

  vertical_branch():
    source:
      page: branches.mdwn
      after: "Pseudocode for Vertical-First Mode:"
      when: instruction.name = "bc" and not SVRMmode.ALL and srcstep < VL and SVSTATE.substep = 0 and stays_in_registers()
      covers: sv.bc with srcstep below VL, and without ALL, which is undefined there
      bind: { CTI: { stale: CTi }, BRc: { stale: "0" }, new_srcstep: { stale: srcstep } }

  predicate_result_loop():
    source:
      page: normal.mdwn
      after: "# pred-result mode"
      when: is_plain_vector_operation()
      covers: two vector sources and a vector result that is always defined, from element 0, with no zeroing, element widths or sub-vectors, and no write to XER or the mask
      bind:
        RT: results[0]
        RA: sources[0]
        RB: sources[1]
        Rc: is_recording()
        predicate: predicate
        BO: { stale: SVRMmode.CRbit || SVRMmode.inv }
        offs: { stale: "8" }

  is_plain_vector_operation(): |
    if not is_binary() or is_zeroing() or has_widths() or SUBVL > 1 then return 0b0
    if sets_xer() or reaches_mask() then return 0b0
    return results[0].isvec and sources[0].isvec and sources[1].isvec and is_whole_loop()

  # The block takes its operation for a pure function, and its mask for a constant.
  sets_xer(): |
    if has(instruction.fields, "OE") and OE then return 0b1
    return has(instruction.writes, "CA") or has(instruction.fields, "CY")

  reaches_mask(): |
    if SVRMmode.MASKMODE then return 8 + VL > first_mask_field()
    register <- [3, 3, 10, 30][SVRMmode.MASK[0:1]]
    return SVRMmode.MASK != 0 and results[0] <= register and register < results[0] + VL

  # In a page's loop a bare operand is the register's number.
  packed_loop():
    source:
      # A TODO in this block says that it leaves out the destination's width.
      - page: cr_int_predication.mdwn
        after: "**crrweird: RT,"
        about: instruction.name = "crrweird"
        when: is_whole_packing("crrweird") and SVRMmode.ew = 0
        covers: sv.crrweird from element 0, with no Rc, mode, mask, sub-vectors or destination width
        bind: { RT: _RT, BB: { stale: BFA } }
      - page: cr_int_predication.mdwn
        after: "**mfcrrweird: RT,"
        about: instruction.name = "mfcrrweird"
        when: is_whole_packing("mfcrrweird") and (RT.isvec or VL <= 16)
        covers: sv.mfcrrweird from element 0, with no Rc, mode, mask or sub-vectors, and 16 results at most in a scalar
        bind: { RT: _RT, BB: { stale: BFA } }

  is_whole_packing(name): |
    if not is_in_mode(name, "") or is_recording() or is_masked() then return 0b0
    return SUBVL = 1 and is_whole_loop()

  element_loop():
    source:
      - page: appendix.mdwn
        after: "## Single-predicated Instruction"
        about: is_in_mode("add", "") and not has_widths()
        when: is_plain_loop("add") and not has_widths()
        covers: sv.add from element 0, with no Rc, OE, zeroing, element widths or sub-vectors
        finish: op_add(_RT, _RA, _RB)
      - page: appendix.mdwn
        after: An example ADD operation with predication and element width overrides
        about: is_in_mode("add", "") and has_widths()
        when: is_plain_loop("add") and has_widths()
        covers: sv.add with element widths, from element 0, with no Rc, OE, zeroing or sub-vectors
        # The mask is read once, for the loop may overwrite it.
        bind: { RT: _RT, RA: _RA, RB: _RB, predval: predval }
      - page: appendix.mdwn
        after: is best illustrated in pseudocode
        about: instruction.name = "madded"
        when: is_plain_loop("madded")
        covers: sv.madded from element 0, with no mode, zeroing or sub-vectors
        bind: { RT: _RT, RA: _RA, RB: _RB, RC: _RC, predval: predval }
      - page: appendix.mdwn
        after: Typical applications include simple operations such as
        about: is_in_mode("add", "reduce") and SUBVL = 1
        when: instruction.name = "add" and SUBVL = 1 and is_accumulation()
        covers: sv.add/mr with one scalar as RT and RA and a vector RB, from element 0, with no Rc, OE or other qualifier
        bind: { RT: _RT, RA: _RA, RB: _RB }
      - page: appendix.mdwn
        after: "## Sub-Vector Horizontal Reduction"
        about: SVRMmode.mode = "reduce" and SUBVL > 1 and not SVRMmode.SVM
        when: SUBVL = 2 and not SVRMmode.SVM and is_accumulation()
        covers: /mr/vec2 with one scalar as the first source and the result, which is always defined, and a vector second, from element 0, with no Rc, OE or other qualifier
        bind: &binary { RT: "results[0]", RA: "sources[0]", RB: "sources[1]" }
      - page: appendix.mdwn
        after: Example for a vec3
        about: SVRMmode.SVM and SUBVL > 1
        when: SUBVL = 3 and SVRMmode.SVM and is_plain_reduction() and results[0].isvec and sources[0].isvec
        covers: /svm/vec3 from a vector to a vector that is always defined, from element 0, with no Rc, OE or other qualifier
        bind: *binary

  is_plain_loop(name): |
    if not is_in_mode(name, "") or is_zeroing() or SUBVL > 1 then return 0b0
    return sets_no_flags() and is_whole_loop()

  is_plain_reduction(): |
    if SVRMmode.mode != "reduce" or SVRMmode.RG or is_masked() or has_widths() then return 0b0
    return is_binary() and sets_no_flags() and is_whole_loop()

  is_accumulation(): |
    if not is_plain_reduction() then return 0b0
    return not results[0].isvec and not sources[0].isvec and results[0] = sources[0] and
        sources[1].isvec

  # The page withdraws the first of its two algorithms.
  parallel_reduce():
    source:
      page: appendix.mdwn
      after: An alternative algorithm is therefore required
      when: is_sum_in_place()
      covers: sv.add/mrp with one vector as RT, RA and RB, from its first step, with no Rc, OE or element widths
      finish: |
        values, enabled, bits <- [], [], predicate
        for i in range(VL):
            values[i], enabled[i] <- GPR[RT+i], bits[i]
        reduce(VL, values, enabled)
        for i in range(VL):
            GPR[RT+i] <- values[i]

  is_sum_in_place(): |
    if instruction.name != "add" or has_widths() or not sets_no_flags() then return 0b0
    return RT.isvec and RA.isvec and RB.isvec and _RT = _RA and _RT = _RB and is_whole_loop()

  extended_cr_bit(bit, extra):
    source:
      - page: appendix.mdwn
        after: "applies, **not** the CR\\_bit portion"
        bind: { BA: bit, extra3_mode: length(extra) = 3, EXTRA2: extra, EXTRA3: extra }
      # These two count a field's bits from the low end.
      - page: appendix.mdwn
        after: The numbering was determined
        restates: true
        when: extra = 0
        covers: a CR bit that is not extended
        bind: { BA: bit }
        finish: &bit-number return 4 * CR_index + 3 - bit_index
      - page: appendix.mdwn
        after: to access a given bit for a CR in SV mode
        restates: true
        bind: { BA: bit, spec: as_extra3(extra) }
        finish: *bit-number
