# Rounding a number to a format. `width` is the format whose precision and range apply, and
# `holder` is the one that the result is written in: 32 and 64 for a single-precision instruction.
format: 1

# The values of FPSCR.RN, and one more that only frin uses.
views:
  ROUND_NEAREST_EVEN: "0"
  ROUND_TOWARD_ZERO: "1"
  ROUND_UP: "2"
  ROUND_DOWN: "3"
  ROUND_NEAREST_AWAY: "4"

functions:
  # Shifts right, and sets the last bit if any ones fell off. So long as that bit lies two places
  # or more below the last one kept, the value rounds just as the exact one would.
  float_shift_sticky(int value, int places): |
    distance <- min(max(places, 0), bit_length(value))
    return float_sticky(value >> distance, (value & ((1 << distance) - 1)) != 0)
  float_sticky(int value, has_more): return value | unsigned(has_more)

  # Whether a directed mode takes values of this sign away from zero.
  float_rounds_outward(sign, int mode): return mode = (ROUND_DOWN if sign else ROUND_UP)

  # A magnitude moved so that it has just `size` bits, the last of them sticky.
  float_normalise(int value, int size): |
    excess <- bit_length(value) - size
    moved <- float_shift_sticky(value, excess) if excess >= 0 else value << max(-excess, 0)
    return unsigned(EXTZ(moved, size))

  # Rounds off a magnitude's last two bits, which are a half and a sticky bit. Gives what is left,
  # whether that is inexact, and whether it was increased.
  float_round_off(sign, int guarded, int mode): |
    tail <- EXTZ(guarded, 3)
    is_odd, is_half, has_more <- tail[0], tail[1], tail[2]
    if mode = ROUND_NEAREST_EVEN then is_increased <- is_half & (has_more | is_odd)
    else if mode = ROUND_NEAREST_AWAY then is_increased <- is_half
    else is_increased <- (is_half | has_more) & float_rounds_outward(sign, mode)
    return (guarded >> 2) + unsigned(is_increased), is_half | has_more, is_increased

  # Rounds by FPSCR.RN, and sets FR, FI, FPRF and the exceptions.
  float_round(number, int width, int holder): |
    sign <- number.sign
    precision <- float_precision(width)
    bias <- float_bias(width)
    if number.significand = 0 then return float_exactly(float_zero(sign, holder))
    scale <- number.exponent + bit_length(number.significand) - 1
    guarded <- float_normalise(number.significand, precision + 2)

    # A result is judged tiny before it is rounded, and too large only afterwards.
    if scale < 1 - bias then
        if FPSCR.UE then float_raise(UX_BIT)
        if not FPSCR.UE or scale + float_wrap(width) < 1 - float_bias(holder) then
            return float_denormalise(
                sign, float_shift_sticky(guarded, 1 - bias - scale), width, holder
            )
        scale <- scale + float_wrap(width)

    kept, is_inexact, is_increased <- float_round_off(sign, guarded, FPSCR.RN)
    float_note_rounding(is_inexact, is_increased)
    # A carry out of the top leaves the fraction zero, as it should be.
    if (kept >> precision) != 0 then scale <- scale + 1

    if scale > bias then
        float_raise(OX_BIT)
        scale <- scale - float_wrap(width)
        if not FPSCR.OE or scale > float_bias(holder) then
            return float_overflow(sign, width, holder)

    FPSCR.FPRF <- 0b0 || sign || ¬sign || 0b00
    return float_pack(sign, kept << (float_precision(holder) - precision), scale, holder)

  # An enabled overflow or underflow brings the exponent back into range by this much: 1536, 192 or
  # 24. If the holder still has no room for it, which takes an element narrower than 64 bits or an
  # operand out of range, the result is the one for a disabled exception.
  float_wrap(int width): return 3 * (float_bias(width) + 1) / 2

  float_denormalise(sign, int guarded, int width, int holder): |
    kept, is_inexact, is_increased <- float_round_off(sign, guarded, FPSCR.RN)
    float_note_rounding(is_inexact, is_increased)
    if is_inexact then float_raise(UX_BIT)
    # A carry into the exponent field makes the least normal value.
    x <- sign || EXTZ(kept, width - 1)
    FPSCR.FPRF <- float_class(x)
    return float_widen(x, holder)

  float_overflow(sign, int width, int holder): |
    is_infinite <- FPSCR.RN = ROUND_NEAREST_EVEN or float_rounds_outward(sign, FPSCR.RN)
    float_note_rounding(0b1, undefined(is_infinite))
    x <- float_infinity(sign, width) if is_infinite else float_largest(sign, width)
    FPSCR.FPRF <- float_class(x)
    return float_widen(x, holder)
