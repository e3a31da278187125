format: 1
registers:
  TALLY: { width: 16, key: tally, fields: { low: "8:15" } }
views:
  LOW_TALLY: TALLY.low
forms:
  TL: { PO: "0:5", RT: "6:10", RA: "11:15", STEP: "16:20", XO: "21:30", Rc: 31 }
operands:
  STEP: { width: 5, sign: signed }
functions:
  doubled(value): return value + value
effects:
  COUNTED:
    pseudocode: LOW_TALLY <- LOW_TALLY + 1
instructions:
  dstep:
    title: Double and Step
    syntax: dstep[.] RT,RA,STEP
    encoding: { form: TL, PO: 22, XO: 0b0000000011 }
    effects: [CR0, COUNTED]
    source: { page: page.md, after: Double and step }
    pseudocode: RT <- doubled((RA)) + EXTS(STEP)
    examples:
      - { asm: ["dstep. 3,4,-1"], initial: { r4: 0b11 }, final: { r3: 5, cr0: 4, tally: 1 } }
aliases:
  double RT,RA: dstep RT, RA, 0
