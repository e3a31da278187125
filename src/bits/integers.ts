import { bitLength, fits, ones } from "./bits.js";

/** Both ends are included. */
export interface Range {
  readonly low: bigint;
  readonly high: bigint;
}

/** The operations on two integers. The caller rules out a zero divisor, and a negative or enormous shift. */
export type Operation =
  | "add"
  | "subtract"
  | "multiply"
  /** These two round down. */
  | "divide"
  | "modulo"
  /** These two round towards zero. */
  | "quotient"
  | "remainder"
  | "and"
  | "or"
  | "xor"
  | "equivalent"
  | "shiftLeft"
  | "shiftRight"
  | "equal"
  | "less";

/**
 * Arithmetic on integers of unlimited length, however they are held: as `bigint`, or as terms over
 * inputs that are not known. A condition is 0 or 1. Small constants can be compared with `===`.
 */
export interface Integers<N> extends Readonly<Record<Operation, (left: N, right: N) => N>> {
  readonly zero: N;
  readonly one: N;
  readonly of: (value: N | bigint | number) => N;
  /** The nearest JavaScript number to a constant, and NaN for any other. */
  readonly toNumber: (value: N) => number;
  /** The values that it can take, whatever the inputs are. */
  readonly rangeOf: (value: N) => Range;
  readonly not: (condition: N) => N;
  readonly select: (condition: N, ifTrue: N, ifFalse: N) => N;
  readonly isNonZero: (value: N) => N;
  readonly isWithin: (value: N, low: bigint | number, high: bigint | number) => N;
  /** Whether `width` bits hold it, read as either signed or unsigned. */
  readonly fits: (value: N, width: number) => N;
  readonly invert: (value: N) => N;
  readonly absolute: (value: N) => N;
  readonly maximum: (one: N, other: N) => N;
  /** The nearest number from `low` to `high`. It gives a term bounds that a check has established. */
  readonly clamp: (value: N, low: bigint | number, high: bigint | number) => N;
  readonly bitLength: (value: N) => N;
  /** The low `width` bits. */
  readonly wrap: (value: N, width: number) => N;
  /** The low `width` bits, read as two's complement. */
  readonly signed: (value: N, width: number) => N;
  /** `width` bits, of which the lowest is `shift` places up. */
  readonly extract: (value: N, shift: N, width: number) => N;
  /** `under`, with the bits of `over` wherever the mask is set. */
  readonly overlay: (under: N, over: N, mask: N) => N;
}

const SMALL = Array.from({ length: 1025 }, (_, value) => BigInt(value));

export function floorDivide(left: bigint, right: bigint): bigint {
  const quotient = left / right;
  return left < 0n !== right < 0n && quotient * right !== left ? quotient - 1n : quotient;
}

const of = (value: bigint | number): bigint =>
  typeof value === "bigint" ? value : (SMALL[value] ?? BigInt(value));

function wrap(value: bigint, width: number): bigint {
  const mask = ones(width);
  return value >= 0n && value <= mask ? value : value & mask;
}

/** A comparison is far cheaper than making a new number, so these first look for the easy cases. */
export const BIGINTS: Integers<bigint> = {
  zero: 0n,
  one: 1n,
  of,
  toNumber: (value) => Number(value),
  rangeOf: (value) => ({ low: value, high: value }),
  add: (a, b) => (b === 0n ? a : a === 0n ? b : a + b),
  subtract: (a, b) => (b === 0n ? a : a - b),
  multiply: (a, b) => (a === 1n ? b : b === 1n ? a : a * b),
  divide: floorDivide,
  modulo: (a, b) => (a >= 0n && b > 0n ? a % b : a - floorDivide(a, b) * b),
  quotient: (a, b) => a / b,
  remainder: (a, b) => a % b,
  and: (a, b) => (a === b ? a : a & b),
  or: (a, b) => (b === 0n ? a : a === 0n ? b : a | b),
  xor: (a, b) => a ^ b,
  equivalent: (a, b) => ~(a ^ b),
  shiftLeft: (a, b) => (a === 0n || b === 0n ? a : a << b),
  shiftRight: (a, b) => (b === 0n ? a : a >> b),
  equal: (a, b) => (a === b ? 1n : 0n),
  less: (a, b) => (a < b ? 1n : 0n),
  not: (condition) => (condition === 0n ? 1n : 0n),
  select: (condition, ifTrue, ifFalse) => (condition === 0n ? ifFalse : ifTrue),
  isNonZero: (value) => (value === 0n ? 0n : 1n),
  isWithin: (value, low, high) => (value >= of(low) && value <= of(high) ? 1n : 0n),
  fits: (value, width) => (fits(value, width) ? 1n : 0n),
  invert: (value) => ~value,
  absolute: (value) => (value < 0n ? -value : value),
  maximum: (one, other) => (one > other ? one : other),
  clamp: (value, low, high) => (value < of(low) ? of(low) : value > of(high) ? of(high) : value),
  bitLength: (value) => of(bitLength(value)),
  wrap,
  signed: (value, width) =>
    width > 0 && value >= 0n && value <= ones(width - 1) ? value : BigInt.asIntN(width, value),
  extract: (value, shift, width) =>
    value === 0n ? value : wrap(shift === 0n ? value : value >> shift, width),
  overlay: (under, over, mask) => (under === over ? under : under ^ ((under ^ over) & mask)),
};
