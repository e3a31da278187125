# The SVP64 appendix's embedded core. It has no element widths, so sv.addi/ew=8 traps to 0x700, and
# the handler does the work with scalar instructions. It prints an E for each that it emulates.
#
#   msb0 run --board microwatt --profile no-widths.yaml emulate.s

        .set    saved, 0x4000           # r0 to r31. In memory, as in the register file, they are one array of bytes.

        .globl  _start
_start: b       main

        .org    0x700
        .irp    n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
        std     \n, saved + 8 * \n(0)
        .endr
        b       emulate

        .org    0x1000
emulate:
        mfcr    31
        mfsrr0  3
        lwz     4, 0(3)                 # The prefix
        lwz     5, 4(3)                 # The instruction
        addi    3, 3, 8
        mtsrr0  3

        srwi    3, 5, 26                # Only addi, with no mask, sub-vector or mode, to a vector
        cmpwi   3, 14
        bne     give_up
        lis     3, 0xfff0
        ori     3, 3, 0xe0ff
        and     3, 3, 4
        xoris   3, 3, 0x0540
        cmplwi  3, 0x2000
        bne     give_up

        li      3, 8                    # The bytes in an element: r6 for the result, r7 for the source
        extrwi  6, 4, 2, 12
        srw     6, 3, 6
        extrwi  7, 4, 2, 14
        srw     7, 3, 7

        extrwi  8, 5, 5, 6              # The result starts at 4 * RT, plus two bits of the prefix.
        extrwi  3, 4, 2, 19
        insrwi  3, 8, 5, 25
        slwi    8, 3, 3

        extrwi  9, 5, 5, 11             # So does the source, which must be a vector too.
        extrwi  3, 4, 2, 22
        insrwi  3, 9, 5, 25
        slwi    9, 3, 3
        andi.   3, 4, 0x0400
        beq     give_up

        extsh   10, 5                   # SI
        mfsvsrr0 11
        extrdi  11, 11, 7, 7            # VL

element:
        cmpdi   11, 0
        beq     return
        ld      12, saved(9)
        slwi    3, 7, 3                 # Keeps as many bytes as the source has.
        neg     3, 3
        addi    3, 3, 64
        sld     12, 12, 3
        srd     12, 12, 3
        add     12, 12, 10
        mr      13, 6
1:      stb     12, saved(8)
        srdi    12, 12, 8
        addi    8, 8, 1
        addi    13, 13, -1
        cmpdi   13, 0
        bne     1b
        add     9, 9, 7
        addi    11, 11, -1
        b       element

return: li      3, 'E'
        lis     4, 0xc000
        clrldi  4, 4, 32
        stb     3, 0x2000(4)
        mtcr    31
        .irp    n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
        ld      \n, saved + 8 * \n(0)
        .endr
        rfid

give_up:
        attn

main:   setvl   0, 0, 4, 0, 1, 1
        li      16, 0x1ff
        li      17, 2
        li      18, 3
        li      19, -4
        sv.addi r20.v, r16.v, 1                 # The core runs this one.
        sv.addi/ew=8 r25.v, r16.v, 1            # r25 = 0xfd040300
        sv.addi/ew=16/sw=8 r26.v, r25.v, 0x100  # r26 = 0x01fd010401030100
        li      3, '\n'
        lis     4, 0xc000
        clrldi  4, 4, 32
        stb     3, 0x2000(4)
        attn
