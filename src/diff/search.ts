// Looks for differences: the guided search runs both sides on each point, and a difference is a feature.
import { ELEMENTS } from "../prove/induction/run.js";
import type { Point } from "../prove/question.js";
import type { Scored } from "../search/corpus.js";
import { goalsOf } from "../search/coverage.js";
import { Random } from "../search/random.js";
import { GuidedSearch } from "../search/search.js";
import { Tracer } from "../search/tracer.js";
import type { Filler } from "../search/trial.js";
import { registersBySlot } from "../spec/registers.js";
import type { Diagnostic } from "../text/diagnostic.js";
import { memoise } from "../text/memoise.js";
import type { Snippet } from "../text/source.js";
import { both, SIDES } from "../text/pair.js";
import { aspectsOf } from "./subject/aspects.js";
import type { Drawn, Subject } from "./subject/subject.js";

/** Points that are kept for each aspect, in case a replay does not bear the first out. */
const KEPT = 4;
/** The states that are tried with the words of a point that the prover suspects. */
const NEIGHBOURS = 32;
/** Sampling stops when its runs have taken this many statements, as those of a long loop soon do. */
const MOST_STATEMENTS = 600_000;

export interface Suspect {
  readonly point: Point;
  readonly aspects: ReadonlySet<string>;
}

interface Sample extends Scored {
  readonly point: Point;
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
  readonly #tracer: Tracer;
  readonly #random: Random;
  readonly #search: GuidedSearch<Partial<Drawn>, Sample>;

  /** It is guided by the coverage of `code`. */
  constructor(subject: Subject, seed: number, code?: readonly Snippet[]) {
    this.#subject = subject;
    const tracer = new Tracer(code ?? SIDES.flatMap((side) => subject.code[side]), false);
    this.#tracer = tracer;
    this.#random = new Random(seed, "near", subject.name);
    this.#search = new GuidedSearch<Partial<Drawn>, Sample>(
      {
        get statements() {
          return tracer.statements;
        },
        // One side may have no form where the other has, so a failed draw does not end the search.
        draw: (random, parent) => subject.draw(random, parent?.point) ?? {},
        score: ({ point, filler }) => point && this.#score(point, filler),
      },
      new Random(seed, "diff", subject.name),
      "new",
    );
  }

  /** Whether any run has entered some of the code that guides it. */
  hasEntered(code: readonly Snippet[]): boolean {
    const goals = new Set(code.flatMap((snippet) => goalsOf(snippet)));
    const { coverage } = this.#tracer;
    return coverage.goals.some((goal, at) => coverage.counts[at] !== 0 && goals.has(goal));
  }

  /** The points that were seen to differ. */
  get points(): Point[] {
    return [...new Set([...this.suspects.values()].flat().map(({ point }) => point))];
  }

  sample(inputs: number): void {
    const statements = MOST_STATEMENTS - this.#tracer.statements;
    this.#search.run({ inputs, patience: inputs, statements, firstFresh: 0, freshOneIn: 2 });
  }

  /** A point that differs: this one, or one with its words or its lone registers. */
  near(point: Point): Point | undefined {
    const subject = this.#subject;
    const inputs = new Map([...point.inputs].filter(([name]) => name !== ELEMENTS));
    const differs = (each: Point, filler?: Filler): boolean =>
      aspectsOf(
        subject,
        each,
        both((side) => subject.run(side, each, { filler })),
      ).size > 0 && this.accepts(each);
    const exact = [{ ...point, inputs }, point].find((each) => differs(each));
    if (exact) return exact;
    const files = registersBySlot(subject.specs.old);
    for (let tries = 0; tries < NEIGHBOURS; tries++) {
      const { filler, point: other = point } = subject.draw(this.#random) ?? {};
      // The prover may have left free what the words decide, such as a mask.
      const words = tries % 2 === 1 ? other.inputs : tries % 8 === 6 ? point.inputs : inputs;
      const kept = [...point.registers].filter(
        ([slot]) => files[slot]?.count === undefined || tries % 4 === 0,
      );
      const neighbour = {
        inputs: words,
        registers: new Map(kept),
        memory: new Map(),
        faults: [],
      };
      // The second side may fill in a fault that the first has passed, so the whole point is run again.
      if (differs(neighbour, filler) && differs(neighbour)) return neighbour;
    }
    return undefined;
  }

  visit(point: Point, filler?: Filler): void {
    this.#search.visit({ point, filler });
  }

  #score(point: Point, filler?: Filler): Sample {
    const [subject, { observer }] = [this.#subject, this.#tracer];
    const runs = both((side) => subject.run(side, point, { filler, observer }));
    if (runs.old.error && runs.new.error) this.sharedError ??= runs.new.error;
    else this.finished++;
    this.hasCompleted ||= SIDES.every((side) => !runs[side].error && !runs[side].trap);
    this.add({ point, aspects: aspectsOf(subject, point, runs) });
    const { goals, statements } = this.#tracer.take();
    const shown = [...this.suspects].filter(([, all]) => all.some((each) => each.point === point));
    const minor = shown.map(([aspect]) => aspect);
    return { point, chief: goals, minor, isPlain: true, statements };
  }

  /** A point is a better example the fewer things it differs in, and far better if a program can come to it. */
  readonly #rate = memoise(({ point, aspects }: Suspect) => ({
    cost: aspects.size + (this.#subject.isReachable?.(point) === false ? 100 : 0),
  }));

  add(suspect: Suspect): void {
    if (suspect.aspects.size === 0 || !this.accepts(suspect.point)) return;
    for (const aspect of suspect.aspects) {
      const all = [...(this.suspects.get(aspect) ?? []), suspect];
      const sorted = all.toSorted((one, other) => this.#rate(one).cost - this.#rate(other).cost);
      this.suspects.set(aspect, sorted.slice(0, KEPT));
    }
  }
}
