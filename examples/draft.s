# Uses the instructions of draft.md:  msb0 run examples/draft.s --spec examples/draft.md
    li      r4, 200
    li      r5, 101
    avgu    r3, r4, r5
    lowrun. r6, r3, 3
    crcount r7, cr1
