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
  horizontal_branch():
    source:
      page: branches.mdwn
      after: The lack of obviousness is down to
      when: instruction.name = "bc"
      bind: { CTI: { stale: CTi } }
      finish: reset_steps()

  vertical_branch():
    source:
      page: branches.mdwn
      after: "Pseudocode for Vertical-First Mode:"
      when: instruction.name = "bc"
      bind: { CTI: { stale: CTi }, BRc: { stale: "0" }, new_srcstep: { stale: srcstep } }

  predicate_result_loop():
    source:
      page: normal.mdwn
      after: "# pred-result mode"
      # The block has two vector sources and a vector result, and starts at element 0.
      when: is_plain_vector_operation()
      bind:
        RT: results[0]
        RA: sources[0]
        RB: sources[1]
        Rc: is_recording()
        BO: { stale: SVRMmode.CRbit || SVRMmode.inv }
        offs: { stale: "8" }

  is_plain_vector_operation(): |
    if not is_at_start() or is_memory() or len(sources) != 2 or len(results) != 1 then return 0b0
    for operand in [results[0], sources[0], sources[1]]:
        if operand.file != "GPR" or not operand.isvec then return 0b0
    return 0b1

  packed_loop():
    source:
      - page: cr_int_predication.mdwn
        after: "**crrweird: RT, BB, fmsk.fmap**"
        when: is_whole_packing("crrweird")
        bind: { BB: { stale: BFA } }
      - page: cr_int_predication.mdwn
        after: "**mfcrrweird: RT, BFA, fmsk.fmap**"
        when: is_whole_packing("mfcrrweird")
        bind: { BB: { stale: BFA } }

  # The page's loops start at element 0 and write no CR field.
  is_whole_packing(name): |
    return instruction.name = name and not is_recording() and is_at_start()

  extended_cr_bit(bit, extra):
    source:
      page: appendix.mdwn
      after: "applies, **not** the CR\\_bit portion"
      bind: { BA: bit, extra3_mode: length(extra) = 3, EXTRA2: extra, EXTRA3: extra }
