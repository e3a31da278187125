import type { Marked } from "../bits/bits.js";
import { merge, StoreWithMemory } from "../machine/machine.js";
import { Valuation } from "../ir/evaluate.js";

/** Values for the leaves of a term. Whatever it leaves out does not matter, and is taken as zero. */
export class Witness extends StoreWithMemory {
  readonly inputs = new Map<string, bigint>();
  /** By slot. */
  readonly registers = new Map<number, Marked>();
  /** The addresses of the bytes that were given a value. */
  readonly addresses = new Set<bigint>();

  read(slot: number): Marked {
    return this.registers.get(slot) ?? { value: 0n, marks: 0n };
  }

  write(slot: number, contents: Marked, mask: bigint): void {
    this.registers.set(slot, merge(this.read(slot), contents, mask));
  }

  override save(address: bigint, size: number, contents: Marked): void {
    super.save(address, size, contents);
    for (let at = 0; at < size; at++) this.addresses.add(BigInt.asUintN(64, address + BigInt(at)));
  }

  valuation(): Valuation {
    return new Valuation(this, this.inputs);
  }
}
