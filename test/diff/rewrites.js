// Harmless edits to specs/svp64, such as a reviewer might be sent: the file, the old text and the new.
export const REWRITES = {
  "De Morgan's law": [
    "masks",
    "return not mask.zeroes and not is_enabled(mask, step)",
    "return not (mask.zeroes or is_enabled(mask, step))",
  ],
  "a for loop as a while loop": [
    "loop",
    `    for step in range(dststep, VL):
        if is_skipped(masks.result, step) then note("masked", element_at(step))
        else if run_element(masks, step, step) then return
`,
    `    step <- dststep
    while step < VL:
        if is_skipped(masks.result, step) then note("masked", element_at(step))
        else if run_element(masks, step, step) then return
        step <- step + 1
`,
  ],
  "an early exit from a search": [
    "masks",
    `    while step < VL and is_skipped(mask, step):
        step <- step + 1
    return step
`,
    `    next <- step
    while next < VL:
        if not is_skipped(mask, next) then return next
        next <- next + 1
    return next
`,
  ],
  "two assignments swapped": [
    "loop",
    "    srcstep <- source\n    dststep <- result\n",
    "    dststep <- result\n    srcstep <- source\n",
  ],
  "a function inlined": [
    "masks",
    "return not mask.zeroes and not is_enabled(mask, step)",
    "return not mask.zeroes and not mask.bits[63 - element_at(step)]",
  ],
  "a shift for a division": [
    "registers",
    "existing(number + index * width / 64)",
    "existing(number + (index * width >> 6))",
  ],
  "a condition turned round": [
    "element",
    `    if is_store() then return 0b0
    return not at.has_result or (is_load() and not at.has_source)`,
    `    return not is_store() and not (at.has_result and (at.has_source or not is_load()))`,
  ],
  "the clamp in the other order": [
    "saturation",
    "kept <- max(least, min(value, most))",
    "kept <- min(most, max(value, least))",
  ],
  "a test as an exclusive or": [
    "tests",
    "return field[SVRMmode.CRbit] != SVRMmode.inv",
    "return (field[SVRMmode.CRbit] ^ SVRMmode.inv) = 1",
  ],
  "a product multiplied out": [
    "memory",
    "EXTS((count - 1) * displacement())",
    "EXTS(count * displacement() - displacement())",
  ],
  "a continue as an else": [
    "branch",
    "        if not is_skipped(mask, earlier) then length <- earlier + 1\n",
    "        if is_skipped(mask, earlier) then continue\n        length <- earlier + 1\n",
  ],
  "a branch's stop split in two": [
    "branch",
    "        if is_cut or taken != SVRMmode.ALL or not BI.isvec then leave\n",
    "        if is_cut or not BI.isvec then leave\n        if taken != SVRMmode.ALL then leave\n",
  ],
  "a conditional expression as a statement": [
    "packing",
    "  container_of(int position): return position / results_per_container() if results[0].isvec else 0\n",
    "  container_of(int position): |\n    if not results[0].isvec then return 0\n    return position / results_per_container()\n",
  ],
  "a helper drawn out": [
    "reduce",
    "        half <- 2 * half\n    return pairs\n",
    "        half <- doubled(half)\n    return pairs\n\n  doubled(int number): return number + number\n",
  ],
  "a register number regrouped": [
    "profile",
    "4 * number + spec[1:2] if spec[0]",
    "spec[1:2] + number * 4 if spec[0]",
  ],
};
