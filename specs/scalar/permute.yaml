# Reversing bytes, and moving the bits that a mask selects. These are new in v3.1.
format: 1

functions:
  # x with the bytes reversed in each of its parts of `width` bits.
  reversed_within(x, int width): |
    needs_width(width)
    result <- x
    do i = 0 to XLEN - 1 by width
        result[i:i+width-1] <- bytes_reversed(x[i:i+width-1])
    return result

  # The bits of x where the mask has a 1, side by side at the low end.
  gathered_bits(x, mask): |
    result <- [0] * XLEN
    do i = 0 to XLEN - 1
        if mask[i] then result <- result[1:XLEN-1] || x[i]
    return result

  # The low bits of x, spread out to where the mask has a 1.
  scattered_bits(x, mask): |
    result <- [0] * XLEN
    rest <- x
    do i = XLEN - 1 downto 0
        result[i] <- mask[i] & rest[XLEN-1]
        if mask[i] then rest <- rest >> 1
    return result

instructions:
  brh:
    title: Byte-Reverse Halfword
    syntax: brh RA,RS
    encoding: { form: X, PO: 31, XO: 219 }
    pseudocode: RA <- reversed_within((RS), 16)
    examples:
      - { asm: ["brh 3,4"], initial: { r4: 0x0102030405060708 }, final: { r3: 0x0201040306050807 } }

  brw:
    title: Byte-Reverse Word
    syntax: brw RA,RS
    encoding: { form: X, PO: 31, XO: 155 }
    pseudocode: RA <- reversed_within((RS), 32)
    examples:
      - { asm: ["brw 3,4"], initial: { r4: 0x0102030405060708 }, final: { r3: 0x0403020108070605 } }

  brd:
    title: Byte-Reverse Doubleword
    syntax: brd RA,RS
    encoding: { form: X, PO: 31, XO: 187 }
    pseudocode: RA <- bytes_reversed((RS))
    examples:
      - { asm: ["brd 3,4"], initial: { r4: 0x0102030405060708 }, final: { r3: 0x0807060504030201 } }

  pextd:
    title: Parallel Bits Extract Doubleword
    syntax: pextd RA,RS,RB
    encoding: { form: X, PO: 31, XO: 188 }
    pseudocode: RA <- gathered_bits((RS), (RB))
    examples:
      - { asm: ["pextd 3,4,5"], initial: { r4: 0x1234, r5: 0xf0f0 }, final: { r3: 0x13 } }

  pdepd:
    title: Parallel Bits Deposit Doubleword
    syntax: pdepd RA,RS,RB
    encoding: { form: X, PO: 31, XO: 156 }
    pseudocode: RA <- scattered_bits((RS), (RB))
    examples:
      - { asm: ["pdepd 3,4,5"], initial: { r4: 0x1234, r5: 0xf0f0 }, final: { r3: 0x3040 } }

  cfuged:
    title: Centrifuge Doubleword
    syntax: cfuged RA,RS,RB
    encoding: { form: X, PO: 31, XO: 220 }
    # The bits that the mask selects go to the low end, and the others to the high end.
    pseudocode: |
      others <- gathered_bits((RS), ¬(RB))
      RA <- (others << population((RB))) | gathered_bits((RS), (RB))
    examples:
      - { asm: ["cfuged 3,4,5"], initial: { r4: 0x1234, r5: 0xf0f0 }, final: { r3: 0x2413 } }

  cntlzdm:
    title: Count Leading Zeros Doubleword under bit Mask
    syntax: cntlzdm RA,RS,RB
    encoding: { form: X, PO: 31, XO: 59 }
    # It counts the selected bits that lie above the highest selected 1.
    pseudocode: RA <- population((RB) >> bit_length((RS) & (RB)))
    examples:
      - { asm: ["cntlzdm 3,4,5"], initial: { r4: 0x0f34, r5: 0xf0f0 }, final: { r3: 6 } }

  cnttzdm:
    title: Count Trailing Zeros Doubleword under bit Mask
    syntax: cnttzdm RA,RS,RB
    encoding: { form: X, PO: 31, XO: 571 }
    pseudocode: |
      selected <- (RS) & (RB)
      RA <- population((RB) & (selected - 1) & ¬selected)
    examples:
      - { asm: ["cnttzdm 3,4,5"], initial: { r4: 0x2f04, r5: 0xf0f0 }, final: { r3: 5 } }
