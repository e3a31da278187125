/**
 * A number whose bits may be marked as undefined. Both members are read as two's complement of
 * unlimited length, so negative `marks` mean that every bit above some point is marked.
 */
export interface Marked {
  readonly value: bigint;
  readonly marks: bigint;
}

/** A bit vector. Bit 0 is the most significant; `value` and `marks` lie in 0 .. 2^width-1. */
export interface Bits extends Marked {
  readonly width: number;
}

const SMALL_MASKS = Array.from({ length: 257 }, (_, width) => (1n << BigInt(width)) - 1n);

/** The number whose low `width` bits are set. */
export function ones(width: number): bigint {
  return SMALL_MASKS[width] ?? (1n << BigInt(width)) - 1n;
}

/** The low `width` bits of a number. */
export function bits(width: number, value: bigint, marks = 0n): Bits {
  const mask = ones(width);
  return { width, value: value & mask, marks: marks === 0n ? 0n : marks & mask };
}

/** Reads a vector as two's complement. A marked sign marks every bit that copies it. */
export function signed({ width, value, marks }: Bits): Marked {
  return {
    value: BigInt.asIntN(width, value),
    marks: marks === 0n ? 0n : BigInt.asIntN(width, marks),
  };
}

/** Whether `width` bits hold the number, read as either signed or unsigned. */
export function fits(value: bigint, width: number): boolean {
  return value >= 0n ? value <= ones(width) : BigInt.asIntN(width, value) === value;
}

/** The bits that the number's magnitude needs: 0 for zero. */
export function bitLength(value: bigint): number {
  const digits = (value < 0n ? -value : value).toString(16);
  return (digits.length - 1) * 4 + 32 - Math.clz32(parseInt(digits.charAt(0), 16));
}

/** Bits `first` to `last` inclusive. The caller checks that they lie inside the vector. */
export function slice(source: Bits, first: number, last: number): Bits {
  const shift = BigInt(source.width - 1 - last);
  return bits(last - first + 1, source.value >> shift, source.marks && source.marks >> shift);
}

/** A copy of `target` with `part` in place of the bits that start at `first`. */
export function replace(target: Bits, first: number, part: Bits): Bits {
  const shift = BigInt(target.width - first - part.width);
  const kept = ~(ones(part.width) << shift);
  return {
    width: target.width,
    value: (target.value & kept) | (part.value << shift),
    marks: (target.marks || part.marks) && (target.marks & kept) | (part.marks << shift),
  };
}

export function concatenate(high: Bits, low: Bits): Bits {
  const shift = BigInt(low.width);
  return {
    width: high.width + low.width,
    value: (high.value << shift) | low.value,
    marks: high.marks === 0n ? low.marks : (high.marks << shift) | low.marks,
  };
}

export function replicate(unit: Bits, count: number): Bits {
  const width = unit.width * count;
  // All ones over the unit's ones is a number with a one at the bottom of each copy.
  const spread = width === 0 ? 0n : ones(width) / ones(unit.width);
  return { width, value: unit.value * spread, marks: unit.marks * spread };
}

/** Rotates towards bit 0. The count is taken modulo the width, and may be negative. */
export function rotateLeft(source: Bits, count: bigint): Bits {
  if (source.width === 0) return source;
  const width = BigInt(source.width);
  const up = ((count % width) + width) % width;
  const rotate = (word: bigint): bigint => word && (word << up) | (word >> (width - up));
  return bits(source.width, rotate(source.value), rotate(source.marks));
}

/** Ones from bit `first` to bit `last`, wrapping round the end if `first` is the greater. */
export function mask(width: number, first: number, last: number): Bits {
  const fromFirst = ones(width - first);
  const toLast = ~ones(width - 1 - last);
  return bits(width, first <= last ? fromFirst & toLast : fromFirst | toLast);
}

/** Reverses the bytes of a vector that holds a whole number of them. */
export function swapBytes(source: Bits): Bits {
  let result = bits(0, 0n);
  for (let first = 0; first < source.width; first += 8) {
    result = concatenate(slice(source, first, first + 7), result);
  }
  return result;
}
