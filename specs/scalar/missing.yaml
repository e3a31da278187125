# What to say of a word that is no instruction here, but is one in the whole architecture.
format: 1

hooks:
  undecoded: explain_words

functions:
  explain_words(words): |
    first <- words[0]
    if is_vector(words) then trap("illegal-instruction", vector_advice(), first)
    if is_privileged_word(first) then
        trap("illegal-instruction", "{x} is a privileged instruction, which needs --board", first)

  vector_advice(): |
    return "{x} is a VMX or VSX instruction, and msb0 has none: give gcc -mno-altivec -mno-vsx"

  # Bit 7 of a first word is clear for the eight-byte loads and stores.
  is_vector(words): |
    if is_vector_prefix(words[0]) then return 0b1
    return is_vector_word(words[len(words) - 1], len(words) = 2 and not words[0][7])

  # The first words of the eight-byte instructions that work from register to register.
  is_vector_prefix(word): return word[0:11] = 0x050 or word[0:11] = 0x079

  is_vector_word(word, is_suffix): |
    primary <- unsigned(word[0:5])
    if is_suffix then return is_among(primary, [42, 43, 46, 47, 50, 51, 54, 55, 58, 62])
    switch (primary)
        case (4, 6, 60): return 0b1
        case (31): return is_vector_move(unsigned(word[21:30]))
        case (57, 61): return word[30:31] != 0 # The others are pairs of floating-point registers.
    return 0b0

  # The loads and stores of vector registers, and the moves between them and the GPRs.
  is_vector_move(int extended): |
    return (is_among(extended % 32, [6, 7, 12, 13]) or
        is_among(extended, [51, 115, 179, 211, 243, 307, 403, 435]))

  is_privileged_word(word): |
    extended <- unsigned(word[21:30])
    switch (unsigned(word[0:5]))
        case (0): return extended = 256
        case (19): return is_among(extended, [18, 82, 274])
        case (31):
            return (is_among(extended, [83, 146, 178, 206, 238, 274, 306, 498, 566, 658, 690, 886]) or
                (extended % 32 = 21 and extended >= 789))
    return 0b0

  is_among(int n, numbers): |
    for number in numbers
        if n = number then return 0b1
    return 0b0
