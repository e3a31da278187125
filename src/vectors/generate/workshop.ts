// Carries out the units of a plan. A unit's result is plain data, so that threads can share the work.
import { Gauge } from "../../search/gauge.js";
import { Sampler } from "../../search/sampler.js";
import { Values, type Wishes } from "../../search/states.js";
import type { Trial } from "../../search/trial.js";
import type { Solver } from "../../solver/solver.js";
import type { Spec } from "../../spec/model.js";
import { breathe } from "../../text/breathe.js";
import { formatDiagnostic } from "../../text/format-diagnostic.js";
import type { Format, Uses, Written } from "../formats/format.js";
import { excludedAmong } from "../rulings.js";
import { skipOf } from "../skips.js";
import { Judge, needed } from "../strength/judge.js";
import { measure, packed, type Measured, type Packed } from "../strength/measured.js";
import type { Scope } from "../strength/scope.js";
import { Batch } from "./batch.js";
import { Maker } from "./maker.js";
import type { Unit } from "./plan.js";
import { rulingsOf, type Unchecked } from "./record.js";
import { blockSize, type NamedTarget } from "./targets.js";

export const DEFAULT_COUNT = 200;
export const DEFAULT_SEED = 1;

/** Vectors between two looks at the clock. */
const BREATH = 8;

export interface Order {
  readonly spec: Spec;
  readonly targets: readonly NamedTarget[];
  readonly seed: number;
  readonly count: number;
  readonly format: Format;
  readonly pinned?: Wishes["pinned"];
  readonly unchecked?: Unchecked;
  readonly excludedRulings?: readonly string[];
  /** Given if the set is to be measured. */
  readonly scope?: Scope;
  readonly mutates?: boolean;
  readonly minimises?: boolean;
  /** Without one, branches that random cases miss stay missed. */
  readonly solver?: Solver;
}

export interface Product {
  readonly unit: Unit;
  /** For each of the format's files, in UTF-8. */
  readonly texts: readonly Uint8Array<ArrayBuffer>[];
  readonly uses: Uses;
  readonly written: number;
  /** How many were left out, by the reason. */
  readonly leftOut: ReadonlyMap<string, number>;
  /** How the pseudocode itself failed on some cases, as it is printed, by the code. */
  readonly errors: ReadonlyMap<string, string>;
  /** How often each goal was met, by its position. */
  readonly counts: ReadonlyMap<number, number>;
  /** Goals that are met by cases that are left out. */
  readonly open: ReadonlySet<number>;
  /** The mutants that minimising has found to be caught, by their positions. */
  readonly caught: readonly number[];
  /** The vectors, if mutants are still to be tried on them. */
  readonly measured: readonly Packed[];
}

/** A vector that minimising may drop. */
interface Candidate {
  readonly isInUnit: boolean;
  readonly written: Written;
  readonly measured: Measured;
}

export class Workshop {
  readonly #order: Order;
  readonly #values: Values;
  readonly #gauge: Gauge | undefined;
  /** Only the latest is kept, for units mostly come in order. */
  #maker: Maker | undefined;

  constructor(order: Order) {
    this.#order = order;
    this.#values = new Values(order.spec, order.seed);
    this.#gauge = order.scope && new Gauge(order.scope.code);
  }

  async make(unit: Unit): Promise<Product> {
    const { count, format, solver, mutates, minimises } = this.#order;
    const maker = this.#makerFor(unit.target);
    const first = unit.block * blockSize(maker.target);
    // What is needed depends on the whole block, whichever part of it a shard has.
    const [from, to] = minimises
      ? [0, Math.min(count - first, blockSize(maker.target))]
      : [unit.from, unit.to];
    const [batch, candidates]: [Batch, Candidate[]] = [new Batch(format.files?.length ?? 1), []];
    const [leftOut, open] = [new Map<string, number>(), new Set<number>()];
    const leaveOut = (reason: string, amount = 1): void =>
      void leftOut.set(reason, (leftOut.get(reason) ?? 0) + amount);
    const addOpen = (trial: Trial): void =>
      this.#measure(trial)?.goals.forEach((goal) => open.add(goal));
    let at = -1;
    for (const trial of await maker.block(unit.block, solver)) {
      if (++at % BREATH === 0) await breathe();
      if (at < from) continue;
      const written = this.#write(maker, trial, first + at + 1, unit.target * count);
      const isInUnit = at >= unit.from && at < unit.to;
      if (typeof written !== "string") {
        const measured = this.#measure(trial);
        if (minimises && measured) candidates.push({ isInUnit, written, measured });
        else batch.add(written, measured);
      } else if (isInUnit) {
        leaveOut(written);
        addOpen(trial);
      }
      if (at + 1 === to) break;
    }
    if (at + 1 < unit.to)
      leaveOut(
        "would need a case that runs, and on which every core must agree",
        unit.to - Math.max(at + 1, unit.from),
      );
    if (unit.block === 0) maker.found?.open.forEach(addOpen);
    const caught = minimises ? await this.#addNeeded(maker.target, candidates, batch) : [];
    return {
      unit,
      texts: batch.texts(),
      uses: batch.uses,
      written: batch.written,
      leftOut,
      errors: new Map(
        [...maker.runner.errors].map(([code, error]) => [
          code,
          formatDiagnostic({ ...error, severity: "warning" }),
        ]),
      ),
      counts: batch.counts,
      open,
      caught,
      measured: mutates && !minimises ? [...batch.measured].map(packed) : [],
    };
  }

  #measure(trial: Trial): Measured | undefined {
    return this.#gauge && measure(this.#order.spec, this.#gauge, trial);
  }

  /**
   * Gives the mutants that the added vectors catch. Each instruction's own vectors must stay as strong,
   * so every mutant is tried afresh.
   */
  async #addNeeded(
    target: NamedTarget,
    candidates: readonly Candidate[],
    batch: Batch,
  ): Promise<number[]> {
    const { spec, scope, unchecked } = this.#order;
    const all = candidates.map(({ measured }) => measured);
    const catchers = scope ? [...(await new Judge(scope, [target], unchecked).catchers(all))] : [];
    const least = needed(
      spec,
      all,
      catchers.map(([, catcher]) => catcher),
    );
    for (const { isInUnit, written, measured } of candidates)
      if (isInUnit && least.has(measured)) batch.add(written, measured);
    return catchers.filter(([, catcher]) => batch.measured.has(catcher)).map(([mutant]) => mutant);
  }

  #makerFor(position: number): Maker {
    const { targets, seed, pinned } = this.#order;
    const target = targets[position];
    if (!target) throw new RangeError(`there is no target ${position}`);
    if (this.#maker?.target !== target)
      this.#maker = new Maker(new Sampler(this.#values, target, pinned), target, seed);
    return this.#maker;
  }

  #write(
    { target, runner }: Maker,
    trial: Trial,
    number: number,
    earlier: number,
  ): Written | string {
    const { format, excludedRulings = [] } = this.#order;
    const ruling = excludedRulings.length > 0 && excludedAmong(rulingsOf(trial), excludedRulings);
    if (ruling) return `rests on the ruling ${ruling}`;
    const skip = skipOf(runner.sampler.spec, trial.start);
    if (skip) return `is skipped by the profile (${skip.because})`;
    return format.write({
      name: `${target.name}#${number}`,
      number: earlier + number,
      trial,
      sampler: runner.sampler,
    });
  }
}
