# A machine of eight registers, with 16-bit words and 16-bit addresses. It shares nothing with Power.
format: 1

widths: { xlen: 16, word: 16 }

registers:
  R: { width: 16, count: 8, key: x }
  CARRY: { width: 1, key: carry }

forms:
  THREE: { OP: "0:3", D: "4:6", A: "7:9", B: "10:12", FN: "13:15" }
  SHORT: { OP: "0:3", D: "4:6", S: "4:6", A: "7:9", K: "10:15" }
  LONG: { OP: "0:3", D: "4:6", A: "4:6", N: "7:15", T: "7:15" }

operands:
  D: { width: 3, file: R, means: contents }
  S: { width: 3, file: R, means: contents }
  A: { width: 3, file: R, means: contents }
  B: { width: 3, file: R, means: contents }
  K: { width: 6, sign: signed }
  N: { width: 9, sign: signed }
  T: { width: 9, sign: signed, scale: 2, relative_unless: ABSOLUTE }

instructions:
  set:
    syntax: set D,N
    encoding: { form: LONG, OP: 1 }
    pseudocode: D <- EXTS(N)
    examples:
      - { asm: ["set x1,-2"], code: ["13fe"], final: { x1: 0xfffe } }

  plus:
    syntax: plus D,A,B
    encoding: { form: THREE, OP: 2, FN: 0 }
    pseudocode: |
      total <- (0b0 || (A)) + (0b0 || (B))
      CARRY <- total[0]
      D <- total[1:XLEN]
    examples:
      - { asm: ["plus x1,x2,x2"], initial: { x2: 0x8001 }, final: { x1: 2, carry: 1 } }

  bump:
    syntax: bump D,A,K
    encoding: { form: SHORT, OP: 3 }
    pseudocode: D <- (A) + EXTS(K)
    examples:
      - { asm: ["bump x1,x2,-1"], final: { x1: 0xffff } }

  get:
    syntax: get D,K(A)
    encoding: { form: SHORT, OP: 4 }
    pseudocode: D <- MEM((A) + EXTS(K), 2)
    examples:
      - { asm: ["get x1,-1(x2)"], initial: { mem: { "0xffff": "3412" } }, final: { x1: 0x1234 } }

  put:
    syntax: put S,K(A)
    encoding: { form: SHORT, OP: 5 }
    pseudocode: MEM((A) + EXTS(K), 2) <- (S)
    examples:
      - asm: ["put x1,-1(x2)"]
        initial: { x1: 0x1234 }
        final: { mem: { "0xffff": "34", "0x0": "12" } }

  again:
    syntax: again A,T
    encoding: { form: LONG, OP: 6 }
    pseudocode: if (A) != 0 then NIA <-iea CIA + EXTS(T || 0b0)
    examples:
      - { asm: ["again x1,.+6"], initial: { x1: 1 }, final: { pc: 0x1006 } }

aliases:
  nop: bump 0, 0, 0
