// Looks for differences by running both sides on corner, random and coverage-guided inputs.
import { Coverage, goalsOf } from "../sample/coverage.js";
import { Random } from "../sample/random.js";
import type { Diagnostic } from "../text/diagnostic.js";
import type { Snippet } from "../text/source.js";
import { both, SIDES } from "./pair.js";
import { aspectsOf } from "./subject/aspects.js";
import type { Point, Subject } from "./subject/subject.js";

/** Points that are kept for each aspect, in case a replay does not bear the first out. */
const KEPT = 4;
/** Runs that never end are slow to find out, so the search stops after this many. */
const MOST_ENDLESS = 2;

export interface Suspect {
  readonly point: Point;
  readonly aspects: ReadonlySet<string>;
}

export class Search {
  /** For each aspect in which the sides were seen to differ, the points that differ in fewest others. */
  readonly suspects = new Map<string, Suspect[]>();
  /** The points that were run, and those on which at least one side did not fail. */
  readonly counts = { tried: 0, finished: 0 };
  /** The first failure that both sides shared. */
  sharedError: Diagnostic | undefined;
  /** Which differences are of interest. */
  accepts: (point: Point) => boolean = () => true;
  readonly #subject: Subject;
  readonly #random: Random;
  readonly #coverage: Coverage;
  /** Points that were the first to pass some line or branch, or that differ. */
  readonly #parents: Point[];
  readonly #met = new Set<number>();
  #endless = 0;

  /** It is guided by the coverage of `code`, and starts from the points that an earlier one liked. */
  constructor(subject: Subject, seed: number, code?: readonly Snippet[], earlier?: Search) {
    this.#parents = earlier ? [...earlier.#parents] : [];
    this.#subject = subject;
    this.#random = new Random(seed, "diff", subject.name);
    this.#coverage = new Coverage(code ?? SIDES.flatMap((side) => subject.code[side]));
  }

  /** Whether any run has entered some of the code that guides it. */
  hasEntered(code: readonly Snippet[]): boolean {
    const goals = new Set(code.flatMap((snippet) => goalsOf(snippet)));
    return this.#coverage.goals.some((goal, at) => this.#met.has(at) && goals.has(goal));
  }

  sample(count: number): void {
    const [subject, random, { observer }] = [this.#subject, this.#random, this.#coverage];
    for (let drawn = 0; drawn < count && this.#endless < MOST_ENDLESS; drawn++) {
      const parent = random.oneIn(2) ? undefined : random.pick(this.#parents);
      const { point, filler } = subject.draw(random, parent) ?? {};
      if (!point) continue;
      const runs = both((side) => subject.run(side, point, { filler, observer }));
      this.counts.tried++;
      if (runs.old.error && runs.new.error) this.sharedError ??= runs.new.error;
      else this.counts.finished++;
      if (SIDES.some((side) => runs[side].error?.code === "endless-loop")) this.#endless++;
      const known = this.#met.size + this.suspects.size;
      for (const goal of this.#coverage.take()) this.#met.add(goal);
      this.add({ point, aspects: aspectsOf(subject.specs, point, runs) });
      if (this.#met.size + this.suspects.size > known) this.#parents.push(point);
    }
  }

  add(suspect: Suspect): void {
    if (suspect.aspects.size === 0 || !this.accepts(suspect.point)) return;
    for (const aspect of suspect.aspects) {
      const all = [...(this.suspects.get(aspect) ?? []), suspect];
      const sorted = all.toSorted((one, other) => one.aspects.size - other.aspects.size);
      this.suspects.set(aspect, sorted.slice(0, KEPT));
    }
  }
}
