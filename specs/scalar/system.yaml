# System calls, barriers and cache management.
format: 1

functions:
  # In bytes. Each core chooses its own, and this is POWER9's.
  cache_block_size(): return 128

  # One thread, with no caches, sees every access in order.
  no_visible_effect(): return

instructions:
  sc:
    title: System Call
    syntax: sc [LEV]
    encoding: { form: SC, PO: 17, "30": 1 }
    pseudocode: trap("system-call")
    examples:
      - { asm: ["sc"], final: { pc: 0x10000 }, trap: system-call }

  sync:
    title: Synchronize
    syntax: sync [L2]
    encoding: { form: X, PO: 31, XO: 598, "8:10": L2 }
    pseudocode: no_visible_effect()
    examples:
      - { asm: ["sync 1"], final: { pc: 0x10004 } }

  stncisync:
    title: Store Not Caching Inhibited Synchronize
    syntax: stncisync
    encoding: { form: X, PO: 31, XO: 598, "8:10": 1, "14:15": 1 }
    pseudocode: no_visible_effect()
    examples:
      - { asm: ["stncisync"], final: { pc: 0x10004 } }

  stcisync:
    title: Store Caching Inhibited Synchronize
    syntax: stcisync
    encoding: { form: X, PO: 31, XO: 598, "8:10": 0, "14:15": 2 }
    pseudocode: no_visible_effect()
    examples:
      - { asm: ["stcisync"], final: { pc: 0x10004 } }

  stsync:
    title: Store Synchronize
    syntax: stsync
    encoding: { form: X, PO: 31, XO: 598, "8:10": 0, "14:15": 3 }
    pseudocode: no_visible_effect()
    examples:
      - { asm: ["stsync"], final: { pc: 0x10004 } }

  isync:
    title: Instruction Synchronize
    syntax: isync
    encoding: { form: XL, PO: 19, XO: 150 }
    pseudocode: no_visible_effect()
    examples:
      - { asm: ["isync"], final: { pc: 0x10004 } }

  eieio:
    title: Enforce In-order Execution of I/O
    syntax: eieio
    encoding: { form: X, PO: 31, XO: 854 }
    pseudocode: no_visible_effect()
    examples:
      - { asm: ["eieio"], final: { pc: 0x10004 } }

  wait:
    title: Wait
    syntax: wait [WC]
    encoding: { form: X, PO: 31, XO: 30, "9:10": WC }
    # It waits for an interrupt, and the state does not show how long that took.
    pseudocode: no_visible_effect()
    examples:
      - { asm: ["wait"], final: { pc: 0x10004 } }

  icbi:
    title: Instruction Cache Block Invalidate
    syntax: icbi RA,RB
    encoding: { form: X, PO: 31, XO: 982 }
    pseudocode: no_visible_effect()
    examples:
      - { asm: ["icbi 0,4"], final: { pc: 0x10004 } }

  icbt:
    title: Instruction Cache Block Touch
    syntax: icbt CT,RA,RB
    encoding: { form: X, PO: 31, XO: 22 }
    pseudocode: no_visible_effect()
    examples:
      - { asm: ["icbt 0,0,4"], final: { pc: 0x10004 } }

  dcbt:
    title: Data Cache Block Touch
    syntax: dcbt RA,RB,[TH]
    encoding: { form: X, PO: 31, XO: 278 }
    pseudocode: no_visible_effect()
    examples:
      - { asm: ["dcbt 0,4"], final: { pc: 0x10004 } }

  dcbtst:
    title: Data Cache Block Touch for Store
    syntax: dcbtst RA,RB,[TH]
    encoding: { form: X, PO: 31, XO: 246 }
    pseudocode: no_visible_effect()
    examples:
      - { asm: ["dcbtst 0,4"], final: { pc: 0x10004 } }

  dcbst:
    title: Data Cache Block Store
    syntax: dcbst RA,RB
    encoding: { form: X, PO: 31, XO: 54 }
    pseudocode: no_visible_effect()
    examples:
      - { asm: ["dcbst 0,4"], final: { pc: 0x10004 } }

  dcbf:
    title: Data Cache Block Flush
    syntax: dcbf RA,RB,[L2]
    encoding: { form: X, PO: 31, XO: 86, "8:10": L2 }
    pseudocode: no_visible_effect()
    examples:
      - { asm: ["dcbf 0,4"], final: { pc: 0x10004 } }

  dcbz:
    title: Data Cache Block set to Zero
    syntax: dcbz RA,RB
    encoding: { form: X, PO: 31, XO: 1014 }
    pseudocode: |
      note("choice:cache_block_size")
      block <- ((RA|0) + (RB)) & -cache_block_size()
      do i = 0 to cache_block_size() / 8 - 1
          MEM(block + 8 * i, 8) <- 0
    examples:
      - {
          asm: ["dcbz 0,4"],
          initial: { r4: 0x2010, mem: { "0x207f": "0102" } },
          final: { mem: { "0x207f": "00" } },
        }

  darn:
    title: Deliver A Random Number
    syntax: darn RT,L3
    encoding: { form: X, PO: 31, XO: 755 }
    # A reference must be repeatable, so the random bits are undefined ones that hold 0.
    pseudocode: |
      if L3 = 3 then trap("illegal-instruction", "L=3 is reserved")
      RT <- EXTZ(undefined([0] * (XLEN / 2))) if L3 = 0 else undefined([0] * XLEN)
    examples:
      - { asm: ["darn 3,0"], initial: { r3: -1 }, final: { r3: 0 }, ignore: { r3: 0xffffffff } }

aliases:
  hwsync: sync 0
  lwsync: sync 1
  ptesync: sync 2
  phwsync: sync 4
  plwsync: sync 5
  waitrsv: wait 1
  pause_short: wait 2
  dcbt{kind} RA,RB,TH:
    is: dcbt RA, RB, TH
    for: &touches { kind: { ct: { usual: 0 }, ds: { usual: 8 } } }
  dcbt{kind} RA,RB: { is: "dcbt RA, RB, usual", for: *touches }
  dcbtst{kind} RA,RB,TH: { is: "dcbtst RA, RB, TH", for: *touches }
  dcbtst{kind} RA,RB: { is: "dcbtst RA, RB, usual", for: *touches }
  dcbtt RA,RB: dcbt RA, RB, 16
  dcbna RA,RB: dcbt RA, RB, 17
  dcbtstt RA,RB: dcbtst RA, RB, 16
  dcbfl RA,RB: dcbf RA, RB, 1
  dcbflp RA,RB: dcbf RA, RB, 3
  dcbfps RA,RB: dcbf RA, RB, 4
  dcbstps RA,RB: dcbf RA, RB, 6
