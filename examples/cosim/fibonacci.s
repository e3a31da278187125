# Fibonacci numbers, kept in memory. The 48th is the first to need more than 32 bits.
        li      3, 1
        li      4, 0x2000
        std     3, 8(4)
        li      5, 60
        mtctr   5
next:   ld      6, 0(4)
        ld      7, 8(4)
        add     3, 6, 7
        std     3, 16(4)
        addi    4, 4, 8
        bdnz    next
        lbz     8, 8(4)
        xor     8, 8, 3
        subf    8, 8, 3
        ori     8, 8, 0x100
        addis   8, 8, 1
        stb     8, 0(4)
        attn
