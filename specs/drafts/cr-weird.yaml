# Transfers between CR fields and integers, from the draft page cr_int_predication.mdwn.
# That page defines each by a signature line, so its blocks take over with no link.
format: 1

forms:
  CW: { PO: "0:5", M: 11, fmsk: "12:15", fmap: "22:25", XO: "26:30", Rc: 31 }

operands:
  M: { width: 1 }
  fmsk: { width: 4 }
  fmap: { width: 4 }

functions:
  # A one for each bit that fmsk selects and that equals its bit of fmap.
  matching(bits): return fmsk & ¬(fmap ^ bits)

  # M=1 asks whether any selected bit matches, and M=0 whether all do.
  field_matches(bits): return matching(bits) != 0 if M else matching(bits) = fmsk

  # M=1 keeps the bits of the target that fmsk does not select.
  unselected(bits): return bits & ¬fmsk if M else 0b0000

  mirrored(bits): return bits[3] || bits[2] || bits[1] || bits[0]

instructions:
  crrweird:
    title: Test CR Field into a Register
    syntax: crrweird[.] RT,BFA,M,fmsk,fmap
    encoding: { form: CW, PO: 19, "6:10": RT, "16:18": BFA, "19:21": 0b000, XO: 3 }
    effects: [CR0]
    # The page's block leaves the rest of RT as it was, but its prose promises 0 or 1.
    pseudocode: |
      RT[63] <- field_matches(CR{BFA})
      if RT[0:62] != 0 then note("ruling:result-fills-register")
      RT[0:62] <- 0
    examples:
      - {
          asm: ["crrweird 3,2,1,0b1100,0b1000"],
          code: [4c7c4206],
          initial: { r3: -1, cr2: 0b1111 },
          final: { r3: 1 },
        }
      - {
          asm: ["crrweird. 3,2,0,0b1100,0b1000"],
          initial: { r3: -1, cr2: 0b1111 },
          final: { r3: 0, cr0: 2 },
        }

  mfcrrweird:
    title: Move Matching Bits from CR Field
    syntax: mfcrrweird[.] RT,BFA,fmsk,fmap
    encoding: { form: CW, PO: 19, "6:10": RT, "16:18": BFA, "19:21": 0b010, XO: 3 }
    effects: [CR0]
    source: { page: cr_int_predication.mdwn, after: "mfcrrweird: RT", row: mfcrweird }
    # The rest of RT is cleared, as in crrweird.
    pseudocode: |
      RT[60:63] <- matching(CR{BFA})
      if RT[0:59] != 0 then note("ruling:result-fills-register")
      RT[0:59] <- 0
    examples:
      - {
          asm: ["mfcrrweird 3,2,0b1111,0b1111"],
          initial: { r3: -1, cr2: 0b1001 },
          final: { r3: 0b1001 },
        }

  mtcrrweird:
    title: Move Matching Bits to CR Field
    syntax: mtcrrweird BF,RA,M,fmsk,fmap
    encoding: { form: CW, PO: 19, "6:10": RA, "16:18": BF, "19:21": 0b100, XO: 3, "31": 0 }
    # The page's block reverses the four bits. They stay in order here, so that it undoes mfcrrweird.
    pseudocode: |
      nibble <- EXTZ((RA|0), 4)
      if matching(nibble) != matching(mirrored(nibble)) then note("ruling:nibble-keeps-order")
      CR{BF} <- matching(nibble) | unselected(CR{BF})
    examples:
      - { asm: ["mtcrrweird 1,4,0,0b1111,0b1111"], initial: { r4: 0b1000 }, final: { cr1: 0b1000 } }

  mtcrweird:
    title: Move One Bit to CR Field
    syntax: mtcrweird BF,RA,M,fmsk,fmap
    encoding: { form: CW, PO: 19, "6:10": RA, "16:18": BF, "19:21": 0b100, XO: 3, "31": 1 }
    pseudocode: CR{BF} <- matching([EXTZ((RA|0), 1)] * 4) | unselected(CR{BF})
    examples:
      - {
          asm: ["mtcrweird 1,4,1,0b1100,0b1010"],
          initial: { r4: 1, cr1: 0b0101 },
          final: { cr1: 0b1001 },
        }

  crweirder:
    title: Test CR Field into a CR Bit
    syntax: crweirder BT,BFA,M,fmsk,fmap
    encoding: { form: CW, PO: 19, "6:10": BT, "16:18": BFA, "19:21": 0b110, XO: 3, "31": 0 }
    # The page's signature leaves out M, which its block reads. The link keeps these operands.
    source: { page: cr_int_predication.mdwn, after: "crweirder: BT" }
    # The page's block takes the field from the low bits of BT. Here BT numbers a bit as it does elsewhere.
    pseudocode: |
      matches <- field_matches(CR{BFA})
      other <- BT[2:4] || BT[0:1]
      if other != BT and (CR[BT+32] != matches or CR[other+32] != matches) then
          note("ruling:bt-numbers-a-cr-bit")
      CR[BT+32] <- matches
    examples:
      - { asm: ["crweirder 2,1,1,0b1000,0b1000"], initial: { cr1: 8 }, final: { cr0: 2 } }

  mcrfm:
    title: Move CR Field, Masked
    syntax: mcrfm BF,BFA,M,fmsk,fmap
    encoding: { form: CW, PO: 19, "6:8": BF, "16:18": BFA, "19:21": 0b110, XO: 3, "31": 1 }
    pseudocode: CR{BF} <- ((CR{BFA} & fmsk) | unselected(CR{BF})) ^ fmap
    examples:
      - { asm: ["mcrfm 1,2,0,0b1100,0b0100"], initial: { cr2: 0b1111 }, final: { cr1: 0b1000 } }

aliases:
  mtcri BF,fmap: mtcrweird BF, 0, 0, 0b1111, ¬fmap
  mtcrset BF,fmsk: mtcrweird BF, 0, 1, fmsk, 0b0000
  mtcrclr BF,fmsk: mtcrweird BF, 0, 1, fmsk, 0b1111

  # The pages also use shorter names, and an older list of operands with no M.
  crweird[.] RT,BFA,M,fmsk,fmap: crrweird[.] RT, BFA, M, fmsk, fmap
  mfcrweird[.] RT,BFA,fmsk,fmap: mfcrrweird[.] RT, BFA, fmsk, fmap
  crweird[.] RT,BFA,fmsk.fmap: crrweird[.] RT, BFA, 0, fmsk, fmap
  crrweird[.] RT,BFA,fmsk.fmap: crrweird[.] RT, BFA, 0, fmsk, fmap
  mtcrrweird BF,RA,fmsk.fmap: mtcrrweird BF, RA, 0, fmsk, fmap
  mtcrweird BF,RA,fmsk.fmap: mtcrweird BF, RA, 0, fmsk, fmap
  crweirder BT,BFA,fmsk.fmap: crweirder BT, BFA, 0, fmsk, fmap
  mcrfm BF,BFA,fmsk.fmap: mcrfm BF, BFA, 0, fmsk, fmap
