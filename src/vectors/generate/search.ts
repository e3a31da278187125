// Looks for the cases that do something that no other does: random ones first, then variations on
// those that found something, and last the solver for the branches that are still missing.
import { isInMode } from "../../machine/machine.js";
import { after } from "../../machine/memory.js";
import { Coverage } from "../../sample/coverage.js";
import type { Random } from "../../sample/random.js";
import { codeReachedBy } from "../../sample/reach.js";
import { isTidy, type Draft } from "../../sample/sampler.js";
import { CaseMachine, type Trial } from "../../sample/trial.js";
import type { Solver } from "../../solver/solver.js";
import type { Spec } from "../../spec/model.js";
import { chiefFeatures, cornerFeatures, signsOf } from "./features.js";
import type { Formula } from "./formula.js";
import type { Runner } from "./runner.js";
import { solveFor } from "./solve.js";

/** A goal of the coverage is its position, a fact of the formula is negative, and the rest have names. */
type Feature = number | string;

interface Find {
  readonly trial: Trial;
  /** Branches, forms and traps. */
  readonly chief: readonly Feature[];
  /** Single tests, their boundaries, and corner values. */
  readonly minor: readonly Feature[];
  readonly isPlain: boolean;
}

export interface Found {
  /** The most telling first. */
  readonly directed: readonly Trial[];
  /** Other random cases that were run on the way, and are fit to use. */
  readonly spare: readonly Trial[];
  /** Cases that are left out, and that reach what they alone may reach. */
  readonly open: readonly Trial[];
}

/** A search ends after `most` cases, or `patience` in a row that find nothing. */
const EFFORT = {
  formula: { most: 12_000, patience: 1_600 },
  interpreter: { most: 2_000, patience: 400 },
  prefixed: { most: 400, patience: 100 },
} as const;

/** Whether any core can be given the case: it has no trap, no fault, no unusual mode and no far address. */
function isPlain(spec: Spec, trial: Trial): boolean {
  const machine = new CaseMachine(spec, trial.start);
  const hasMode = isInMode(spec, machine, "bigEndian") || isInMode(spec, machine, "shortAddresses");
  return trial.trap === undefined && trial.start.faults.length === 0 && !hasMode && isTidy(trial);
}

class Search {
  readonly finds: Find[] = [];
  readonly open: Trial[] = [];
  readonly coverage: Coverage;
  readonly seen = { plain: new Set<Feature>(), any: new Set<Feature>(), open: new Set<Feature>() };
  readonly formula: Formula | undefined;
  /** For each comparison whose sides have never been equal, the case that came nearest. */
  readonly nearest = new Map<number, Trial>();
  readonly #runner: Runner;
  readonly #leastGaps = new Map<number, bigint>();
  #nearer: [comparison: number, size: bigint][] = [];
  #goals: Feature[] = [];
  #facts: Feature[] = [];

  constructor(runner: Runner) {
    this.#runner = runner;
    this.coverage = new Coverage(codeReachedBy(runner.sampler.spec, runner.sampler.target));
    this.formula = runner.formula({
      branch: ({ span }, outcome) => {
        const position = this.coverage.positionOf(span, outcome);
        if (position !== undefined) this.#goals.push(position);
      },
      fact: (fact) => void this.#facts.push(-1 - fact),
      gap: (comparison, size) => {
        if (size < (this.#leastGaps.get(comparison) ?? size + 1n))
          this.#nearer.push([comparison, size]);
      },
    });
  }

  /** A special case, such as an infinite product, must get its sign right too. */
  #signed(goals: readonly Feature[], trial: Trial): Feature[] {
    if (!this.formula) return [];
    const signs = signsOf(this.#runner.sampler.spec, trial);
    return goals.flatMap((goal) =>
      typeof goal === "number" && this.coverage.goals[goal]?.way === "true"
        ? [`${goal} ${signs}`]
        : [],
    );
  }

  /** Keeps the case if it shows something new. Otherwise gives it back, if it is fit to be a vector. */
  attempt(draft: Draft): "kept" | Trial | undefined {
    const { spec } = this.#runner.sampler;
    [this.#goals, this.#facts, this.#nearer] = [[], [], []];
    const { trial, standing } = this.#runner.run(draft, this.formula, this.coverage.observer);
    const goals = [...this.#goals, ...this.coverage.take()];
    if (standing === "open" && addAll(this.seen.open, goals)) this.open.push(trial);
    if (standing !== "vector") return undefined;
    for (const [comparison, size] of this.#nearer) {
      this.#leastGaps.set(comparison, size);
      if (size === 0n) this.nearest.delete(comparison);
      else this.nearest.set(comparison, trial);
    }
    const find = {
      trial,
      chief: [...goals, ...chiefFeatures(spec, trial)],
      minor: [...this.#facts, ...cornerFeatures(spec, trial), ...this.#signed(goals, trial)],
      isPlain: isPlain(spec, trial),
    };
    const seen = find.isPlain ? this.seen.plain : this.seen.any;
    const isNew = (feature: Feature): boolean => !seen.has(feature);
    if (!find.chief.some(isNew) && !find.minor.some(isNew)) return trial;
    for (const set of [seen, this.seen.any]) addAll(set, [...find.chief, ...find.minor]);
    dropUnusedMemory(trial);
    this.finds.push(find);
    return "kept";
  }
}

/** A variation may no longer reach the bytes that its parent did. Those next to an access stay. */
function dropUnusedMemory({ start, accesses }: Trial): void {
  for (const place of start.memory.keys())
    if (!accesses.some(({ address, size }) => after(place - address, 1) <= size + 1))
      start.memory.delete(place);
}

function addAll(set: Set<Feature>, features: readonly Feature[]): boolean {
  const { size } = set;
  for (const feature of features) set.add(feature);
  return set.size > size;
}

export async function search(runner: Runner, random: Random, solver?: Solver): Promise<Found> {
  const { sampler } = runner;
  const state = new Search(runner);
  const { most, patience } =
    EFFORT[sampler.target.prefix ? "prefixed" : state.formula ? "formula" : "interpreter"];
  const spare: Trial[] = [];
  for (let tries = 0, idle = 0; tries < most && idle < patience; tries++, idle++) {
    const isVaried = tries > most / 40 && random.oneIn(sampler.target.prefix ? 4 : 2);
    const near = isVaried && random.oneIn(2) ? random.pick([...state.nearest.values()]) : undefined;
    const parent = near ?? (isVaried ? pickLate(state.finds, random)?.trial : undefined);
    const form = parent ? undefined : sampler.form(random);
    const draft = parent
      ? sampler.varied(parent.start, random)
      : form && sampler.draft(form, random);
    if (!draft) break;
    const result = state.attempt(draft);
    if (result === "kept") idle = 0;
    else if (result && !parent && !state.formula) spare.push(result);
  }
  if (solver) {
    const isMet = (goal: number): boolean => state.seen.any.has(goal) || state.seen.open.has(goal);
    for await (const draft of solveFor(runner, state.coverage, isMet, solver, random))
      state.attempt(draft);
  }
  const directed = ordered(state.finds);
  const passedOver = state.finds
    .map(({ trial }) => trial)
    .filter((trial) => !directed.includes(trial));
  return { directed, spare: [...passedOver, ...spare], open: state.open };
}

/** Later finds are the rarer ones. */
function pickLate(finds: readonly Find[], random: Random): Find | undefined {
  return finds[Math.max(random.below(finds.length), random.below(finds.length))];
}

/** Few cases that have every feature between them. Plain ones come first, for not every format has the rest. */
function ordered(finds: readonly Find[]): Trial[] {
  const [chosen, covered] = [new Set<Find>(), new Set<Feature>()];
  for (const rank of ["chief", "minor"] as const) {
    for (const pool of [finds.filter((find) => find.isPlain), finds]) {
      let open = pool.map((find) => ({ find, left: [...new Set(find[rank])] }));
      while (open.length > 0) {
        for (const entry of open)
          entry.left = entry.left.filter((feature) => !covered.has(feature));
        open = open.filter(({ left }) => left.length > 0);
        const [first] = open;
        if (!first) break;
        const { find } = open.reduce(
          (best, entry) => (entry.left.length > best.left.length ? entry : best),
          first,
        );
        chosen.add(find);
        addAll(covered, [...find.chief, ...find.minor]);
      }
    }
  }
  return [...chosen].map(({ trial }) => trial);
}
