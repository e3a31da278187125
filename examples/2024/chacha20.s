# The ChaCha20 block function of RFC 8439, in Vertical-First mode. Run it with --revision 2024.
# It reads sixteen words at `input`, and stores the block at 0x2000.
#
# A quarter round is four steps of one kind: a += b, c ^= a, rotate c. So a double round is a loop
# of 32 steps, in which three vectors of indices say which words are a, b and c.

    a = 16                          # 32 indices of one byte take four registers
    b = a + 4
    c = b + 4
    turns = c + 4                   # the four distances to rotate by
    x = 32                          # the working state, two words to a register
    first = x + 8

    lis     r4, indices@ha
    addi    r4, r4, indices@l
    setvl   0, 0, 14, 0, 1, 1
    sv.ld   *a, 0(r4)
    setvl   0, 0, 8, 0, 1, 1
    sv.ld   *first, input-indices(r4)
    sv.addi *x, *first, 0

    svindex a/2, 0, 1, 3, 0, 1, 0   # shapes 0 to 2 follow those indices
    svindex b/2, 1, 1, 3, 0, 1, 0
    svindex c/2, 2, 1, 3, 0, 1, 0
    svshape2 0, 0, 3, 4, 0, 1       # shape 3 counts 0, 1, 2, 3 over and over

    li      r3, 10
    mtctr   r3
double_round:
    setvl   0, 0, 32, 1, 1, 1       # Vertical-First: each instruction does one element
step:
    svremap 0b01011, 0, 1, 0, 0, 0, 0
    sv.add/w=32 *x, *x, *x
    svremap 0b01011, 2, 0, 0, 2, 0, 0
    sv.xor/w=32 *x, *x, *x
    svremap 0b01110, 0, 3, 2, 2, 0, 0
    sv.rldcl/w=32 *x, *x, *turns, 0
    svstep. r0, 0, 1, 0             # moves on, and sets SO after the last step
    bns     step
    bdnz    double_round

    setvl   0, 0, 16, 0, 1, 1
    sv.add/w=32 *x, *x, *first
    li      r3, 0x2000
    sv.stw/sw=32 *x, 0(r3)

# One index for each step: the columns, and then the diagonals. A step names a row of the state.
    .macro  rows odd_steps, even_steps
    .irp    slant, 0, 1
    .irp    column, 0, 1, 2, 3
    .irp    row, \odd_steps, \even_steps, \odd_steps, \even_steps
    .byte   4 * \row + (\column + \slant * \row) % 4
    .endr
    .endr
    .endr
    .endm

    .data
indices:
    rows    0, 2
    rows    1, 3
    rows    3, 1
    .long   16, 12, 8, 7

input:
    .ascii  "expand 32-byte k"
key = 0
    .rept   32
    .byte   key
key = key + 1
    .endr
    .long   1                       # the block's number
    .byte   0, 0, 0, 9, 0, 0, 0, 0x4a, 0, 0, 0, 0
