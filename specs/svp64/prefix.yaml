# The SVP64 prefix: what its 24 bits, RM, mean, and how assembly spells them.
# One row of each table applies. A name that the chosen rows leave out is 0, and a bit that they
# and the operands' slots leave out is reserved.
format: 1

prefixes:
  sv.:
    title: SVP64
    encoding: { "0:5": 1, "7": 1, "9": 1 }
    field: RM
    record: SVRMmode
    length: VL
    profile: register_profile()
    extend: extended_register(slot, number, extra)
    attributes:
      elwidth: SVRMmode.ew if is_result else SVRMmode.sw
    run: |
      if is_packing() then packed_loop()
      else element_loop()

    tables:
      masks:
        # A branch has a second copy of its mask, which nothing reads.
        twin:
          when: profile.twin
          bits: { "0": MASKMODE, "1:3": MASK, "16:18": MASK_SRC }
        single:
          bits: { "0": MASKMODE, "1:3": [MASK, MASK_SRC] }

      widths:
        branch:
          when: profile.kind = "branch"
          bits: { "4": ALL, "5": SNZ, "6": CTi }
        cr:
          when: profile.kind = "cr"
          bits: { "5": SNZ, "6:7": sw, "8:9": vec }
        others:
          bits: { "4:5": ew, "6:7": sw, "8:9": vec }

      modes:
        normal:
          when: &arithmetic profile.kind = "arithmetic"
          bits: { "19:21": 0b000, "22": dz, "23": sz }
        reduce:
          when: *arithmetic
          bits: { "19:22": 0b0010, "23": RG }
          sets: { mode: reduce }
        parallel reduce:
          when: profile.kind = "arithmetic" and SVRMmode.vec = 0
          bits: { "19:23": 0b00110 }
          sets: { mode: parallel }
          run: parallel_reduce()
        sub-vector reduce:
          when: profile.kind = "arithmetic" and SVRMmode.vec != 0
          bits: { "19:22": 0b0011, "23": RG }
          sets: { mode: reduce, SVM: 1 }
        fail-first with Rc=1:
          when: profile.kind = "arithmetic" and is_recording()
          bits: { "19:20": 0b01, "21": inv, "22:23": CRbit }
          sets: { mode: fail-first }
        fail-first with Rc=0:
          when: profile.kind = "arithmetic" and not is_recording()
          bits: { "19:20": 0b01, "21": inv, "22": VLI, "23": RC1 }
          sets: { mode: fail-first, CRbit: 2 }
        saturate:
          when: *arithmetic
          bits: { "19:20": 0b10, "21": N, "22": dz, "23": sz }
          sets: { mode: saturate }
        pred-result with Rc=1:
          when: profile.kind = "arithmetic" and is_recording()
          bits: { "19:20": 0b11, "21": inv, "22:23": CRbit }
          sets: { mode: pred-result }
          run: predicate_result_loop()
        pred-result with Rc=0:
          when: profile.kind = "arithmetic" and not is_recording()
          bits: { "19:20": 0b11, "21": inv, "22": dz, "23": RC1 }
          sets: { mode: pred-result, CRbit: 2 }
          run: predicate_result_loop()

        # Operations whose result is a CR field or bit.
        cr normal:
          when: &cr profile.kind = "cr"
          bits: { "4": sz, "19:21": 0b000, "22": dz }
        cr reduce:
          when: *cr
          bits: { "4": sz, "19:22": 0b0010, "23": RG }
          sets: { mode: reduce }
        cr parallel reduce:
          when: profile.kind = "cr" and SVRMmode.vec = 0
          bits: { "4": sz, "19:23": 0b00110 }
          sets: { mode: parallel }
          run: parallel_reduce()
        cr sub-vector reduce:
          when: profile.kind = "cr" and SVRMmode.vec != 0
          bits: { "4": sz, "19:22": 0b0011, "23": RG }
          sets: { mode: reduce, SVM: 1 }
        cr field fail-first:
          when: &field profile.kind = "cr" and not is_bit_result()
          bits: { "4": sz, "19:20": 0b01, "21": inv, "22:23": CRbit }
          sets: { mode: fail-first }
        cr field fail-first, inclusive:
          when: *field
          bits: { "4": sz, "19:20": 0b10, "21": inv, "22:23": CRbit }
          sets: { mode: fail-first, VLI: 1 }
        # A one-bit result is its own test, which is spelt RC1 or ~RC1.
        cr bit fail-first:
          when: &bit profile.kind = "cr" and is_bit_result()
          bits: { "4": sz, "19:20": 0b01, "21": inv, "22": dz }
          sets: { mode: fail-first, CRbit: 2, RC1: 1 }
        cr bit fail-first, inclusive:
          when: *bit
          bits: { "4": sz, "19:20": 0b10, "21": inv, "22": dz }
          sets: { mode: fail-first, CRbit: 2, RC1: 1, VLI: 1 }
        # One page defines pred-result for these and another forbids it. Later drafts dropped it.
        cr field pred-result:
          when: *field
          bits: { "4": sz, "19:20": 0b11, "21": inv, "22:23": CRbit }
          sets: { mode: pred-result }
          run: refuse_cr_pred_result()
        cr bit pred-result:
          when: *bit
          bits: { "4": sz, "19:20": 0b11, "21": inv, "22": dz }
          sets: { mode: pred-result, CRbit: 2, RC1: 1 }
          run: refuse_cr_pred_result()

        # Loads and stores with a displacement have one zeroing bit for both sides.
        displaced:
          when: &displaced profile.kind = "displaced"
          bits: { "19:21": 0b000, "22": [dz, sz], "23": els }
        displaced fail-first:
          when: *displaced
          bits: { "19:20": 0b01, "21": inv, "22": els, "23": RC1 }
          sets: { mode: fail-first, CRbit: 2 }
        displaced saturate:
          when: *displaced
          bits: { "19:20": 0b10, "21": N, "22": [dz, sz], "23": els }
          sets: { mode: saturate }
        displaced pred-result:
          when: profile.kind = "displaced" and is_load()
          bits: { "19:20": 0b11, "21": inv, "22": els, "23": RC1 }
          sets: { mode: pred-result, CRbit: 2 }
        indexed:
          when: profile.kind = "indexed"
          bits: { "19": 0, "20": els, "21": SEA, "22": dz, "23": sz }
        indexed saturate:
          when: profile.kind = "indexed"
          bits: { "19:20": 0b10, "21": N, "22": dz, "23": sz }
          sets: { mode: saturate }
        indexed pred-result:
          when: profile.kind = "indexed" and is_load()
          bits: { "19:20": 0b11, "21": inv, "22": dz, "23": RC1 }
          sets: { mode: pred-result, CRbit: 2 }

        branch:
          when: &branch profile.kind = "branch"
          bits: { "19": CTRtest, "20": 0, "22": LRu, "23": sz }
          run: vector_branch()
        branch setting VL:
          when: *branch
          bits: { "7": VSb, "19": CTRtest, "20": 1, "21": VLI, "22": LRu, "23": sz }
          sets: { VLSET: 1 }
          run: vector_branch()

    qualifiers:
      m:
        sets: { MASKMODE: kind, MASK: code, MASK_SRC: code }
        hint: both masks must be integer ones, or both CR ones; /m= sets the two
        values: &masks
          1<<r3: { kind: 0, code: 1, other: 0 }
          r3: { kind: 0, code: 2, other: 0 }
          ~r3: { kind: 0, code: 3, other: 0 }
          r10: { kind: 0, code: 4, other: 0 }
          ~r10: { kind: 0, code: 5, other: 0 }
          r30: { kind: 0, code: 6, other: 0 }
          ~r30: { kind: 0, code: 7, other: 0 }
          # A CR mask cannot say "always", so one that is given alone serves for the other too.
          lt: { kind: 1, code: 0, other: 0 }
          ge: { kind: 1, code: 1, other: 1 }
          gt: { kind: 1, code: 2, other: 2 }
          le: { kind: 1, code: 3, other: 3 }
          eq: { kind: 1, code: 4, other: 4 }
          ne: { kind: 1, code: 5, other: 5 }
          so: { kind: 1, code: 6, other: 6 }
          ns: { kind: 1, code: 7, other: 7 }
          nl: { kind: 1, code: 1, other: 1 }
          ng: { kind: 1, code: 3, other: 3 }
          un: { kind: 1, code: 6, other: 6 }
          nu: { kind: 1, code: 7, other: 7 }
      sm:
        when: &two-masks profile.twin and profile.kind != "branch"
        sets: { MASKMODE: kind, MASK_SRC: code }
        defaults: { MASK: other }
        hint: &twin only a twin-predicated instruction has two masks, and both must be integer ones or both CR ones
        values: *masks
      dm:
        when: *two-masks
        sets: { MASKMODE: kind, MASK: code }
        defaults: { MASK_SRC: other }
        hint: *twin
        values: *masks

      ew:
        sets: { ew: code }
        hint: a branch or a CR operation uses these bits for its modes
        values: &widths { "32": { code: 1 }, "16": { code: 2 }, "8": { code: 3 } }
      sw: { sets: { sw: code }, values: *widths, also: [sew] }
      vec2: { sets: { vec: 1 } }
      vec3: { sets: { vec: 2 } }
      vec4: { sets: { vec: 3 } }

      satu:
        { sets: { mode: saturate, N: 0 }, hint: &one-mode an instruction has one mode at a time }
      sats: { sets: { mode: saturate, N: 1 }, hint: *one-mode }
      mr: { sets: { mode: reduce } }
      rg: { sets: { mode: reduce, RG: 1 }, also: [mrr] }
      svm:
        sets: { mode: reduce, SVM: 1 }
        also: [mr.svm]
        hint: it folds a sub-vector, so it needs /vec2, /vec3 or /vec4
      mrp:
        sets: { mode: parallel }
        hint: parallel reduction takes no sub-vectors, no zeroing and no other mode
      lf:
        when: *displaced
        sets: { mode: fail-first, CRbit: 2 }
        hint: only a load or store with a displacement can fail first
      ff:
        sets: { mode: fail-first, inv: inv, CRbit: bit, RC1: RC1 }
        hint: &tests with Rc=0 the tests are eq, ne, RC1 and ~RC1; with Rc=1 or a CR field as the result, any CR bit; with a CR bit as the result, RC1 and ~RC1
        values: &conditions
          lt: { inv: 0, bit: 0, RC1: 0 }
          ge: { inv: 1, bit: 0, RC1: 0 }
          gt: { inv: 0, bit: 1, RC1: 0 }
          le: { inv: 1, bit: 1, RC1: 0 }
          eq: { inv: 0, bit: 2, RC1: 0 }
          ne: { inv: 1, bit: 2, RC1: 0 }
          so: { inv: 0, bit: 3, RC1: 0 }
          ns: { inv: 1, bit: 3, RC1: 0 }
          nl: { inv: 1, bit: 0, RC1: 0 }
          ng: { inv: 1, bit: 1, RC1: 0 }
          un: { inv: 0, bit: 3, RC1: 0 }
          nu: { inv: 1, bit: 3, RC1: 0 }
          RC1: { inv: 0, bit: 2, RC1: 1 }
          ~RC1: { inv: 1, bit: 2, RC1: 1 }
      pr:
        sets: { mode: pred-result, inv: inv, CRbit: bit, RC1: RC1 }
        also: [pm]
        hint: *tests
        values: *conditions

      els: { sets: { els: 1 }, hint: only a load or store has a stride }
      sea: { sets: { SEA: 1 }, hint: only an indexed load or store has an offset to sign-extend }

      all: { sets: { ALL: 1 }, hint: &branch-only only a branch has it }
      ~all: { when: *branch, sets: { ALL: 0 }, hint: *branch-only }
      lru: { sets: { LRu: 1 }, hint: *branch-only }
      vs: { sets: { VLSET: 1 }, hint: *branch-only }
      vsi: { sets: { VLSET: 1, VLI: 1 }, hint: *branch-only }
      vsb: { sets: { VLSET: 1, VSb: 1 }, hint: *branch-only }
      vsbi: { sets: { VLSET: 1, VSb: 1, VLI: 1 }, hint: *branch-only }
      ctr: { sets: { CTRtest: 1 }, hint: *branch-only }
      cti: { sets: { CTRtest: 1, CTi: 1 }, hint: *branch-only }
      cts: { sets: { CTRtest: 0, CTi: 1 }, hint: *branch-only }

      vli:
        {
          sets: { VLI: 1 },
          hint: it goes with /ff= on an instruction with Rc=0 or on a CR operation,
        }
      dz: { sets: { dz: 1 }, hint: &no-room this mode has no bit for it }
      sz: { sets: { sz: 1 }, hint: *no-room }
      snz: { sets: { SNZ: 1, sz: 1 }, hint: only a branch or a CR operation has it }
