# SVP64 as Libre-SOC's simulator and assembler had it in February 2024. These files say only what
# changed since mid-2022. This one lists what went.
format: 1
revision: 2024

removes:
  # The draft pages of 2022 no longer say what the loop does.
  links: [appendix.mdwn, branches.mdwn, cr_int_predication.mdwn, normal.mdwn]

  # maddedu has the opcode of madded, and minmax that of the transfers between CR fields and integers.
  instructions: [madded, crrweird, mfcrrweird, mtcrrweird, mtcrweird, crweirder, mcrfm]
  aliases:
    - crweird
    - crweird.
    - crrweird
    - crrweird.
    - mfcrweird
    - mfcrweird.
    - mtcrrweird
    - mtcrweird
    - crweirder
    - mcrfm
    - mtcri
    - mtcrset
    - mtcrclr
    # With an RT, setvl now takes its length from CTR, so these come back without one.
    - setvli
    - setvli.

  prefixes:
    sv.:
      rows:
        modes:
          - parallel reduce
          - sub-vector reduce
          - pred-result with Rc=1
          - pred-result with Rc=0
          - cr parallel reduce
          - cr sub-vector reduce
          - cr field fail-first, inclusive
          - cr bit fail-first, inclusive
          - cr field pred-result
          - cr bit pred-result
          - displaced fail-first
          - displaced saturate
          - displaced pred-result
          - indexed saturate
          - indexed pred-result
      qualifiers: [ew, sew, rg, svm, mr.svm, mrp, pr, pm]
      hints:
        ew: write /dw= for the result's width, or /w= for both widths
        sew: write /sw=
        rg: write /mrr
        svm: &no-fold this revision cannot reduce a sub-vector
        mr.svm: *no-fold
        mrp: a parallel reduction is now a REMAP schedule, which svshape N,1,1,7,0 sets up
        pr: &no-pred-result this revision has no pred-result mode
        pm: *no-pred-result

  functions:
    # Pred-result, and fail-first by whole sub-vectors.
    - passes
    - is_result_dropped
    - tested_parts
    - nothing_tested
    - trial_part
    - write_for_now
    - keep_tested
    - drop_tested
    - record_tested
    - fail_first_element
    - predicated_element
    - write_zeroed_parts
    - predicate_result_loop
    - refuse_cr_pred_result
    # The parallel and sub-vector reductions.
    - folded_element
    - folded_outcome
    - folded_source
    - write_folded
    - reduction_pairs
    - parallel_reduce
    - reduce_pair
    # Results packed into one element.
    - packed_loop
    - pack_result
    - overfills_scalar
    - container_before
    - opens_container
    - holds_results
    - gave_result
    - fills_container
    - is_last_step_into
    - record_after_failure
    - record_container
    - records_containers
    - container_of
    - container_width
    - results_per_container
    # The loop has been written afresh.
    - horizontal_first
    - plain_element
    - note_operand_departures
    # The scopes of the links.
    - is_whole_loop
    - stays_in_registers
    - has_room
    - is_masked
    - is_zeroing
    - has_widths
    - is_in_mode
    - is_binary
    - sets_no_flags
    - is_scalar_branch
    - is_plain_vector_operation
    - sets_xer
    - reaches_mask
    - is_whole_packing
    - is_plain_loop
    - is_plain_reduction
    - is_accumulation
    - is_sum_in_place
    # Branches and svstep have been written afresh.
    - horizontal_branch
    - vertical_branch
    - test_branch_element
    - counts_down
    - note_counting
    - advance_steps
