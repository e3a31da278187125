// Runs the cases of a search on the reference interpreter, and says what each one shows.
import { after } from "../../machine/memory.js";
import { Tracer } from "../../search/tracer.js";
import { codeReachedBy } from "../../search/reach.js";
import type { Draft } from "../../search/sampler.js";
import type { Trial } from "../../search/trial.js";
import { chiefFeatures, cornerFeatures, hasEffect, isPlain, rowsOf } from "./features.js";
import type { Feature, Sample } from "../../search/corpus.js";
import type { Runner } from "./runner.js";

/** Of a loop that leaves no mark, only this many facts count: those that ended it. */
const LAST_FACTS = 12;

export class Scorer {
  readonly runner: Runner;
  readonly tracer: Tracer;
  /** Cases that are left out, each of which met a goal that the earlier ones did not. */
  readonly open: Trial[] = [];
  readonly openGoals = new Set<number>();
  /** How many have been run. */
  statements = 0;

  constructor(runner: Runner) {
    this.runner = runner;
    this.tracer = new Tracer(codeReachedBy(runner.sampler.spec, runner.sampler.target));
  }

  /** Undefined if the case cannot be a vector. Among its features, a goal is its own position. */
  examine(draft: Draft, known: readonly Feature[] = []): Sample | undefined {
    const { spec, target } = this.runner.sampler;
    const { trial, standing } = this.runner.run(draft, undefined, this.tracer.observer);
    const { goals, facts, statements } = this.tracer.take();
    this.statements += statements;
    if (standing === "open" && goals.some((goal) => !this.openGoals.has(goal))) {
      for (const goal of goals) this.openGoals.add(goal);
      this.open.push(trial);
    }
    if (standing !== "vector") return undefined;
    dropUnusedMemory(trial);
    const isTelling = !target.prefix || hasEffect(spec, trial);
    return {
      trial,
      chief: [...goals, ...chiefFeatures(spec, trial)],
      minor: [
        ...known,
        ...cornerFeatures(spec, trial),
        ...this.#numbered(
          isTelling ? facts : facts.slice(-LAST_FACTS),
          isTelling ? rowsOf(spec, trial.start.decoded) : [],
          goals,
        ),
      ],
      isPlain: isPlain(spec, trial),
      statements,
    };
  }

  /** After the goals, the even numbers are facts, and the odd ones are branches under one row of a prefix. */
  #numbered(facts: readonly number[], rows: readonly number[], goals: readonly number[]): number[] {
    const all = this.tracer.coverage.goals;
    const features = facts.map((fact) => all.length + 2 * fact);
    for (const row of rows)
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
  start.faults.splice(0, Infinity, ...met);
  for (const place of start.memory.keys())
    if (!accesses.some(({ address, size }) => after(place - address, 1) <= size + 1))
      start.memory.delete(place);
}
