# Comparisons, and the traps and selections that rest on them.
format: 1

functions:
  # L=0 compares low words, and L=1 whole registers.
  signed_operand(x): return x if L else EXTS(low_word(x), XLEN)
  unsigned_operand(x): return x if L else EXTZ(low_word(x), XLEN)

  signed_order(a, b): return (a < b) || (a > b) || (a = b)
  unsigned_order(a, b): return (a <u b) || (a >u b) || (a = b)

  # `bounds` is the highest byte of a range, and then its lowest.
  byte_in_range(byte, bounds): return (byte >=u bounds[8:15]) & (byte <=u bounds[0:7])

  # Each bit of TO asks for a trap on one outcome.
  trap_if_asked(a, b): |
    outcomes <- signed_order(a, b) || (a <u b) || (a >u b)
    if (outcomes & TO) != 0 then trap("trap")

instructions:
  cmp:
    title: Compare
    syntax: cmp BF,L,RA,RB
    encoding: { form: X, PO: 31, XO: 0 }
    pseudocode: CR{BF} <- signed_order(signed_operand(RA), signed_operand(RB)) || SO
    examples:
      - { asm: ["cmp 1,1,4,5"], initial: { r4: -1, r5: 1 }, final: { cr1: 8 } }

  cmpi:
    title: Compare Immediate
    syntax: cmpi BF,L,RA,SI
    encoding: { form: D, PO: 11 }
    pseudocode: CR{BF} <- signed_order(signed_operand(RA), EXTS(SI, XLEN)) || SO
    examples:
      - { asm: ["cmpi 1,0,4,-1"], initial: { r4: 0xffffffff }, final: { cr1: 2 } }

  cmpl:
    title: Compare Logical
    syntax: cmpl BF,L,RA,RB
    encoding: { form: X, PO: 31, XO: 32 }
    pseudocode: CR{BF} <- unsigned_order(unsigned_operand(RA), unsigned_operand(RB)) || SO
    examples:
      - { asm: ["cmpl 1,1,4,5"], initial: { r4: -1, r5: 1 }, final: { cr1: 4 } }

  cmpli:
    title: Compare Logical Immediate
    syntax: cmpli BF,L,RA,UI
    encoding: { form: D, PO: 10 }
    pseudocode: CR{BF} <- unsigned_order(unsigned_operand(RA), EXTZ(UI, XLEN)) || SO
    examples:
      - { asm: ["cmpli 1,0,4,2"], initial: { r4: 0x100000001 }, final: { cr1: 8 } }

  cmprb:
    title: Compare Ranged Byte
    syntax: cmprb BF,L,RA,RB
    encoding: { form: X, PO: 31, XO: 192 }
    pseudocode: |
      needs_width(32 if L else 16)
      byte <- EXTZ(RA, 8)
      inside <- byte_in_range(byte, EXTZ(RB, 16))
      if L then inside <- inside | byte_in_range(byte, EXTZ((RB) >> 16, 16))
      CR{BF} <- 0b0 || inside || 0b00
    examples:
      - { asm: ["cmprb 1,0,4,5"], initial: { r4: 0x35, r5: 0x3930 }, final: { cr1: 4 } }

  cmpeqb:
    title: Compare Equal Byte
    syntax: cmpeqb BF,RA,RB
    encoding: { form: X, PO: 31, XO: 224 }
    pseudocode: |
      found <- 0b0
      do i = 0 to XLEN / 8 - 1
          found <- found | (byte_of(RB, i) = EXTZ(RA, 8))
      CR{BF} <- 0b0 || found || 0b00
    examples:
      - { asm: ["cmpeqb 1,4,5"], initial: { r4: 0x39, r5: 0x3930 }, final: { cr1: 4 } }

  tw:
    title: Trap Word
    syntax: tw TO,RA,RB
    encoding: { form: X, PO: 31, XO: 4 }
    pseudocode: trap_if_asked(EXTS(low_word(RA), XLEN), EXTS(low_word(RB), XLEN))
    examples:
      - { asm: ["tw 4,4,5"], initial: { r4: 0x100000000 }, final: {}, trap: trap }

  twi:
    title: Trap Word Immediate
    syntax: twi TO,RA,SI
    encoding: { form: D, PO: 3 }
    pseudocode: trap_if_asked(EXTS(low_word(RA), XLEN), EXTS(SI, XLEN))
    examples:
      - { asm: ["twi 16,4,0"], initial: { r4: 0x80000000 }, final: {}, trap: trap }

  td:
    title: Trap Doubleword
    syntax: td TO,RA,RB
    encoding: { form: X, PO: 31, XO: 68 }
    pseudocode: trap_if_asked(RA, RB)
    examples:
      - { asm: ["td 4,4,5"], initial: { r4: 0x100000000 }, final: { pc: 0x10004 } }

  tdi:
    title: Trap Doubleword Immediate
    syntax: tdi TO,RA,SI
    encoding: { form: D, PO: 2 }
    pseudocode: trap_if_asked(RA, EXTS(SI, XLEN))
    examples:
      - { asm: ["tdi 1,4,9"], initial: { r4: -1 }, final: {}, trap: trap }

  isel:
    title: Integer Select
    syntax: isel RT,RA,RB,BC
    encoding: { form: A, PO: 31, XO: 15 }
    pseudocode: RT <- (RA|0) if CR[BC+32] else (RB)
    examples:
      - { asm: ["isel 3,4,5,2"], initial: { r4: 1, r5: 2, cr0: 2 }, final: { r3: 1 } }

  setb:
    title: Set Boolean
    syntax: setb RT,BFA
    encoding: { form: X, PO: 31, XO: 128 }
    # -1 for LT, 1 for GT, and otherwise 0.
    pseudocode: |
      order <- CR{BFA}
      RT <- [1] * XLEN if order[0] else EXTZ(order[1], XLEN)
    examples:
      - { asm: ["setb 3,1"], initial: { cr1: 8 }, final: { r3: -1 } }

aliases:
  cmpw [BF],RA,RB: cmp BF, 0, RA, RB
  cmpd [BF],RA,RB: cmp BF, 1, RA, RB
  cmpwi [BF],RA,SI: cmpi BF, 0, RA, SI
  cmpdi [BF],RA,SI: cmpi BF, 1, RA, SI
  cmplw [BF],RA,RB: cmpl BF, 0, RA, RB
  cmpld [BF],RA,RB: cmpl BF, 1, RA, RB
  cmplwi [BF],RA,UI: cmpli BF, 0, RA, UI
  cmpldi [BF],RA,UI: cmpli BF, 1, RA, UI

  # GNU as takes a negative immediate for its 16 bits.
  cmpli BF,L,RA,value:
    is: cmpli BF, L, RA, value + 65536
    when: (value < 0) & (value >= -32768)

  isellt RT,RA,RB: isel RT, RA, RB, 0
  iselgt RT,RA,RB: isel RT, RA, RB, 1
  iseleq RT,RA,RB: isel RT, RA, RB, 2

  trap: tw 31, 0, 0
  t{size}{outcome} RA,RB:
    is: t{size} TO, RA, RB
    for: &traps
      size: { w: {}, d: {} }
      outcome:
        lt: { TO: 0b10000 }
        le: { TO: 0b10100 }
        eq: { TO: 0b00100 }
        ge: { TO: 0b01100 }
        gt: { TO: 0b01000 }
        nl: { TO: 0b01100 }
        ne: { TO: 0b11000 }
        ng: { TO: 0b10100 }
        llt: { TO: 0b00010 }
        lle: { TO: 0b00110 }
        lge: { TO: 0b00101 }
        lgt: { TO: 0b00001 }
        lnl: { TO: 0b00101 }
        lng: { TO: 0b00110 }
        u: { TO: 0b11111 }
  t{size}{outcome}i RA,SI:
    is: t{size}i TO, RA, SI
    for: *traps
