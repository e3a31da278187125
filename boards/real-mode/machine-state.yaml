# The machine that every board has: one thread in hypervisor state, with no address translation.
# This file has the Machine State Register, and the instructions that change it.
format: 1

registers:
  MSR:
    width: 64
    key: msr
    fields:
      SF: 0
      HV: 3
      VEC: 38
      VSX: 40
      EE: 48
      PR: 49
      FP: 50
      ME: 51
      FE0: 52
      SE: 53
      BE: 54
      FE1: 55
      IR: 58
      DR: 59
      PMM: 61
      RI: 62
      LE: 63
  # Whether MODE32 and BIGENDIAN have ever agreed with MSR, and then SF and LE as they last did.
  AGREED_MODES: { width: 3 }

hooks:
  settle: settle_modes
  before: { FPR: require_floating_point, FPSCR: require_floating_point }

functions:
  set_msr(value): |
    synchronise_clock()
    MSR <- value
    # Problem state always translates, and can always be interrupted.
    if MSR.PR then
        MSR.EE <- 0b1
        MSR.IR <- 0b1
        MSR.DR <- 0b1
    require_real_mode()
    follow_msr()

  require_real_mode(): |
    if not (MSR.IR | MSR.DR) then return
    if MSR.PR then trap("unsupported", "there is no MMU, and problem state (MSR.PR) turns it on")
    trap("unsupported", "there is no MMU, so MSR.IR and MSR.DR must stay 0")

  follow_msr(): |
    if MODE32 = MSR.SF then MODE32 <- ¬MSR.SF
    if BIGENDIAN = MSR.LE then BIGENDIAN <- ¬MSR.LE
    AGREED_MODES <- 0b1 || MSR.SF || MSR.LE

  # A state may give `msr`, or `mode32` and `bigendian`. The one that has changed is meant.
  # A board that gives no `msr` starts in 64-bit little-endian mode.
  settle_modes(): |
    if not AGREED_MODES[0] and MSR = 0 then MSR <- 0x90000000_00000001
    if AGREED_MODES[0] and MSR.SF = AGREED_MODES[1] then MSR.SF <- ¬MODE32
    if AGREED_MODES[0] and MSR.LE = AGREED_MODES[2] then MSR.LE <- ¬BIGENDIAN
    follow_msr()

  require_privilege(): |
    if MSR.PR then trap("privileged-instruction")

  require_floating_point(): |
    if not MSR.FP then trap("floating-point-unavailable", "MSR.FP is 0")

  # The bits of MSR that this machine has. The others read 0.
  msr_bits(): return 0x90000000_0280ff37

  # The bits of `value` under `mask`, and MSR's own elsewhere.
  msr_with(value, mask): return (value & mask & msr_bits()) | (MSR & ¬mask)

  # With L=1 only EE and RI move. HV, ME and LE change only at an interrupt and on return from one.
  move_to_msr(value, mask): |
    require_privilege()
    set_msr(msr_with(value, 0x00000000_00008002 if L else mask & 0xefffffff_ffffeffe))

instructions:
  mfmsr:
    title: Move From Machine State Register
    syntax: mfmsr RT
    encoding: { form: X, PO: 31, XO: 83 }
    pseudocode: |
      require_privilege()
      RT <- MSR

  mtmsrd:
    title: Move To Machine State Register Doubleword
    syntax: mtmsrd RS,[L]
    encoding: { form: X, PO: 31, XO: 178, "15": L }
    pseudocode: move_to_msr((RS), 0xffffffff_ffffffff)

  mtmsr:
    title: Move To Machine State Register
    syntax: mtmsr RS,[L]
    encoding: { form: X, PO: 31, XO: 146, "15": L }
    pseudocode: move_to_msr((RS), 0x00000000_ffffffff)
