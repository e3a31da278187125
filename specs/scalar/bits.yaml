# Counting and gathering bits.
format: 1

functions:
  leading_zeros(x): return length(x) - bit_length(x)

  # Subtracting 1 turns exactly the trailing zeros into ones.
  trailing_zeros(x): return bit_length((x - 1) & ¬x)

  # How many bits of x are set, as a value of the same width.
  population(x): |
    total <- [0] * length(x)
    do i = 0 to length(x) - 1
        total <- total + x[i]
    return total

  # The parity of the lowest bits of the bytes of x, as a value of the same width.
  byte_parity(x): |
    odd <- 0b0
    do i = 0 to length(x) / 8 - 1
        odd <- odd ^ x[8*i+7]
    return EXTZ(odd, length(x))

  # Byte 0 is the most significant.
  byte_of(x, int i): return x[8*i:8*i+7]

instructions:
  cntlzw:
    title: Count Leading Zeros Word
    syntax: cntlzw[.] RA,RS
    encoding: { form: X, PO: 31, XO: 26 }
    effects: [CR0]
    pseudocode: RA <- leading_zeros(low_word(RS))
    examples:
      - { asm: ["cntlzw 3,4"], initial: { r4: 0x100 }, final: { r3: 23 } }

  cntlzd:
    title: Count Leading Zeros Doubleword
    syntax: cntlzd[.] RA,RS
    encoding: { form: X, PO: 31, XO: 58 }
    effects: [CR0]
    pseudocode: RA <- leading_zeros(RS)
    examples:
      - { asm: ["cntlzd 3,4"], initial: { r4: 0x100 }, final: { r3: 55 } }

  cnttzw:
    title: Count Trailing Zeros Word
    syntax: cnttzw[.] RA,RS
    encoding: { form: X, PO: 31, XO: 538 }
    effects: [CR0]
    pseudocode: RA <- trailing_zeros(low_word(RS))
    examples:
      - { asm: ["cnttzw 3,4"], initial: { r4: 0x1000000000 }, final: { r3: 32 } }

  cnttzd:
    title: Count Trailing Zeros Doubleword
    syntax: cnttzd[.] RA,RS
    encoding: { form: X, PO: 31, XO: 570 }
    effects: [CR0]
    pseudocode: RA <- trailing_zeros(RS)
    examples:
      - { asm: ["cnttzd 3,4"], initial: { r4: 0x1000000000 }, final: { r3: 36 } }

  popcntb:
    title: Population Count Bytes
    syntax: popcntb RA,RS
    encoding: { form: X, PO: 31, XO: 122 }
    pseudocode: |
      counts <- [0] * XLEN
      do i = 0 to XLEN / 8 - 1
          counts[8*i:8*i+7] <- population(byte_of(RS, i))
      RA <- counts
    examples:
      - { asm: ["popcntb 3,4"], initial: { r4: 0xff0301 }, final: { r3: 0x080201 } }

  popcntw:
    title: Population Count Words
    syntax: popcntw RA,RS
    encoding: { form: X, PO: 31, XO: 378 }
    pseudocode: RA <- population(high_word(RS)) || population(low_word(RS))
    examples:
      - { asm: ["popcntw 3,4"], initial: { r4: 0x3000000ff }, final: { r3: 0x200000008 } }

  popcntd:
    title: Population Count Doubleword
    syntax: popcntd RA,RS
    encoding: { form: X, PO: 31, XO: 506 }
    pseudocode: RA <- population(RS)
    examples:
      - { asm: ["popcntd 3,4"], initial: { r4: 0x3000000ff }, final: { r3: 10 } }

  prtyw:
    title: Parity Word
    syntax: prtyw RA,RS
    encoding: { form: X, PO: 31, XO: 154 }
    pseudocode: |
      needs_width(16)
      RA <- byte_parity(high_word(RS)) || byte_parity(low_word(RS))
    examples:
      - { asm: ["prtyw 3,4"], initial: { r4: 0x100000101 }, final: { r3: 0x100000000 } }

  prtyd:
    title: Parity Doubleword
    syntax: prtyd RA,RS
    encoding: { form: X, PO: 31, XO: 186 }
    pseudocode: RA <- byte_parity(RS)
    examples:
      - { asm: ["prtyd 3,4"], initial: { r4: 0x100000101 }, final: { r3: 1 } }

  cmpb:
    title: Compare Bytes
    syntax: cmpb RA,RS,RB
    encoding: { form: X, PO: 31, XO: 508 }
    pseudocode: |
      same <- [0] * XLEN
      do i = 0 to XLEN / 8 - 1
          same[8*i:8*i+7] <- EXTS(byte_of(RS, i) = byte_of(RB, i), 8)
      RA <- same
    examples:
      - {
          asm: ["cmpb 3,4,5"],
          initial: { r4: 0x1234, r5: 0x5634 },
          final: { r3: 0xffffffffffff00ff },
        }

  bpermd:
    title: Bit Permute Doubleword
    syntax: bpermd RA,RS,RB
    encoding: { form: X, PO: 31, XO: 252 }
    # Each byte of RS numbers a bit of RB. A number past the end shifts every bit out, and picks 0.
    pseudocode: |
      picked <- [0] * (XLEN / 8)
      do i = 0 to XLEN / 8 - 1
          picked[i] <- ((RB) << byte_of(RS, i))[0]
      RA <- EXTZ(picked)
    examples:
      - { asm: ["bpermd 3,4,5"], initial: { r4: 0x3f3e40, r5: 0b01 }, final: { r3: 0b100 } }
