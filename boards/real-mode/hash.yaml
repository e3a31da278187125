# The hash instructions, with their keys. The hash is made of four runs of a cipher like Simon 32/64.
format: 1

registers:
  HASHKEYR: { width: 64, key: hashkeyr }
  HASHPKEYR: { width: 64, key: hashpkeyr }
  DEXCR: { width: 64, key: dexcr }
  # The bits that turn the two pairs of instructions on in hypervisor state.
  HDEXCR: { width: 64, key: hdexcr, fields: { NPHIE: 5, PHIE: 6 } }

functions:
  store_hash(EA, first, second): |
    if HDEXCR.NPHIE then MEM(aligned_address(EA, 8), 8) <- digest(first, second, HASHKEYR)
  check_hash(EA, first, second): |
    if HDEXCR.NPHIE then trap_unless_stored(EA, digest(first, second, HASHKEYR))

  trap_unless_stored(EA, hash): |
    if MEM(aligned_address(EA, 8), 8) != hash then trap("trap", "the hash is not the one stored")

  # Each lane takes two bytes of each operand, from opposite ends.
  digest(first, second, key): |
    keys <- round_keys(key)
    lanes <- []
    do lane = 0 to 3
        right <- byte_of(second, 7 - 2 * lane) || byte_of(first, 2 * lane)
        left <- byte_of(second, 6 - 2 * lane) || byte_of(first, 2 * lane + 1)
        lanes[lane] <- enciphered(left, right, keys, lane)
    return (lanes[0] || lanes[1]) ^ (lanes[2] || lanes[3])

  round_keys(key): |
    keys <- [key[0:15], key[16:31], key[32:47], key[48:63]]
    sequence <- 0xfa2561cd
    do i = 0 to 27
        mixed <- ROTL(keys[i+3], 13) ^ keys[i+1]
        keys[i+4] <- 0xfffc ^ EXTZ(sequence[i], 16) ^ keys[i] ^ mixed ^ ROTL(mixed, 15)
    return keys

  # A lane turns each group of four round keys by its own number.
  enciphered(left, right, keys, int lane): |
    do round = 0 to 31
        key <- keys[round-round%4+(round+lane)%4]
        next <- right ^ (ROTL(left, 1) & ROTL(left, 8)) ^ ROTL(left, 2) ^ key
        right <- left
        left <- next
    return right || left

instructions:
  hashstp:
    title: Hash Store Privileged
    syntax: hashstp RB,DW(RA)
    encoding: { form: X, PO: 31, XO: 658 }
    pseudocode: |
      require_privilege()
      EA <- hash_address((RA))
      if HDEXCR.PHIE then MEM(aligned_address(EA, 8), 8) <- digest((RA), (RB), HASHPKEYR)

  hashchkp:
    title: Hash Check Privileged
    syntax: hashchkp RB,DW(RA)
    encoding: { form: X, PO: 31, XO: 690 }
    pseudocode: |
      require_privilege()
      EA <- hash_address((RA))
      if HDEXCR.PHIE then trap_unless_stored(EA, digest((RA), (RB), HASHPKEYR))
