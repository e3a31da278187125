# Rotates under a mask. In a narrow element, counts and bit numbers are taken modulo its width.
format: 1

functions:
  # Ones from bit `first` to bit `last`, going round the end if need be.
  ones_between(int first, int last): return MASK(first % XLEN, last % XLEN)

  inserted(bits, mask, background): return (bits & mask) | (background & ¬mask)

  # For the assembler: a count of bits, which must not be past `most`.
  bit_count(int n, int most): |
    if (n < 0) | (n > most) then trap("illegal-instruction", "the count of bits is out of range")
    return n

  # For the assembler: MB and ME of a word's mask, which may be given whole.
  run_of_ones(int mask): |
    word <- EXTZ(mask, 32)
    if (mask >= -(1 << 31)) & (mask < (1 << 32)) then
        if word = -1 then return [0, 31]
        starts, ends <- word & ¬ROTL(word, 31), word & ¬ROTL(word, 1)
        if population(starts) = 1 then return [leading_zeros(starts), leading_zeros(ends)]
    trap(
        "illegal-instruction",
        "a mask must be one run of ones in 32 bits, which may go round the end"
    )

instructions:
  rlwinm:
    title: Rotate Left Word Immediate then AND with Mask
    syntax: rlwinm[.] RA,RS,SH,MB,ME
    encoding: { form: M, PO: 21 }
    effects: [CR0]
    pseudocode: RA <- ROTL32(RS, SH) & MASK32(MB, ME)
    examples:
      - { asm: ["rlwinm 3,4,8,24,31"], initial: { r4: 0x12345678 }, final: { r3: 0x12 } }

  rlwnm:
    title: Rotate Left Word then AND with Mask
    syntax: rlwnm[.] RA,RS,RB,MB,ME
    encoding: { form: M, PO: 23 }
    effects: [CR0]
    pseudocode: RA <- ROTL32(RS, EXTZ(RB, 5)) & MASK32(MB, ME)
    examples:
      - { asm: ["rlwnm 3,4,5,0,31"], initial: { r4: 0x12345678, r5: 8 }, final: { r3: 0x34567812 } }

  rlwimi:
    title: Rotate Left Word Immediate then Mask Insert
    syntax: rlwimi[.] RA,RS,SH,MB,ME
    encoding: { form: M, PO: 20 }
    effects: [CR0]
    pseudocode: RA <- inserted(ROTL32(RS, SH), MASK32(MB, ME), RA)
    examples:
      - {
          asm: ["rlwimi 3,4,8,24,31"],
          initial: { r3: 0xffff, r4: 0x12345678 },
          final: { r3: 0xff12 },
        }

  rldicl:
    title: Rotate Left Doubleword Immediate then Clear Left
    syntax: rldicl[.] RA,RS,sh,MB
    encoding: { form: MD, PO: 30, XO: 0 }
    effects: [CR0]
    pseudocode: RA <- ROTL64(RS, sh) & ones_between(MB, XLEN - 1)
    examples:
      - { asm: ["rldicl 3,4,60,56"], initial: { r4: 0x1234 }, final: { r3: 0x23 } }

  rldicr:
    title: Rotate Left Doubleword Immediate then Clear Right
    syntax: rldicr[.] RA,RS,sh,ME
    encoding: { form: MD, PO: 30, XO: 1 }
    effects: [CR0]
    pseudocode: RA <- ROTL64(RS, sh) & ones_between(0, ME)
    examples:
      - { asm: ["rldicr 3,4,4,55"], initial: { r4: 0x1234 }, final: { r3: 0x12300 } }

  rldic:
    title: Rotate Left Doubleword Immediate then Clear
    syntax: rldic[.] RA,RS,sh,MB
    encoding: { form: MD, PO: 30, XO: 2 }
    effects: [CR0]
    pseudocode: RA <- ROTL64(RS, sh) & ones_between(MB, XLEN - 1 - sh)
    examples:
      - { asm: ["rldic 3,4,4,48"], initial: { r4: 0x1234 }, final: { r3: 0x2340 } }

  rldimi:
    title: Rotate Left Doubleword Immediate then Mask Insert
    syntax: rldimi[.] RA,RS,sh,MB
    encoding: { form: MD, PO: 30, XO: 3 }
    effects: [CR0]
    pseudocode: RA <- inserted(ROTL64(RS, sh), ones_between(MB, XLEN - 1 - sh), RA)
    examples:
      - { asm: ["rldimi 3,4,4,52"], initial: { r3: 0xffff, r4: 0x1234 }, final: { r3: 0xf34f } }

  rldcl:
    title: Rotate Left Doubleword then Clear Left
    syntax: rldcl[.] RA,RS,RB,MB
    encoding: { form: MDS, PO: 30, XO: 8 }
    effects: [CR0]
    pseudocode: RA <- ROTL64(RS, EXTZ(RB, 6)) & ones_between(MB, XLEN - 1)
    examples:
      - { asm: ["rldcl 3,4,5,56"], initial: { r4: 0x1234, r5: 60 }, final: { r3: 0x23 } }

  rldcr:
    title: Rotate Left Doubleword then Clear Right
    syntax: rldcr[.] RA,RS,RB,ME
    encoding: { form: MDS, PO: 30, XO: 9 }
    effects: [CR0]
    pseudocode: RA <- ROTL64(RS, EXTZ(RB, 6)) & ones_between(0, ME)
    examples:
      - { asm: ["rldcr 3,4,5,55"], initial: { r4: 0x1234, r5: 4 }, final: { r3: 0x12300 } }

# n is a count of bits, and b the number of the first one.
aliases:
  rlwinm[.] RA,RS,SH,mask: rlwinm[.] RA, RS, SH, run_of_ones(mask)[0], run_of_ones(mask)[1]
  rlwimi[.] RA,RS,SH,mask: rlwimi[.] RA, RS, SH, run_of_ones(mask)[0], run_of_ones(mask)[1]
  rlwnm[.] RA,RS,RB,mask: rlwnm[.] RA, RS, RB, run_of_ones(mask)[0], run_of_ones(mask)[1]

  rotlwi[.] RA,RS,n:5: rlwinm[.] RA, RS, n, 0, 31
  rotrwi[.] RA,RS,n:5: rlwinm[.] RA, RS, (32-n) % 32, 0, 31
  rotlw[.] RA,RS,RB: rlwnm[.] RA, RS, RB, 0, 31
  slwi[.] RA,RS,n:5: rlwinm[.] RA, RS, n, 0, 31-n
  srwi[.] RA,RS,n:5: rlwinm[.] RA, RS, (32-n) % 32, n, 31
  clrlwi[.] RA,RS,n:5: rlwinm[.] RA, RS, 0, n, 31
  clrrwi[.] RA,RS,n:5: rlwinm[.] RA, RS, 0, 0, 31-n
  clrlslwi[.] RA,RS,b:5,n:5: rlwinm[.] RA, RS, n, (b-n) % 32, 31-n
  extlwi[.] RA,RS,n,b:5: rlwinm[.] RA, RS, b, 0, (bit_count(n, 32) - 1) % 32
  extrwi[.] RA,RS,n:5,b:5: rlwinm[.] RA, RS, (b+n) % 32, (32-n) % 32, 31
  inslwi[.] RA,RS,n,b:5: rlwimi[.] RA, RS, (32-b) % 32, b, (b + bit_count(n, 32) - 1) % 32
  insrwi[.] RA,RS,n,b:5: rlwimi[.] RA, RS, (32-b-n) % 32, b, (b + bit_count(n, 32) - 1) % 32

  rotldi[.] RA,RS,n:6: rldicl[.] RA, RS, n, 0
  rotrdi[.] RA,RS,n:6: rldicl[.] RA, RS, (64-n) % 64, 0
  rotld[.] RA,RS,RB: rldcl[.] RA, RS, RB, 0
  sldi[.] RA,RS,n:6: rldicr[.] RA, RS, n, 63-n
  srdi[.] RA,RS,n:6: rldicl[.] RA, RS, (64-n) % 64, n
  clrldi[.] RA,RS,n:6: rldicl[.] RA, RS, 0, n
  clrrdi[.] RA,RS,n:6: rldicr[.] RA, RS, 0, 63-n
  clrlsldi[.] RA,RS,b:6,n:6: rldic[.] RA, RS, n, (b-n) % 64
  extldi[.] RA,RS,n,b:6: rldicr[.] RA, RS, b, (bit_count(n, 64) - 1) % 64
  extrdi[.] RA,RS,n:6,b:6: rldicl[.] RA, RS, (b+n) % 64, (64-n) % 64
  insrdi[.] RA,RS,n,b:6: rldimi[.] RA, RS, (64 - b - bit_count(n, 64)) % 64, b
