// Carries out the chunks of a plan. A chunk's result is plain data, so that threads can share the work.
import { Tracer, type TracedTrial } from "../../search/tracer.js";
import type { Target } from "../../search/reach.js";
import type { Trial } from "../../search/trial.js";
import type { Solver } from "../../solver/solver.js";
import type { Spec } from "../../spec/model.js";
import { yieldToEventLoop } from "../../text/yield.js";
import type { Diagnostic } from "../../text/diagnostic.js";
import type { Format, Made, Uses, Written } from "../formats/format.js";
import { excludedAmong } from "../rulings.js";
import { skipOf } from "../skips.js";
import { MutationScore, needed } from "../strength/mutation-score.js";
import { measure, packed, type Packed } from "../strength/measured.js";
import type { Scope } from "../strength/scope.js";
import { Batch } from "./batch.js";
import type { Chunk } from "./chunks.js";
import { rulingsOf, type Unchecked } from "./record.js";
import type { CaseSource, Series } from "./series.js";

/** Vectors between two looks at the clock. */
const YIELD_EVERY = 8;

export interface Plan {
  readonly spec: Spec;
  readonly targets: readonly Target[];
  readonly series: readonly Series[];
  readonly format: Format;
  readonly unchecked?: Unchecked;
  readonly excludedRulings?: readonly string[];
  /** Given if the set is to be measured. */
  readonly scope?: Scope;
  readonly mutates?: boolean;
  readonly minimises?: boolean;
  /** Without one, branches that random cases miss stay missed. */
  readonly solver?: Solver;
}

export interface ChunkResult {
  readonly chunk: Chunk;
  /** For each of the format's files, in UTF-8. */
  readonly texts: readonly Uint8Array<ArrayBuffer>[];
  readonly uses: Uses;
  readonly written: number;
  /** How many were left out, by the reason. */
  readonly leftOut: ReadonlyMap<string, number>;
  /** How the pseudocode itself failed on some cases, by the code. */
  readonly errors: ReadonlyMap<string, Diagnostic>;
  /** It failed on every case. Only a first block says so. */
  readonly alwaysFails: boolean;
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
  readonly isInChunk: boolean;
  readonly written: Written;
  readonly measured: TracedTrial;
}

export class ChunkWriter {
  readonly #plan: Plan;
  readonly #tracer: Tracer | undefined;
  /** Only the latest is kept, for chunks mostly come in order. */
  #latest: { series: Series; source: CaseSource } | undefined;

  constructor(plan: Plan) {
    this.#plan = plan;
    this.#tracer = plan.scope && new Tracer(plan.scope.code);
  }

  async make(chunk: Chunk): Promise<ChunkResult> {
    const { format, solver, mutates, minimises } = this.#plan;
    const series = this.#plan.series[chunk.series];
    if (!series) throw new RangeError(`there is no series ${chunk.series}`);
    const { name, count, blockSize, target } = series;
    const [source, first] = [this.#sourceOf(series), chunk.block * blockSize];
    // What is needed depends on the whole block, whichever part of it a shard has.
    const [from, to] = minimises ? [0, Math.min(count - first, blockSize)] : [chunk.from, chunk.to];
    const [batch, candidates]: [Batch, Candidate[]] = [new Batch(format.files?.length ?? 1), []];
    const [leftOut, open] = [new Map<string, number>(), new Set<number>()];
    const leaveOut = (reason: string, amount = 1): void =>
      void leftOut.set(reason, (leftOut.get(reason) ?? 0) + amount);
    const addOpen = (trial: Trial): void =>
      this.#measure(trial)?.goals.forEach((goal) => open.add(goal));
    let at = -1;
    const trials = await source.block(chunk.block, solver);
    // The search has tried enough cases to tell. Those that trap before they fail are no set.
    const alwaysFails = chunk.block === 0 && source.alwaysFails;
    for (const trial of alwaysFails ? [] : trials) {
      if (++at % YIELD_EVERY === 0) await yieldToEventLoop();
      if (at < from) continue;
      const written = this.#write({
        name: `${name}#${first + at + 1}`,
        number: chunk.earlier + at + 1,
        trial,
        habits: source.habits,
      });
      const isInChunk = at >= chunk.from && at < chunk.to;
      if (typeof written !== "string") {
        const measured = this.#measure(trial);
        if (minimises && measured) candidates.push({ isInChunk, written, measured });
        else batch.add(written, measured);
      } else if (isInChunk) {
        leaveOut(written);
        addOpen(trial);
      }
      if (at + 1 === to) break;
    }
    if (at + 1 < chunk.to)
      leaveOut(
        alwaysFails
          ? "has pseudocode that always fails"
          : "would need a case that runs, and on which every core must agree",
        chunk.to - Math.max(at + 1, chunk.from),
      );
    if (chunk.block === 0) source.open.forEach(addOpen);
    const caught = minimises && target ? await this.#addNeeded(target, candidates, batch) : [];
    return {
      chunk,
      texts: batch.texts(),
      uses: batch.uses,
      written: batch.written,
      leftOut,
      alwaysFails,
      errors: new Map(source.errors),
      counts: batch.counts,
      open,
      caught,
      measured: mutates && !minimises ? [...batch.measured].map(packed) : [],
    };
  }

  #measure(trial: Trial): TracedTrial | undefined {
    return this.#tracer && measure(this.#plan.spec, this.#tracer, trial);
  }

  /**
   * Gives the mutants that the added vectors catch. Each instruction's own vectors must stay as strong,
   * so every mutant is tried afresh.
   */
  async #addNeeded(
    target: Target,
    candidates: readonly Candidate[],
    batch: Batch,
  ): Promise<number[]> {
    const { spec, scope, unchecked } = this.#plan;
    const all = candidates.map(({ measured }) => measured);
    const catchers = scope
      ? [...(await new MutationScore(scope, [target], unchecked).catchers(all))]
      : [];
    const least = needed(
      spec,
      all,
      catchers.map(([, catcher]) => catcher),
    );
    for (const { isInChunk, written, measured } of candidates)
      if (isInChunk && least.has(measured)) batch.add(written, measured);
    return catchers.filter(([, catcher]) => batch.measured.has(catcher)).map(([mutant]) => mutant);
  }

  #sourceOf(series: Series): CaseSource {
    if (this.#latest?.series !== series) this.#latest = { series, source: series.open() };
    return this.#latest.source;
  }

  #write(made: Made): Written | string {
    const { trial } = made;
    const { format, excludedRulings = [] } = this.#plan;
    const ruling = excludedRulings.length > 0 && excludedAmong(rulingsOf(trial), excludedRulings);
    if (ruling) return `rests on the ruling ${ruling}`;
    const skip = skipOf(this.#plan.spec, trial.start);
    return skip ? `is skipped by the profile (${skip.because})` : format.write(made);
  }
}
