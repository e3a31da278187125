# A 2 by 3 matrix times a 3 by 4 one, in one instruction. Run it with --revision 2024.
# The product is left in r64 to r71, row by row.

    left = 32
    right = 38
    product = 64

    lis     r4, factors@ha
    addi    r4, r4, factors@l
    setvl   0, 0, 18, 0, 1, 1
    sv.ld   *left, 0(r4)
    setvl   0, 0, 8, 0, 1, 1
    sv.li   *product, 0

    svshape 4, 2, 3, 0, 0           # 24 steps. Shapes 1 and 2 walk the factors, 0 and 3 the product.
    svremap 0b01111, 1, 2, 3, 0, 0, 0
    sv.maddld *product, *left, *right, *product

    .data
factors:
    .quad   2, -1, 7
    .quad   0, 5, 3

    .quad   1, 4, -6, 8
    .quad   9, 2, 0, -3
    .quad   5, 7, 1, 11
