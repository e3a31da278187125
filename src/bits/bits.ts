/**
 * A number whose bits may be marked as undefined. Both members are read as two's complement of
 * unlimited length, so negative `marks` mean that every bit above some point is marked.
 */
export interface Marked<N = bigint> {
  readonly value: N;
  readonly marks: N;
}

/** A bit vector. Bit 0 is the most significant; `value` and `marks` lie in 0 .. 2^width-1. */
export interface Bits<N = bigint> extends Marked<N> {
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
