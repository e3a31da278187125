# Cache-inhibited accesses, and the care of translations that this machine never makes.
format: 1

functions:
  # There are no caches, so these differ from other accesses only in being privileged.
  inhibited(address): |
    require_privilege()
    return address

instructions:
  lbzcix:
    title: Load Byte and Zero Caching Inhibited Indexed
    syntax: lbzcix RT,RA,RB
    encoding: { form: X, PO: 31, XO: 853 }
    pseudocode: RT <- EXTZ(MEM(inhibited((RA|0) + (RB)), 1))

  lhzcix:
    title: Load Halfword and Zero Caching Inhibited Indexed
    syntax: lhzcix RT,RA,RB
    encoding: { form: X, PO: 31, XO: 821 }
    pseudocode: RT <- EXTZ(MEM(inhibited((RA|0) + (RB)), 2))

  lwzcix:
    title: Load Word and Zero Caching Inhibited Indexed
    syntax: lwzcix RT,RA,RB
    encoding: { form: X, PO: 31, XO: 789 }
    pseudocode: RT <- EXTZ(MEM(inhibited((RA|0) + (RB)), 4))

  ldcix:
    title: Load Doubleword Caching Inhibited Indexed
    syntax: ldcix RT,RA,RB
    encoding: { form: X, PO: 31, XO: 885 }
    pseudocode: RT <- EXTZ(MEM(inhibited((RA|0) + (RB)), 8))

  stbcix:
    title: Store Byte Caching Inhibited Indexed
    syntax: stbcix RS,RA,RB
    encoding: { form: X, PO: 31, XO: 981 }
    pseudocode: MEM(inhibited((RA|0) + (RB)), 1) <- EXTZ(RS, 8)

  sthcix:
    title: Store Halfword Caching Inhibited Indexed
    syntax: sthcix RS,RA,RB
    encoding: { form: X, PO: 31, XO: 949 }
    pseudocode: MEM(inhibited((RA|0) + (RB)), 2) <- EXTZ(RS, 16)

  stwcix:
    title: Store Word Caching Inhibited Indexed
    syntax: stwcix RS,RA,RB
    encoding: { form: X, PO: 31, XO: 917 }
    pseudocode: MEM(inhibited((RA|0) + (RB)), 4) <- EXTZ(RS, 32)

  stdcix:
    title: Store Doubleword Caching Inhibited Indexed
    syntax: stdcix RS,RA,RB
    encoding: { form: X, PO: 31, XO: 1013 }
    pseudocode: MEM(inhibited((RA|0) + (RB)), 8) <- EXTZ(RS, 64)

  tlbie:
    title: TLB Invalidate Entry
    syntax: tlbie RB,[RS],[RIC],[PRS],[R]
    encoding: { form: X, PO: 31, XO: 306, "12:13": RIC, "14": PRS, "15": R }
    pseudocode: require_privilege()

  tlbiel:
    title: TLB Invalidate Entry Local
    syntax: tlbiel RB,[RS],[RIC],[PRS],[R]
    encoding: { form: X, PO: 31, XO: 274, "12:13": RIC, "14": PRS, "15": R }
    pseudocode: require_privilege()

  tlbsync:
    title: TLB Synchronize
    syntax: tlbsync
    encoding: { form: X, PO: 31, XO: 566 }
    pseudocode: require_privilege()

  slbia:
    title: SLB Invalidate All
    syntax: slbia [IH]
    encoding: { form: X, PO: 31, XO: 498, "8:10": IH }
    pseudocode: require_privilege()
