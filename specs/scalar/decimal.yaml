# Assists for binary coded decimal (BCD). A declet holds three digits in ten bits, densely packed.
format: 1

functions:
  # A digit of 8 or 9 needs only its low bit, which frees room to say which digits those are.
  declet_of(digits): |
    x, y, z <- digits[0:3], digits[4:7], digits[8:11]
    switch (x[0] || y[0] || z[0])
        case (0b000): return x[1:3] || y[1:3] || 0b0 || z[1:3]
        case (0b001): return x[1:3] || y[1:3] || 0b100 || z[3]
        case (0b010): return x[1:3] || z[1:2] || y[3] || 0b101 || z[3]
        case (0b100): return z[1:2] || x[3] || y[1:3] || 0b110 || z[3]
        case (0b110): return z[1:2] || x[3] || 0b00 || y[3] || 0b111 || z[3]
        case (0b101): return y[1:2] || x[3] || 0b01 || y[3] || 0b111 || z[3]
        case (0b011): return x[1:3] || 0b10 || y[3] || 0b111 || z[3]
        default: return 0b00 || x[3] || 0b11 || y[3] || 0b111 || z[3]

  digits_of(declet): |
    upper, middle <- declet[0:1], declet[3:4]
    x, y, z <- declet[2], declet[5], declet[9]
    if ¬declet[6] then
        return small_digit(upper, x) || small_digit(middle, y) || small_digit(declet[7:8], z)
    switch (declet[7:8])
        case (0b00): return small_digit(upper, x) || small_digit(middle, y) || large_digit(z)
        case (0b01): return small_digit(upper, x) || large_digit(y) || small_digit(middle, z)
        case (0b10): return large_digit(x) || small_digit(middle, y) || small_digit(upper, z)
    switch (middle)
        case (0b00): return large_digit(x) || large_digit(y) || small_digit(upper, z)
        case (0b01): return large_digit(x) || small_digit(upper, y) || large_digit(z)
        case (0b10): return small_digit(upper, x) || large_digit(y) || large_digit(z)
        default: return large_digit(x) || large_digit(y) || large_digit(z)
  small_digit(high, low): return 0b0 || high || low
  large_digit(low): return 0b100 || low

  # A word holds two declets, or six digits, at its low end.
  word_of_digits(word): return 0x00 || digits_of(word[12:21]) || digits_of(word[22:31])
  word_of_declets(word): return 0x000 || declet_of(word[8:19]) || declet_of(word[20:31])

instructions:
  cdtbcd:
    title: Convert Declets To Binary Coded Decimal
    syntax: cdtbcd RA,RS
    encoding: { form: X, PO: 31, XO: 282 }
    pseudocode: |
      needs_width(64)
      RA <- word_of_digits((RS)[XLEN-64:XLEN-33]) || word_of_digits(EXTZ(RS, 32))
    examples:
      - { asm: ["cdtbcd 3,4"], initial: { r4: 0xff }, final: { r3: 0x999 } }

  cbcdtd:
    title: Convert Binary Coded Decimal To Declets
    syntax: cbcdtd RA,RS
    encoding: { form: X, PO: 31, XO: 314 }
    pseudocode: |
      needs_width(64)
      RA <- word_of_declets((RS)[XLEN-64:XLEN-33]) || word_of_declets(EXTZ(RS, 32))
    examples:
      - { asm: ["cbcdtd 3,4"], initial: { r4: 0x999 }, final: { r3: 0xff } }

  addg6s:
    title: Add and Generate Sixes
    syntax: addg6s RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 74 }
    # A six for each digit of the sum that gives no carry.
    pseudocode: |
      sixes <- [0] * XLEN
      do i = 0 to XLEN / 4 - 1
          sixes[4*i:4*i+3] <- 0x0 if sum_carries([RA, RB], XLEN - 4 * i) else 0x6
      RT <- sixes
    examples:
      - {
          asm: ["addg6s 3,4,5"],
          initial: { r4: 0x18, r5: 0x08 },
          final: { r3: 0x6666666666666660 },
        }
