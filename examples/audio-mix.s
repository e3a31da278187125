# Mixes eight signed 16-bit samples of two channels into 0x2000, clamping and not wrapping.
# Bit i of r3 says whether sample i clipped.
    setvl   0, 0, 8, 0, 1, 1
    lis     r4, left@ha
    addi    r4, r4, left@l
    li      r5, 0x2000
    sv.lhz/ew=16 r16.v, 0(r4)
    sv.lhz/ew=16 r20.v, 16(r4)
    sv.add./sats/ew=16/sw=16 r24.v, r16.v, r20.v
    sv.sth/sw=16 r24.v, 0(r5)
    sv.crrweird r3, cr8.v, 1, 0b0001, 0b0001

    .data
left:  .short 1000, 30000, -30000, -5, 32767, 0, 20000, -32768
right: .short 234, 10000, -10000, 5, 1, -1, 12767, -1
