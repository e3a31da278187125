# A new SVP64 mode, /alt, which runs only the even elements:  msb0 run --spec ...
format: 1

prefixes:
  sv.:
    tables:
      modes:
        every other:
          when: profile.kind = "arithmetic" and SVRMmode.vec = 0
          bits: { "19:23": 0b00111 }
          sets: { mode: alternate }
          run: alternate_loop()
    qualifiers:
      alt: { sets: { mode: alternate } }

functions:
  alternate_loop(): |
    masks <- read_masks()
    for step in range(dststep, VL, 2):
        if is_skipped(masks.result, step) then continue
        if run_element(masks, step, step) then leave
    reset_steps()
