# Firmware for the powernv board. It takes each kind of interrupt, and prints what the handler sees:
# the vector, the address that was saved, and the MSR that was saved.
#
#   msb0 run --board powernv interrupts.s

        .set    ports, 31               # The LPC bus's I/O ports
        .set    resume, 30              # Where a handler returns to
        .set    usual, 29               # The MSR that it returns with

        .macro  handler vector, pair=s
        .org    \vector
        li      20, \vector
        b       save_\pair
        .endm

        # Runs one instruction, with some more bits of MSR.
        .macro  try bits, instruction:vararg
        li      resume, .Lafter\@ - origin
        ori     3, usual, \bits
        mtmsrd  3
        \instruction
        b       .
.Lafter\@:
        .endm

origin: .org    0x10
        .globl  _start
_start: b       main

        handler 0x300
        handler 0x600
        handler 0x700
        handler 0x800
        handler 0x900
        handler 0xc00
        handler 0xd00
        handler 0xe40, h
        handler 0xe80, h

        .org    0x1000
save_h: mfspr   21, 314                 # HSRR0
        mfspr   22, 315                 # HSRR1
        b       report
save_s: mfsrr0  21
        mfsrr1  22
report: mr      3, 20
        li      4, 3
        bl      print_hex
        mr      3, 21
        li      4, 4
        bl      print_hex
        mr      3, 22
        li      4, 16
        bl      print_hex
        mfmsr   3
        li      4, 16
        bl      print_hex
        li      3, '\n'
        stb     3, 0x3f8(ports)
        lis     3, 0x7fff
        mtdec   3
        mtsrr0  resume
        mtsrr1  usual
        rfid

# Prints a space, and the last r4 digits of r3.
print_hex:
        li      5, ' '
        stb     5, 0x3f8(ports)
        mtctr   4
        slwi    4, 4, 2
1:      addi    4, 4, -4
        srd     5, 3, 4
        andi.   5, 5, 15
        cmpwi   5, 10
        blt     2f
        addi    5, 5, 'a' - '0' - 10
2:      addi    5, 5, '0'
        stbcix  5, ports, 28
        bdnz    1b
        blr

main:   lis     ports, 0x0006
        ori     ports, ports, 0x0300
        sldi    ports, ports, 32
        oris    ports, ports, 0xd001
        li      28, 0x3f8
        lis     usual, 0x9000
        sldi    usual, usual, 32
        lis     3, 0x7fff
        mtdec   3
        li      10, 0x4002
        li      11, 0x4000

        try     0, sc
        try     2, trap                 # With MSR.RI, which an interrupt clears
        try     2, .long 0              # An interrupt for the hypervisor keeps it
        try     0, ldarx 3, 0, 10
        try     0, lwat 4, 11, 31       # A reserved function code
        try     0, fmr 1, 2             # With no MSR.FP
        try     0x2400, nop             # A single step
        try     0x2200, b .+4           # A traced branch

        li      3, 0x2000               # Zero divided by zero, with that exception enabled
        or      3, 3, usual
        mtmsrd  3
        mtfsb1  24
        try     0x2900, fdiv 1, 2, 2

        lis     12, 0x2800              # A doorbell, which waits for MSR.EE
        msgsnd  12
        try     0x8000, nop

        li      resume, 1f - origin     # The decrementer
        li      3, 1000
        mtdec   3
        ori     3, usual, 0x8000
        mtmsrd  3
        b       .

1:      li      3, 1                    # Asks the BMC to turn the power off.
        stb     3, 0xe4(ports)
        .irp    byte, 4, 0, 0, 2, 0
        li      3, \byte
        stb     3, 0xe5(ports)
        .endr
        li      3, 4
        stb     3, 0xe4(ports)
        b       .
