import { ones, type Marked } from "../bits/bits.js";
import type { Machine } from "../machine/machine.js";
import { MAX_XLEN } from "../spec/model.js";
import { SLOT_SIZE, wordAt } from "./layout.js";
import type { Runtime } from "./runtime.js";

/** Keeps a machine's registers in step with the words that compiled code works on. */
export class RegisterWords {
  readonly #runtime: Runtime;
  /** The words, and a machine's registers, as they last agreed. */
  readonly #agreed: DataView<ArrayBuffer>;
  readonly #seen: (Marked | undefined)[];
  /** The version of the machine of which every slot has been seen. */
  #seenVersion: number | undefined;

  constructor(runtime: Runtime, slots: number) {
    this.#runtime = runtime;
    this.#agreed = new DataView(new ArrayBuffer(SLOT_SIZE * slots));
    this.#seen = Array.from({ length: slots });
  }

  #read(slot: number): Marked {
    const { view } = this.#runtime;
    const marks = wordAt(slot, "marks");
    const isMarked = (view.getInt32(marks) | view.getInt32(marks + 4)) !== 0;
    return {
      value: view.getBigUint64(wordAt(slot), true),
      marks: isMarked ? view.getBigUint64(marks, true) : 0n,
    };
  }

  /** Takes in whatever differs in a machine, and gives those slots of it that have marks. */
  copyIn(machine: Machine): number[] {
    if (machine.version === this.#seenVersion) return [];
    this.#seenVersion = machine.version;
    const marked = [];
    const { view } = this.#runtime;
    for (let slot = 0; slot < this.#seen.length; slot++) {
      const contents = machine.read(slot);
      if (contents === this.#seen[slot]) continue;
      if (contents.marks !== 0n) marked.push(slot);
      view.setBigUint64(wordAt(slot), contents.value, true);
      view.setBigUint64(wordAt(slot, "marks"), contents.marks, true);
      this.#agree(slot, machine);
    }
    return marked;
  }

  /** Gives a machine whatever has changed here. */
  copyOut(machine: Machine): void {
    const agreed = new Int32Array(this.#agreed.buffer);
    const words = new Int32Array(this.#runtime.view.buffer, wordAt(0), agreed.length);
    for (let at = 0; at < words.length; at++)
      if (words[at] !== agreed[at]) this.give(Math.floor((4 * at) / SLOT_SIZE), machine);
  }

  /** Gives a machine one slot, and says what that holds. */
  give(slot: number, machine: Machine): Marked {
    const [contents, isSeen] = [this.#read(slot), machine.version === this.#seenVersion];
    machine.write(slot, contents, ones(MAX_XLEN));
    this.#seenVersion = isSeen ? machine.version : undefined;
    this.#agree(slot, machine);
    return contents;
  }

  /** Notes that a slot is the same here and in a machine. */
  #agree(slot: number, machine: Machine): void {
    const { view } = this.#runtime;
    this.#seen[slot] = machine.read(slot);
    for (let at = 0; at < SLOT_SIZE; at += 4)
      this.#agreed.setInt32(SLOT_SIZE * slot + at, view.getInt32(wordAt(slot) + at));
  }
}
