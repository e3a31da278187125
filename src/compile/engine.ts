// The compiled code of one run's hot parts.
import { isInMode, type Machine } from "../machine/machine.js";
import { lengthOf, type Decoded } from "../spec/codec.js";
import type { Register } from "../spec/model.js";
import { CIA, registerAt, slotCount } from "../spec/registers.js";
import { assumptionsFor } from "./assumptions.js";
import { wordAt } from "./layout.js";
import { MemoryPort } from "./memory-port.js";
import { plansFor, withinLimits, type Plans } from "./plans.js";
import { buildRegion } from "./region.js";
import { RegisterWords } from "./registers.js";
import { Runtime } from "./runtime.js";
import { blocksFrom, type Piece } from "./survey.js";
import { Variants } from "./variants.js";
import type { Visits } from "./visits.js";

/** Code returns after this many instructions, so that the engine can swap in a better version of it. */
const BURST = 200_000;
/** How often a run comes back to a region before that is joined with those that it leads to. */
const REVIEWED = 64;
/** A bound on what is remembered, so that memory does not grow with the length of a run. */
const MOST_COMPILED = 100_000;

/** The program, as far as compiled code may run it. */
export interface Source {
  /** Undefined where the interpreter must look for itself. */
  instructionAt(address: bigint): Decoded | undefined;
  /** Whether a page's code may run for this instruction without the interpreter seeing it. */
  allowsPageCode(decoded: Decoded): boolean;
}

interface Region {
  readonly place: number;
  readonly omitted: readonly bigint[];
  entered: number;
}

export class Engine {
  readonly #machine: Machine;
  readonly #source: Source;
  readonly #visits: Visits;
  readonly #runtime: Runtime;
  readonly #registers: RegisterWords;
  readonly #port: MemoryPort;
  readonly #entries = new Map<bigint, { region: Region; label: number }>();
  readonly #variants = new Map<Decoded, Variants>();
  #plans: Plans;
  #compiled = 0;

  constructor(machine: Machine, source: Source, visits: Visits) {
    const slots = slotCount(machine.spec);
    this.#machine = machine;
    this.#source = source;
    this.#visits = visits;
    this.#runtime = new Runtime(slots, (low, high, size, isWrite) =>
      this.#port.locate(low, high, size, isWrite !== 0),
    );
    this.#registers = new RegisterWords(this.#runtime, slots);
    this.#port = new MemoryPort(machine.memory, this.#runtime, () => this.#forget());
    this.#plans = plansFor(machine.spec, assumptionsFor(machine, new Set()));
  }

  get isAttached(): boolean {
    return this.#port.isAttached;
  }

  hasEntry(address: bigint): boolean {
    return this.#entries.has(address);
  }

  /** `patience` is how often a prefixed instruction meets new states before it is compiled for one. */
  run(address: bigint, decoded: Decoded, fuel: number, patience: number): number {
    this.#reassume(this.#registers.copyIn(this.#machine));
    if (!this.hasEntry(address)) this.#compile(address, false);
    const variants = decoded.under && this.#variants.get(decoded);
    if (variants) {
      const allowsPageCode = this.#source.allowsPageCode(decoded);
      if (allowsPageCode) variants.allowPageCode();
      if (variants.isDue(patience))
        variants.add(this.#plans.variant(decoded, this.#machine, allowsPageCode));
    }
    const done = this.#dispatch(fuel);
    if (done > 0) this.#registers.copyOut(this.#machine);
    return done;
  }

  #dispatch(fuel: number): number {
    for (let done = 0; ;) {
      const address = this.#runtime.view.getBigUint64(wordAt(CIA.slot), true);
      const entry = this.#entries.get(address);
      if (!entry) return done;
      const { region, label } = entry;
      if (++region.entered % REVIEWED === 0 && this.#review(region, address)) continue;
      this.#runtime.setJump(address, region.place, label);
      const burst = Math.min(fuel - done, BURST);
      const ran = burst - this.#runtime.dispatch(burst);
      if (ran === 0) return done;
      done += ran;
    }
  }

  /** Compiles again from an address, if its region leads to other code that has run. */
  #review({ omitted }: Region, address: bigint): boolean {
    if (!omitted.some((each) => this.#visits.has(each) && this.#pieceAt(each))) return false;
    this.#compile(address, true);
    return true;
  }

  #reassume(markedSlots: readonly number[]): void {
    const { spec } = this.#machine;
    const old = this.#plans.assumptions;
    const marked = new Set<Register>(old.marked);
    for (const slot of markedSlots) {
      const register = registerAt(spec, slot);
      if (register) marked.add(register);
    }
    const assumptions = assumptionsFor(this.#machine, marked);
    if (assumptions.key === old.key) return;
    this.#plans = plansFor(spec, assumptions);
    this.#forget();
  }

  /** Code must be hot again to be compiled again, so one that keeps changing is mostly interpreted. */
  #forget(): void {
    this.#entries.clear();
    this.#variants.clear();
    this.#visits.clear();
    this.#port.unwatchAll();
    this.#runtime.clear();
    this.#compiled = 0;
  }

  /** A new region takes a while to be optimised, so only one that `joins` replaces others. */
  #compile(entry: bigint, joins: boolean): void {
    if (this.#compiled > MOST_COMPILED) this.#forget();
    const survey = {
      spec: this.#machine.spec,
      isWanted: (each: bigint) => this.#visits.has(each) && (joins || !this.hasEntry(each)),
      pieceAt: (each: bigint) => this.#pieceAt(each),
    };
    const found = blocksFrom(entry, survey);
    const { blocks, omitted } = found;
    const place = blocks.length > 0 ? this.#runtime.reserve() : 0;
    const run = place && withinLimits(() => buildRegion(found, this.#runtime, place));
    if (!run) return;
    this.#runtime.list(run, place);
    const region = { place, omitted, entered: 0 };
    for (const [label, block] of blocks.entries())
      for (const [at, { address, size }] of block.entries()) {
        this.#compiled++;
        this.#port.watch(address, size);
        this.#visits.cool(address);
        if (at > 0) continue;
        this.#entries.set(address, { region, label });
        this.#runtime.setJump(address, place, label);
      }
  }

  #pieceAt(address: bigint): Piece | undefined {
    const { spec } = this.#machine;
    const decoded = this.#source.instructionAt(address);
    if (!decoded) return undefined;
    const size = lengthOf(spec, decoded);
    const reach = spec.widths.xlen / (isInMode(spec, this.#machine, "shortAddresses") ? 2 : 1);
    // A region takes the following address to be just after this one, so it must not wrap.
    if ((address + BigInt(size)) >> BigInt(reach)) return undefined;
    if (!decoded.under) {
      const code = this.#plans.of(decoded);
      return code && { address, decoded, size, code };
    }
    const variants = this.#variants.get(decoded) ?? new Variants(this.#runtime);
    this.#variants.set(decoded, variants);
    return { address, decoded, size, code: variants.place };
  }
}
