// Runs cases on an instruction's terms, which is many times quicker than walking its pseudocode.
// Only the arm that a choice takes is computed, so a case is asked only for state that matters.
import { bitLength } from "../../bits/bits.js";
import { CaseMachine, type Case, type Filler, type Trial } from "../../search/trial.js";
import type { Spec } from "../../spec/model.js";
import { applyBinary } from "../../ir/bounds.js";
import { termsUnder, type Event, type Residual, type Term } from "../../ir/ir.js";
import { isCondition, withConstant } from "../../ir/terms.js";

type Reader = () => bigint;

/** Learns what a run did inside. A `fact` is a number for one outcome of one test. */
export interface Probe {
  branch(event: Event & { kind: "branch" }, outcome: boolean): void;
  fact(fact: number): void;
  /** How far apart the sides of a comparison were. */
  gap(comparison: number, size: bigint): void;
}

/** Readers call each other, so a larger graph might overflow the stack. */
const MOST_TERMS = 12_000;
const MOST_DEPTH = 1_500;
const FACTS_PER_TERM = 8;

function rootsOf({ exits, registers, stores, events }: Residual): Term[] {
  return [
    ...exits.map(({ when }) => when),
    ...[...registers.values()].flatMap(({ value, marks, mask }) => [value, marks, mask]),
    ...stores.flatMap(({ when, address, value, marks }) => [when, address, value, marks]),
    ...events.flatMap((event) => [
      event.when,
      event.kind === "branch"
        ? event.condition
        : event.kind === "access"
          ? event.address
          : event.when,
    ]),
  ];
}

export function isSmallEnough(residual: Residual): boolean {
  const depths = new Map<Term, number>();
  for (const term of termsUnder(rootsOf(residual))) {
    const depth = 1 + Math.max(0, ...term.operands.map((operand) => depths.get(operand) ?? 0));
    if (depth > MOST_DEPTH || depths.size >= MOST_TERMS) return false;
    depths.set(term, depth);
  }
  return true;
}

const isComparison = ({ kind }: Term): boolean => kind === "less" || kind === "equal";

/** A comparison, or its negation. */
const isSimpleTest = (term: Term): boolean =>
  isComparison(withConstant(term, "xor")?.[0] ?? term) && isCondition(term);

export class Formula {
  readonly #spec: Spec;
  readonly #probe: Probe | undefined;
  readonly #readers = new Map<Term, Reader>();
  readonly #exits: readonly Reader[];
  readonly #events: readonly { event: Event; when: Reader; detail: Reader }[];
  readonly #registers: readonly { slot: number; value: Reader; marks: Reader; mask: Reader }[];
  readonly #stores: readonly (Record<"when" | "address" | "value" | "marks", Reader> & {
    size: number;
  })[];
  #machine: CaseMachine | undefined;
  #fields: ReadonlyMap<string, bigint> = new Map();
  #runs = 0;

  /** `numbers` names the fields that only pick registers. Tests of those alone are not probed. */
  constructor(spec: Spec, residual: Residual, numbers: ReadonlySet<string>, probe?: Probe) {
    this.#spec = spec;
    this.#probe = probe;
    this.#compileAll(rootsOf(residual), numbers);
    const of = (term: Term): Reader => this.#readerOf(term);
    this.#exits = residual.exits.map(({ when }) => of(when));
    this.#events = residual.events
      .filter(({ kind }) => probe !== undefined || kind !== "branch")
      .map((event) => ({
        event,
        when: of(event.when),
        detail: of(
          "condition" in event ? event.condition : "address" in event ? event.address : event.when,
        ),
      }));
    this.#registers = [...residual.registers].map(([slot, { value, marks, mask }]) => ({
      slot,
      value: of(value),
      marks: of(marks),
      mask: of(mask),
    }));
    this.#stores = residual.stores.map(({ when, address, value, marks, size }) => ({
      when: of(when),
      address: of(address),
      value: of(value),
      marks: of(marks),
      size,
    }));
  }

  /** Undefined if the case ends early, as in a trap: the interpreter then says how. No access may fault. */
  run(start: Case, filler: Filler | undefined): Trial | undefined {
    const machine = new CaseMachine(this.#spec, start, filler);
    this.#machine = machine;
    this.#fields = start.decoded.fields;
    this.#runs++;
    const exit = this.#exits.findIndex((when) => when() !== 0n);
    const notes: string[] = [];
    for (const { event, when, detail } of this.#events) {
      if (exit >= 0 && event.exitsBefore > exit) break;
      if (when() === 0n) continue;
      if (event.kind === "branch") this.#probe?.branch(event, detail() !== 0n);
      else if (event.kind === "access")
        machine.accesses.push({ address: detail(), size: event.size });
      else if (!notes.includes(event.tag)) notes.push(event.tag);
    }
    if (exit >= 0) return undefined;
    // Terms read the state as it was at the start, so the stores wait until all are computed.
    const stores = this.#stores
      .filter(({ when }) => when() !== 0n)
      .map(
        ({ address, size, value, marks }) =>
          [address(), size, { value: value(), marks: marks() }] as const,
      );
    for (const { slot, value, marks, mask } of this.#registers)
      if (mask() !== 0n) machine.write(slot, { value: value(), marks: marks() }, -1n);
    for (const store of stores) machine.save(...store);
    return machine.trial(notes);
  }

  #readerOf(term: Term): Reader {
    return this.#readers.get(term) ?? (() => 0n);
  }

  #compileAll(roots: readonly Term[], numbers: ReadonlySet<string>): void {
    const terms = termsUnder(roots);
    const uses = new Map<Term, number>();
    for (const used of [...roots, ...terms.flatMap<Term>(({ operands }) => operands)])
      uses.set(used, (uses.get(used) ?? 0) + 1);
    const dull = new Set<Term>();
    for (const [at, term] of terms.entries()) {
      const isState = term.kind === "register" || term.kind === "load";
      const isDull =
        term.kind === "input"
          ? numbers.has(term.name)
          : !isState && term.operands.every((each) => dull.has(each));
      if (isDull) dull.add(term);
      const plain = this.#compile(term);
      const reader =
        this.#probe && !isDull
          ? this.#probed(term, plain, at * FACTS_PER_TERM, this.#probe)
          : plain;
      const isShared =
        term.kind !== "constant" && (this.#probe !== undefined || (uses.get(term) ?? 0) > 1);
      this.#readers.set(term, isShared ? this.#remembered(reader) : reader);
    }
  }

  #remembered(read: Reader): Reader {
    let [run, value] = [0, 0n];
    return () => {
      if (run !== this.#runs) {
        value = read();
        run = this.#runs;
      }
      return value;
    };
  }

  /** Tells which way each test went, how a pair of them combined, and whether the sides of a comparison were equal or neighbours. */
  #probed(term: Term, read: Reader, first: number, probe: Probe): Reader {
    if (!isCondition(term)) return read;
    if ((term.kind === "and" || term.kind === "or") && term.operands.every(isSimpleTest)) {
      const [one, other] = [this.#readerOf(term.operands[0]), this.#readerOf(term.operands[1])];
      return () => {
        probe.fact(first + Number(2n * one() + other()));
        return read();
      };
    }
    const [left, right] = isComparison(term)
      ? term.operands.map((each) => this.#readerOf(each))
      : [];
    return () => {
      const value = read();
      probe.fact(first + Number(value));
      if (!left || !right) return value;
      const gap = left() - right();
      probe.gap(first, gap < 0n ? -gap : gap);
      if (gap >= -1n && gap <= 1n) probe.fact(first + 3 + Number(gap));
      return value;
    };
  }

  #compile(term: Term): Reader {
    const zero: Reader = () => 0n;
    const [first = zero, second = zero, third = zero] = term.operands.map((each) =>
      this.#readerOf(each),
    );
    switch (term.kind) {
      case "constant": {
        const { value } = term;
        return () => value;
      }
      case "input":
        return () => this.#fields.get(term.name) ?? 0n;
      case "register":
        return term.part === "marks" ? zero : () => this.#machine?.initial(Number(first())) ?? 0n;
      case "load":
        return () => this.#machine?.load(first(), term.size)[term.part] ?? 0n;
      case "faults":
        return zero;
      case "select":
        return () => (first() === 0n ? third() : second());
      case "signed":
        return () => BigInt.asIntN(term.width, first());
      case "bitLength":
        return () => BigInt(bitLength(first()));
      case "and":
        return () => {
          const left = first();
          return left === 0n ? 0n : left & second();
        };
      case "or":
        return isCondition(term)
          ? () => (first() === 0n ? second() : 1n)
          : () => first() | second();
      case "equal":
        return () => (first() === second() ? 1n : 0n);
      default: {
        const { kind } = term;
        return () => applyBinary(kind, first(), second());
      }
    }
  }
}
