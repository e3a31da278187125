# The instructions that protect a return address with a hash of it. They are new in v3.1B.
format: 1

forms:
  # The displacement is a multiple of 8, from -512 to -8.
  X: { DW: [31, "6:10"] }

operands:
  DW: { width: 6, scale: 8, offset: -512 }

functions:
  hash_address(base): |
    if _RA = 0 then trap("illegal-instruction", "a hash instruction cannot have RA=0")
    return base + EXTS64(0b1 || DW || 0b000)

  # The operating system keeps the key, and says whether these do anything. So what is stored is
  # undefined, and every check passes. A board, which has the key, replaces these two.
  store_hash(EA, first, second): MEM(EA, 8) <- undefined(MEM(EA, 8))
  check_hash(EA, first, second): return

instructions:
  hashst:
    title: Hash Store
    syntax: hashst RB,DW(RA)
    encoding: { form: X, PO: 31, XO: 722 }
    pseudocode: store_hash(hash_address((RA)), (RA), (RB))
    examples:
      - asm: ["hashst 0,-8(1)"]
        initial: { r1: 0x2008 }
        final: {}
        ignore: { mem: { "0x2000": "ffffffffffffffff" } }

  hashchk:
    title: Hash Check
    syntax: hashchk RB,DW(RA)
    encoding: { form: X, PO: 31, XO: 754 }
    pseudocode: check_hash(hash_address((RA)), (RA), (RB))
    examples:
      - {
          asm: ["hashst 0,-8(1)", "hashchk 0,-8(1)"],
          initial: { r1: 0x2008 },
          final: { pc: 0x10008 },
          ignore: { mem: { "0x2000": "ffffffffffffffff" } },
        }
