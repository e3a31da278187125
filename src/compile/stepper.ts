// Runs code that is not hot, an instruction at a time, by general code. One serves every machine of
// a spec, so that a short run has nothing to set up.
import type { Observer } from "../interp/frame.js";
import type { Machine } from "../machine/machine.js";
import { PAGE_SIZE } from "../machine/memory.js";
import { Overlay } from "../machine/overlay.js";
import { instructionOf } from "../spec/codec.js";
import { MAX_WORD, type Instruction, type Spec } from "../spec/model.js";
import { CIA, NIA, slotCount } from "../spec/registers.js";
import { memoise } from "../text/memoise.js";
import { addressOf, contentsAt, copyFrom } from "./copies.js";
import type { Forgetting } from "./forgetting.js";
import { generalCodeFor } from "./general.js";
import { ENTRY, FAULTS, LOG, wordAt } from "./layout.js";
import { withinLimits } from "./plans.js";
import { RegisterWords } from "./registers.js";
import { canCompile, compileModule, Runtime, type Compiled } from "./runtime.js";
import type { Visits } from "./visits.js";

/** Compiling an instruction costs about as much as interpreting it this often. */
const WORTH_COMPILING = 200;
/** The same, for loading code that has been kept. A run of a few steps does without. */
const WORTH_LOADING = 30;

const SIZE = MAX_WORD / 8;
const [CURRENT, NEXT] = [wordAt(CIA.slot), wordAt(NIA.slot)];

/** Somewhere that general code is kept from one process to the next, by the name of its instruction. */
export interface CodeStore {
  get(name: string): Uint8Array | undefined;
  set(name: string, code: Uint8Array): void;
}

export const stepperFor = memoise((spec: Spec) => new Stepper(spec));

export class Stepper {
  store: CodeStore | undefined;
  readonly #spec: Spec;
  /** An instruction's unit, or else how often it has been asked for. Null if it has none. */
  readonly #units = new Map<Instruction, Compiled | number | null>();
  /** The place of the register that selects big-endian mode. */
  readonly #byteOrder: number | undefined;
  #asked = 0;
  #hasRoom = true;
  #linear: { runtime: Runtime; registers: RegisterWords } | undefined;
  /** Set only during a step. */
  #machine: Machine | undefined;

  constructor(spec: Spec) {
    const mode = spec.registers.get(spec.modes.bigEndian ?? "");
    this.#spec = spec;
    this.#byteOrder = mode && wordAt(mode.slot);
  }

  /** Makes an instruction's code now, and says whether it has any. */
  prepare(instruction: Instruction): boolean {
    const { name } = instruction;
    const kept = this.store?.get(name);
    const code = canCompile() ? (kept ?? generalCodeFor(this.#spec, instruction)) : undefined;
    if (code && !kept) this.store?.set(name, code);
    // A limit on address space may leave no room for a linear memory.
    const runtime =
      code?.length && this.#hasRoom ? withinLimits(() => this.#start().runtime) : undefined;
    if (code?.length && !runtime) this.#hasRoom = false;
    const unit = code && runtime ? runtime.link(compileModule(code)) : null;
    this.#units.set(instruction, unit);
    return unit !== null;
  }

  /**
   * Runs at most `fuel` instructions that follow one another, and gives how many. The first has
   * been counted among the visits, and `isNew` says that it was not there before.
   */
  run(
    machine: Machine,
    first: Instruction,
    isNew: boolean,
    fuel: number,
    visits: Visits,
    forgetting?: Forgetting,
  ): number {
    let unit = this.#unitFor(first, isNew);
    if (!unit || !this.#linear) return 0;
    const {
      runtime: { view },
      registers,
    } = this.#linear;
    registers.copyIn((this.#machine = machine));
    const low = view.getUint32(CURRENT, true);
    const high = view.getUint32(CURRENT + 4, true);
    const page = high * 2 ** 20 + (low >>> 12);
    const most = Math.min(fuel, Math.floor((PAGE_SIZE - (low % PAGE_SIZE)) / SIZE));
    const changed = new Set<number>();
    let done = 0;
    try {
      for (let address = low; done < most;) {
        const word = this.#fetch(machine, page, address % PAGE_SIZE, view);
        if (done > 0) {
          const instruction = word === 0 ? undefined : instructionOf(this.#spec, word);
          if (!instruction || forgetting?.misses(instruction)) break;
          const known = this.#units.get(instruction);
          unit = typeof known === "function" ? known : undefined;
        }
        view.setInt32(LOG.start, 0);
        if (!unit || unit(word) === 0) break;
        if (done++ > 0) visits.add(address);
        view.setBigUint64(CURRENT, view.getBigUint64(NEXT));
        this.#keep(machine, view, changed, forgetting);
        address += SIZE;
        if (view.getUint32(CURRENT, true) !== address || view.getUint32(CURRENT + 4, true) !== high)
          break;
      }
    } finally {
      for (const slot of done > 0 ? changed.add(CIA.slot) : []) registers.give(slot, machine);
      this.#machine = undefined;
    }
    return done;
  }

  /** Runs one instruction and gives what it wrote, as the interpreter would. Undefined if that must run it. */
  step(
    machine: Machine,
    instruction: Instruction,
    word: number,
    observer: Observer | undefined,
  ): Overlay | undefined {
    const unit = this.#unitFor(instruction, true);
    if (!unit || !this.#linear) return undefined;
    const {
      runtime: { view },
      registers,
    } = this.#linear;
    registers.copyIn((this.#machine = machine));
    view.setInt32(LOG.start, 0);
    const isDone = unit(word) !== 0;
    this.#machine = undefined;
    if (!isDone) return undefined;
    const writes = new Overlay(machine);
    for (
      let at = LOG.start + LOG.size;
      at <= LOG.start + view.getInt32(LOG.start, true);
      at += LOG.size
    ) {
      const kind = view.getInt32(at, true);
      if (kind === ENTRY.register) {
        const slot = view.getInt32(at + 8, true);
        writes.registers.set(slot, {
          contents: registers.give(slot, machine),
          mask: view.getBigUint64(at + 16, true),
        });
        continue;
      }
      const address = view.getBigUint64(at + 8, true);
      const size = view.getInt32(at + 16, true);
      if (kind === ENTRY.load) observer?.load?.(address, size, machine.load(address, size));
      else writes.save(address, size, contentsAt(view.getInt32(at + 24, true), size, view));
    }
    for (const { address, size, contents } of writes.stores) machine.save(address, size, contents);
    view.setBigUint64(CURRENT, view.getBigUint64(NEXT));
    registers.give(CIA.slot, machine);
    return writes;
  }

  #unitFor(instruction: Instruction, counts: boolean): Compiled | undefined {
    const known = this.#units.get(instruction);
    if (typeof known === "function" || known === null) return known ?? undefined;
    const asked = (known ?? 0) + (counts ? 1 : 0);
    this.#units.set(instruction, asked);
    const isKept = ++this.#asked >= WORTH_LOADING && this.store?.get(instruction.name);
    return (isKept || asked >= WORTH_COMPILING) && this.prepare(instruction)
      ? this.#unitFor(instruction, false)
      : undefined;
  }

  #start(): { runtime: Runtime; registers: RegisterWords } {
    if (this.#linear) return this.#linear;
    const slots = slotCount(this.#spec);
    const runtime: Runtime = new Runtime(slots, (low, high, size) => {
      const address = addressOf(low, high);
      const memory = this.#machine?.memory;
      return !memory || memory.isFaulty(address, size)
        ? FAULTS
        : copyFrom(memory, address, size, runtime.view);
    });
    return (this.#linear = { runtime, registers: new RegisterWords(runtime, slots) });
  }

  #fetch({ memory }: Machine, page: number, offset: number, view: DataView): number {
    const bytes = memory.numbered(page)?.bytes;
    const isBigEndian = this.#byteOrder !== undefined && view.getInt32(this.#byteOrder) !== 0;
    let word = 0;
    for (let at = 0; bytes && at < SIZE; at++)
      word = (word << 8) | (bytes[offset + (isBigEndian ? at : SIZE - 1 - at)] ?? 0);
    return word >>> 0;
  }

  /** Makes the stores that the log lists, and notes the registers. */
  #keep(
    machine: Machine,
    view: DataView,
    changed: Set<number>,
    forgetting: Forgetting | undefined,
  ): void {
    for (
      let at = LOG.start + LOG.size;
      at <= LOG.start + view.getInt32(LOG.start, true);
      at += LOG.size
    ) {
      const kind = view.getInt32(at, true);
      if (kind === ENTRY.register) {
        const slot = view.getInt32(at + 8, true);
        const marks = wordAt(slot, "marks");
        changed.add(slot);
        if (!forgetting || (view.getInt32(marks) | view.getInt32(marks + 4)) === 0) continue;
        view.setBigUint64(marks, 0n);
        forgetting.hasForgotten = true;
      } else if (kind === ENTRY.store) {
        const size = view.getInt32(at + 16, true);
        const contents = contentsAt(view.getInt32(at + 24, true), size, view);
        machine.save(
          view.getBigUint64(at + 8, true),
          size,
          forgetting?.without(contents) ?? contents,
        );
      }
    }
  }
}
