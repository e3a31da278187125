import type { Marked } from "../bits/bits.js";
import type { Memory } from "../machine/memory.js";
import { COPIES, MARKS } from "./layout.js";

export const addressOf = (low: number, high: number): bigint =>
  (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);

let next = 0;

/** Copies some bytes of a memory into linear memory, and gives their pointer. */
export function copyFrom(memory: Memory, address: bigint, size: number, view: DataView): number {
  const pointer = COPIES.start + COPIES.size * (next = (next + 1) % COPIES.count);
  const { value, marks } = memory.load(address, size);
  for (let at = 0; at < size; at += 8) {
    view.setBigUint64(pointer + at, at === 0 ? value : value >> BigInt(8 * at), true);
    view.setBigUint64(pointer + at + MARKS, at === 0 ? marks : marks >> BigInt(8 * at), true);
  }
  return pointer;
}

/** What a copy now holds. */
export function contentsAt(pointer: number, size: number, view: DataView): Marked {
  const read = (start: number): bigint => {
    let whole = view.getBigUint64(start, true);
    for (let at = 8; at < size; at += 8)
      whole |= view.getBigUint64(start + at, true) << BigInt(8 * at);
    return whole;
  };
  // What lies past its end in the last word is zero, as it was copied.
  return { value: read(pointer), marks: read(pointer + MARKS) };
}
