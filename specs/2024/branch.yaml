# Conditional branches. Each element may end the loop, and the one that does decides the branch.
format: 1

# What upstream's page reads of the prefix.
inputs:
  sz: { width: 1, supplied: SVRMmode.sz }
  SNZ: { width: 1, supplied: SVRMmode.SNZ }
  ALL: { width: 1, supplied: SVRMmode.ALL }
  VLI: { width: 1, supplied: SVRMmode.VLI }
  LRu: { width: 1, supplied: SVRMmode.LRu }

functions:
  vector_branch(): |
    if instruction.name = "bcctr" and ¬BO[2] then illegal("bcctr cannot count CTR down")
    # These would save SVSTATE in a link register, which the revision does not have.
    if SVRMmode.SL or SVRMmode.SLu then note("undefined")
    if SVSTATE.vfirst then branch_once(branch_mask())
    else branch_loop(branch_mask())
    finish_remap()

  branch_loop(mask): |
    for step in range(srcstep, VL):
        if is_skipped(mask, step) then
            skip_branch_element(step)
            # No element has decided, so every one that was tested went the way of ALL.
            if step = VL - 1 then conclude_branch(SVRMmode.ALL)
            continue
        srcstep <- step
        dststep <- step
        checkpoint()
        if branch_element(mask, step) then leave
    reset_steps()

  branch_once(mask): |
    if srcstep >= VL then return
    if is_skipped(mask, srcstep) then return skip_branch_element(srcstep)
    checkpoint()
    branch_element(mask, srcstep)

  # Tests one element, branches if that settles it, and says whether the loop ends.
  branch_element(mask, int step):
    source:
      - page: svbranch.mdwn
        after: sv.bc BO,BI,target_addr
        when: instruction.name = "bc"
        bind: &element # The page reads the scalar CR, where the element's bit is now the only one.
          BI: "0"
          CR: EXTZ(tested_bit(branch_mask(), step), 33) || [0] * 31
          end_loop: is_last_tested(step)
        finish: return end_loop
      - page: svbranch.mdwn
        after: sv.bclr BO,BI,BH
        when: instruction.name = "bclr"
        bind: *element
        # This block never sets end_loop, so a later element would undo its branch.
        finish: return end_loop or (ctr_ok and cond_ok)
    pseudocode: |
      note("element", step)
      passes <- counter_and_condition_allow(tested_bit(mask, step))
      is_cut <- SVRMmode.VLSET and passes = SVRMmode.VSb
      ends <- is_cut or is_last_tested(step) or passes != SVRMmode.ALL
      if is_cut then cut_vector(step + 1 if SVRMmode.VLI else tested_length(mask, step))
      if ends or SVSTATE.vfirst then conclude_branch(passes and ends)
      return ends

  # A scalar BI is tested once.
  is_last_tested(int step): return step = VL - 1 or not BI.isvec

  # Every element that is tested counts, even one that is cut off. CTR-test counts only passes, or
  # with CTi only failures.
  counter_and_condition_allow(bit): |
    holds <- condition_allows(bit)
    if BO[2] then return holds
    if not SVRMmode.CTRtest or holds != SVRMmode.CTi then CTR <- CTR - 1
    return holds and counter_is_zero(CTR) = BO[3]

  # A branch that is not taken now links only with LRu.
  is_linking(taken): return LK and (taken or SVRMmode.LRu)
