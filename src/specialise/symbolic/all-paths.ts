import type { Range } from "../../bits/integers.js";
import type { Cell, FramePaths, Looping } from "../../interp/frame.js";
import { returnedBy } from "../../interp/paths.js";
import type { Ending, Event, Jump, Passes, Rescue, Variables } from "../../interp/paths.js";
import { list, NOTHING, type List, type Sized } from "../../interp/value.js";
import type { Register } from "../../spec/model.js";
import type { Diagnostic } from "../../text/diagnostic.js";
import type { Span } from "../../text/source.js";
import type { Term } from "../../ir/ir.js";
import { constant, ONE, ZERO } from "../../ir/make.js";
import { clamp, equal, or } from "../../ir/terms.js";
import { faultOf, type Explorer } from "./explorer.js";
import { mergeAppended, mergeCells, mergeHeld, mergeNumeric } from "./merge.js";
import { ABSENT, SYMBOLIC, type Held, type Value } from "./value.js";
import { JournalledVariables, type Kind } from "./variables.js";

/** The most values of one number that are tried in turn. */
const MOST_CASES = 1024n;

export interface Settings {
  /** The most passes of one loop that may each depend on an unknown. */
  readonly passes: number;
  /** Whether a list that only some paths append to stays one list, for a loop to go through. */
  readonly keepsEntries?: boolean;
  /** Hears of each register number that is not a constant. It may throw to abandon the work. */
  readonly onComputedRegister?: (number: Term) => void;
}

/** A pass of a loop that is being unrolled. */
export interface Pass {
  readonly number: number;
  /** How many of those before it depended on an unknown. */
  readonly open: number;
}

/** Where each kind of jump goes. */
type Landings = Partial<Record<Jump<Term>["kind"], (jump: Jump<Term>) => never>>;

/** A run of the interpreter on terms, along every path. Calls are inlined, and loops unrolled. */
export class AllPaths implements FramePaths<Term> {
  readonly math = SYMBOLIC;
  readonly merge = mergeHeld;
  readonly record: ((event: Event<Term>) => void) | undefined;
  readonly #explorer: Explorer;
  readonly #settings: Settings;
  readonly #locals: Kind<Held> = {
    merge: (condition, one = ABSENT, other = ABSENT) =>
      (this.#settings.keepsEntries && mergeAppended(condition, one, other)) ||
      mergeHeld(condition, one, other),
    present: (held) => this.present(held),
  };
  #landings: Landings = {};

  constructor(explorer: Explorer, settings: Settings) {
    this.#explorer = explorer;
    this.#settings = settings;
    this.record = explorer.keepsEvents ? (event) => explorer.record(event) : undefined;
  }

  decide(condition: Term): boolean {
    return this.#explorer.decide(condition);
  }

  known(term: Term, span: Span | undefined): bigint {
    const values = this.#candidates(term, span);
    const last = values.pop() ?? term.low;
    for (const value of values) if (this.decide(equal(term, constant(value)))) return value;
    this.learn(term, last, last);
    return last;
  }

  #candidates(term: Term, span: Span | undefined): bigint[] {
    if (term.kind === "constant") return [term.value];
    const { low, high } = this.rangeOf(term);
    const listed = [...(this.#explorer.facts.candidatesFor(term) ?? [])].filter(
      (value) => low <= value && value <= high,
    );
    if (listed.length > 0) return listed.toSorted((one, other) => Number(one - other));
    if (high - low > MOST_CASES)
      this.leave("a width or a count here can take too many values", span);
    const all = Array.from({ length: Number(high - low) + 1 }, (_, at) => low + BigInt(at));
    return all.filter((value) => (value & ~term.ones) === 0n);
  }

  rangeOf(term: Term): Range {
    return this.#explorer.facts.rangeOf(term);
  }

  example(term: Term): bigint {
    return term.low;
  }

  learn(term: Term, low: bigint, high: bigint): void {
    if (term.kind !== "constant") this.#explorer.facts.learn(term, low, high);
  }

  narrowed(term: Term, most: number, register?: Register): Term {
    const { low, high } = this.rangeOf(term);
    const number = clamp(low === high ? constant(low) : term, 0, most);
    if (register && number.kind !== "constant") this.#settings.onComputedRegister?.(number);
    return number;
  }

  require(condition: Term, fault: () => Diagnostic): void {
    if (condition !== ONE) this.#explorer.require(condition, () => faultOf(fault()));
  }

  giveUp({ message, span }: Diagnostic): never {
    return this.leave(message, span);
  }

  doubt(marks: Term, span: Span): undefined {
    const reason = "it branches on an undefined bit";
    if (marks !== ZERO)
      this.#explorer.require(equal(marks, ZERO), () => ({ kind: "unknown", reason, span }));
  }

  resolve(held: Held): Value {
    if (held.kind !== "choice") return held;
    const open = held.options.filter(({ when }) => this.#explorer.truthOf(when) !== false);
    const taken = open.find(({ when }, at) => at === open.length - 1 || this.decide(when));
    return (taken ?? held.options[0])?.value ?? NOTHING;
  }

  present(held: Held | undefined): Held | undefined {
    const absence = held?.kind === "choice" && held.options.find(({ value }) => !value);
    return absence && this.decide(absence.when) ? undefined : held;
  }

  change(held: Held, change: (value: Value) => Value): Held {
    if (held.kind !== "choice") return change(held);
    const options = held.options.map(({ when, value }) => ({
      when,
      value: value && change(value),
    }));
    return { ...held, options };
  }

  list(length: Term, itemAt: (index: Term) => Held, span: Span): List<Term> {
    const count = Number(this.known(length, span));
    return list<Term>(Array.from({ length: count }, (_, at) => itemAt(constant(at))));
  }

  variables(): Variables<Held> {
    return new JournalledVariables(this.#explorer.journal, this.#locals);
  }

  cells(): Variables<Cell<Term>> {
    const kind: Kind<Cell<Term>> = { merge: mergeCells, present: (cell) => cell };
    return new JournalledVariables(this.#explorer.journal, kind);
  }

  gather(action: () => Held, rescue?: Rescue<Term>): Held {
    return this.#explorer.gather(action, mergeHeld, { rescue });
  }

  test(action: () => Sized<Term>): Sized<Term> {
    return this.#explorer.gather(action, mergeNumeric);
  }

  attempt(isTried: Term, action: () => Sized<Term>): Sized<Term> {
    const { excuse } = this.#explorer;
    this.#explorer.excuse = or(excuse, isTried);
    try {
      // Its faults must come to light while the excuse stands.
      return isTried === ZERO ? action() : this.test(action);
    } finally {
      this.#explorer.excuse = excuse;
    }
  }

  perform(action: () => void): void {
    this.#explorer.each(action);
  }

  each(action: () => Ending<Term>): undefined {
    this.#explorer.each(() => this.#follow(action()));
  }

  branch(condition: Term, action: (holds: boolean) => Ending<Term>): Ending<Term> {
    const known = this.#explorer.truthOf(condition);
    return known === undefined ? this.each(() => action(this.decide(condition))) : action(known);
  }

  loop(loop: Looping<Term>): undefined {
    const explorer = this.#explorer;
    const { passes: most } = this.#settings;
    explorer.each((leave) => {
      const passes = loop.start();
      for (const { happens, begin } of passes.optional ?? [])
        explorer.each(() => (this.decide(happens) ? this.pass(loop, begin, leave) : undefined));
      if (passes.optional) return;
      for (let pass = 0, open = 0; ; pass++) {
        const { depth } = explorer;
        if (this.cut(loop, passes, { number: pass, open })) return;
        const { holds, begin } = passes.test(constant(pass));
        const known = explorer.truthOf(holds);
        if (known === false) return;
        if (!known) explorer.each(() => (this.decide(holds) ? undefined : leave()));
        if (open >= most)
          this.leave(`this loop is unrolled ${most} times at most`, loop.statement.span);
        this.pass(loop, begin, leave);
        passes.step?.();
        if (explorer.depth > depth) open++;
      }
    });
  }

  /** May run all the passes from one on, and says whether it did. */
  protected cut(_loop: Looping<Term>, _passes: Passes<Term>, _from: Pass): boolean {
    return false;
  }

  /** One pass of a loop, up to its step. */
  protected pass(
    { body }: Looping<Term>,
    begin: (() => void) | undefined,
    leave: () => never,
  ): void {
    if (begin) this.#explorer.each(begin);
    this.#explorer.each((next) => {
      const landings = { ...this.#landings, leave: () => leave(), continue: () => next() };
      this.#landingAt(landings, () => this.#follow(body()));
    });
  }

  body(action: () => Ending<Term>, rescue?: Rescue<Term>, close?: () => void): Held {
    return this.#explorer.gather<Held>(
      (finish) => {
        const land = (jump: Jump<Term>): never => finish(returnedBy(jump));
        return returnedBy(this.#landingAt({ return: land, leave: land, continue: land }, action));
      },
      mergeHeld,
      { rescue, close },
    );
  }

  #landingAt<Result>(landings: Landings, action: () => Result): Result {
    const outer = this.#landings;
    this.#landings = landings;
    try {
      return action();
    } finally {
      this.#landings = outer;
    }
  }

  /** A path that jumps cannot be merged with those that go on. */
  #follow(ending: Ending<Term>): void {
    if (ending) this.#landings[ending.kind]?.(ending);
  }

  /** Leaves the current path to a run on known numbers. */
  protected leave(reason: string, span: Span | undefined): never {
    return this.#explorer.end({ kind: "unknown", reason, span });
  }
}
