# Loads and stores of several registers: the low word of each, going round from r31 to r0.
format: 1

functions:
  needs_big_endian(): |
    if ¬BIGENDIAN then trap("alignment", "this instruction works only in big-endian mode")

  # Whether `count` bytes loaded from register `first` onwards would reach `register`.
  string_reaches(int first, int count, int register): return 4 * ((register - first) % 32) < count

  # The last register is filled out with zeros.
  load_string(int first, address, int count): |
    do i = 0 to count - 1
        register <- (first + i / 4) % 32
        kept <- [0] * 64 if i % 4 = 0 else GPR[register]
        GPR[register] <- kept | (EXTZ(MEM(address + i, 1), 64) << (24 - 8 * (i % 4)))

  store_string(int first, address, int count): |
    do i = 0 to count - 1
        MEM(address + i, 1) <- EXTZ(GPR[(first+i/4)%32] >> (24 - 8 * (i % 4)), 8)

  check_string_base(int first, int count, int base): |
    if string_reaches(first, count, base) then
        trap("illegal-instruction", "this would load a register that holds its address")

instructions:
  lmw:
    title: Load Multiple Word
    syntax: lmw RT,D(RA)
    encoding: { form: D, PO: 46 }
    results: [RT]
    pseudocode: |
      needs_big_endian()
      check_string_base(_RT, 4 * (32 - _RT), _RA)
      EA <- (RA|0) + EXTS(D)
      do register = _RT to 31
          GPR[register] <- EXTZ(MEM(EA + 4 * (register - _RT), 4), 64)
    examples:
      - {
          asm: ["lmw 30,0(4)"],
          initial: { bigendian: 1, r4: 0x2000, mem: { "0x2000": "0000000100000002" } },
          final: { r30: 1, r31: 2 },
        }
      - { asm: ["lmw 30,0(4)"], final: {}, trap: alignment }

  stmw:
    title: Store Multiple Word
    syntax: stmw RS,D(RA)
    encoding: { form: D, PO: 47 }
    pseudocode: |
      needs_big_endian()
      EA <- (RA|0) + EXTS(D)
      do register = _RS to 31
          MEM(EA + 4 * (register - _RS), 4) <- EXTZ(GPR[register], 32)
    examples:
      - {
          asm: ["stmw 30,0(4)"],
          initial: { bigendian: 1, r4: 0x2000, r30: 1, r31: 2 },
          final: { mem: { "0x2000": "0000000100000002" } },
        }

  lswi:
    title: Load String Word Immediate
    syntax: lswi RT,RA,NB
    encoding: { form: X, PO: 31, XO: 597 }
    results: [RT]
    pseudocode: |
      needs_big_endian()
      count <- 32 if NB = 0 else NB
      check_string_base(_RT, count, _RA)
      load_string(_RT, (RA|0), count)
    examples:
      - {
          asm: ["lswi 31,4,5"],
          initial: { bigendian: 1, r4: 0x2000, mem: { "0x2000": "0102030405" } },
          final: { r31: 0x01020304, r0: 0x05000000 },
        }

  lswx:
    title: Load String Word Indexed
    syntax: lswx RT,RA,RB
    encoding: { form: X, PO: 31, XO: 533 }
    # The low seven bits of XER count the bytes.
    pseudocode: |
      needs_big_endian()
      count <- unsigned(XER[57:63])
      if _RA != 0 then check_string_base(_RT, count, _RA)
      check_string_base(_RT, count, _RB)
      if (_RT = _RA) | (_RT = _RB) then
          trap("illegal-instruction", "lswx cannot have RT=RA or RT=RB")
      if count = 0 then RT <- undefined(RT)
      load_string(_RT, (RA|0) + (RB), count)
    examples:
      - {
          asm: ["lswx 6,0,4"],
          initial: { bigendian: 1, r4: 0x2000, xer: 2, mem: { "0x2000": "0102" } },
          final: { r6: 0x01020000 },
        }
      # With RA=0, r0 holds no address, so the string may wrap round into it.
      - {
          asm: ["lswx 31,0,4"],
          initial: { bigendian: 1, r4: 0x2000, xer: 5, mem: { "0x2000": "0102030405" } },
          final: { r31: 0x01020304, r0: 0x05000000 },
        }

  stswi:
    title: Store String Word Immediate
    syntax: stswi RS,RA,NB
    encoding: { form: X, PO: 31, XO: 725 }
    pseudocode: |
      needs_big_endian()
      store_string(_RS, (RA|0), 32 if NB = 0 else NB)
    examples:
      - {
          asm: ["stswi 6,4,5"],
          initial: { bigendian: 1, r4: 0x2000, r6: 0x01020304, r7: 0x05060708 },
          final: { mem: { "0x2000": "0102030405" } },
        }

  stswx:
    title: Store String Word Indexed
    syntax: stswx RS,RA,RB
    encoding: { form: X, PO: 31, XO: 661 }
    pseudocode: |
      needs_big_endian()
      store_string(_RS, (RA|0) + (RB), XER[57:63])
    examples:
      - {
          asm: ["stswx 6,0,4"],
          initial: { bigendian: 1, r4: 0x2000, xer: 2, r6: 0x01020304 },
          final: { mem: { "0x2000": "0102" } },
        }

aliases:
  # A count of 32 bytes is encoded as 0.
  lswi RT,RA,n: { is: "lswi RT, RA, 0", when: n = 32 }
  stswi RS,RA,n: { is: "stswi RS, RA, 0", when: n = 32 }
