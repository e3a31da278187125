# Conditional branches under the prefix. They test a vector of CR bits, and branch once.
format: 1

functions:
  vector_branch(): |
    if instruction.name = "bcctr" and ¬BO[2] then illegal("bcctr cannot count CTR down")
    # The page's table reserves the bit of CTi outside CTR-test mode.
    if SVRMmode.CTi and not SVRMmode.CTRtest then note("ruling:cti-counts-skipped")
    if SVSTATE.vfirst then vertical_branch()
    else horizontal_branch()

  horizontal_branch(): |
    mask <- branch_mask()
    # With nothing tested, ALL branches and ANY does not. The page's block starts from the opposite,
    # and never moves on from a vector's first field.
    taken <- SVRMmode.ALL
    # The page's block starts again from element 0, even after an interrupt.
    if srcstep > 0 then note("ruling:branch-resumes")
    for step in range(srcstep, VL):
        if is_skipped(mask, step) then
            skip_branch_element(step)
            continue
        srcstep <- step
        dststep <- step
        checkpoint()
        if BI.isvec and step > 0 then note("ruling:all-starts-true")
        taken, is_cut <- test_branch_element(mask, step)
        if is_cut or taken != SVRMmode.ALL or not BI.isvec then leave
    if taken = SVRMmode.ALL then note("ruling:all-starts-true")
    reset_steps()
    conclude_branch(taken)

  # One pass of the same loop. The page's block is left from an earlier design, and never branches.
  vertical_branch(): |
    mask <- branch_mask()
    if SVRMmode.ALL then note("undefined")
    if srcstep >= VL then
        note("ruling:vertical-first-branches")
        return
    if is_skipped(mask, srcstep) then return skip_branch_element(srcstep)
    checkpoint()
    if BI.isvec and srcstep > 0 then note("ruling:vertical-first-branches")
    taken <- test_branch_element(mask, srcstep)[0]
    if taken or LK or ¬BO[2] or SVRMmode.VLSET then note("ruling:vertical-first-branches")
    conclude_branch(taken)
    if SVRMmode.ALL then NIA <- undefined(NIA)

  branch_mask(): |
    return {bits: mask_for(SVRMmode.MASK), zeroes: SVRMmode.sz}

  # CTi without CTR-test counts the skipped elements too, as the prose says three times.
  skip_branch_element(int step): |
    note("masked", step)
    if ¬BO[2] and SVRMmode.CTi != SVRMmode.CTRtest then note("ruling:cti-counts-skipped")
    if ¬BO[2] and SVRMmode.CTi and not SVRMmode.CTRtest then CTR <- CTR - 1

  # Whether the element would branch, and whether it cuts VL.
  test_branch_element(mask, int step): |
    note("element", step)
    holds <- condition_allows(tested_bit(mask, step))
    counts <- counts_down(holds)
    # CTR is tested after the count, as in a scalar branch.
    counter <- CTR - 1 if counts else CTR
    taken <- holds and (BO[2] or counter_is_zero(counter) = BO[3])
    is_cut <- SVRMmode.VLSET and taken = SVRMmode.VSb
    # An element that is cut off does not count, though its test still decides the branch.
    is_counted <- counts and (SVRMmode.VLI or not is_cut)
    if ¬BO[2] then note_counting(holds, counter, is_counted)
    if is_counted then CTR <- counter
    if is_cut then cut_vector(step + 1 if SVRMmode.VLI else tested_length(mask, step))
    return taken, is_cut

  # SNZ stands for a bit that is masked out but not skipped.
  tested_bit(mask, int step): |
    if not is_enabled(mask, step) then return SVRMmode.SNZ
    return read_element(BI, step if BI.isvec else 0, 4)[BI%4]

  # CTR-test counts only passes, or with CTi only failures.
  counts_down(holds): return ¬BO[2] and (not SVRMmode.CTRtest or holds != SVRMmode.CTi)

  # The page's blocks test CTR before the count, count the other elements in CTR-test mode, and
  # count one that is cut off.
  note_counting(holds, counter, is_counted): |
    if is_counted != (not SVRMmode.CTRtest or holds = SVRMmode.CTi) or
            (holds and counter_is_zero(counter) != counter_is_zero(CTR)) then
        note("ruling:ctr-tested-after-count")

  # One more than the last earlier element that was tested, as in the page's example.
  tested_length(mask, int step): |
    length <- 0
    for earlier in range(step):
        if not is_skipped(mask, earlier) then length <- earlier + 1
    if length != step then note("ruling:vlset-drops-skipped")
    return length

  is_linking(taken): return LK != (SVRMmode.LRu and taken)

  # The scalar instruction, made unconditional, finds the target. LR is written after that, and once.
  conclude_branch(taken): |
    if taken then commit(element([0b0000], 64, [], {BO: 0b10100, LK: 0}))
    if not is_linking(taken) then return
    # The pages' blocks link to CIA+4, which is this instruction's own second word.
    note("ruling:link-past-suffix")
    LR <-iea CIA + 8
