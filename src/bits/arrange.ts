// Ways of moving bits about. The marks of undefined bits move with them.
import { ones, type Bits, type Marked } from "./bits.js";
import type { Integers } from "./integers.js";

/** `move` must take zero to zero. */
export function moved<N>(math: Integers<N>, source: Marked<N>, move: (part: N) => N): Marked<N> {
  const { value, marks } = source;
  return { value: move(value), marks: marks === math.zero ? marks : move(marks) };
}

/** Reads a vector as two's complement. A marked sign marks every bit that copies it. */
export function signed<N>(math: Integers<N>, source: Bits<N>): Marked<N> {
  return moved(math, source, (part) => math.signed(part, source.width));
}

/** `width` bits, of which the lowest is `shift` places up. */
export function extracted<N>(
  math: Integers<N>,
  { value, marks }: Marked<N>,
  shift: N,
  width: number,
): Bits<N> {
  return {
    width,
    value: math.extract(value, shift, width),
    marks: math.extract(marks, shift, width),
  };
}

export function raised<N>(math: Integers<N>, source: Marked<N>, places: N): Marked<N> {
  return moved(math, source, (part) => math.shiftLeft(part, places));
}

export function concatenate<N>(math: Integers<N>, high: Bits<N>, low: Bits<N>): Bits<N> {
  const { value, marks } = raised(math, high, math.of(low.width));
  return {
    width: high.width + low.width,
    value: math.or(value, low.value),
    marks: math.or(marks, low.marks),
  };
}

/** `old`, with the bits of `contents` under a mask. */
export function overlaid<N>(
  math: Integers<N>,
  old: Marked<N>,
  contents: Marked<N>,
  mask: N,
): Marked<N> {
  return {
    value: math.overlay(old.value, contents.value, mask),
    marks: math.overlay(old.marks, contents.marks, mask),
  };
}

export function selected<N>(
  math: Integers<N>,
  condition: N,
  ifTrue: Marked<N>,
  ifFalse: Marked<N>,
): Marked<N> {
  return {
    value: math.select(condition, ifTrue.value, ifFalse.value),
    marks: math.select(condition, ifTrue.marks, ifFalse.marks),
  };
}

export function replicate<N>(math: Integers<N>, unit: Bits<N>, count: number): Bits<N> {
  const width = unit.width * count;
  // All ones over the unit's ones is a number with a one at the bottom of each copy.
  const spread = math.of(width === 0 ? 0n : ones(width) / ones(unit.width));
  const { value, marks } = moved(math, unit, (part) =>
    unit.width === 1 ? math.select(part, spread, math.zero) : math.multiply(part, spread),
  );
  return { width, value, marks };
}

/** Rotates towards bit 0. The count is taken modulo the width, and may be negative. */
export function rotateLeft<N>(math: Integers<N>, source: Bits<N>, count: N): Bits<N> {
  const { width } = source;
  if (width === 0) return source;
  const up = math.clamp(math.modulo(count, math.of(width)), 0, width - 1);
  const down = math.subtract(math.of(width), up);
  const { value, marks } = moved(math, source, (part) =>
    math.or(math.wrap(math.shiftLeft(part, up), width), math.shiftRight(part, down)),
  );
  return { width, value, marks };
}

/** Ones from bit `first` to bit `last`, wrapping round the end if `first` is the greater. */
export function mask<N>(math: Integers<N>, width: number, first: N, last: N): N {
  const all = math.of(ones(width));
  const fromFirst = math.shiftRight(all, first);
  const toLast = math.xor(math.shiftRight(math.of(ones(width - 1)), last), all);
  return math.select(
    math.less(last, first),
    math.or(fromFirst, toLast),
    math.and(fromFirst, toLast),
  );
}

/** Reverses the low `size` bytes. */
export function swapBytes<N>(math: Integers<N>, source: Marked<N>, size: number): Marked<N> {
  return moved(math, source, (part) => {
    let result = math.zero;
    for (let at = 0; at < size; at++) {
      const byte = math.extract(part, math.of(8 * at), 8);
      result = math.or(result, math.shiftLeft(byte, math.of(8 * (size - 1 - at))));
    }
    return result;
  });
}
