# A complex FFT of eight points, in place. Run it with --revision 2024.
# The real parts are left in f0 to f7, and the imaginary ones in f8 to f15.

    re = 0
    im = 8
    cos = 16                        # the twiddle factors, exp(-2 pi i k / 8)
    sin = 20
    t_re = 24
    t_im = 25

    lis     r4, points@ha
    addi    r4, r4, points@l
    setvl   0, 0, 8, 0, 1, 1
    sv.lfs  *cos, 64(r4)
    svshape 8, 1, 1, 15, 0          # the points are loaded in bit-reversed order
    svremap 0b00001, 0, 0, 0, 0, 0, 1
    sv.lfs  *re, 0(r4)
    sv.lfs  *im, 32(r4)

    # Twelve butterflies, one at a time. Shape 0 gives the lower point, 1 the upper, and 2 the factor.
    svshape 8, 1, 1, 1, 1
butterfly:
    svremap 0b00101, 1, 0, 2, 0, 0, 1
    sv.fmuls  t_re, *im, *sin       # t = the upper point times the factor
    sv.fmsubs t_re, *re, *cos, t_re
    sv.fmuls  t_im, *re, *sin
    sv.fmadds t_im, *im, *cos, t_im
    svremap 0b11010, 0, 0, 0, 0, 1, 1
    sv.ffadds *re, t_re, *re        # the two points become lower + t, and lower - t
    sv.ffadds *im, t_im, *im
    svstep. r0, 0, 1, 0
    bns     butterfly

    .data
points: .float 1, 2.5, -3, 4, 0.5, -6, 7, 8
        .float 0, -1, 2, 0.25, 5, 3, -2, 1
        .float 1, 0.70710678, 0, -0.70710678
        .float 0, -0.70710678, -1, -0.70710678
