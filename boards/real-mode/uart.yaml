# As much of a 16550 serial port as output needs. Nothing is ever received.
format: 1

registers:
  UART_LINE_CONTROL: { width: 8 }

functions:
  # While the top bit of the line control is set, register 0 is the divisor, and not the data.
  uart_is_sending(): return ¬UART_LINE_CONTROL[0]

  uart_register(int n): |
    switch (n)
        case (2): return 0x01 # No interrupt waits.
        case (3): return UART_LINE_CONTROL
        case (5): return 0x60 # The transmitter is empty.
    return 0x00

  set_uart_register(int n, value): |
    if n = 3 then UART_LINE_CONTROL <- EXTZ(value, 8)
