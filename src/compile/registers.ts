import { ones, type Marked } from "../bits/bits.js";
import type { Machine } from "../machine/machine.js";
import { MAX_XLEN } from "../spec/model.js";
import { NIA, slotCount } from "../spec/registers.js";
import type { Part } from "../ir/ir.js";

/** Each slot has four words: its value and then its marks, the low word first. */
export const wordAt = (slot: number, part: Part, at: number): number =>
  4 * slot + (part === "marks" ? 2 : 0) + at;

/** Where an instruction that may jump leaves the next address. */
export const NEXT = wordAt(NIA.slot, "value", 0);

const scratch = new DataView(new ArrayBuffer(8));

function fill(low: number, high: number): DataView {
  scratch.setInt32(0, low, true);
  scratch.setInt32(4, high, true);
  return scratch;
}

export const pair = (low: number, high: number): bigint => fill(low, high).getBigUint64(0, true);
export const signedPair = (low: number, high: number): bigint =>
  fill(low, high).getBigInt64(0, true);

export function wordOf(value: bigint, at: number): number {
  scratch.setBigInt64(0, at < 2 ? value : value >> BigInt(32 * (at & ~1)), true);
  return scratch.getInt32(4 * (at & 1), true);
}

/** A machine's registers as the words that compiled code works on. */
export class RegisterWords {
  readonly words: Int32Array;
  readonly #machine: Machine;
  /** The words, and the machine's registers, as they last agreed. */
  readonly #agreed: Int32Array;
  readonly #seen: (Marked | undefined)[];

  constructor(machine: Machine) {
    const count = slotCount(machine.spec);
    this.#machine = machine;
    this.words = new Int32Array(4 * count);
    this.#agreed = new Int32Array(4 * count);
    this.#seen = Array.from({ length: count });
  }

  /** Takes in what the machine has changed, and gives those slots of it that have marks. */
  copyIn(): number[] {
    const marked = [];
    for (let slot = 0; slot < this.#seen.length; slot++) {
      const contents = this.#machine.read(slot);
      if (contents === this.#seen[slot]) continue;
      this.#seen[slot] = contents;
      if (contents.marks) marked.push(slot);
      for (let at = 0; at < 4; at++) {
        const part = at < 2 ? contents.value : contents.marks;
        this.#agreed[4 * slot + at] = this.words[4 * slot + at] = part ? wordOf(part, at & 1) : 0;
      }
    }
    return marked;
  }

  copyOut(): void {
    const { words } = this;
    for (let at = 0; at < words.length; at++) {
      if (words[at] === this.#agreed[at]) continue;
      const slot = at >> 2;
      const part = (first: number): bigint => pair(words[first] ?? 0, words[first + 1] ?? 0);
      this.#machine.write(
        slot,
        { value: part(4 * slot), marks: part(4 * slot + 2) },
        ones(MAX_XLEN),
      );
      this.#seen[slot] = this.#machine.read(slot);
      this.#agreed.set(words.subarray(4 * slot, 4 * slot + 4), 4 * slot);
    }
  }
}
