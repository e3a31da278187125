# Adds two 1024-bit numbers, low doubleword first, into r32 to r47. The carry out is left in CA.
    setvl   0, 0, 16, 0, 1, 1
    lis     r4, first@ha
    addi    r4, r4, first@l
    sv.ld   r64.v, 0(r4)
    sv.ld   r80.v, 128(r4)
    addic   r0, r0, 0               # clears CA
    sv.adde r32.v, r64.v, r80.v

    .data
first:  .space 120, 0xff
        .quad 5
second: .quad 1
        .space 112
        .quad 2
