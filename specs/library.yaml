# Functions that pages take for granted.
format: 1

# Truth values, as Python and C spell them.
views:
  "True": "0b1"
  "False": "0b0"
  "true": "0b1"
  "false": "0b0"

functions:
  MIN(int a, int b): return min(a, b)
  MAX(int a, int b): return max(a, b)

  EXTS64(x): return EXTS(x, 64)
  EXTS128(x): return EXTS(x, 128)
  EXTZ64(x): return EXTZ(x, 64)
  EXTZ128(x): return EXTZ(x, 128)

  # The low n bits of x, extended to XLEN.
  EXTSXL(x, int n): return EXTS(EXTZ(x, n), XLEN)
  EXTZXL(x, int n): return EXTZ(EXTZ(x, n), XLEN)

  # Rotates scale with the element: a doubleword is XLEN bits, and a word is half of that.
  ROTL64(x, int n): return ROTL(EXTZ(x, XLEN), n)
  ROTL128(x, int n): return ROTL(EXTZ(x, 2 * XLEN), n)
  ROTL32(x, int n): |
    word <- EXTZ(x, XLEN / 2)
    return ROTL(word || word, n)
  MASK32(int first, int last): |
    return MASK(first % (XLEN / 2) + XLEN / 2, last % (XLEN / 2) + XLEN / 2)

  # LT, GT and EQ for a signed value, with SO clear.
  sign_field(value): |
    x <- signed(value)
    # EQ follows from the other two, so that any undefined bit makes all three undefined.
    return (x < 0) || (x > 0) || ¬((x < 0) | (x > 0)) || 0b0

  # The CR field that describes a result. In 32-bit mode only the low word counts.
  # Under a prefix XER.SO plays no part.
  analyse(result): |
    field <- sign_field(EXTZ(result, 32) if XLEN = 64 and not mode_is_64bit else result)
    return field if assigned(prefixed) and prefixed else field | (0b000 || SO)

  # The current instruction as a function of its register sources.
  op(*values): |
    outcome <- element(values, XLEN, [], {Rc: 0})
    if outcome.trap != "" then trap(outcome.trap, outcome.reason)
    if prefixed then commit_element(outcome)
    else commit(outcome)
    return outcome.results[0]

effects:
  CR0:
    field: Rc
    result: GPR
    listed: CR0
    pseudocode: if ¬assigned(CR0) then CR0 <- analyse(result)
