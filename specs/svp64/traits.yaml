# What cannot be read off an instruction's own definition. A page gives its instruction a trait
# with a line such as `SVP64: signed, RM-1P-2S1D` before the block.
format: 1

traits:
  # These make no sense in a loop, or SVP64 does their job itself.
  scalar-only:
    [
      addpcis,
      darn,
      hashst,
      hashchk,
      setvl,
      lmw,
      stmw,
      lswi,
      lswx,
      stswi,
      stswx,
      lwat,
      ldat,
      stwat,
      stdat,
      tw,
      twi,
      td,
      tdi,
      icbi,
      icbt,
      dcbt,
      dcbtst,
      dcbst,
      dcbf,
      dcbz,
      mcrfs,
      mcrxrx,
      mffsce,
      mffscdrn,
      mffscdrni,
      mffscrn,
      mffscrni,
      mffsl,
    ]

  # A register profile other than the derived one.
  RM-1P-2S1D: []
  RM-1P-3S1D: []
  RM-2P-1S1D: []
  RM-2P-2S1D: [mtcrf, mtocrf]
  # The sources take their slots in the order of the syntax, and not of their names.
  slots-as-written: [bpermd, cmpb]

  # Narrow sources are sign-extended, unless saturation says otherwise.
  signed:
    [
      cmp,
      cmpi,
      mulli,
      mullw,
      mulld,
      mulhw,
      mulhd,
      maddhd,
      maddld,
      divw,
      divd,
      divwe,
      divde,
      modsw,
      modsd,
      sraw,
      srawi,
      srad,
      sradi,
    ]

  # How it saturates. Without one of these, a body that computes a sum, a product or a quotient of
  # whole operands is exact, and any other is taken at the operation's width.
  saturates-exactly: [add, addi, addis, subf, neg, mulli, mulld, maddld, divd, modsd]
  saturates-at-width: [divdu, modud, sld, pdepd, bmset]
  never-saturates: [madded, addex]

  # Its two results are the low and high halves of one number.
  double-result: [madded]
  # An FPR holds an integer or status bits, so there is no conversion between element widths.
  raw-bits:
    [
      fctid,
      fctidz,
      fctidu,
      fctiduz,
      fctiw,
      fctiwz,
      fctiwu,
      fctiwuz,
      fcfid,
      fcfidu,
      fcfids,
      fcfidus,
      fmrgew,
      fmrgow,
      lfiwax,
      lfiwzx,
      stfiwx,
      mffs,
      mtfsf,
    ]

  # Results of one bit or four, packed into the destination.
  packs-bits: [crrweird]
  packs-nibbles: [mfcrrweird]
  # Each element takes the next bit or four bits of a scalar source.
  unpacks-bits: [mtcrweird]
  unpacks-nibbles: [mtcrrweird]
