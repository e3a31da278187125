# Microwatt's system on a chip, with no interrupt controller. An image lies at 0, and ends with `attn`.
format: 1

board:
  memory: [{ at: 0, size: 0x10000000 }]
  load: 0
  state:
    msr: 0x9000000000000001
    # The decrementer has 64 bits, and an external interrupt uses SRR0 and SRR1.
    lpcr: 0x20008
    dexcr: 0x9e0000009e000000
    hdexcr: 0x9e0000009e000000
    mmcr0: 0x80000000
    pvr: 0x00630000
  console: { at: 0xc0002000, when: uart_is_sending() }
  devices:
    system-control: { at: 0xc0000000, size: 0x1000, load: system_control }
    uart: { at: 0xc0002000, size: 0x1000, load: uart_load, store: uart_store }

functions:
  system_control(int offset, int size): |
    switch (offset / 8)
        case (0): register <- 0xf00daa55_00010001 # The signature
        case (1): register <- 0x25                # It has a UART, block RAM and the registers from 0x40.
        case (2): register <- 0x10000000          # The bytes of block RAM
        case (4): register <- 100000000           # The clock, in hertz
        case (8): register <- 0x1_05f5e100        # The UART is a 16550, with the same clock.
        default: register <- 0
    return EXTZ(register, 64) >> (8 * (offset % 8))

  # The UART's registers are four bytes apart.
  uart_load(int offset, int size): return uart_register(offset / 4)
  uart_store(int offset, value): uart_register(offset / 4) <- value

  cache_block_size(): return 64
  has_drn(): return 0

  # Event 0xfc of PMC1 is a load, and event 0xf0 of PMC2 is a store.
  is_counted(int counter, int selector, event): |
    if counter = 1 and selector = 0xfc then return event.loaded
    return counter = 2 and selector = 0xf0 and event.stored

  # It has no load and store multiple, no strings, and no atomic memory operations.
  needs_big_endian(): not_in_microwatt()
  load_atomic(EA, int size, int target): not_in_microwatt()
  store_atomic(EA, operand): not_in_microwatt()
  not_in_microwatt(): trap("illegal-instruction", "Microwatt does not have this instruction")
