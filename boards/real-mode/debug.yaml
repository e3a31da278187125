# Single steps, branch tracing, the instruction breakpoint and the two data watchpoints.
format: 1

registers:
  CIABR: { width: 64, key: ciabr }
  DAWR: { width: 64, count: 2, key: dawr }
  DAWRX:
    width: 64
    count: 2
    key: dawrx
    fields: { MRD: "48:53", DW: 57, DR: 58, WT: 59, WTI: 60, HYP: 61 }
  SIAR: { width: 64, key: siar }
  SDAR: { width: 64, key: sdar }
  # MSR.SE and MSR.BE as they were when the latest instruction began.
  TRACING: { width: 2 }

hooks:
  access: check_watchpoints

functions:
  is_debugging(): return MSR.SE or MSR.BE or CIABR[62:63] = 3 or DAWRX[0].HYP or DAWRX[1].HYP

  was_traced(event): |
    asked <- TRACING
    TRACING <- MSR.SE || MSR.BE
    if event.name = "" or event.name = "scv" or is_return(event.name) then return 0b0
    return asked[0] or (asked[1] and is_branch(event.name)) or is_at_breakpoint(event)

  is_branch(name): |
    return name = "b" or name = "bc" or name = "bclr" or name = "bcctr" or name = "bctar"

  # The last two bits of CIABR are 3 for hypervisor state.
  is_at_breakpoint(event): return CIABR = (event.address | 3)

  trace_interrupt(event): |
    SIAR <- event.address
    SDAR <- event.data_address if event.loaded or event.stored else undefined(SDAR)
    interrupt(0xd00, CIA, trace_reasons(event))

  # SRR1 says whether the instruction was a load or a store, even if it then touched no memory.
  trace_reasons(event): |
    is_store <- event.stored or is_store_conditional(event.name) or event.name = "dcbtst"
    is_load <- not is_store and (event.loaded or is_cache_hint(event.name))
    reasons <- reason(33) | if_prefixed(event)
    if is_load then reasons <- reasons | reason(35)
    if is_store then reasons <- reasons | reason(36)
    if is_at_breakpoint(event) then reasons <- reasons | reason(43)
    return reasons

  is_cache_hint(name): |
    return name = "dcbt" or name = "dcbst" or name = "dcbf" or name = "icbt" or name = "icbi"

  is_store_conditional(name): |
    return (name = "stbcx." or name = "sthcx." or name = "stwcx." or name = "stdcx." or
        name = "stqcx.")

  # A watchpoint covers MRD+1 doublewords. WT=1 asks for translated accesses, unless WTI=1 too.
  check_watchpoints(address, int size, is_store): |
    do n = 0 to 1
        is_wanted <- DAWRX[n].DW if is_store else DAWRX[n].DR
        if not is_wanted or not DAWRX[n].HYP or (DAWRX[n].WT and not DAWRX[n].WTI) then continue
        first <- unsigned(DAWR[n][0:60] || 0b000)
        beyond <- first + 8 * (unsigned(DAWRX[n].MRD) + 1)
        if unsigned(address) < beyond and unsigned(address) + size > first then
            trap("watchpoint", "a watchpoint covers {x}", max(unsigned(address), first))

  watchpoint_interrupt(event): |
    DAR <- event.detail
    DSISR <- 0x02400000 if event.stored else 0x00400000
    interrupt(0x300, CIA, if_prefixed(event))
