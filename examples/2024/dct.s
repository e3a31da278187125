# A DCT-II of eight points by Lee's method, in place, with one instruction for each of its two
# passes. Run it with --revision 2024. The result is left in f0 to f7, with no scaling.

    x = 0
    coefficients = 8

    lis     r4, points@ha
    addi    r4, r4, points@l
    setvl   0, 0, 7, 0, 1, 1
    sv.lfs  *coefficients, 32(r4)

    svshape 8, 1, 1, 6, 0           # the order of loading that lets the rest work in place
    svremap 0b00001, 0, 0, 0, 0, 0, 0
    sv.lfs  *x, 0(r4)

    svshape 8, 1, 1, 4, 0           # each pair becomes its sum, and its difference times a coefficient
    svremap 0b11111, 1, 0, 2, 0, 1, 0
    sv.fdmadds *x, *coefficients, *x

    svshape 8, 1, 1, 3, 0           # neighbouring differences are added
    svremap 0b01011, 0, 1, 0, 0, 0, 0
    sv.fadds *x, *x, *x

    .data
points: .float 1, 2.5, -3, 4, 0.5, -6, 7, 8
        # 1 / (2 cos((c + 1/2) pi / size)), for sizes of 8, 4 and 2
        .float 0.50979558, 0.60134489, 0.89997622, 2.56291545
        .float 0.54119610, 1.30656296
        .float 0.70710678
