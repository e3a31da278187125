# The program that `vectors --format asm --board` writes. Names in braces are filled in.
#
# Each vector is a record and some straight code. The code loads what the vector names, runs it, and
# takes the exclusive-or of each result with what is expected. So r0 to r27 are all zero between
# vectors, and a stray write to one shows. The harness has r28 to r31: r28 gathers the differences,
# r29 and r30 are scratch, and r31 points at the record. Everything else that it keeps lies below
# 0x8000, where an address needs no base.

# Where the harness keeps a doubleword for each register, and then for each one of memory.
slots: { first: 0x4100, end: 0x8000 }
# Zeros, with the vectors' own pc among them. A branch or a program is copied there, and whatever
# it runs into is an illegal instruction, whose address the handler notes.
window: { first: 0xf000, end: 0x13000 }
# The last address at which a board may start the program.
last_start: 0x100

begin: |
  # {origin}
  # It prints a line for each vector that fails, and one at the end, which `verify --results` reads.
  #   as -o vectors.o vectors.s && objcopy -O binary vectors.o vectors.bin
      .abiversion 2
      .machine power9
      .text
      .globl _start
      .set CURRENT, 0x4000
      .set ENDING, 0x4008
      .set KEPT, 0x4010
      .set SCRATCH, 0x4020
      .set FAILED, 0x4028
      # Four of them: the usual MSR, then 32-bit, big-endian, and both.
      .set MSRS, 0x4040
      # Vectors may lie too far off for a relative branch to these.
      .set WATCH, 0x1200
      .set RESERVE, 0x2000

  # Puts the next `size` bytes where they miss the data area.
      .macro room size
      .if msb0_at <= {data_start} && msb0_at + \size > {data_start}
      .org {data_end}
      .set msb0_at, {data_end}
      .endif
      .set msb0_at, msb0_at + \size
      .balign 8
      .endm

  # Notes where an interrupt came, and a number for its cause.
      .macro handler vector, cause, register=26
      .org \vector
      std 30,KEPT(0)
      mfspr 30,\register
      sldi 30,30,8
      ori 30,30,\cause
      b msb0_return
      .endm

  msb0_zero:
      .org {start}
  _start:
      # This word does nothing little-endian. Big-endian it passes over the next, to some code in that order.
      .long 0x08000048
      b msb0_boot
      .byte 0x3b,0xc0,0x10,0x00  # li 30,0x1000
      .byte 0x7f,0xda,0x03,0xa6  # mtsrr0 30
      .byte 0x7f,0xc0,0x00,0xa6  # mfmsr 30
      .byte 0x63,0xde,0x00,0x01  # ori 30,30,1
      .byte 0x7f,0xdb,0x03,0xa6  # mtsrr1 30
      .byte 0x4c,0x00,0x00,0x24  # rfid

      .irp vector, 0x200, 0x300, 0x380, 0x400, 0x480
      handler \vector, 5
      .endr
      handler 0x600, 3
      # SRR1's bit 46 tells a trap from an illegal instruction.
      .org 0x700
      std 30,KEPT(0)
      std 29,KEPT+8(0)
      mfspr 29,27
      rldicl 29,29,47,63
      addi 29,29,1
      mfspr 30,26
      rldimi 29,30,8,0
      mr 30,29
      ld 29,KEPT+8(0)
      b msb0_return
      handler 0x800, 6
      handler 0xc00, 4
      handler 0xd00, 6
      handler 0xe40, 1, 314
      .irp vector, 0xf20, 0xf40, 0xf60
      handler \vector, 6
      .endr
      handler 0xf80, 6, 314

      .org 0x1000
  msb0_boot:
  {setup}
      mfmsr 3
      li 4,1
      rldimi 3,4,63,0
      ori 3,3,0x2000  # Floating point is on, and its exceptions cause no interrupt.
      li 4,0x900
      andc 3,3,4
      mtmsrd 3
      std 3,MSRS(0)
      clrldi 4,3,1
      std 4,MSRS+8(0)
      clrrdi 3,3,1
      std 3,MSRS+16(0)
      clrrdi 4,4,1
      std 4,MSRS+24(0)
      lis 31,{window_end}@h
      ori 31,31,{window_end}@l
      b msb0_clear

  # A record starts with the addresses of its code, of the next record, of its checks, and of the
  # instruction. Then come how it must end, its tries, its rows of memory, and where those and its name are.
  msb0_return:
      std 30,ENDING(0)
      ld 30,CURRENT(0)
      lwz 30,8(30)
      mtspr 26,30
      ld 30,MSRS(0)
      mtspr 27,30
      ld 30,KEPT(0)
      rfid

      .org WATCH
      .irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27
      or 28,28,\n
      .endr
      ld 30,ENDING(0)
      or. 28,28,30
      bne msb0_wrong
  msb0_next:
      lwz 31,4(31)
  msb0_enter:
      std 31,CURRENT(0)
      lwz 30,0(31)
      mtctr 30
      bctr

  # A core may lose a reservation at any moment, so a vector that needs one has several tries.
  msb0_wrong:
      .irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27
      std \n,{r0}+8*\n(0)
      .endr
      lhz 3,24(31)
      addic. 3,3,-1
      sth 3,24(31)
      bne msb0_clear
      std 31,FAILED(0)
      li 4,.Lname-msb0_zero
      bl msb0_text
      lwz 20,28(31)
      lhz 21,26(31)
      sldi 4,21,2
      add 4,4,20
      bl msb0_text
      li 4,.Lflipped-msb0_zero
      bl msb0_text

      # Each key has its slot, its shift, the bits above it, and its name.
      lis 22,(msb0_keys-msb0_zero)@h
      ori 22,22,(msb0_keys-msb0_zero)@l
  1:  lhz 3,0(22)
      cmpdi 3,0
      beq 3f
      ld 23,0(3)
      lbz 3,3(22)
      sld 23,23,3
      lbz 4,2(22)
      add 3,3,4
      srd. 23,23,3
      beq 2f
      addi 4,22,4
      bl msb0_text
      bl msb0_number
      li 3,0x22
      bl msb0_character
  2:  addi 22,22,24
      b 1b

  3:  li 4,.Lmemory-msb0_zero
      bl msb0_text
      li 22,{rows}
      li 24,.Lfirst-msb0_zero
  4:  addic. 21,21,-1
      blt 6f
      ld 25,0(22)
      cmpdi 25,0
      beq 5f
      mr 4,24
      li 24,.Lanother-msb0_zero
      bl msb0_text
      lwz 23,0(20)
      bl msb0_number
      li 4,.Lbytes-msb0_zero
      bl msb0_text
      ldbrx 23,0,22
      li 6,64
      bl msb0_digits
      li 3,0x22
      bl msb0_character
  5:  addi 20,20,4
      addi 22,22,8
      b 4b
  6:  li 4,.Lclose-msb0_zero
      bl msb0_text

      # If an interrupt came, its address is the pc. One on a word of zeros is no trap, but the way out.
      ld 25,ENDING(0)
      ld 3,16(31)
      xor. 25,25,3
      beq 8f
      srdi 22,25,8
      clrldi 25,25,56
      cmpdi 25,4
      bne 1f
      addi 22,22,-4
  1:  li 4,.Lpc-msb0_zero
      bl msb0_text
      lwz 3,12(31)
      subf 23,3,22
      addis 23,23,{pc}@h
      bl msb0_number
      li 4,.Lpc_end-msb0_zero
      bl msb0_text
      cmpdi 25,1
      bne 7f
      lwz 3,0(22)
      cmpdi 3,0
      beq 8f
  7:  mulli 4,25,32
      addi 4,4,.Ltraps-32-msb0_zero
      bl msb0_text
  8:  li 4,.Lline-msb0_zero
      bl msb0_text
      lwz 31,4(31)

  msb0_clear:
      li 0,0
      std 0,ENDING(0)
      li 3,{slots}-8
      li 4,({rows}-{slots})/8
      ld 5,CURRENT(0)
      cmpdi 5,0
      beq 1f
      lhz 5,26(5)
      add 4,4,5
  1:  mtctr 4
  2:  stdu 0,8(3)
      bdnz 2b
      .irp n, 1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27
      li \n,0
      .endr
      b msb0_enter

  # Prints r23 with no leading zeros, or its low r6 bits.
  msb0_number:
      ori 6,23,1
      cntlzd 6,6
      subfic 6,6,67
      clrrdi 6,6,2
  msb0_digits:
      mflr 7
  1:  addi 6,6,-4
      srd 3,23,6
      clrldi 3,3,60
      lbz 3,.Ldigits-msb0_zero(3)
      bl msb0_character
      cmpdi 6,0
      bne 1b
      mtlr 7
      blr

  # Prints the text at r4.
  msb0_text:
      mflr 7
  1:  lbz 3,0(4)
      cmpdi 3,0
      beq 2f
      bl msb0_character
      addi 4,4,1
      b 1b
  2:  mtlr 7
      blr

  msb0_character:
      ld 8,.Lconsole-msb0_zero(0)
  {ready}
      stbcix 3,0,8
      blr

  # Makes the reservation that the slots describe, or drops any that there is.
      .org RESERVE
      li 30,SCRATCH
      stdcx. 30,0,30
      ld 30,KEPT(0)
      cmpdi 30,0
      beqlr
      ld 30,KEPT+8(0)
      mtcrf 0x03,28
      bf 31,1f
      lbarx 28,0,30
  1:  bf 30,2f
      lharx 28,0,30
  2:  bf 29,3f
      lwarx 28,0,30
  3:  bf 28,4f
      ldarx 28,0,30
  4:  bflr 27
      lqarx 28,0,30
      blr

  msb0_end:
      ld 24,FAILED(0)
      li 4,.Lpassed-msb0_zero
      cmpdi 24,0
      beq 1f
      li 24,1
      li 4,.Lfailed-msb0_zero
  1:  bl msb0_text
      lis 4,(msb0_ran-msb0_zero)@h
      ori 4,4,(msb0_ran-msb0_zero)@l
      bl msb0_text
  {halt}
      b .

      .balign 8
  .Lconsole: .quad {console}
  .Lexit: .quad {exit}
  .Ldigits: .ascii "0123456789abcdef"
  .Lname: .asciz "{\"name\":\""
  .Lflipped: .asciz "\",\"flipped\":{\"pc\":0"
  .Lmemory: .asciz ",\"mem\":{"
  .Lanother: .ascii ","
  .Lfirst: .asciz "\"0x"
  .Lbytes: .asciz "\":\""
  .Lclose: .asciz "}}"
  .Lpc: .asciz ",\"final\":{\"pc\":\"0x"
  .Lpc_end: .asciz "\"}"
  .Lline: .asciz "}\n"
  .Lpassed: .asciz "{\"passed\":true"
  .Lfailed: .asciz "{\"passed\":false"
      .balign 32
  .Ltraps:
      .irp name, illegal-instruction, trap, alignment, system-call, storage, unavailable
      .asciz ",\"trap\":\"\name\""
      .balign 32, 0
      .endr

      .org {window_end}
      .set msb0_at, {window_end}

# The number that a handler gives each trap, and how far its saved address is past the instruction.
traps:
  illegal-instruction: { cause: 1 }
  trap: { cause: 2 }
  alignment: { cause: 3 }
  system-call: { cause: 4, past: 4 }

# Each record is the label 9, so the one before can point at it.
vector: |2

  # {title}
      room {size}
  9:  .long .Lcode{number}-msb0_zero, 9f-msb0_zero, .Lcheck{number}-msb0_zero, {here}
      .quad {ending}
      .short {tries}, {rows}
      .long .Lrows{number}-msb0_zero
  {values}
  .Lcode{number}:
  {before}
  .Lhere{number}:
  {body}
  .Lcheck{number}:
  {after}
      ba WATCH
  .Lrows{number}:
  {addresses}
      .asciz "{name}"
# The bytes of a record before its values.
header: 32

end: |2

      room {size}
  9:  .long msb0_end-msb0_zero, 0
  msb0_keys:
  {keys}
      .short 0
  msb0_ran:
      .asciz "{ran}"
key: "    .short {slot}; .byte {shift}, {above}; 1: .asciz \",\\\"{key}\\\":\\\"0x\"; .space 20-(.-1b)"

# Statements, parted by semicolons. {at} is the place of a value in the record.
code:
  load: ld 30,{at}(31)
  differ: ld 29,{at}(31); xor 30,30,29
  mask: ld 29,{at}(31); and 30,30,29
  keep: std 30,{slot}(0); or 28,28,30
  store: lis 29,{address}@ha; ld 30,{at}(31); std 30,{address}@l(29)
  fetch: lis 29,{address}@ha; ld 30,{address}@l(29)
  publish: addi 29,29,{address}@l; dcbst 0,29; sync; icbi 0,29; isync
  # {msr} is 8 for 32-bit mode, plus 16 for big-endian mode.
  short_addresses: ld 30,MSRS+{msr}(0); mtmsrd 30
  usual_addresses: ld 30,MSRS(0); mtmsrd 30
  prepare_return: lwz 30,12(31); mtspr 26,30; ld 30,MSRS+{msr}(0); mtspr 27,30
  return: rfid
  jump: ba {address}
  resume: ld 31,CURRENT(0); li 28,0
  ending: ld 30,ENDING(0); ld 29,16(31); xor 30,30,29; std 30,ENDING(0)

# Instructions that no program can check, and why.
refused:
  wait: waits for an interrupt

# What a bundled board needs, or one that extends it. r24 is the status at the end.
boards:
  default:
    halt: .long 0x200 # attn
    exit: ld 3,.Lexit-msb0_zero(0); stbcix 24,0,3
  microwatt:
    console: 0xc0002000
    ready: "li 10,0x14; 1: lbzcix 9,8,10; andi. 9,9,0x20; beq 1b"
  powernv:
    # HID0 makes the handlers little-endian.
    setup: mfspr 3,1008; li 4,1; rldimi 3,4,59,4; mtspr 1008,3; isync
    console: 0x60300d00103f8
    ready: "li 10,5; 1: lbzcix 9,8,10; andi. 9,9,0x20; beq 1b"
    # IPMI's request to turn the power off.
    halt: >-
      lis 8,6; ori 8,8,0x300; sldi 8,8,32; oris 8,8,0xd001; li 9,0xe4; li 10,0xe5; li 3,1; stbcix 3,8,9;
      li 3,4; stbcix 3,8,10; li 3,0; stbcix 3,8,10; stbcix 3,8,10; li 3,2; stbcix 3,8,10;
      li 3,0; stbcix 3,8,10; li 3,4; stbcix 3,8,9

# Groups are checked in this order, and loaded in the opposite one. A cell is `pack` registers, the
# first highest. `set` puts r30 in it, and `get` puts it in r30. Of the cells that a vector does not
# name, those of an `always` group are watched, and of another `spot` of them, in turn.
state:
  harness:
    spot: 1
    registers:
      - {
          register: GPR,
          from: 28,
          to: 31,
          load: "ld {n},{at}(31)",
          save: "std {n},{slot}(0)",
          get: "ld 30,{slot}(0)",
        }

  fixed-point:
    registers:
      - register: GPR
        from: 0
        to: 27
        rests: true
        load: ld {n},{at}(31)
        differ: ld 30,{at}(31); xor {n},{n},30
        mask: ld 30,{at}(31); and {n},{n},30

  special:
    always: true
    registers:
      - { register: CRF, from: 0, to: 7, pack: 8, set: "mtcrf 0xff,30", get: mfcr 30 }
      - { register: XER, set: mtxer 30, get: mfxer 30 }
      - { register: LR, set: mtlr 30, get: mflr 30 }
      - { register: CTR, set: mtctr 30, get: mfctr 30 }

  target:
    registers:
      - { register: TAR, set: "mtspr 815,30", get: "mfspr 30,815" }

  floating-point:
    spot: 2
    registers:
      - {
          register: FPR,
          from: 0,
          to: 31,
          load: "lfd {n},{at}(31)",
          get: "stfd {n},SCRATCH(0); ld 30,SCRATCH(0)",
        }

  floating-point-status:
    registers:
      - {
          register: FPSCR,
          load: "lfd 0,{at}(31); mtfsf 0xff,0,1,0",
          get: "mffs 0; stfd 0,SCRATCH(0); ld 30,SCRATCH(0)",
        }

  # A reservation can be made, but cannot be read back. QEMU drops it at rfid.
  reservation:
    whole: true
    retries: true
    when: >-
      not RESERVE or (not BIGENDIAN and RESERVE_ADDR >= data_start and RESERVE_ADDR < data_end and
      RESERVE_LENGTH > 0 and RESERVE_LENGTH <= 16 and ((RESERVE_ADDR | RESERVE_LENGTH) & (RESERVE_LENGTH - 1)) = 0)
    because: has a reservation that no load makes
    registers:
      - { register: RESERVE, set: "std 30,KEPT(0); bla RESERVE" }
      - { register: RESERVE_ADDR, set: "std 30,KEPT+8(0)" }
      - { register: RESERVE_LENGTH, set: "mr 28,30" }

  # A core without SVP64 has the moves to and from SPRs, but not these. rfid takes SVSTATE from SPR 721.
  vector-state:
    not_for: [mtspr, mfspr]
    because: moves an SPR that only SVP64 has
    registers:
      - { register: SVSTATE, set: "mtspr 704,30; mtspr 721,30", get: "mfspr 30,704" }
      - { register: SVSHAPE0, set: "mtspr 705,30", get: "mfspr 30,705" }
      - { register: SVSHAPE1, set: "mtspr 706,30", get: "mfspr 30,706" }
      - { register: SVSHAPE2, set: "mtspr 707,30", get: "mfspr 30,707" }
      - { register: SVSHAPE3, set: "mtspr 708,30", get: "mfspr 30,708" }

  # The registers that only a prefix reaches are moved with VL = 1, and CR fields with VL = 4.
  extended:
    setup: li 30,0x81; sldi 30,30,50; mtspr 704,30
    registers:
      - { register: GPR, from: 32, to: 127, set: "sv.ori r{n},r30,0", get: "sv.ori r30,r{n},0" }
      - register: FPR
        from: 32
        to: 127
        set: std 30,SCRATCH(0); sv.lfd f{n},0x4020(0)
        get: sv.stfd f{n},0x4020(0); ld 30,SCRATCH(0)

  extended-fields:
    setup: li 30,0x204; sldi 30,30,50; mtspr 704,30
    registers:
      - register: CRF
        from: 8
        to: 127
        pack: 4
        set: sldi 30,30,16; mtcrf 0xf0,30; sv.mcrf *cr{n},*cr0
        get: sv.mcrf *cr0,*cr{n}; mfcr 30; srdi 30,30,16
