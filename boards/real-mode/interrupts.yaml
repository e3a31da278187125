# Entering an interrupt, and returning from one.
#
# An `event` describes the latest instruction: its `address`, `words`, `name` and `prefix`. It also
# has the `trap` that is being taken, and any `detail` that was given with that.
format: 1

registers:
  SRR0: { width: 64, key: srr0 }
  SRR1: { width: 64, key: srr1 }
  HSRR0: { width: 64, key: hsrr0 }
  HSRR1: { width: 64, key: hsrr1 }
  SVSRR0: { width: 64, key: svsrr0 }
  DAR: { width: 64, key: dar }
  DSISR: { width: 32, key: dsisr }
  HEIR: { width: 64, key: heir }
  LPCR: { width: 64, key: lpcr, fields: { EVIRT: 42, LD: 46, LPES: 60 } }
  # Each is 1 while its interrupt waits for MSR.EE.
  DOORBELL: { width: 1, key: doorbell }
  EXTERNAL: { width: 1, key: external }

hooks:
  interrupt: take_interrupt
  pending: pending_interrupt

functions:
  # A trap that is raised here ends the run.
  take_interrupt(event): |
    switch (event.trap)
        case ("system-reset"): interrupt(0x100, CIA, 0)
        case ("machine-check"): machine_check(event)
        case ("storage"): storage_interrupt(event)
        case ("watchpoint"): watchpoint_interrupt(event)
        case ("external"): external_interrupt()
        case ("alignment"): alignment_interrupt(event)
        case ("floating-point-exception"): floating_point_interrupt(event)
        case ("privileged-instruction"): interrupt(0x700, CIA, reason(45) | if_prefixed(event))
        case ("trap"): interrupt(0x700, CIA, reason(46))
        case ("floating-point-unavailable"): interrupt(0x800, CIA, if_prefixed(event))
        case ("decrementer"): interrupt(when_enabled(0x900), CIA, 0)
        case ("system-call"): interrupt(0xc00, CIA + 4, 0)
        case ("trace"): trace_interrupt(event)
        case ("illegal-instruction"): illegal_instruction_interrupt(event)
        case ("doorbell"): doorbell_interrupt()
        case ("translation"): require_real_mode()
        default: trap(event.trap)

  # The interrupt that comes before the next instruction, the most urgent first.
  pending_interrupt(event): |
    if MSR.IR | MSR.DR then return "translation"
    count_events(event)
    is_traced <- was_traced(event)
    if FPSCR.FEX & (MSR.FE0 | MSR.FE1) then return "floating-point-exception"
    if is_traced then return "trace"
    if not MSR.EE or not event.has_clock then return ""
    if EXTERNAL then return "external"
    if decrementer() < 0 then return "decrementer"
    return "doorbell" if DOORBELL else ""

  # SRR1 gives the reason for an interrupt in bits 33:36 and 42:47.
  reason(int bit): return MASK(bit, bit)
  saved_msr(reasons): return (MSR & 0xffffffff_87c0ffff) | reasons
  if_prefixed(event): return reason(34) if len(event.words) = 2 else [0] * 64

  when_enabled(int vector): |
    if not MSR.EE then trap("masked", "MSR.EE is 0")
    return vector

  interrupt(int vector, resume_at, reasons): |
    SRR0 <-iea resume_at
    SRR1 <- saved_msr(reasons)
    enter(vector, 0b0)

  hypervisor_interrupt(int vector, reasons): |
    HSRR0 <- CIA
    HSRR1 <- saved_msr(reasons)
    enter(vector, MSR.RI)

  # SVSTATE is saved whenever the address is. Its steps are part of the address of an element, so
  # the handler starts with them at 0, and keeps the lengths.
  enter(int vector, is_recoverable): |
    if SVSRR0 != SVSTATE then SVSRR0 <- SVSTATE
    if SVSTATE != 0 then reset_steps()
    set_msr(handler_msr() | EXTZ(is_recoverable || 0b0, 64))
    NIA <- vector

  # A handler runs in 64-bit hypervisor state, with everything off but machine checks.
  handler_msr(): |
    return 0x90000000_00000000 | (MSR & reason(51)) | EXTZ(handlers_are_little_endian(), 64)
  handlers_are_little_endian(): return 0b1

  machine_check(event): |
    if not MSR.ME then trap(event.trap, "MSR.ME is 0")
    MSR.ME <- 0b0
    interrupt(0x200, CIA, reason(51))

  # An access that nothing answers is a machine check. The other cause is a reserved atomic operation.
  storage_interrupt(event): |
    if has(event, "detail") then return machine_check(event)
    DSISR <- reserved_operation_cause()
    interrupt(0x300, CIA, 0)
  reserved_operation_cause(): return 0x00000004

  # LPES=0 sends it to the hypervisor's registers.
  external_interrupt(): |
    if LPCR.LPES then interrupt(when_enabled(0x500), CIA, 0)
    else hypervisor_interrupt(when_enabled(0x500), 0)

  alignment_interrupt(event): |
    if len(event.words) = 2 and event.prefix = "" and CIA[58:63] = 60 then
        return interrupt(0x600, CIA, crossing_reasons(event))
    DAR <- event.detail if has(event, "detail") else undefined(DAR)
    note_alignment(event)
    interrupt(0x600, CIA, if_prefixed(event))
  crossing_reasons(event): return reason(34) | reason(35)
  note_alignment(event): return

  # The instruction that raised the exception has finished, and SRR0 points back at it. If the
  # exception was waiting for MSR to enable it, SRR0 points at the next instruction.
  floating_point_interrupt(event): |
    if event.name = "" or changes_msr(event.name) then
        interrupt(0x700, CIA, reason(43) | reason(47))
    else interrupt(0x700, event.address, reason(43) | if_prefixed(event))

  changes_msr(name): return name = "mtmsr" or name = "mtmsrd" or is_return(name)
  is_return(name): return name = "rfid" or name = "hrfid" or name = "rfscv"

  # The SVP64 appendix has a core trap to 0x700 for a vector operation that it lacks. Any other
  # illegal instruction goes to the hypervisor for emulation, with its words in HEIR.
  illegal_instruction_interrupt(event): |
    if event.prefix != "" then return interrupt(0x700, CIA, reason(44) | if_prefixed(event))
    if event.name = "" then unknown_word_interrupt(event)
    else emulation_interrupt(event)
  unknown_word_interrupt(event): emulation_interrupt(event)

  emulation_interrupt(event): |
    words <- event.words
    if len(words) > 0 then HEIR <- words[0] || words[1] if len(words) = 2 else words[0]
    hypervisor_interrupt(0xe40, if_prefixed(event))

  doorbell_interrupt(): |
    hypervisor_interrupt(when_enabled(0xe80), 0)
    DOORBELL <- 0b0

  # The bits that held an interrupt's reason are no part of MSR.
  return_to(address, saved): |
    require_privilege()
    set_msr(msr_with(saved, 0xefffffff_87c0ffff))
    NIA <-iea address[0:61] || 0b00

  restore_svstate(): |
    if SVSTATE != SVSRR0 then SVSTATE <- SVSRR0

  # Type 5 is a hypervisor doorbell.
  is_doorbell(message): return message[32:36] = 5

instructions:
  rfid:
    title: Return From Interrupt Doubleword
    syntax: rfid
    encoding: { form: XL, PO: 19, XO: 18 }
    pseudocode: |
      return_to(SRR0, SRR1)
      restore_svstate()

  hrfid:
    title: Hypervisor Return From Interrupt Doubleword
    syntax: hrfid
    encoding: { form: XL, PO: 19, XO: 274 }
    pseudocode: |
      return_to(HSRR0, HSRR1)
      restore_svstate()

  scv:
    title: System Call Vectored
    syntax: scv LEV
    encoding: { form: SC, PO: 17, "30:31": 1 }
    # EE, ME and RI stay as they are.
    pseudocode: |
      LR <-iea CIA + 4
      CTR <- saved_msr(0)
      set_msr(handler_msr() | (MSR & 0x00000000_00008002))
      NIA <- 0x17000 + 32 * unsigned(LEV)

  rfscv:
    title: Return From System Call Vectored
    syntax: rfscv
    encoding: { form: XL, PO: 19, XO: 82 }
    pseudocode: return_to(LR, (CTR & ¬reason(51)) | (MSR & reason(51)))

  msgsnd:
    title: Message Send
    syntax: msgsnd RB
    encoding: { form: X, PO: 31, XO: 206 }
    # This is processor 0, and there is no other.
    pseudocode: |
      require_privilege()
      synchronise_clock()
      if is_doorbell((RB)) and (RB)[44:63] = 0 then DOORBELL <- 0b1

  msgclr:
    title: Message Clear
    syntax: msgclr RB
    encoding: { form: X, PO: 31, XO: 238 }
    pseudocode: |
      require_privilege()
      if is_doorbell((RB)) then DOORBELL <- 0b0

  msgsync:
    title: Message Synchronize
    syntax: msgsync
    encoding: { form: X, PO: 31, XO: 886 }
    pseudocode: require_privilege()

  attn:
    title: Attention
    syntax: attn
    encoding: { form: X, PO: 0, XO: 256 }
    pseudocode: |
      require_privilege()
      trap("halt")
