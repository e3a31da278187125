# The loop's state, which now holds both substeps and REMAP, and the four shapes.
format: 1

registers:
  SVSTATE:
    width: 64
    numbers: true
    key: svstate
    keys: { maxvl: "0:6", vl: "7:13", srcstep: "14:20", dststep: "21:27", vfirst: 63 }
    fields:
      MAXVL: "0:6"
      VL: "7:13"
      srcstep: "14:20"
      dststep: "21:27"
      dsubstep: "28:29"
      ssubstep: "30:31"
      # Both substeps together.
      substep: "28:31"
      # The number of the shape that serves each of REMAP's five slots.
      mi0: "32:33"
      mi1: "34:35"
      mi2: "36:37"
      mo0: "38:39"
      mo1: "40:41"
      # Which slots are enabled, with mi0 at the low end.
      SVme: "42:46"
      pack: 53
      unpack: 54
      persists: 62
      vfirst: 63
  SVSHAPE0: { width: 32, key: svshape0 }
  SVSHAPE1: { width: 32, key: svshape1 }
  SVSHAPE2: { width: 32, key: svshape2 }
  SVSHAPE3: { width: 32, key: svshape3 }
  # Without the persist bit, REMAP serves only the next instruction. No architected register says
  # so. This one holds that instruction's address until it has finished, and otherwise 0.
  REMAP_ADDR: { width: 64, key: remap_addr, compared: never }

functions:
  SVSHAPE(int n): |
    switch (n)
        case (0): return SVSHAPE0
        case (1): return SVSHAPE1
        case (2): return SVSHAPE2
    return SVSHAPE3

  set_SVSHAPE(int n, value): |
    switch (n)
        case (0): SVSHAPE0 <- value
        case (1): SVSHAPE1 <- value
        case (2): SVSHAPE2 <- value
        default: SVSHAPE3 <- value

  # The shapes are SPRs 705 to 708.
  further_SPR(int n): return EXTZ(SVSHAPE(n - 705), 64) if is_shape_spr(n) else system_SPR(n)
  set_further_SPR(int n, value): |
    if is_shape_spr(n) then SVSHAPE(n - 705) <- EXTZ(value, 32)
    else system_SPR(n) <- value
  is_shape_spr(int n): return n >= 705 and n <= 708
