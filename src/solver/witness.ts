import type { Marked } from "../bits/bits.js";
import { merge, type Machine, type Store } from "../machine/machine.js";
import { Memory } from "../machine/memory.js";
import { Valuation } from "../specialise/ir/evaluate.js";

/** Values for the leaves of a term. Whatever it leaves out does not matter, and is taken as zero. */
export class Witness implements Store {
  readonly inputs = new Map<string, bigint>();
  /** By slot. */
  readonly registers = new Map<number, Marked>();
  /** Its `faults` are the addresses at which an access must raise the storage trap. */
  readonly memory = new Memory();
  /** The addresses of the bytes that were given a value. */
  readonly addresses = new Set<bigint>();

  read(slot: number): Marked {
    return this.registers.get(slot) ?? { value: 0n, marks: 0n };
  }

  write(slot: number, contents: Marked, mask: bigint): void {
    this.registers.set(slot, merge(this.read(slot), contents, mask));
  }

  check(address: bigint, size: number): void {
    this.memory.check(address, size);
  }

  load(address: bigint, size: number): Marked {
    return this.memory.load(address, size);
  }

  save(address: bigint, size: number, contents: Marked): void {
    this.memory.save(address, size, contents);
    for (let at = 0; at < size; at++) this.addresses.add(BigInt.asUintN(64, address + BigInt(at)));
  }

  valuation(): Valuation {
    return new Valuation(this, this.inputs);
  }

  /** Lays its state over a machine's. */
  applyTo(machine: Machine): void {
    for (const [slot, contents] of this.registers) machine.write(slot, contents, -1n);
    for (const address of this.addresses) machine.save(address, 1, this.load(address, 1));
    machine.memory.faults = this.memory.faults;
  }
}
