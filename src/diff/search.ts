// Looks for differences by running both sides on corner, random and coverage-guided inputs.
import type { Observer } from "../interp/frame.js";
import { Coverage, goalsOf } from "../search/coverage.js";
import { Random } from "../search/random.js";
import type { Filler } from "../search/trial.js";
import type { Diagnostic } from "../text/diagnostic.js";
import type { Snippet } from "../text/source.js";
import { both, SIDES } from "../text/pair.js";
import { aspectsOf } from "./subject/aspects.js";
import type { Point, Subject } from "./subject/subject.js";

/** Points that are kept for each aspect, in case a replay does not bear the first out. */
const KEPT = 4;
/** Sampling stops when its runs have taken this many statements, as those of a long loop soon do. */
const MOST_STATEMENTS = 600_000;

export interface Suspect {
  readonly point: Point;
  readonly aspects: ReadonlySet<string>;
}

export class Search {
  /** For each aspect in which the sides were seen to differ, the points that differ in fewest others. */
  readonly suspects = new Map<string, Suspect[]>();
  /** The points on which at least one side did not fail. */
  finished = 0;
  /** Whether both sides ran to their end on some point. */
  hasCompleted = false;
  /** The first failure that both sides shared. */
  sharedError: Diagnostic | undefined;
  /** Which differences are of interest. */
  accepts: (point: Point) => boolean = () => true;
  readonly #subject: Subject;
  readonly #random: Random;
  readonly #coverage: Coverage;
  /** Points that were the first to pass some line or branch, or that differ. */
  readonly #parents: Point[] = [];
  readonly #met = new Set<number>();
  #statements = 0;

  /** It is guided by the coverage of `code`. */
  constructor(subject: Subject, seed: number, code?: readonly Snippet[]) {
    this.#subject = subject;
    this.#random = new Random(seed, "diff", subject.name);
    this.#coverage = new Coverage(code ?? SIDES.flatMap((side) => subject.code[side]));
  }

  /** Whether any run has entered some of the code that guides it. */
  hasEntered(code: readonly Snippet[]): boolean {
    const goals = new Set(code.flatMap((snippet) => goalsOf(snippet)));
    return this.#coverage.goals.some((goal, at) => this.#met.has(at) && goals.has(goal));
  }

  /** The points that were seen to differ. */
  get points(): Point[] {
    return [...new Set([...this.suspects.values()].flat().map(({ point }) => point))];
  }

  sample(count: number): void {
    const random = this.#random;
    for (let drawn = 0; drawn < count && this.#statements < MOST_STATEMENTS; drawn++) {
      const parent = random.oneIn(2) ? undefined : random.pick(this.#parents);
      const { point, filler } = this.#subject.draw(random, parent) ?? {};
      if (point) this.visit(point, filler);
    }
  }

  visit(point: Point, filler?: Filler): void {
    const [subject, covering] = [this.#subject, this.#coverage.observer];
    const observer: Observer = {
      ...covering,
      statement: (...parts) => {
        this.#statements++;
        covering.statement?.(...parts);
      },
    };
    const runs = both((side) => subject.run(side, point, { filler, observer }));
    if (runs.old.error && runs.new.error) this.sharedError ??= runs.new.error;
    else this.finished++;
    this.hasCompleted ||= SIDES.every((side) => !runs[side].error && !runs[side].trap);
    const known = this.#met.size + this.suspects.size;
    for (const goal of this.#coverage.take()) this.#met.add(goal);
    this.add({ point, aspects: aspectsOf(subject.specs, point, runs) });
    if (this.#met.size + this.suspects.size > known) this.#parents.push(point);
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
