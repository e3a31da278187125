#!/bin/sh
# Runs some assembly under msb0 and under QEMU, and prints r3 from each.
# It starts with 16 bytes of zeros at r31, and leaves case.o and case in this folder.
set -e
powerpc64le-linux-gnu-as -many -o case.o <<END
  .abiversion 2
  .globl _start
_start:
  lis 31,data@ha; addi 31,31,data@l
  $1
  std 3,0(31)
  li 0,4; li 3,1; mr 4,31; li 5,8; sc  # write
  li 0,1; li 3,0; sc                   # exit
  .data
  .balign 16
data:
  .space 16
END
powerpc64le-linux-gnu-ld -o case case.o
ulimit -c 0
echo "msb0$(msb0 run case | od -An -tx8)"
echo "qemu$(qemu-ppc64le -cpu power9 case | od -An -tx8)"
