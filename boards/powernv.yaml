# QEMU's bare POWER machines, as `qemu-system-ppc64 -M powernv10 -bios IMAGE` starts them: an image
# lies at 0, and runs from 0x10 in big-endian mode. It ends by asking the BMC to turn the power off.
format: 1

board:
  memory: [{ at: 0, size: 0x40000000 }]
  load: 0
  start: 0x10
  state:
    msr: 0x9000000000000000
    # The hash instructions are on.
    hdexcr: 0x0600000000000000
    # An external interrupt uses SRR0 and SRR1.
    lpcr: 0xc
    mmcr0: 0x80000000
    pvr: 0x00800200
  console: { at: 0x60300d00103f8, when: uart_is_sending() }
  devices:
    uart: { at: 0x60300d00103f8, size: 8, load: uart_load, store: uart_store }
    bmc: { at: 0x60300d00100e4, size: 3, load: bmc_load, store: bmc_store }

registers:
  HID0: { width: 64, key: hid0, fields: { HILE: 4 } }
  HFSCR: { width: 64, key: hfscr }
  # The last bytes that were written to the BMC.
  BMC_REQUEST: { width: 40 }

functions:
  uart_load(int offset, int size): return uart_register(offset)
  uart_store(int offset, value): uart_register(offset) <- value

  # IPMI's block transfer interface: a request is written to register 1, and bit 0x04 of register 0
  # sends it. The request 04 00 NN 02 00, with any sequence number, turns the power off.
  bmc_load(int offset, int size): return 0
  bmc_store(int offset, value): |
    byte <- EXTZ(value, 8)
    if offset = 1 then BMC_REQUEST <- BMC_REQUEST[8:39] || byte
    if offset = 0 and byte[5] and (BMC_REQUEST & 0xffff00ffff) = 0x0400000200 then trap("halt")

  board_SPR(int n): return HID0 if n = 1008 else HFSCR if n = 190 else unknown_SPR(n)
  set_board_SPR(int n, value): |
    if n = 1008 then HID0 <- value
    else if n = 190 then HFSCR <- value
    else unknown_SPR(n) <- value

  handlers_are_little_endian(): return HID0.HILE

  # It has the vector facilities, and msb0 can only be asked for them while they are off.
  unknown_word_interrupt(event): |
    word <- event.words[0]
    if not is_vector(event.words) then return emulation_interrupt(event)
    if word[0:5] = 4 or (word[0:5] = 31 and word[26:29] = 0b0011) then
        if not MSR.VEC then return interrupt(0xf20, CIA, 0)
    if word[0:5] = 60 and not MSR.VSX then return interrupt(0xf40, CIA, 0)
    trap(event.trap)

  # The architecture has SRR1 say what was traced, and that an instruction had two words. It has
  # DSISR say that an atomic operation was reserved. QEMU 7.2 leaves all those bits clear.
  trace_reasons(event): return [0] * 64
  if_prefixed(event): return [0] * 64
  crossing_reasons(event): return [0] * 64
  reserved_operation_cause(): return 0

  # As older processors did, it says which registers an unaligned access named.
  note_alignment(event): DSISR <- event.words[0][6:15]
