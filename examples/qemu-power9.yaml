# qemu-ppc64le -cpu power9, versions 7.2 and 10.0:
#   msb0 vectors --profile examples/qemu-power9.yaml --ignore fpscr,cr1 --format asm -o vectors.s
format: 1

lacks:
  prefixes: [sv.]
  instructions:
    # Drafts.
    - crrweird
    - mfcrrweird
    - mtcrrweird
    - mtcrweird
    - crweirder
    - mcrfm
    - madded
    - bmset
    - setvl
    # New in v3.1. They pass with -cpu power10.
    - setbc
    - setbcr
    - setnbc
    - setnbcr
    - brh
    - brw
    - brd
    - pextd
    - pdepd
    - cfuged
    - cntlzdm
    - cnttzdm
    - hashst
    - hashchk
    - stncisync
    - stcisync
    - stsync
    - pnop
    - paddi
    - plbz
    - plhz
    - plha
    - plwz
    - plwa
    - pld
    - plq
    - plfs
    - plfd
    - pstb
    - psth
    - pstw
    - pstd
    - pstq
    - pstfs
    - pstfd
    # A real POWER9 has it, but QEMU gives it only to embedded processors.
    - icbt

skips:
  - instructions: [divde]
    when: OE and abs(signed(RA)) < abs(signed(RB)) and 2 * abs(signed(RA)) >= abs(signed(RB))
    because: QEMU misses an overflow by one bit

  - instructions: [fnmadd, fnmadds, fnmsub, fnmsubs]
    when: unsigned(FPSCR.RN) >= 2
    because: QEMU negates before it rounds

  - instructions: [fre, fres]
    when: float_is_zero(FRB)
    because: QEMU makes the reciprocal of zero a half

  - instructions: [lfdp, lfdpx, stfdp, stfdpx]
    when: not BIGENDIAN
    because: QEMU swaps the two registers in little-endian mode

  - instructions: [lwat, stwat]
    when: FC = 5 or FC = 7
    because: QEMU does not compare words as signed

  # These are the cases in which a counter may not move.
  - instructions: [lwat]
    when: >-
      (FC = 24 and MEM((RA|0), 4) = MEM((RA|0) + 4, 4)) or
      (FC = 25 and MEM((RA|0), 4) != MEM((RA|0) + 4, 4)) or
      (FC = 28 and MEM((RA|0), 4) = MEM((RA|0) - 4, 4))
    because: &stuck QEMU reports a counter at its bound as 0xffffffff80000000
  - instructions: [ldat]
    when: >-
      (FC = 24 and MEM((RA|0), 8) = MEM((RA|0) + 8, 8)) or
      (FC = 25 and MEM((RA|0), 8) != MEM((RA|0) + 8, 8)) or
      (FC = 28 and MEM((RA|0), 8) = MEM((RA|0) - 8, 8))
    because: *stuck

  - instructions: [lwat]
    when: FC = 28 and MEM((RA|0), 4) = MEM((RA|0) + 4, 4)
    because: &above QEMU looks for a falling counter's bound above it, not below
  - instructions: [ldat]
    when: FC = 28 and MEM((RA|0), 8) = MEM((RA|0) + 8, 8)
    because: *above

  # Only a program for a bare machine has these.
  - instructions: [sthcx.]
    when: (((RA|0) + (RB)) & 1) != 0
    because: &unaligned QEMU takes no interrupt for an unaligned conditional store
  - instructions: [stwcx.]
    when: (((RA|0) + (RB)) & 3) != 0
    because: *unaligned
  - instructions: [stdcx.]
    when: (((RA|0) + (RB)) & 7) != 0
    because: *unaligned
  - instructions: [stqcx.]
    when: (((RA|0) + (RB)) & 15) != 0
    because: *unaligned

  # Version 10.0 has no need of this one.
  - instructions: [stqcx.]
    when: RESERVE and RESERVE_ADDR = (RA|0) + (RB)
    because: QEMU 7.2 never lets stqcx. succeed
