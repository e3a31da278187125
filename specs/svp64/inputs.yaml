# The vocabulary of the draft pages' blocks: how `--set` reads each free name, and what an
# instruction supplies for it.
format: 1

inputs:
  prefixed: { width: 1, supplied: "0b0" }
  SUBVL: { supplied: SVRMmode.vec + 1 }
  srcwid: { supplied: source_width() }
  destwid: { supplied: result_width() }
  predicate: { mask: true, supplied: predicate_bits() }
  pred: { mask: true }
  predicate_bit: { width: 1, supplied: "predicate[srcstep]" }
  predval: { width: 64, supplied: mask_for(SVRMmode.MASK) }
  "*.isvec": { width: 1 }
  "*.elwidth": { width: 2 }
  SVRMmode.ALL: { width: 1 }
  SVRMmode.sz: { width: 1 }
  SVRMmode.SNZ: { width: 1 }
  SVRMmode.LRu: { width: 1 }
  SVRMmode.VLI: { width: 1 }
  CTRtest: { width: 1, supplied: SVRMmode.CTRtest }
  CTi: { width: 1, supplied: SVRMmode.CTi }
  VLSET: { width: 1, supplied: SVRMmode.VLSET }
  VSb: { width: 1, supplied: SVRMmode.VSb }
  VLi: { width: 1, supplied: SVRMmode.VLI }
  RC1: { width: 1, supplied: SVRMmode.RC1 }
  EXTRA2: { width: 2 }
  EXTRA3: { width: 3 }
  spec: { width: 3 }

functions:
  predicate_bits(): |
    mask <- mask_for(SVRMmode.MASK)
    bits <- []
    for i in range(64):
        bits[i] <- mask[63-i]
    return bits

  predicate_masked_out(int i): return not predicate[i]

  # The destination mask as a number. It may have been given under either name.
  get_pred_val(inverted, operand): |
    if assigned(predval) then return ¬predval if inverted else predval
    mask <- [0] * 64
    for i in range(64):
        mask[63-i] <- predicate[i] != inverted
    return mask

  # BI arrives already extended, so this only says whether its field is a scalar.
  SVP64EXTRA(field): |
    field.scalar <- not (assigned(BI.isvec) and BI.isvec)
    return field
