# strncpy(r3, r4, r5), up to eight bytes at a time. Fail-first finds the end of the string.
    li      r3, 0x2000
    lis     r4, text@ha
    addi    r4, r4, text@l
    li      r5, 16

    mr      r6, r3
copy:
    setvl.  0, r5, 8, 0, 1, 1       # VL = min(r5, 8)
    beq     done
    sv.lbz/lf r16.v, 0(r4)          # a fault after the first byte only shortens VL
    sv.cmpi/ff=ne/vli cr8.v, 1, r16.v, 0    # VL now ends at the zero, if there is one
    sv.stb  r16.v, 0(r6)
    getvl   r7
    add     r4, r4, r7
    add     r6, r6, r7
    sub     r5, r5, r7
    sv.bc/all 4, cr8.v.eq, copy     # go on if no byte was zero

    li      r8, 0
pad:
    setvl.  r7, r5, 8, 0, 1, 1
    beq     done
    sv.addi r16.v, r8, 0
    sv.stb  r16.v, 0(r6)
    add     r6, r6, r7
    sub     r5, r5, r7
    b       pad
done:

    .data
text: .asciz "executable"
      .ascii "never copied"
