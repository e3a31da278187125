# Sums the positive ones of twelve numbers in a tree. The total ends in the first enabled element,
# from which a twin-predicated move takes it to r3.
    setvl   0, 0, 12, 0, 1, 1
    lis     r4, numbers@ha
    addi    r4, r4, numbers@l
    sv.ld   r16.v, 0(r4)
    sv.cmpi cr32.v, 1, r16.v, 0
    sv.add/mrp/m=gt r16.v, r16.v, r16.v
    sv.addi/m=gt r3, r16.v, 0

    .data
numbers: .quad -7, 1, 2, 3, -100, 4, 5, 6, 7, -1, 8, 9
