format: 1
board:
  extends: microwatt
  memory: [{ at: 0, size: 0x4000 }]
  load: 0x100
  start: 0x104
  state: { r4: 0x7010 }
  console: { at: 0x7000, when: MSR.SF }
  exit: { at: 0x7008 }
  devices:
    port: { at: 0x7010, size: 8, load: port, store: set_port }
functions:
  port(offset, size): return 0x41 + offset
  set_port(offset, value): trap("halt")
