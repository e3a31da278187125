# Names that upstream's pages use without defining them. Its floating-point arithmetic is in
# scalar/float-upstream.yaml.
format: 1

# Only those pages read and write these. They start at zero, steer nothing, and are no part of a state.
registers:
  MSR: { width: 64 }
  SRR0: { width: 64 }
  SRR1: { width: 64 }
  HSRR0: { width: 64 }
  HSRR1: { width: 64 }
  SVSHAPE0: { width: 32 }
  SVSHAPE1: { width: 32 }
  SVSHAPE2: { width: 32 }
  SVSHAPE3: { width: 32 }

views:
  REAL_PAGE_SIZE: 4096
  None: '""'

# A dimension is written as a count from 1, and stored less one.
operands:
  SVd: { width: 5, offset: 1 }
  SVxd: { width: 5, offset: 1 }
  SVyd: { width: 5, offset: 1 }
  SVzd: { width: 5, offset: 1 }

functions:
  # There is no address translation, but 32-bit mode drops the high word.
  real_addr(EA): |
    address <-iea EA
    return address

  # Alone it is the interrupt of the trap instructions. Otherwise it is given the interrupt's vector.
  TRAP(*vector): |
    if len(vector) > 0 and vector[0] = 0xC00 then trap("system-call")
    trap("trap")

  # Raises an exception bit of FPSCR. FX records that one went from 0 to 1.
  SetFX(exception): |
    if ¬exception then FPSCR.FX <- 1
    exception[0] <- 1
    float_summarise()

  # Rounds down, if n is no power of two.
  log2(int n): return bit_length(n) - 1

  SHL64(x, int places): return EXTZ(x, 64) << (places % 64)

  # An index among `count` elements, with its bits in reverse order.
  bitrev(int index, int count): |
    mirrored <- 0
    do place = 0 to log2(count) - 1
        mirrored <- 2 * mirrored + (index >> place) % 2
    return mirrored

# Upstream's setvl leaves CR0 to its prose: it describes VL, and SO says that VL was cut short.
effects:
  CR0_from_VL:
    field: Rc
    pseudocode: |
      if ¬assigned(CR0) then
          CR0 <- sign_field(EXTZ(VL, 64))
          if assigned(overflow) then CR0.SO <- overflow

instructions:
  setvl: { effects: [CR0_from_VL] }
