// A run along every path that may stop at calls, elements and the heads of loops.
import { ones } from "../../bits/bits.js";
import type { Cuts, Looping } from "../../interp/frame.js";
import type { Passes, Rescue, Variables } from "../../interp/paths.js";
import { openList, type List, type Sized } from "../../interp/value.js";
import type { Term } from "../../ir/ir.js";
import { ALL, constant, ONE, ZERO } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import { AllPaths, type Pass } from "../../specialise/symbolic/all-paths.js";
import { defined, optionsOf, type Held, type Value } from "../../specialise/symbolic/value.js";
import type { Span } from "../../text/source.js";
import { EXCLUDED, INTERRUPT, ownExit } from "../exits.js";
import { CHECKPOINTS, DOUBTED, ELEMENTS, type Run } from "./run.js";
import { STALE } from "./shape.js";

/** The most passes of a loop that is unrolled. */
const PASSES = 130;
/** A list that may have more lengths than this is not made for each of them. */
const MOST_LENGTHS = 8n;

/** One loop, at the pass from which it may be cut. */
export interface Cutting {
  readonly loop: Looping<Term>;
  readonly passes: Passes<Term>;
  readonly from: Pass;
  /** Runs the body once. */
  readonly pass: (begin: (() => void) | undefined, leave: () => never) => void;
}

/** What to do in place of running code out. Whatever is left out is run out. */
export interface Strategy extends Partial<Pick<Cuts<Term>, "call" | "element">> {
  /** Whether no interrupt comes. */
  readonly isUnstoppable?: boolean;
  readonly keepsEntries?: boolean;
  readonly loop?: (cutting: Cutting) => boolean;
  /**
   * Whether a branch on an undefined bit here may be taken as any other. If not, it ends the proof of its path.
   * With `isOneWay`, the bit's value is fixed, so nothing would look into the other arm.
   */
  readonly mayPassOver?: (span: Span, isOneWay: boolean) => boolean;
}

export class CutPaths extends AllPaths {
  readonly cuts: Cuts<Term>;
  /** The sets of locals that have been made, in order. */
  readonly owners: Variables<Held>[] = [];
  /** Above zero, something that is thrown may be caught. */
  rescuers = 0;
  readonly #run: Run;
  readonly #strategy: Strategy;

  constructor(run: Run, strategy: Strategy) {
    super(run.explorer, { passes: PASSES, keepsEntries: strategy.keepsEntries });
    this.#run = run;
    this.#strategy = strategy;
    this.cuts = {
      call: (invocation) => strategy.call?.(invocation),
      element: (operation) => strategy.element?.(operation),
      checkpoint: () => (strategy.isUnstoppable ? undefined : this.#checkpoint()),
    };
  }

  /** Where it is passed over, the value picks the arm, as it does on known numbers. */
  override doubt(marks: Term, span: Span, condition?: Term): undefined {
    if (marks === ZERO) return;
    const arms = condition ? [condition, t.not(condition)] : [];
    const isOneWay = arms.some(
      (arm) => this.#run.explorer.truthOf(t.and(t.isNonZero(marks), arm)) === false,
    );
    if (this.#strategy.mayPassOver?.(span, isOneWay)) this.#noteDoubt(marks);
    else super.doubt(marks, span);
  }

  override attempt(isTried: Term, action: () => Sized<Term>): Sized<Term> {
    if (isTried === ZERO || !this.#strategy.mayPassOver) return super.attempt(isTried, action);
    this.#noteDoubt(isTried);
    return this.test(action);
  }

  override resolve(held: Held): Value {
    return this.#fresh(super.resolve(held));
  }

  override change(held: Held, change: (value: Value) => Value): Held {
    return optionsOf(held).some(({ value }) => isStale(value))
      ? change(this.resolve(held))
      : super.change(held, change);
  }

  override list(length: Term, itemAt: (index: Term) => Held, span: Span): List<Term> {
    const { low, high } = this.rangeOf(length);
    return this.#strategy.loop && high - low > MOST_LENGTHS
      ? openList({ length, itemAt })
      : super.list(length, itemAt, span);
  }

  override variables(): Variables<Held> {
    const variables = super.variables();
    this.owners.push(variables);
    return variables;
  }

  override gather(action: () => Held, rescue?: Rescue<Term>): Held {
    if (rescue) this.rescuers++;
    try {
      return super.gather(action, rescue);
    } finally {
      if (rescue) this.rescuers--;
    }
  }

  override leave(reason: string, span?: Span): never {
    return super.leave(reason, span);
  }

  protected override cut(loop: Looping<Term>, passes: Passes<Term>, from: Pass): boolean {
    return (
      this.#strategy.loop?.({
        loop,
        passes,
        from,
        pass: (begin, leave) => this.pass(loop, begin, leave),
      }) ?? false
    );
  }

  /** From here on, no claim is about a step that an interrupt may stop. */
  excludeInterrupts(): void {
    const elements = this.#elements;
    this.#run.explorer.require(t.equal(elements, constant(elements.high)), () => ownExit(EXCLUDED));
  }

  get #elements(): Term {
    return this.#run.layer.unknowns.input(ELEMENTS, { low: 1n, high: ones(CHECKPOINTS.width) });
  }

  #noteDoubt(marks: Term): void {
    this.#run.layer.write(DOUBTED, ZERO, defined(ONE), t.isNonZero(marks));
  }

  #fresh(value: Value): Value {
    return isStale(value)
      ? this.leave("a local is read after a loop that changes it in ways that are not followed")
      : value;
  }

  #checkpoint(): void {
    const { explorer, layer } = this.#run;
    const passed = layer.read(CHECKPOINTS, ZERO).value;
    const isDue = t.equal(passed, this.#elements);
    explorer.require(t.not(isDue), () => ownExit(INTERRUPT, explorer.kept()));
    layer.write(
      CHECKPOINTS,
      ZERO,
      defined(t.wrap(t.add(passed, ONE), CHECKPOINTS.width)),
      t.wrap(ALL, CHECKPOINTS.width),
    );
  }
}

const isStale = (value: Value | undefined): boolean =>
  value?.kind === "text" && value.text === STALE.text;
