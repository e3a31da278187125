// Runs the hot parts of a program as compiled code. That code handles only instructions that
// finish normally. Before any other, it stops with nothing changed, and the interpreter takes over.
import { isInMode, type Machine } from "../machine/machine.js";
import { lengthOf, type Decoded } from "../spec/codec.js";
import type { Register } from "../spec/model.js";
import { CIA } from "../spec/registers.js";
import { registerAt } from "../spec/registers.js";
import { assumptionsFor } from "./assumptions.js";
import { memoryPort, type MemoryPort } from "./memory-port.js";
import { plansFor, withinStack, type Plans } from "./plans.js";
import { buildRegion, type Piece, type Region } from "./region.js";
import { RegisterWords, wordAt } from "./registers.js";
import { Runtime } from "./runtime.js";
import { Variants } from "./variants.js";

/** How often an instruction is met before it is compiled, which costs about as much as that. */
const HOT = 24;
/** A loop over elements is slow to interpret, so compiling it pays sooner. */
const HOT_PREFIXED = 8;
/** How often a region is entered before it is joined with those that it leads to. */
const REVIEWED = 100_000;
/** Fuel is a 32-bit number. */
const MOST_FUEL = 2 ** 30;
/** Bounds on what is remembered, so that memory does not grow with the length of a run. */
const [MOST_COUNTED, MOST_COMPILED] = [200_000, 100_000];

const PC = wordAt(CIA.slot, "value", 0);

/** The program, as far as compiled code may run it. */
export interface Source {
  /** Undefined where the interpreter must look for itself. */
  instructionAt(address: bigint): Decoded | undefined;
  /** Whether a page's code may run for this instruction without the interpreter seeing it. */
  allowsPageCode(decoded: Decoded): boolean;
}

interface Entry {
  readonly high: number;
  readonly region: Region;
  readonly label: number;
  entered: number;
}

export class Compiler {
  readonly #machine: Machine;
  readonly #source: Source;
  readonly #isEager: boolean;
  readonly #counts = new Map<bigint, number>();
  #engine: Engine | undefined;

  /** An eager compiler compiles even what runs once. */
  constructor(machine: Machine, source: Source, isEager: boolean) {
    this.#machine = machine;
    this.#source = source;
    this.#isEager = isEager;
  }

  /** Runs at most `fuel` instructions, and gives how many. If none, interpret the next. */
  run(decoded: Decoded, fuel: number): number {
    const { value: address, marks } = this.#machine.read(CIA.slot);
    if (marks !== 0n) return 0;
    if (this.#counts.size >= MOST_COUNTED) this.#counts.clear();
    const count = (this.#counts.get(address) ?? 0) + 1;
    this.#counts.set(address, count);
    const threshold = this.#isEager ? 1 : decoded.under ? HOT_PREFIXED : HOT;
    if (count < threshold && !this.#engine?.hasEntry(address)) return 0;
    if (!canGenerateCode()) return 0;
    this.#engine ??= new Engine(this.#machine, this.#source, this.#counts);
    return this.#engine.run(address, decoded, fuel, count > threshold ? threshold : 1);
  }
}

let isPermitted: boolean | undefined;

/** A page's security policy, or a flag of Node's, may forbid it. */
function canGenerateCode(): boolean {
  try {
    // oxlint-disable-next-line typescript/no-implied-eval
    return (isPermitted ??= typeof new Function("") === "function");
  } catch {
    return (isPermitted = false);
  }
}

class Engine {
  readonly #machine: Machine;
  readonly #source: Source;
  readonly #counts: Map<bigint, number>;
  readonly #registers: RegisterWords;
  readonly #port: MemoryPort;
  readonly #runtime: Runtime;
  /** By the low word of the address. */
  readonly #entries = new Map<number, Entry>();
  readonly #variants = new Map<Decoded, Variants>();
  #plans: Plans;
  #compiled = 0;

  constructor(machine: Machine, source: Source, counts: Map<bigint, number>) {
    this.#machine = machine;
    this.#source = source;
    this.#counts = counts;
    this.#registers = new RegisterWords(machine);
    this.#port = memoryPort(machine.memory, () => this.#forget());
    this.#runtime = new Runtime(this.#registers.words, this.#port.accesses);
    this.#plans = plansFor(machine.spec, assumptionsFor(machine, new Set()));
  }

  hasEntry(address: bigint): boolean {
    const entry = this.#entries.get(Number(BigInt.asIntN(32, address)));
    return entry?.region.labels.has(address) === true;
  }

  /** `patience` is how often a prefixed instruction meets new states before it is compiled for one. */
  run(address: bigint, decoded: Decoded, fuel: number, patience: number): number {
    this.#reassume(this.#registers.copyIn());
    if (!this.hasEntry(address)) this.#compile(address, false);
    const variants = decoded.under && this.#variants.get(decoded);
    if (variants) {
      const allowsPageCode = this.#source.allowsPageCode(decoded);
      if (allowsPageCode) variants.allowPageCode();
      if (variants.isDue(patience))
        variants.add(this.#plans.variant(decoded, this.#machine, allowsPageCode), this.#runtime);
    }
    const done = this.#dispatch(fuel);
    if (done > 0) this.#registers.copyOut();
    return done;
  }

  #dispatch(fuel: number): number {
    const { words } = this.#registers;
    for (let done = 0; ;) {
      const entry = this.#entries.get(words[PC] ?? 0);
      if (!entry || entry.high !== words[PC + 1]) return done;
      if (++entry.entered % REVIEWED === 0 && this.#review(entry)) continue;
      const burst = Math.min(fuel - done, MOST_FUEL);
      const ran = burst - entry.region.run(entry.label, burst);
      if (ran === 0) return done;
      done += ran;
    }
  }

  /** Compiles again from an entry, if its region leads to other code that has run. */
  #review({ region, label }: Entry): boolean {
    const [address] = [...region.labels].find(([, each]) => each === label) ?? [];
    const isWorthJoining = (each: bigint): boolean =>
      this.#counts.has(each) && this.#pieceAt(each) !== undefined;
    if (address === undefined || !region.omitted.some(isWorthJoining)) return false;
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
    this.#variants.clear();
    this.#forget();
  }

  /** Code must be hot again to be compiled again, so one that keeps changing is mostly interpreted. */
  #forget(): void {
    this.#entries.clear();
    this.#counts.clear();
    this.#port.unwatchAll();
    this.#compiled = 0;
  }

  /** V8 takes a while to optimise a new region, so only one that `joins` replaces others. */
  #compile(address: bigint, joins: boolean): void {
    if (this.#compiled > MOST_COMPILED) {
      this.#variants.clear();
      this.#forget();
    }
    const survey = {
      spec: this.#machine.spec,
      isWanted: (each: bigint) => this.#counts.has(each) && (joins || !this.hasEntry(each)),
      pieceAt: (each: bigint) => this.#pieceAt(each),
    };
    const region = withinStack(() => buildRegion(address, survey, this.#runtime));
    if (!region) return;
    this.#compiled += region.pieces.size;
    for (const [each, { size }] of region.pieces) this.#port.watch(each, size);
    for (const [each, label] of region.labels) {
      const [low, high] = [BigInt.asIntN(32, each), BigInt.asIntN(32, each >> 32n)];
      this.#entries.set(Number(low), { high: Number(high), region, label, entered: 0 });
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
      return code && { decoded, size, code };
    }
    const variants = this.#variants.get(decoded) ?? new Variants(this.#registers.words);
    this.#variants.set(decoded, variants);
    return { decoded, size, code: variants.run };
  }
}
