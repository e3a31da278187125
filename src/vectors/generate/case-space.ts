// The cases of one target, as the search sees them: how each is drawn, and what it shows.
import { after } from "../../machine/memory.js";
import type { Feature, Scored } from "../../search/corpus.js";
import type { Random } from "../../search/random.js";
import { codeReachedBy } from "../../search/reach.js";
import type { Draft } from "../../search/sampler.js";
import type { SearchSpace } from "../../search/search.js";
import { Tracer, type TracedTrial } from "../../search/tracer.js";
import type { Trial } from "../../search/trial.js";
import { chiefFeatures, cornerFeatures, hasEffect, isPlain, rowsOf } from "./features.js";
import type { Runner } from "./runner.js";
import type { TermRunner } from "./term-runner.js";

/** Of a loop that leaves no mark, only this many facts count: those that ended it. */
const LAST_FACTS = 12;

/** A case, with any features that an earlier run of it is known to have. */
export type Input = Draft & { readonly known?: readonly Feature[] };

/** A case that can be a vector. Among its features, a goal is its own position. */
export interface Sample extends Scored, TracedTrial {}

export class CaseSpace implements SearchSpace<Input, Sample> {
  readonly runner: Runner;
  readonly tracer: Tracer;
  /** Cases that are left out, each of which met a goal that the earlier ones did not. */
  readonly open: Trial[] = [];
  readonly openGoals = new Set<number>();
  readonly #terms: TermRunner | undefined;

  /** Given `terms`, cases run on those, and the interpreter only counts what they leave to it. */
  constructor(runner: Runner, terms?: TermRunner) {
    const { spec, target } = runner.sampler;
    this.runner = runner;
    this.tracer = terms ? new Tracer([], false) : new Tracer(codeReachedBy(spec, target));
    this.#terms = terms;
  }

  get statements(): number {
    return this.tracer.statements;
  }

  draw(random: Random, parent?: Sample): Input | undefined {
    const { sampler } = this.runner;
    return parent ? sampler.derived(parent.trial, random) : sampler.fresh(random);
  }

  score(input: Input): Sample | undefined {
    const { spec } = this.runner.sampler;
    const { trial, standing } = this.runner.run(input, this.#terms, this.tracer.observer);
    const [trace, own] = [this.tracer.take(), this.#terms?.take()];
    const { goals, facts } = own ?? trace;
    if (standing === "open" && goals.some((goal) => !this.openGoals.has(goal))) {
      for (const goal of goals) this.openGoals.add(goal);
      this.open.push(trial);
    }
    if (standing !== "vector") return undefined;
    dropUnusedMemory(trial);
    return {
      goals,
      facts,
      distances: own?.distances,
      statements: trace.statements,
      trial,
      chief: [...goals, ...chiefFeatures(spec, trial)],
      minor: (input.known ?? []).concat(
        cornerFeatures(spec, trial),
        this.#terms ? facts : this.#numbered(trial, facts, goals),
      ),
      isPlain: isPlain(spec, trial),
    };
  }

  /** After the goals, the even numbers are facts, and the odd ones are branches under one row of a prefix. */
  #numbered(trial: Trial, facts: readonly number[], goals: readonly number[]): number[] {
    const [{ spec, target }, all] = [this.runner.sampler, this.tracer.coverage.goals];
    const isTelling = !target.prefix || hasEffect(spec, trial);
    const told = isTelling ? facts : facts.slice(-LAST_FACTS);
    const features = told.map((fact) => all.length + 2 * fact);
    for (const row of isTelling ? rowsOf(spec, trial.start.decoded) : [])
      for (const goal of goals)
        if (all[goal]?.choice) features.push(all.length + 2 * (row * all.length + goal) + 1);
    return features;
  }
}

/** A variation may no longer reach the bytes that its parent did. Those next to an access stay. */
function dropUnusedMemory({ start, accesses }: Trial): void {
  const met = start.faults.filter(([low, high]) =>
    accesses.some(({ address, size }) => address <= high && address + BigInt(size) > low),
  );
  if (met.length < start.faults.length) start.faults.splice(0, Infinity, ...met);
  for (const place of start.memory.keys())
    if (!accesses.some(({ address, size }) => after(place - address, 1) <= size + 1))
      start.memory.delete(place);
}
