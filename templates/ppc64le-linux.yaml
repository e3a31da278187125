# The self-checking program that `vectors --format asm` writes. Names in braces are filled in.
#
# Each register has a doubleword in msb0_image, which is all zero between vectors. A vector is a
# record that lists doublewords, of the image or of memory, each with its value before, its value
# after and a mask. The listed ones are checked and cleared, and the image must then be zero again,
# so a change to any other register is caught too.

begin: |
  # {origin}
  # It exits 0, or prints the name of the first vector that fails and exits 1.
  #   as -o vectors.o vectors.s && ld -o vectors vectors.o
  # The three stubs are weak. For a bare core, link this with your own.
      .abiversion 2
      .machine power9
      .text
      .weak _start, msb0_pass, msb0_fail
      .globl msb0_main

  # Must reach msb0_main in 64-bit little-endian mode. No stack is needed.
  _start:
      b msb0_main

  msb0_pass:
      li 0,1
      li 3,0
      sc

  # r3 and r4 are the address and length of a message, and r5 is the number of the vector.
  msb0_fail:
      mr 5,4
      mr 4,3
      li 3,1
      li 0,4
      sc
      li 0,1
      li 3,1
      sc

  msb0_main:
      lis 29,msb0_records@ha
      addi 29,29,msb0_records@l

  # r29 is a record: its code, its number, its message's address and length, the count of its
  # rows, the next record, and then the rows.
  msb0_next:
      lis 31,msb0_image@ha
      addi 31,31,msb0_image@l
      std 29,-8(31)
      ld 3,0(29)
      cmpdi 3,0
      bne 1f
      b msb0_pass
  1:  ld 3,32(29)
      mtctr 3
      addi 4,29,48
  2:  ld 5,0(4)
      ld 6,8(4)
      std 6,0(5)
      addi 4,4,32
      bdnz 2b
      b msb0_load

  msb0_compare:
      ld 29,-8(31)
      ld 3,32(29)
      mtctr 3
      addi 4,29,48
      li 0,0
  1:  ld 5,0(4)
      ld 6,0(5)
      std 0,0(5)
      ld 7,16(4)
      ld 8,24(4)
      xor 6,6,7
      and. 6,6,8
      bne msb0_wrong
      addi 4,4,32
      bdnz 1b
      ld 3,-16(31)
      mtctr 3
      mr 4,31
  2:  ld 5,0(4)
      ld 6,8(4)
      ld 7,16(4)
      ld 8,24(4)
      or 5,5,6
      or 7,7,8
      or. 5,5,7
      bne msb0_wrong
      addi 4,4,32
      bdnz 2b
      ld 29,40(29)
      std 0,-24(31)
      b msb0_next

  # A core may lose a reservation at any moment, as at an interrupt. So a vector that starts with
  # one has eight tries, which are counted at -24(31).
  msb0_wrong:
      lis 31,msb0_image@ha
      addi 31,31,msb0_image@l
      ld 29,-8(31)
      ld 3,-24(31)
      addi 3,3,-1
      cmpldi 3,7
      bge 2f
      ld 3,-16(31)
      sldi 3,3,2
      mtctr 3
      li 0,0
  1:  std 0,0(31)
      addi 31,31,8
      bdnz 1b
      b msb0_next
  2:  ld 5,8(29)
      ld 3,16(29)
      ld 4,24(29)
      b msb0_fail

      .data
      .balign 8
  msb0_records:

# r31 points at the image until the last moment. Afterwards a register that the vector does not
# use takes its place.
spare: { register: GPR, from: 1, to: 31 }

vector: |2

  # {title}
      .quad .Lcode{number}, {number}, .Lname{number}, {length}, {count}, .Lnext{number}
  #         where, before, after, mask
  {rows}
  .Lname{number}:
      .ascii "{message}"
      .balign 8
  .Lnext{number}:
      .text
  .Lcode{number}:
      ld 30,{ctr}(31)
      mtctr 30
      ld 30,{r30}(31)
      ld 31,{r31}(31)
  {body}
      lis {spare},msb0_image@ha
      addi {spare},{spare},msb0_image@l
      std 31,{r31}({spare})
      mr 31,{spare}
      b msb0_save
      .data

# Instructions that no program can check, and why.
refused:
  wait: waits for an interrupt

# A branch has words on either side. All but the right one lead to a failure.
jump: "    b {label}"
stray: "    b msb0_wrong"
slide: "    .fill {count},4,0x60000000"

end: |2

      .quad 0
      .balign 16
      .quad 0, 0, ({image_size} + 31) / 32, 0
  msb0_image:
      .space {image_size} + 32

      .text
  msb0_load:
  {loads}
      ld 30,-8(31)
      ld 30,0(30)
      mtctr 30
      bctr

  msb0_save:
      std 30,{r30}(31)
  {saves}
      b msb0_compare

  {routines}
      .section .bss
      .balign 4096
  msb0_data:
      .space {data_size}

# The program has a group's code only if some vector touches the group, so a core needs only what
# is tested. Groups and their registers are saved in this order, and loaded in the opposite one.
# `when` must hold before and after a vector, or else the vector is left out `because` of it.
state:
  fixed-point:
    registers:
      - { register: GPR, from: 0, to: 29, load: "ld {n},{at}(31)", save: "std {n},{at}(31)" }
      - { register: GPR, from: 30, to: 31, load: "", save: "" }
      - { register: CTR, load: "", save: "mfctr 30; std 30,{at}(31)" }
      - { register: LR, load: "ld 30,{at}(31); mtlr 30", save: "mflr 30; std 30,{at}(31)" }
      - { register: XER, load: "ld 30,{at}(31); mtxer 30", save: "mfxer 30; std 30,{at}(31)" }
      - register: CRF
        from: 0
        to: 7
        load: ld 30,{at}(31); sldi 30,30,28-4*{n}; mtcrf 0x80>>{n},30
        save: mfcr 30; rlwinm 30,30,(4*{n}+4)&31,28,31; std 30,{at}(31)

  target:
    registers:
      - {
          register: TAR,
          load: "ld 30,{at}(31); mtspr 815,30",
          save: "mfspr 30,815; std 30,{at}(31)",
        }

  floating-point:
    when: FPSCR[56:61] = 0
    because: enables a floating-point exception
    registers:
      - { register: FPR, from: 0, to: 31, load: "lfd {n},{at}(31)", save: "stfd {n},{at}(31)" }
      - {
          register: FPSCR,
          load: "lfd 0,{at}(31); mtfsf 0xff,0,1,0",
          save: "mffs 0; stfd 0,{at}(31)",
        }

  # A reservation can be made, but cannot be read back.
  reservation:
    when: >-
      not RESERVE or (RESERVE_ADDR >= data_start and RESERVE_ADDR < data_end and RESERVE_LENGTH > 0
      and RESERVE_LENGTH <= 16 and ((RESERVE_ADDR | RESERVE_LENGTH) & (RESERVE_LENGTH - 1)) = 0)
    because: has a reservation that no load makes
    retries: true
    registers:
      - { register: RESERVE, load: bl msb0_reserve }
      - { register: RESERVE_ADDR, load: "" }
      - { register: RESERVE_LENGTH, load: "" }
    routines: |
      msb0_reserve:
          addi 3,31,-32
          stdcx. 3,0,3
          ld 3,{reserve}(31)
          cmpdi 3,0
          beqlr
          ld 3,-24(31)
          addi 3,3,1
          std 3,-24(31)
          ld 3,{reserve_addr}(31)
          ld 4,{reserve_length}(31)
          mtcrf 0x03,4
          bf 31,1f
          lbarx 6,0,3
      1:  bf 30,2f
          lharx 6,0,3
      2:  bf 29,3f
          lwarx 6,0,3
      3:  bf 28,4f
          ldarx 6,0,3
      4:  bflr 27
          lqarx 6,0,3
          blr

  # A core without SVP64 has the moves to and from SPRs, but not this one.
  vector-state:
    not_for: [mtspr, mfspr]
    because: moves an SPR that only SVP64 has
    registers:
      - {
          register: SVSTATE,
          load: "ld 30,{at}(31); mtspr 704,30",
          save: "mfspr 30,704; std 30,{at}(31)",
        }

  # The registers that only a prefix reaches are moved four at a time, with VL = MAXVL = 4. That
  # is slow in a simulator, so a vector flags the fours that it touches, and the rest are passed over.
  extended:
    needs: [vector-state]
    setup: &four li 30,0x204; sldi 30,30,50; mtspr 704,30
    registers:
      - register: GPR
        from: 32
        to: 127
        step: 4
        load: "ld 3,{flag}(31); cmpdi 3,0; beq 1f; sv.ld *r{n},{at}(31); 1:"
        save: "ld 3,{flag}(31); cmpdi 3,0; beq 1f; sv.std *r{n},{at}(31); 1:"
      - register: CRF
        from: 8
        to: 127
        step: 4
        load: "ld 3,{flag}(31); cmpdi 3,0; beq 1f; addi 3,31,{at}; bl msb0_gather; sv.mcrf *cr{n},*cr0; 1:"
        save: "ld 3,{flag}(31); cmpdi 3,0; beq 1f; sv.mcrf *cr0,*cr{n}; addi 3,31,{at}; bl msb0_scatter; 1:"
    routines: |
      # CR fields 0 to 3, from the four doublewords at r3 and to them.
      msb0_gather:
          ld 4,0(3)
          ld 5,8(3)
          ld 6,16(3)
          ld 7,24(3)
          sldi 4,4,28
          rlwimi 4,5,24,4,7
          rlwimi 4,6,20,8,11
          rlwimi 4,7,16,12,15
          mtcrf 0xf0,4
          blr
      msb0_scatter:
          mfcr 4
          rlwinm 5,4,4,28,31
          std 5,0(3)
          rlwinm 5,4,8,28,31
          std 5,8(3)
          rlwinm 5,4,12,28,31
          std 5,16(3)
          rlwinm 5,4,16,28,31
          std 5,24(3)
          blr

  extended-floating-point:
    needs: [vector-state]
    setup: *four
    registers:
      - register: FPR
        from: 32
        to: 127
        step: 4
        load: "ld 3,{flag}(31); cmpdi 3,0; beq 1f; sv.lfd *f{n},{at}(31); 1:"
        save: "ld 3,{flag}(31); cmpdi 3,0; beq 1f; sv.stfd *f{n},{at}(31); 1:"

  # REMAP's shapes, in a revision that has them.
  shapes:
    not_for: [mtspr, mfspr]
    because: moves an SPR that only SVP64 has
    registers:
      - register: SVSHAPE0
        load: ld 30,{at}(31); mtspr 705,30
        save: mfspr 30,705; std 30,{at}(31)
      - register: SVSHAPE1
        load: ld 30,{at}(31); mtspr 706,30
        save: mfspr 30,706; std 30,{at}(31)
      - register: SVSHAPE2
        load: ld 30,{at}(31); mtspr 707,30
        save: mfspr 30,707; std 30,{at}(31)
      - register: SVSHAPE3
        load: ld 30,{at}(31); mtspr 708,30
        save: mfspr 30,708; std 30,{at}(31)
