import type { Range } from "../../bits/integers.js";
import { binaryBounds, bounded, greatest, hull, least, applyBinary } from "../../ir/bounds.js";
import type { Diagram, Diagrams } from "../../ir/diagrams.js";
import { type Bounds, type Term, isBinary } from "../../ir/ir.js";
import { isCondition, withConstant } from "../../ir/terms.js";
import type { Journal, Variable } from "./journal.js";

/** How far into a term facts are looked for. */
const DEPTH = 4;
const FEW = 16;

const either = (_: Term, one: Bounds, other: Bounds): Bounds =>
  one === other ? one : hull(one, other);

/** Some small inputs, and the settings of their bits that are still possible. */
export interface Modes {
  readonly diagrams: Diagrams;
  readonly settings: Diagram;
}

/** What the conditions on the current path say about terms. */
export class Facts {
  readonly #journal: Journal;
  readonly #known = new Map<Term, Variable<Bounds>>();
  readonly #diagrams: Diagrams | undefined;
  readonly #settings: Variable<Diagram> | undefined;

  /** With `modes`, it also follows exactly which settings of their bits a path can have. */
  constructor(journal: Journal, modes?: Modes) {
    this.#journal = journal;
    this.#diagrams = modes?.diagrams;
    this.#settings = modes && {
      content: modes.settings,
      merge: (_, one, other) => modes.diagrams.either(one, other),
    };
  }

  get modes(): Modes | undefined {
    const [diagrams, settings] = [this.#diagrams, this.#settings?.content];
    return diagrams && settings && { diagrams, settings };
  }

  /** The values of a term that depends on nothing but the modes. */
  valuesOf(term: Term): ReadonlySet<bigint> | undefined {
    return this.#settings && this.#diagrams?.valuesOf(term, this.#settings.content);
  }

  /** All the values that a term may have, and perhaps more, if it is made of choices among a few numbers. */
  candidatesFor(term: Term, depth = 3 * DEPTH): ReadonlySet<bigint> | undefined {
    const exact = term.kind === "constant" ? new Set([term.value]) : this.valuesOf(term);
    if (exact || depth === 0) return exact;
    const of = (operand: Term): bigint[] | undefined => {
      const values = this.candidatesFor(operand, depth - 1);
      return values && values.size <= FEW ? [...values] : undefined;
    };
    if (term.kind === "select") {
      const [condition, ifTrue, ifFalse] = term.operands;
      const { low, high } = this.rangeOf(condition);
      const one = high ? of(ifTrue) : [];
      const other = one && (low ? [] : of(ifFalse));
      return one && other && new Set([...one, ...other]);
    }
    if (!isBinary(term)) return undefined;
    const left = of(term.operands[0]);
    const right = left && of(term.operands[1]);
    return (
      left &&
      right &&
      new Set(left.flatMap((one) => right.map((other) => applyBinary(term.kind, one, other))))
    );
  }

  rangeOf(term: Term): Range {
    const bounds = this.boundsOf(term);
    const values = bounds.low === bounds.high ? [] : [...(this.valuesOf(term) ?? [])];
    return values.length > 0
      ? { low: values.reduce(least), high: values.reduce(greatest) }
      : bounds;
  }

  assume(condition: Term): void {
    this.learn(condition, 1n, 1n);
    if (this.#diagrams) this.keepTo(this.#diagrams.of(condition));
  }

  /** Rules out the settings at which a diagram is zero. */
  keepTo(diagram: Diagram): void {
    if (this.#settings && this.#diagrams)
      this.#journal.set(this.#settings, this.#diagrams.both(this.#settings.content, diagram));
  }

  boundsOf(term: Term, depth = DEPTH): Bounds {
    if (term.kind === "constant") return term;
    const known = this.#known.get(term)?.content ?? term;
    if (depth === 0 || known.low === known.high) return known;
    const derived = this.#derived(term, depth - 1);
    if (derived === term) return known;
    const [low, high] = [greatest(known.low, derived.low), least(known.high, derived.high)];
    // Facts contradict each other only on a path that no input takes.
    return low > high ? known : bounded(low, high, term.ones);
  }

  learn(term: Term, from: bigint, to: bigint, depth = 2 * DEPTH): void {
    const variable = this.#known.get(term) ?? { content: term, merge: either, isFact: true };
    const old = variable.content;
    const [low, high] = [greatest(old.low, from), least(old.high, to)];
    if (low > high || (low === old.low && high === old.high)) return;
    this.#known.set(term, variable);
    this.#journal.set(variable, bounded(low, high, term.ones));
    if (depth > 0) this.#learnOperands(term, low, high, depth - 1);
  }

  #derived(term: Term, depth: number): Bounds {
    if (term.kind === "select") {
      const [condition, ifTrue, ifFalse] = term.operands;
      const { low, high } = this.boundsOf(condition, depth);
      return low === high ? this.boundsOf(low ? ifTrue : ifFalse, depth) : term;
    }
    if (!isBinary(term)) return term;
    const [left, right] = term.operands;
    const [first, second] = [this.boundsOf(left, depth), this.boundsOf(right, depth)];
    return first === left && second === right ? term : binaryBounds(term.kind, first, second);
  }

  #learnOperands(term: Term, low: bigint, high: bigint, depth: number): void {
    if (!isBinary(term)) return;
    const [left, right] = term.operands;
    const learn = (operand: Term, from: bigint, to: bigint): void =>
      this.learn(operand, from, to, depth);
    const [a, b] = [this.boundsOf(left, 0), this.boundsOf(right, 0)];
    const scale = withConstant(term, "shiftLeft")?.[1];
    if (scale !== undefined) learn(left, -(-low >> scale), high >> scale);
    else if (term.kind === "add") learn(left, low - b.high, high - b.low);
    else if (term.kind === "subtract") learn(right, a.low - high, a.high - low);
    else if (low !== high) return;
    else if (term.kind === "less") {
      learn(left, low ? a.low : b.low, low ? b.high - 1n : a.high);
      learn(right, low ? a.low + 1n : b.low, low ? b.high : a.high);
    } else if (term.kind === "equal") {
      if (low) learn(left, b.low, b.high);
      else if (b.low === b.high)
        learn(left, a.low + (a.low === b.low ? 1n : 0n), a.high - (a.high === b.low ? 1n : 0n));
    } else if (term.kind === "xor" && b.low === b.high) learn(left, low ^ b.low, low ^ b.low);
    else if (term.kind === (low ? "and" : "or") && isCondition(left) && isCondition(right)) {
      learn(left, low, low);
      learn(right, low, low);
    }
  }
}
