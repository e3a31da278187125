# A shader's loop, for four lanes at once. a is r16 to r19, and b is r20 to r23.
#     while (a > 2) { if (b < 5) b += 2; else b -= 1; a -= 1; }
# A branch passes over an arm that no lane takes.
    setvl   0, 0, 4, 0, 1, 1
    lis     r4, lanes@ha
    addi    r4, r4, lanes@l
    sv.ld   r16.v, 0(r4)
    sv.ld   r20.v, 32(r4)
    b       test
loop:
    sv.cmpi cr80.v, 1, r20.v, 5
    sv.crrweird r3, cr80.v, 1, 0b1000, 0b1000
    andc    r10, r30, r3                        # the live lanes that take the else
    and     r3, r30, r3                         # and those that take the if
    sv.bc/m=r30/all 4, cr80.v.lt, otherwise     # no live lane has b < 5
    sv.addi/m=r3 r20.v, r20.v, 2
otherwise:
    sv.bc/m=r30/all 12, cr80.v.lt, join         # every live lane has
    sv.addi/m=r10 r20.v, r20.v, -1
join:
    sv.addi/m=r30 r16.v, r16.v, -1
test:
    sv.cmpi cr60.v, 1, r16.v, 2
    sv.crrweird r30, cr60.v, 1, 0b0100, 0b0100  # the live lanes
    sv.bc   12, cr60.v.gt, loop                 # any of them

    .data
lanes: .quad 5, 2, 9, 3
       .quad 0, 7, 4, 9
