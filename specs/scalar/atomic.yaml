# Reservations and atomic updates of memory, for one thread with no address translation.
format: 1

functions:
  aligned_address(EA, int size): |
    address <-iea EA
    if (address & (size - 1)) != 0 then
        trap("alignment", "an atomic access must be aligned", address)
    return address

  load_reserved(EA, int size): |
    address <- aligned_address(EA, size)
    RESERVE <- 0b1
    RESERVE_ADDR <- address
    RESERVE_LENGTH <- size
    return MEM(address, size)

  # Gives the value for CR0, in which EQ says that the store was made. If the reservation is for
  # other bytes of the same 4 KiB page, it is undefined whether it is. Here it is not.
  store_conditional(EA, value): |
    size <- length(value) / 8
    address <- aligned_address(EA, size)
    stored <- RESERVE & (RESERVE_ADDR = address) & (RESERVE_LENGTH = size)
    if RESERVE & ¬stored & (RESERVE_ADDR[0:51] = address[0:51]) then stored <- undefined(stored)
    if stored then MEM(address, size) <- value
    RESERVE <- 0b0
    return 0b00 || stored || SO

  # What the function code FC makes of a value in memory.
  atomically_combined(old, operand): |
    switch (FC)
        case (0): return old + operand
        case (1): return old ^ operand
        case (2): return old | operand
        case (3): return old & operand
        case (4): return old if old >u operand else operand
        case (5): return old if old > operand else operand
        case (6): return old if old <u operand else operand
        case (7): return old if old < operand else operand
    trap("storage", "this function code is reserved")

  # Codes that use a neighbour in memory need both values within one aligned block of 32 bytes.
  atomic_neighbour(address, int offset): |
    neighbour <- address + offset
    if neighbour[0:58] != address[0:58] then
        trap("alignment", "the two values are in different blocks", address)
    return neighbour

  # The operands are in the two registers after RT.
  load_atomic(EA, int size, int target): |
    address <- aligned_address(EA, size)
    old <- MEM(address, size)
    operand <- EXTZ(GPR[(target+1)%32], 8 * size)
    switch (FC)
        case (8): new <- operand
        case (16): new <- old if old = operand else EXTZ(GPR[(target+2)%32], 8 * size)
        case (24):
            return count_if(old != MEM(atomic_neighbour(address, size), size), address, old, 1)
        case (25):
            return count_if(old = MEM(atomic_neighbour(address, size), size), address, old, 1)
        case (28):
            return count_if(old != MEM(atomic_neighbour(address, -size), size), address, old, -1)
        default: new <- atomically_combined(old, operand)
    MEM(address, size) <- new
    return old

  # A counter that may not move reports the most negative number.
  count_if(allowed, address, old, int step): |
    if ¬allowed then return 0b1 || [0] * (length(old) - 1)
    MEM(address, length(old) / 8) <- old + step
    return old

  # Code 24 replaces two neighbours, if they are equal.
  store_atomic(EA, operand): |
    size <- length(operand) / 8
    address <- aligned_address(EA, size)
    if FC != 24 then
        MEM(address, size) <- atomically_combined(MEM(address, size), operand)
    else if MEM(address, size) = MEM(atomic_neighbour(address, size), size) then
        MEM(address, 2 * size) <- operand || operand

instructions:
  lbarx:
    title: Load Byte And Reserve Indexed
    syntax: lbarx RT,RA,RB,[EH]
    encoding: { form: X, PO: 31, XO: 52 }
    pseudocode: RT <- EXTZ(load_reserved((RA|0) + (RB), 1))
    examples:
      - {
          asm: ["lbarx 3,0,4"],
          initial: { r4: 0x2000, mem: { "0x2000": "07" } },
          final: { r3: 7, reserve: 1, reserve_addr: 0x2000, reserve_length: 1 },
        }

  lharx:
    title: Load Halfword And Reserve Indexed
    syntax: lharx RT,RA,RB,[EH]
    encoding: { form: X, PO: 31, XO: 116 }
    pseudocode: RT <- EXTZ(load_reserved((RA|0) + (RB), 2))
    examples:
      - {
          asm: ["lharx 3,0,4"],
          initial: { r4: 0x2000, mem: { "0x2000": "07" } },
          final: { r3: 7, reserve: 1, reserve_addr: 0x2000, reserve_length: 2 },
        }

  lwarx:
    title: Load Word And Reserve Indexed
    syntax: lwarx RT,RA,RB,[EH]
    encoding: { form: X, PO: 31, XO: 20 }
    pseudocode: RT <- EXTZ(load_reserved((RA|0) + (RB), 4))
    examples:
      - {
          asm: ["lwarx 3,0,4"],
          initial: { r4: 0x2000, mem: { "0x2000": "07" } },
          final: { r3: 7, reserve: 1, reserve_addr: 0x2000, reserve_length: 4 },
        }

  ldarx:
    title: Load Doubleword And Reserve Indexed
    syntax: ldarx RT,RA,RB,[EH]
    encoding: { form: X, PO: 31, XO: 84 }
    pseudocode: RT <- load_reserved((RA|0) + (RB), 8)
    examples:
      - {
          asm: ["ldarx 3,0,4"],
          initial: { r4: 0x2000, mem: { "0x2000": "07" } },
          final: { r3: 7, reserve: 1, reserve_addr: 0x2000, reserve_length: 8 },
        }

  lqarx:
    title: Load Quadword And Reserve Indexed
    syntax: lqarx RTp,RA,RB,[EH]
    encoding: { form: X, PO: 31, XO: 276 }
    pseudocode: |
      check_pair(_RTp)
      if (_RTp = _RA) | (_RTp = _RB) then
          trap("illegal-instruction", "lqarx cannot have RTp=RA or RTp=RB")
      RTp <- load_reserved((RA|0) + (RB), 16)
    examples:
      - {
          asm: ["lqarx 6,0,4"],
          initial: { r4: 0x2000, mem: { "0x2000": "07" } },
          final: { r7: 7, reserve: 1, reserve_length: 16 },
        }

  stbcx.:
    title: Store Byte Conditional Indexed
    syntax: stbcx. RS,RA,RB
    encoding: { form: X, PO: 31, XO: 694, "31": 1 }
    pseudocode: CR0 <- store_conditional((RA|0) + (RB), EXTZ(RS, 8))
    examples:
      - {
          asm: ["stbcx. 7,0,4"],
          initial: { r4: 0x2000, r7: 7, reserve: 1, reserve_addr: 0x2000, reserve_length: 1 },
          final: { cr0: 2, reserve: 0, mem: { "0x2000": "07" } },
        }

  sthcx.:
    title: Store Halfword Conditional Indexed
    syntax: sthcx. RS,RA,RB
    encoding: { form: X, PO: 31, XO: 726, "31": 1 }
    pseudocode: CR0 <- store_conditional((RA|0) + (RB), EXTZ(RS, 16))
    examples:
      - {
          asm: ["sthcx. 7,0,4"],
          initial: { r4: 0x2000, r7: 7, reserve: 1, reserve_addr: 0x2000, reserve_length: 2 },
          final: { cr0: 2, reserve: 0, mem: { "0x2000": "07" } },
        }

  stwcx.:
    title: Store Word Conditional Indexed
    syntax: stwcx. RS,RA,RB
    encoding: { form: X, PO: 31, XO: 150, "31": 1 }
    pseudocode: CR0 <- store_conditional((RA|0) + (RB), EXTZ(RS, 32))
    examples:
      - {
          asm: ["stwcx. 7,0,4"],
          initial: { r4: 0x2000, r7: 7, reserve: 1, reserve_addr: 0x2000, reserve_length: 4 },
          final: { cr0: 2, reserve: 0, mem: { "0x2000": "07" } },
        }
      - { asm: ["stwcx. 7,0,4"], initial: { r4: 0x2000, r7: 7, cr0: 2 }, final: { cr0: 0 } }

  stdcx.:
    title: Store Doubleword Conditional Indexed
    syntax: stdcx. RS,RA,RB
    encoding: { form: X, PO: 31, XO: 214, "31": 1 }
    pseudocode: CR0 <- store_conditional((RA|0) + (RB), RS)
    examples:
      - {
          asm: ["stdcx. 7,0,4"],
          initial: { r4: 0x2000, r7: 7, reserve: 1, reserve_addr: 0x2000, reserve_length: 8 },
          final: { cr0: 2, reserve: 0, mem: { "0x2000": "07" } },
        }

  stqcx.:
    title: Store Quadword Conditional Indexed
    syntax: stqcx. RSp,RA,RB
    encoding: { form: X, PO: 31, XO: 182, "31": 1 }
    pseudocode: |
      check_pair(_RSp)
      CR0 <- store_conditional((RA|0) + (RB), RSp)
    examples:
      - {
          asm: ["stqcx. 6,0,4"],
          initial: { r4: 0x2000, r7: 7, reserve: 1, reserve_addr: 0x2000, reserve_length: 16 },
          final: { cr0: 2, reserve: 0, mem: { "0x2000": "07" } },
        }

  lwat:
    title: Load Word Atomic
    syntax: lwat RT,RA,FC
    encoding: { form: X, PO: 31, XO: 582 }
    pseudocode: RT <- EXTZ(load_atomic((RA|0), 4, _RT))
    examples:
      - {
          asm: ["lwat 6,4,0"],
          initial: { r4: 0x2000, r7: 2, mem: { "0x2000": "07" } },
          final: { r6: 7, mem: { "0x2000": "09" } },
        }
      - {
          asm: ["lwat 6,4,5"],
          initial: { r4: 0x2000, r7: 0xffffffff, mem: { "0x2000": "07" } },
          final: { r6: 7 },
        }
      # Code 25 counts up only while the word equals the next one.
      - {
          asm: ["lwat 6,4,25"],
          initial: { r4: 0x2000, mem: { "0x2000": "0700000007" } },
          final: { r6: 7, mem: { "0x2000": "08" } },
        }

  ldat:
    title: Load Doubleword Atomic
    syntax: ldat RT,RA,FC
    encoding: { form: X, PO: 31, XO: 614 }
    pseudocode: RT <- load_atomic((RA|0), 8, _RT)
    examples:
      - {
          asm: ["ldat 6,4,8"],
          initial: { r4: 0x2000, r7: 2, mem: { "0x2000": "07" } },
          final: { r6: 7, mem: { "0x2000": "02" } },
        }
      - { asm: ["ldat 6,4,24"], initial: { r4: 0x2000 }, final: { r6: 0x8000000000000000 } }

  stwat:
    title: Store Word Atomic
    syntax: stwat RS,RA,FC
    encoding: { form: X, PO: 31, XO: 710 }
    pseudocode: store_atomic((RA|0), EXTZ(RS, 32))
    examples:
      - {
          asm: ["stwat 6,4,0"],
          initial: { r4: 0x2000, r6: 2, mem: { "0x2000": "07" } },
          final: { mem: { "0x2000": "09" } },
        }

  stdat:
    title: Store Doubleword Atomic
    syntax: stdat RS,RA,FC
    encoding: { form: X, PO: 31, XO: 742 }
    pseudocode: store_atomic((RA|0), RS)
    examples:
      - {
          asm: ["stdat 6,4,1"],
          initial: { r4: 0x2000, r6: 2, mem: { "0x2000": "07" } },
          final: { mem: { "0x2000": "05" } },
        }
