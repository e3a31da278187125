# The rows and qualifiers of the prefix that changed. The prefix word itself did not.
format: 1

prefixes:
  sv.:
    vector_suffix: false
    attributes:
      is_result: is_result
      elwidth: SVRMmode.ew if is_result else source_width_code()
    run: |
      if is_single_svstep() then prefixed_svstep()
      else element_loop()
      finish_remap()

    tables:
      masks:
        branch:
          when: &branch profile.kind = "branch"
          bits: { "0": MASKMODE, "1:3": [MASK, MASK_SRC] }

      widths:
        branch:
          when: *branch
          bits: { "4": ALL, "5": SNZ, "6": CTi, "17": SL, "18": SLu }
        # `w` is the second width that /w= sets. Bits 6:7 of a CR operation belong to its mode.
        cr:
          when: &cr profile.kind = "cr"
          bits: { "4:5": [ew, w], "8:9": vec }
        others:
          bits: { "4:5": ew, "6:7": [sw, w], "8:9": vec }

      modes:
        saturate:
          when: profile.kind = "arithmetic"
          bits: { "19:20": 0b10, "21": N, "22": dz, "23": sz }
          sets: { mode: saturate }
        fail-first with Rc=1:
          when: profile.kind = "arithmetic" and is_recording()
          bits: { "19": VLI, "20": 1, "21": inv, "22:23": CRbit }
          sets: { mode: fail-first }
        fail-first with Rc=0:
          when: (profile.kind = "arithmetic" and not is_recording()) or is_memory()
          bits: { "19": VLI, "20": 1, "21": inv, "22": 0, "23": RC1 }
          sets: { mode: fail-first, CRbit: 2 }

        displaced:
          when: &displaced profile.kind = "displaced"
          bits: { "19": els, "20": 0, "21": pi, "22": [dz, sz], "23": lf }
        indexed:
          when: profile.kind = "indexed"
          bits: { "19": els, "20": 0, "21": pi, "22": [dz, sz], "23": SEA }

        cr normal:
          when: *cr
          bits: { "6:7": sw, "19:21": 0b000, "22": dz, "23": sz }
        # Upstream's assembler encodes nothing for /mr, so we give it a row that was free.
        cr reduce:
          when: *cr
          bits: { "6:7": sw, "19:21": 0b100, "22": dz, "23": sz }
          sets: { mode: reduce }
        cr reversed reduce:
          when: *cr
          bits: { "6:7": sw, "19:21": 0b001, "22": dz, "23": sz }
          sets: { mode: reduce, RG: 1 }
        cr field fail-first:
          when: profile.kind = "cr" and not is_bit_result()
          bits: { "6": [dz, sz], "19": VLI, "20": 1, "21": inv, "22:23": CRbit }
          sets: { mode: fail-first }
        cr bit fail-first:
          when: profile.kind = "cr" and is_bit_result()
          bits: { "6:7": sw, "19": VLI, "20": 1, "21": inv, "22": dz, "23": sz }
          sets: { mode: fail-first, CRbit: 2, RC1: 1 }

    qualifiers:
      w:
        sets: { ew: code, w: code }
        hint: &no-widths a branch uses these bits for its modes
        values: &widths { "32": { code: 1 }, "16": { code: 2 }, "8": { code: 3 } }
      dw: { sets: { ew: code }, values: *widths, hint: *no-widths }
      sw:
        sets: { sw: code }
        values: *widths
        hint: a branch has no widths, and a compare under /ff= has only /w=
      zz: { sets: { dz: 1, sz: 1 }, hint: this mode has no bit for it }
      mr: { sets: { mode: reduce }, hint: only arithmetic and CR operations have it }
      vli: { sets: { VLI: 1 }, hint: it goes with /ff= }

      lf:
        when: *displaced
        sets: { lf: 1 }
        hint: only a load or store with a displacement has it, and not with /ff=
      pi:
        when: is_memory() and updates_base()
        sets: { pi: 1 }
        hint: only a load or store with update has it, and not with /ff=

      snz: { sets: { SNZ: 1, sz: 1 }, hint: &branch-only only a branch has it }
      sl: { sets: { SL: 1 }, hint: *branch-only }
      slu: { sets: { SLu: 1 }, hint: *branch-only }
