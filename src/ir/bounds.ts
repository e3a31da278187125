import { bitLength, ones } from "../bits/bits.js";
import type { Range } from "../bits/integers.js";
import type { BinaryKind, Bounds } from "./ir.js";

export const least = (one: bigint, other: bigint): bigint => (one < other ? one : other);
export const greatest = (one: bigint, other: bigint): bigint => (one > other ? one : other);

export const CONDITION: Bounds = { low: 0n, high: 1n, ones: 1n };

export function boundsOfWidth(width: number): Bounds {
  return { low: 0n, high: ones(width), ones: ones(width) };
}

/** Makes a range and a mask of possible bits agree. */
export function bounded(low: bigint, high: bigint, possible = -1n): Bounds {
  if (low === high) return { low, high, ones: low };
  if (low < 0n && possible < 0n) return { low, high, ones: possible };
  const mask = possible >= 0n && possible <= high ? possible : possible & ones(bitLength(high));
  return { low: greatest(low, 0n), high: least(high, mask), ones: mask };
}

export function hull(one: Bounds, other: Bounds): Bounds {
  return bounded(least(one.low, other.low), greatest(one.high, other.high), one.ones | other.ones);
}

/** The bits that hold a range in two's complement, the sign among them. */
export function signedWidth({ low, high }: Range): number {
  return bitLength(greatest(low < 0n ? ~low : low, high < 0n ? ~high : high)) + 1;
}

export function signedBounds(width: number): Bounds {
  return bounded(~ones(width - 1), ones(width - 1));
}

export function applyBinary(kind: BinaryKind, left: bigint, right: bigint): bigint {
  switch (kind) {
    case "add":
      return left + right;
    case "subtract":
      return left - right;
    case "multiply":
      return left * right;
    case "quotient":
      return right && left / right;
    case "remainder":
      return right && left % right;
    case "and":
      return left & right;
    case "or":
      return left | right;
    case "xor":
      return left ^ right;
    case "shiftLeft":
      return left << right;
    case "shiftRight":
      return left >> right;
    case "equal":
      return left === right ? 1n : 0n;
    case "less":
      return left < right ? 1n : 0n;
  }
}

/** For an operation that takes its extremes where its operands do. */
function corners(kind: BinaryKind, a: Range, b: Range, possible: bigint): Bounds {
  const all = [a.low, a.high].flatMap((x) => [b.low, b.high].map((y) => applyBinary(kind, x, y)));
  return bounded(all.reduce(least), all.reduce(greatest), possible);
}

/** Every bit from the lowest that is set. */
const upwards = (mask: bigint): bigint => mask | -mask;
const exactly = (value: bigint): Bounds => ({ low: value, high: value, ones: value });
const magnitude = ({ low, high }: Range): bigint => greatest(-low, high);

export function binaryBounds(kind: BinaryKind, a: Bounds, b: Bounds): Bounds {
  if (a.low === a.high && b.low === b.high) return exactly(applyBinary(kind, a.low, b.low));
  switch (kind) {
    case "add":
      return bounded(a.low + b.low, a.high + b.high, upwards(a.ones | b.ones));
    case "subtract":
      return bounded(a.low - b.high, a.high - b.low, upwards(a.ones | b.ones));
    case "multiply":
      return corners(kind, a, b, upwards(a.ones) & upwards(b.ones));
    case "quotient":
      if (b.low > 0n || b.high < 0n) return corners(kind, a, b, -1n);
      return a.low >= 0n && b.low >= 0n
        ? bounded(0n, a.high)
        : bounded(-magnitude(a), magnitude(a));
    case "remainder": {
      const most = greatest(magnitude(b) - 1n, 0n);
      return bounded(
        greatest(least(a.low, 0n), -most),
        least(greatest(a.high, 0n), most),
        upwards(a.ones | b.ones),
      );
    }
    case "and":
    case "or":
    case "xor":
      return bitwiseBounds(kind, a, b);
    case "shiftLeft":
      return corners(kind, a, b, (b.low === b.high ? a.ones : upwards(a.ones)) << b.low);
    case "shiftRight":
      return corners(kind, a, b, b.low === b.high ? a.ones >> b.low : -1n);
    case "equal": {
      const isApart = a.high < b.low || b.high < a.low || (b.low === b.high && b.low & ~a.ones);
      return isApart ? exactly(0n) : CONDITION;
    }
    case "less":
      return a.high < b.low ? exactly(1n) : a.low >= b.high ? exactly(0n) : CONDITION;
  }
}

function bitwiseBounds(kind: "and" | "or" | "xor", a: Bounds, b: Bounds): Bounds {
  const possible = kind === "and" ? a.ones & b.ones : a.ones | b.ones;
  if (kind === "and" && (a.low >= 0n || b.low >= 0n))
    return bounded(0n, least(a.low < 0n ? b.high : a.high, b.low < 0n ? a.high : b.high), possible);
  if (a.low >= 0n && b.low >= 0n)
    return bounded(kind === "or" ? greatest(a.low, b.low) : 0n, a.high + b.high, possible);
  if (kind === "xor" && b.low === -1n && b.high === -1n) return bounded(~a.high, ~a.low);
  const { low, high } = signedBounds(Math.max(signedWidth(a), signedWidth(b)));
  return bounded(low, high, possible);
}
