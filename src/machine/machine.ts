import { ones, type Marked } from "../bits/bits.js";
import type { Spec } from "../spec/model.js";
import { CIA, slotCount } from "../spec/registers.js";
import { memoise } from "../text/memoise.js";
import { Memory } from "./memory.js";

/** Where a program is placed when its state gives no `pc`. */
export const START = 0x10000n;

/** One of the usual addresses, all of which have 20 bits, scaled down to suit a smaller machine. */
export function scaledFor({ widths }: Spec, address: bigint): bigint {
  return address >> BigInt(Math.max(0, 20 - widths.xlen));
}

export function startOf(spec: Spec): bigint {
  return scaledFor(spec, START);
}

const ZERO: Marked = { value: 0n, marks: 0n };

/** Registers, by slot, and memory. */
export interface Store {
  read(slot: number): Marked;
  /** Replaces the bits under `mask`. */
  write(slot: number, contents: Marked, mask: bigint): void;
  /** Raises the storage trap if the access would fault. */
  check(address: bigint, size: number): void;
  load(address: bigint, size: number): Marked;
  save(address: bigint, size: number, contents: Marked): void;
  /** Whether an access there does more than move bytes, so that it must not be made again. */
  isDevice?(address: bigint, size: number): boolean;
}

const WHOLE = ones(64);

/** `old`, with the bits of `contents` under a mask. It is always a new object. */
export function merge(old: Marked, contents: Marked, mask: bigint): Marked {
  return {
    value: mergePart(old.value, contents.value, mask),
    marks: mergePart(old.marks, contents.marks, mask),
  };
}

function mergePart(old: bigint, part: bigint, mask: bigint): bigint {
  if (old === part) return old;
  const isReplaced = mask === WHOLE && old <= mask && part <= mask && part >= 0n;
  return isReplaced ? part : old ^ ((old ^ part) & mask);
}

const resetRegisters = memoise((spec: Spec): readonly Marked[] =>
  Array.from({ length: slotCount(spec) }, (_, slot) =>
    slot === CIA.slot ? { value: startOf(spec), marks: 0n } : ZERO,
  ),
);

/** A store whose bytes lie in a memory of its own. */
export abstract class StoreWithMemory implements Store {
  readonly memory: Memory;

  constructor(memory = new Memory()) {
    this.memory = memory;
  }

  abstract read(slot: number): Marked;
  abstract write(slot: number, contents: Marked, mask: bigint): void;

  check(address: bigint, size: number): void {
    this.memory.check(address, size);
  }

  load(address: bigint, size: number): Marked {
    return this.memory.load(address, size);
  }

  save(address: bigint, size: number, contents: Marked): void {
    this.memory.save(address, size, contents);
  }
}

let latestVersion = 0;

/** The architectural state of one processor. */
export class Machine extends StoreWithMemory {
  readonly spec: Spec;
  readonly #registers: Marked[];
  #version = ++latestVersion;

  constructor(spec: Spec, registers = resetRegisters(spec), memory?: Memory) {
    super(memory);
    this.spec = spec;
    this.#registers = registers.slice();
  }

  get pc(): bigint {
    return this.read(CIA.slot).value;
  }

  /** It changes whenever a register is written, and no other machine has the same. */
  get version(): number {
    return this.#version;
  }

  read(slot: number): Marked {
    return this.#registers[slot] ?? ZERO;
  }

  write(slot: number, contents: Marked, mask: bigint): void {
    this.#registers[slot] = merge(this.read(slot), contents, mask);
    this.takeNewVersion();
  }

  protected takeNewVersion(): void {
    this.#version = ++latestVersion;
  }

  /** The slots whose values differ from another machine's. */
  slotsUnlike(other: Machine): number[] {
    const [own, others] = [this.#registers, other.#registers];
    const slots = [];
    for (let slot = 0, count = Math.max(own.length, others.length); slot < count; slot++)
      if (own[slot] !== others[slot] && this.read(slot).value !== other.read(slot).value)
        slots.push(slot);
    return slots;
  }

  /** A copy of the registers alone. */
  withSameMemory(): Machine {
    return new Machine(this.spec, this.#registers, this.memory);
  }

  copy(): Machine {
    return new Machine(this.spec, this.#registers, this.memory.copy());
  }
}

/** Whether the register that selects a mode is set. */
export function isInMode(spec: Spec, store: Store, mode: keyof Spec["modes"]): boolean {
  const register = spec.registers.get(spec.modes[mode] ?? "");
  return register !== undefined && store.read(register.slot).value !== 0n;
}
