# The instructions that set REMAP up.
format: 1

forms:
  SVM: { PO: "0:5", SVxd: "6:10", SVyd: "11:15", SVzd: "16:20", SVrm: "21:24", vf: 25, XO: "26:31" }
  SVM2: { PO: "0:5", SVo: "6:9", SVyx: 10, rmm: "11:15", SVd: "16:20", mm: 24, sk: 25, XO: "26:31" }
  SVI:
    PO: "0:5"
    SVG: "6:10"
    rmm: "11:15"
    SVd: "16:20"
    ew: "21:22"
    SVyx: 23
    mm: 24
    sk: 25
    XO: "26:31"
  SVRM:
    PO: "0:5"
    SVme: "6:10"
    mi0: "11:12"
    mi1: "13:14"
    mi2: "15:16"
    mo0: "17:18"
    mo1: "19:20"
    pst: 21
    XO: "26:31"

effects:
  remaps_next:
    pseudocode: REMAP_ADDR <-iea 0 if SVSTATE.persists else CIA + 4

functions:
  # The inverse of `shape_of`.
  shape_bits(shape): |
    return EXTZ(shape.x - 1, 6) || EXTZ(shape.y - 1, 6) || EXTZ(shape.z - 1, 6) ||
        EXTZ(shape.perm, 3) || shape.inv4 || shape.inv2 || shape.inv1 || EXTZ(shape.offset, 4) ||
        EXTZ(shape.skip, 2) || EXTZ(shape.mode, 2)

  new_shape(int mode, int x, int y, int z, int perm): |
    shape <- shape_of([0] * 32)
    shape.mode, shape.x, shape.y, shape.z, shape.perm <- mode, x, y, z, perm
    return shape

  # The bits of a shape with another skip.
  picking(shape, int skip): |
    picked <- shape
    picked.skip <- skip
    return shape_bits(picked)

  # A table of coefficients is packed, whatever the stride of the points.
  unstrided(shape): |
    packed <- shape
    packed.z <- 1
    return packed

  clear_shapes(): |
    do n = 0 to 3
        SVSHAPE(n) <- [0] * 32

  # Each of the next six fills in the shapes for one of svshape's modes, and gives its number of steps.

  # For a product of Y by Z and Z by X: the result, the two factors, and the result again.
  set_up_matrix(int x, int y, int z): |
    SVSHAPE0 <- picking(new_shape(MATRIX_MODE, x, y, z, 0), 3)
    SVSHAPE1 <- picking(new_shape(MATRIX_MODE, x, y, z, 1), 1)
    SVSHAPE2 <- picking(new_shape(MATRIX_MODE, x, y, z, 1), 3)
    SVSHAPE3 <- SVSHAPE0
    return x * y * z

  # The lower point, the upper point, and the twiddle factor.
  set_up_fft(int points, int stride): |
    do n = 0 to 2
        SVSHAPE(n) <- picking(new_shape(FFT_MODE, points, FFT_BUTTERFLIES, stride, 0), n)
    return points * halvings(points) / 2

  # The upper point, the lower point, and the coefficient.
  set_up_dct(int points, int stride, is_inverse): |
    shape <- new_shape(
        DCT_MODE if is_inverse else FFT_MODE, points, DCT_BUTTERFLIES, stride, 3 if is_inverse else 1
    )
    shape.inv1 <- ¬is_inverse
    SVSHAPE0 <- picking(shape, 1)
    SVSHAPE1 <- picking(shape, 0)
    SVSHAPE2 <- picking(unstrided(shape), 2)
    return points * halvings(points) / 2

  # The two points to add, and the first again without the stride.
  set_up_dct_sums(int points, int stride, is_inverse): |
    shape <- new_shape(
        DCT_MODE if is_inverse else FFT_MODE, points, DCT_SUMS, stride, 3 if is_inverse else 4
    )
    shape.inv1, shape.inv4 <- is_inverse, is_inverse
    SVSHAPE0 <- picking(shape, 0)
    SVSHAPE1 <- picking(shape, 1)
    SVSHAPE2 <- picking(unstrided(shape), 0)
    return points * halvings(points) / 2 - ((1 << halvings(points)) - 1)

  # A coefficient's place, its column, and the size of its block.
  set_up_cosines(int points, int stride, is_inverse): |
    shape <- new_shape(FFT_MODE, points, COSINE_TABLE, stride, 0)
    shape.inv1 <- ¬is_inverse
    SVSHAPE0 <- picking(shape, 0)
    SVSHAPE1 <- picking(shape, 2)
    SVSHAPE2 <- picking(shape, 3)
    return points - (points >> halvings(points))

  # The left and right sides of each node.
  set_up_tree(int count, int stride, is_prefix_sum): |
    shape <- new_shape(TREE_MODE, count, 1, stride, 0)
    shape.skip <- 2 if is_prefix_sum else 0
    SVSHAPE0 <- shape_bits(shape)
    SVSHAPE1 <- picking(shape, shape.skip + 1)
    return tree_size(shape)

  set_up_load_order(int mode, int points, int stride, int perm): |
    SVSHAPE0 <- shape_bits(new_shape(mode, points, LOAD_ORDER, stride, perm))
    return points

  # How often a number can be halved exactly. For a power of two that is its logarithm.
  halvings(int n): return log2(n ^ (n - 1))

  # The modes from 11 to 14 are the inverses of those from 3 to 6. Modes 2 and 10 set up nothing.
  set_up_shapes(int x, int y, int z): |
    switch (SVrm)
        case (0): return set_up_matrix(x, y, z)
        case (1): return set_up_fft(x, z)
        case (3, 11): return set_up_dct_sums(x, z, SVrm[0])
        case (4, 12): return set_up_dct(x, z, SVrm[0])
        case (5, 13): return set_up_cosines(x, z, SVrm[0])
        case (6, 14): return set_up_load_order(DCT_MODE, x, z, 1 if SVrm[0] else 0)
        case (7): return set_up_tree(x, z, y = 3)
        case (15): return set_up_load_order(FFT_MODE, x, z, 0)
    return 0

  # svindex and svshape2 give X, and have Y worked out. In the order yx, it is what covers MAXVL.
  # In the order xy, rows matter only if sk drops x, and there are then as many as can be.
  implied_rows(): |
    if ¬SVyx then return 64 if sk else 1
    return 1 if sk else (MAXVL + SVd) / (SVd + 1)

  # With mm=1, rmm holds a slot and a shape's number, nothing else changes, and REMAP persists.
  # With mm=0, rmm is the whole of SVme, and the slots that it enables take the shapes in turn.
  install_shape(bits): |
    SVSTATE.persists <- mm
    if mm then return give_slot(rmm[0:2], rmm[3:4], bits)
    clear_shapes()
    SVSTATE[32:46] <- 0
    given <- 0
    do slot = MI0 to MO1
        if ¬rmm[4-slot] then continue
        give_slot(slot, given % 4, bits)
        given <- given + 1

  give_slot(int slot, int number, bits): |
    SVSHAPE(number) <- bits
    SVSTATE[32+2*slot:33+2*slot] <- number
    SVSTATE[46-slot] <- 1

instructions:
  svremap:
    title: Choose the Operands to Remap
    syntax: svremap SVme,mi0,mi1,mi2,mo0,mo1,pst
    encoding: { form: SVRM, PO: 22, XO: 0b111001 }
    effects: [remaps_next]
    pseudocode: |
      SVSTATE[32:46] <- mi0 || mi1 || mi2 || mo0 || mo1 || SVme
      SVSTATE.persists <- pst
    examples:
      - asm: ["svremap 1,2,0,0,0,0,0", "sv.addi *r8,*r16,0"]
        initial: { maxvl: 2, vl: 2, r16: 5, r17: 6, svshape2: 0x04000100 }
        final: { r8: 6, r9: 5, svstate: 0x0408000080020000 }

  svshape:
    title: Set Up the Shapes for an Algorithm
    syntax: svshape SVxd,SVyd,SVzd,SVrm,vf
    encoding: { form: SVM, PO: 22, XO: 0b011001 }
    # Except in a matrix, Z is a stride, and MAXVL leaves room for it. Both lengths wrap at 128.
    pseudocode: |
      clear_shapes()
      steps <- set_up_shapes(SVxd + 1, SVyd + 1, SVzd + 1)
      VL <- steps % 128
      MAXVL <- (steps if SVrm = 0 else steps * (SVzd + 1)) % 128
      reset_steps()
      SVSTATE.vfirst <- vf
      if not SVSTATE.persists then SVSTATE[32:46] <- 0
    examples:
      - asm: ["svshape 6,1,1,7,0"]
        final: { maxvl: 5, vl: 5, svshape0: 0x14000002, svshape1: 0x14000006 }

  svshape2:
    title: Set Up a Shape with an Offset
    syntax: svshape2 SVo,SVyx,rmm,SVd,sk,mm
    # msb0-ignore encoding-overlap: it takes the place of svshape's modes 8 and 9
    encoding: { form: SVM2, PO: 22, "21:23": 0b100, XO: 0b011001 }
    effects: [remaps_next]
    pseudocode: |
      shape <- new_shape(MATRIX_MODE, SVd + 1, implied_rows(), 1, 2 if SVyx else 0)
      shape.offset <- SVo
      install_shape(picking(shape, sk))
    examples:
      - asm: ["svshape2 1,0,1,2,0,0", "sv.addi *r8,*r16,0"]
        initial: { maxvl: 3, vl: 3, r17: 5, r18: 6 }
        final: { r8: 5, r9: 6, r10: 5, svshape0: 0x04000010, svstate: 0x060c000000020000 }

  svindex:
    title: Set Up a Shape from a Vector of Indices
    syntax: svindex SVG,rmm,SVd,ew,SVyx,mm,sk
    encoding: { form: SVI, PO: 22, XO: 0b101001 }
    effects: [remaps_next]
    # The indices start at GPR 2×SVG.
    pseudocode: |
      shape <- new_shape(MATRIX_MODE, SVd + 1, implied_rows(), SVG + 1, 7 if SVyx else 6)
      shape.inv4 <- sk
      install_shape(picking(shape, ew))
    examples:
      - asm: ["svindex 2,1,1,3,0,0,0", "sv.addi *r8,*r16,0"]
        initial: { maxvl: 2, vl: 2, r4: 0x0002, r16: 5, r18: 6 }
        final: { r8: 6, r9: 5, svshape0: 0x0000b00c, svstate: 0x0408000000020000 }
