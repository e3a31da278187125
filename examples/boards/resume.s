# The decrementer interrupts a vector instruction between two elements. The handler prints the
# element that is next, and uses vectors of its own. `rfid` then brings SVSTATE back from SVSRR0.
#
#   msb0 run --board microwatt resume.s

        .macro  print register
        stb     \register, 0x2000(31)
        .endm

        .globl  _start
_start: b       main

        .org    0x900
        mfsvsrr0 3
        extrdi  3, 3, 7, 14             # srcstep
        addi    3, 3, '0'
        print   3
        setvl   0, 0, 2, 0, 1, 1
        sv.addi r4.v, r4.v, 1
        lis     3, 0x7fff
        mtdec   3
        rfid

        .org    0x1000
main:   lis     31, 0xc000
        clrldi  31, 31, 32
        setvl   0, 0, 8, 0, 1, 1
        sv.addi r16.v, 0, 'a'
        li      3, 6
        li      6, -1
        mtdec   3
        mtmsrd  6, 1                    # Sets MSR.EE.
        sv.addi r16.v, r16.v, 1         # An element that ran twice would give c, and one that did not, a.
        li      3, ' '
        print   3
        .irp    n, 16, 17, 18, 19, 20, 21, 22, 23
        print   \n
        .endr
        li      3, '\n'
        print   3
        attn
