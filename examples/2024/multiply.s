# Multiplies two 256-bit numbers, low doubleword first, into r48 to r55. Run it with --revision 2024.

    limbs = 4
    left = 16
    right = left + limbs
    row = 32
    carry = row + limbs
    product = 48

    lis     r4, factors@ha
    addi    r4, r4, factors@l
    setvl   0, 0, 2*limbs, 0, 1, 1
    sv.ld   *left, 0(r4)
    sv.li   *product, 0

    i = 0
    .rept   limbs
    setvli  limbs
    sv.li   carry, 0
    sv.maddedu *row, *left, right+i, carry      # each high half goes to `carry`, for the next limb
    setvli  limbs+1
    addic   r0, r0, 0                           # clears CA
    sv.adde *product+i, *product+i, *row
    i = i + 1
    .endr

    .data
factors:
    .quad   0xfedcba9876543210, 0x0f1e2d3c4b5a6978, 0xffffffffffffffff, 0x8000000000000001
    .quad   0xffffffffffffffff, 0x0123456789abcdef, 0xdeadbeefcafef00d, 0xfffffffffffffffe
