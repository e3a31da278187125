# The time base, the decrementer and the performance counters. A tick is one instruction, or one
# element of a vector. Code that reads or sets any of them calls `synchronise_clock` first.
format: 1

registers:
  TB: { width: 64, key: tb, compared: when-named }
  DEC: { width: 64, key: dec, compared: when-named }
  PMC1: { width: 32, key: pmc1, compared: when-named }
  PMC2: { width: 32, key: pmc2, compared: when-named }
  PMC3: { width: 32, key: pmc3, compared: when-named }
  PMC4: { width: 32, key: pmc4, compared: when-named }
  PMC5: { width: 32, key: pmc5, compared: when-named }
  PMC6: { width: 32, key: pmc6, compared: when-named }
  MMCR0: { width: 64, key: mmcr0, fields: { FC: 32, FC56: 59 } }
  MMCR1: { width: 64, key: mmcr1 }

hooks:
  elapse: elapse
  quiet: quiet_ticks
  watchful: is_watchful

functions:
  # PMC5 counts instructions and PMC6 cycles, which are the same here.
  elapse(ticks): |
    TB <- TB + ticks
    DEC <- DEC - ticks
    if MMCR0.FC | MMCR0.FC56 then return
    PMC5 <- PMC5 + ticks[32:63]
    PMC6 <- PMC6 + ticks[32:63]

  # The decrementer interrupts for as long as it is negative. Without LPCR.LD it has 32 bits.
  decrementer(): return DEC if LPCR.LD else DEC[32:63]

  # The ticks until an interrupt is due, or 0 if none will be.
  quiet_ticks(): return unsigned(decrementer()) + 1 if MSR.EE else 0

  # Whether every instruction must be looked at, as it finishes.
  is_watchful(): |
    return MSR.FE0 or MSR.FE1 or is_debugging() or (not MMCR0.FC and MMCR1 != 0)

  PMC(int n): |
    switch (n)
        case (1): return PMC1
        case (2): return PMC2
        case (3): return PMC3
        case (4): return PMC4
        case (5): return PMC5
    return PMC6

  set_PMC(int n, value): |
    switch (n)
        case (1): PMC1 <- value
        case (2): PMC2 <- value
        case (3): PMC3 <- value
        case (4): PMC4 <- value
        case (5): PMC5 <- value
        default: PMC6 <- value

  # MMCR1 has a byte for each of PMC1 to PMC4, which selects an event. Each processor has its own.
  count_events(event): |
    if MMCR0.FC or event.name = "" then return
    do n = 1 to 4
        if is_counted(n, MMCR1[24+8*n:31+8*n], event) then PMC(n) <- PMC(n) + 1
  is_counted(int counter, int selector, event): return 0b0

instructions:
  wait:
    # Only the decrementer can end the wait, so the time goes on to that.
    pseudocode: |
      synchronise_clock()
      if WC = 0 and MSR.EE and not DOORBELL and not EXTERNAL then
          elapse(EXTZ(decrementer(), 64) & ¬EXTS(decrementer()[0], 64))
