import { ones, type Marked } from "../bits/bits.js";
import { merge, type Store } from "./machine.js";
import { after } from "./memory.js";

export interface RegisterWrite {
  /** The whole register, as it now reads. */
  readonly contents: Marked;
  /** The bits that were assigned. */
  readonly mask: bigint;
}

export interface MemoryWrite {
  readonly address: bigint;
  readonly size: number;
  readonly contents: Marked;
}

/** Writes held back from the store beneath, so that they can be committed or dropped as one. */
export class Overlay implements Store {
  readonly registers = new Map<number, RegisterWrite>();
  readonly stores: MemoryWrite[] = [];
  readonly #beneath: Store;

  constructor(beneath: Store) {
    this.#beneath = beneath;
  }

  read(slot: number): Marked {
    return this.registers.get(slot)?.contents ?? this.#beneath.read(slot);
  }

  write(slot: number, contents: Marked, mask: bigint): void {
    const earlier = this.registers.get(slot);
    this.registers.set(slot, {
      contents: merge(earlier?.contents ?? this.#beneath.read(slot), contents, mask),
      mask: earlier && earlier.mask !== mask ? earlier.mask | mask : mask,
    });
  }

  check(address: bigint, size: number): void {
    this.#beneath.check(address, size);
  }

  load(address: bigint, size: number): Marked {
    let loaded = this.#beneath.load(address, size);
    for (const held of this.stores) {
      const distance = BigInt.asIntN(64, held.address - address);
      if (distance >= size || distance <= -held.size) continue;
      const shift = distance * 8n;
      const moved = { value: held.contents.value << shift, marks: held.contents.marks << shift };
      loaded = merge(loaded, moved, (ones(held.size * 8) << shift) & ones(size * 8));
    }
    return loaded;
  }

  save(address: bigint, size: number, contents: Marked): void {
    this.stores.push({ address: after(address, 0), size, contents });
  }

  commit(target: Store = this.#beneath): void {
    this.registers.forEach(({ contents, mask }, slot) => target.write(slot, contents, mask));
    for (const { address, size, contents } of this.stores) target.save(address, size, contents);
  }

  /** Marks as undefined, in `target`, everything that was written here. Values are left alone. */
  markIn(target: Store): void {
    for (const [slot, { mask }] of this.registers) {
      target.write(slot, { value: target.read(slot).value, marks: mask }, mask);
    }
    for (const { address, size } of this.stores) {
      if (target.isDevice?.(address, size)) continue;
      target.save(address, size, {
        value: target.load(address, size).value,
        marks: ones(size * 8),
      });
    }
  }
}
