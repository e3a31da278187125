// Runs a program while it is being made, and refuses each step that no vector could demand of a core.
import type { Marked } from "../../bits/bits.js";
import { UNDEFINED } from "../../interp/undefined.js";
import { startOf } from "../../machine/machine.js";
import type { Overlay } from "../../machine/overlay.js";
import { refuseUnread } from "../../prefix/unread.js";
import { isTidy, type Sampler } from "../../search/sampler.js";
import { CaseMachine, copyOf, emptyCase } from "../../search/trial.js";
import type { Access, Case, Filler, Trial } from "../../search/trial.js";
import { lengthOf, type Decoded } from "../../spec/codec.js";
import type { Spec } from "../../spec/model.js";
import { CIA, NIA } from "../../spec/registers.js";
import { step } from "../../step/step.js";
import { attempt } from "../../text/diagnostic.js";
import { otherStarts } from "../generate/alternatives.js";
import { hasUndefinedLength } from "../generate/features.js";
import { rulingsOf, type Unchecked } from "../generate/record.js";
import { excludedAmong } from "../rulings.js";
import { skipOf } from "../skips.js";

export interface Rules {
  readonly spec: Spec;
  readonly samplerOf: (decoded: Decoded) => Sampler;
  /** What an instruction writes to these is not to be trusted, so it counts as undefined. */
  readonly unchecked: Unchecked;
  readonly excludedRulings: readonly string[];
}

/** What one instruction did, as a case of its own. */
export interface Done extends Trial {
  /** The slots that it looked at. */
  readonly read: ReadonlySet<number>;
}

class Watched extends CaseMachine {
  readonly slots = new Set<number>();

  override read(slot: number): Marked {
    this.slots.add(slot);
    return super.read(slot);
  }
}

/** No eight-byte instruction may cross a multiple of this. */
const BLOCK = 64n;

/** A program, and its run so far. A walk that has been refused a step is of no more use, so try one on a copy. */
export class Walk {
  /** By address. */
  readonly code: Map<bigint, Decoded>;
  end: bigint;
  readonly #rules: Rules;
  readonly #start: Omit<Case, "decoded">;
  readonly #written: Map<number, Marked>;
  readonly #stored: Map<bigint, Marked>;
  readonly #accesses: Access[];
  readonly #notes: Set<string>;

  constructor(rules: Rules, from?: Walk, memory: ReadonlyMap<bigint, number> = new Map()) {
    const start = from && from.#start;
    this.#rules = rules;
    this.code = new Map(from?.code);
    this.end = from?.end ?? startOf(rules.spec);
    this.#start = {
      registers: new Map(start?.registers),
      memory: new Map(start?.memory ?? memory),
      faults: [],
    };
    this.#written = new Map(from ? from.#written : []);
    this.#stored = new Map(from ? from.#stored : []);
    this.#accesses = from ? [...from.#accesses] : [];
    this.#notes = new Set(from ? from.#notes : []);
  }

  copy(): Walk {
    return new Walk(this.#rules, this);
  }

  get pc(): bigint {
    return this.#written.get(CIA.slot)?.value ?? startOf(this.#rules.spec);
  }

  /** How many registers hold an undefined bit. */
  get undefinedRegisters(): number {
    return [...this.#written.values()].filter(({ marks }) => marks !== 0n).length;
  }

  /** Adds an instruction at the end, and says whether it may stand there. */
  append(decoded: Decoded): boolean {
    const [at, length] = [this.end, BigInt(lengthOf(this.#rules.spec, decoded))];
    this.code.set(at, decoded);
    this.end += length;
    return (at % BLOCK) + length <= BLOCK;
  }

  /** Goes on at the end, as if nothing had branched past it. */
  skipToEnd(): void {
    this.#written.set(CIA.slot, { value: this.end, marks: 0n });
  }

  /** Runs until `pc` is at the end or past it, if that takes no more than `most` steps and each is allowed. */
  finish(filler: Filler, most: number, allows: (done: Done) => boolean = () => true): boolean {
    for (let steps = 0; this.pc < this.end; steps++) {
      const decoded = steps < most ? this.code.get(this.pc) : undefined;
      const done = decoded && this.#step(decoded, filler);
      if (!done || !allows(done)) return false;
    }
    return true;
  }

  /** The whole run. Undefined if there is no instruction. */
  trial(): Trial | undefined {
    const [decoded, ...following] = this.code.values();
    return (
      decoded && {
        start: copyOf({ ...this.#start, decoded, following }),
        registers: this.#written,
        memory: this.#stored,
        accesses: this.#accesses,
        notes: [...this.#notes],
        trap: undefined,
        error: undefined,
      }
    );
  }

  #step(decoded: Decoded, filler: Filler): Done | undefined {
    const { spec, unchecked } = this.#rules;
    const machine = new Watched(spec, { ...this.#start, decoded }, filler);
    for (const [slot, contents] of this.#written) machine.written.set(slot, contents);
    for (const [address, byte] of this.#stored) machine.stored.set(address, byte);
    const notes: string[] = [];
    const control = decoded.under && {
      elements: Infinity,
      onPageCode: refuseUnread(spec, decoded),
    };
    const stepped = attempt([], () =>
      step(machine, decoded, { note: (tag) => notes.push(tag) }, control),
    );
    if (!stepped || stepped.trap) return undefined;
    const done = this.#trialOf(decoded, machine, stepped.writes, notes);
    if (!this.#isSound(done)) return undefined;
    for (const [slot, { value, marks }] of done.registers) {
      const distrusted =
        (unchecked.get(slot) ?? 0n) & (stepped.writes.registers.get(slot)?.mask ?? 0n);
      this.#written.set(slot, { value, marks: marks | distrusted });
    }
    for (const [address, byte] of done.memory) this.#stored.set(address, byte);
    this.#accesses.push(...done.accesses);
    for (const note of notes) this.#notes.add(note);
    return { ...done, read: machine.slots };
  }

  #trialOf(decoded: Decoded, machine: CaseMachine, writes: Overlay, notes: string[]): Trial {
    const start = copyOf({ ...emptyCase(decoded), ...this.#start });
    for (const [slot, { value }] of this.#written) start.registers.set(slot, value);
    for (const [address, { value }] of this.#stored) start.memory.set(address, Number(value));
    const slots = [...writes.registers.keys(), CIA.slot].filter((slot) => slot !== NIA.slot);
    const isStored = (address: bigint): boolean =>
      writes.stores.some(
        (store) => address >= store.address && address < store.address + BigInt(store.size),
      );
    return {
      start,
      registers: new Map(slots.map((slot) => [slot, machine.read(slot)])),
      memory: new Map([...machine.stored].filter(([address]) => isStored(address))),
      accesses: [
        ...this.#rules.samplerOf(decoded).examine({ start }).accesses,
        ...machine.accesses,
      ],
      notes,
      trap: undefined,
      error: undefined,
    };
  }

  #isSound(done: Trial): boolean {
    const { spec, samplerOf, excludedRulings } = this.#rules;
    const { start, registers, notes } = done;
    const sampler = samplerOf(start.decoded);
    return (
      !notes.includes(UNDEFINED) &&
      registers.get(CIA.slot)?.marks === 0n &&
      !hasUndefinedLength(spec, done) &&
      isTidy(spec, done) &&
      sampler.isTestable({ start }) &&
      !excludedAmong(rulingsOf(done), excludedRulings) &&
      !skipOf(spec, start) &&
      otherStarts(spec, sampler.target, start).length === 0
    );
  }
}
