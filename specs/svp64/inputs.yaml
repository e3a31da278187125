# The free names of the draft pages' blocks: how `--set` reads each, and what an instruction supplies.
format: 1

inputs:
  predicate: { mask: true }
  predicate_bit: { width: 1 }
  "*.isvec": { width: 1 }
  "*.elwidth": { width: 2 }
  SVRMmode.ALL: { width: 1 }
  SVRMmode.sz: { width: 1 }
  SVRMmode.SNZ: { width: 1 }
  SVRMmode.LRu: { width: 1 }
  SVRMmode.VLI: { width: 1 }
  CTRtest: { width: 1 }
  CTi: { width: 1 }
  CTI: { width: 1 }
  VLSET: { width: 1 }
  VSb: { width: 1 }
  RC1: { width: 1 }
  EXTRA2: { width: 2 }
  EXTRA3: { width: 3 }
  spec: { width: 3 }
