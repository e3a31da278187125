# The extended mnemonics for conditional branches. A final + says that the branch is likely to be
# taken and a final - that it is not, in two bits of BO that change nothing else.
format: 1

functions:
  # For the assembler: BO with its hint set.
  with_hint(options, int is_likely): |
    if ¬options[0] & options[2] then return options[0:2] || 0b1 || EXTZ(is_likely, 1)
    if options[0] & ¬options[2] then return 0b110 || options[3] || EXTZ(is_likely, 1)
    trap("illegal-instruction", "this BO has no room for a hint")

aliases:
  bc[l][a]{hint} BO,BI,target:
    is: bc[l][a] with_hint(BO, is_likely), BI, target
    for: { hint: &hints { "-": { is_likely: 0 }, "+": { is_likely: 1 } } }
  bc{register}[l]{hint} BO,BI,[BH]:
    is: bc{register}[l] with_hint(BO, is_likely), BI, BH
    for: { register: { lr: {}, ctr: {}, tar: {} }, hint: *hints }

  b{register}[l] [BH]:
    is: bc{register}[l] 20, 0, BH
    for: { register: { lr: {}, ctr: {}, tar: {} } }

  # On one bit of a CR field: blt, bnelr, bgectrl+.
  b{test}[l][a]{hint} [BF],target:
    is: bc[l][a] BO + likely, 4*BF + bit, target
    for:
      test: &comparisons
        lt: { BO: 12, bit: 0 }
        gt: { BO: 12, bit: 1 }
        eq: { BO: 12, bit: 2 }
        so: { BO: 12, bit: 3 }
        un: { BO: 12, bit: 3 }
        ge: { BO: 4, bit: 0 }
        nl: { BO: 4, bit: 0 }
        le: { BO: 4, bit: 1 }
        ng: { BO: 4, bit: 1 }
        ne: { BO: 4, bit: 2 }
        ns: { BO: 4, bit: 3 }
        nu: { BO: 4, bit: 3 }
      hint: &condition_hints { "": { likely: 0 }, "-": { likely: 2 }, "+": { likely: 3 } }
  b{test}{register}[l]{hint} [BF],[BH]:
    is: bc{register}[l] BO + likely, 4*BF + bit, BH
    for: { test: *comparisons, register: { lr: {}, ctr: {}, tar: {} }, hint: *condition_hints }

  # On any CR bit being true or false: bt, bflr.
  b{test}[l][a]{hint} BI,target:
    is: bc[l][a] BO + likely, BI, target
    for: { test: &truths { t: { BO: 12 }, f: { BO: 4 } }, hint: *condition_hints }
  b{test}{register}[l]{hint} BI,[BH]:
    is: bc{register}[l] BO + likely, BI, BH
    for: { test: *truths, register: { lr: {}, ctr: {}, tar: {} }, hint: *condition_hints }

  # On CTR, once it is counted down: bdnz, bdzlr.
  bd{test}[l][a]{hint} target:
    is: bc[l][a] BO + likely, 0, target
    for:
      test: &counts { nz: { BO: 16 }, z: { BO: 18 } }
      hint: &count_hints { "": { likely: 0 }, "-": { likely: 8 }, "+": { likely: 9 } }
  bd{test}{register}[l]{hint} [BH]:
    is: bc{register}[l] BO + likely, 0, BH
    for: { test: *counts, register: { lr: {}, tar: {} }, hint: *count_hints }

  # On both, which leaves no room for a hint: bdnzt, bdzflr.
  bd{test}[l][a] BI,target:
    is: bc[l][a] BO, BI, target
    for: { test: &both { nzf: { BO: 0 }, zf: { BO: 2 }, nzt: { BO: 8 }, zt: { BO: 10 } } }
  bd{test}{register}[l] BI,[BH]:
    is: bc{register}[l] BO, BI, BH
    for: { test: *both, register: { lr: {}, tar: {} } }
