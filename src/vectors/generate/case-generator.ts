// The cases for one target. They come in blocks, each with a seed of its own, so that any block
// can be made without those before it. The first starts with what the search found.
import { Random } from "../../search/random.js";
import { isTidy, type Sampler } from "../../search/sampler.js";
import type { Trial } from "../../search/trial.js";
import type { Solver } from "../../solver/solver.js";
import type { Decoded } from "../../spec/codec.js";
import { Runner } from "./runner.js";
import { findCases, type Found } from "./directed.js";
import { blockSize, type NamedTarget } from "./targets.js";
import { TermRunner } from "./term-runner.js";

/** After the first block each form serves about this many states, since forms cost more to make. */
const STATES_PER_FORM = 8;
/** One in this many random cases that trap, or that reach far into memory, is kept. */
const RARITY = 8;
/** After this many such cases in a row, the target is taken to have no others. */
const LONGEST_RUN = 40;
/** After this many cases in a row that cannot be vectors, there are taken to be no more that can. */
const MOST_FAILURES = 2_000;

export class CaseGenerator {
  readonly target: NamedTarget;
  readonly runner: Runner;
  /** Known once the first block has been made. */
  found: Found | undefined;
  readonly #seed: number;
  readonly #terms: TermRunner | undefined;

  constructor(sampler: Sampler, target: NamedTarget, seed: number) {
    this.target = target;
    this.runner = new Runner(sampler);
    this.#seed = seed;
    this.#terms = this.runner.residual && new TermRunner(sampler, this.runner.residual);
  }

  /** The cases of a block, in order. There are fewer than its size only if no more can be found. */
  async block(number: number, solver?: Solver): Promise<Iterable<Trial>> {
    const random = new Random(this.#seed, this.target.name, number);
    // A thread may make blocks in any order, and what one reports must not depend on the others.
    this.runner.forget();
    if (number === 0) this.found = await findCases(this.runner, random, solver);
    return this.#finished(this.#cases(number === 0 ? this.found : undefined, random), random);
  }

  *#finished(trials: Iterable<Trial>, random: Random): Generator<Trial> {
    let left = blockSize(this.target);
    for (const trial of trials) {
      this.runner.addBystanders(trial, random);
      yield trial;
      if (--left === 0) return;
    }
  }

  *#cases(found: Found | undefined, random: Random): Generator<Trial> {
    let run = 0;
    const isWanted = (trial: Trial): boolean => {
      run = trial.trap === undefined && isTidy(trial) ? 0 : run + 1;
      return run === 0 || run > LONGEST_RUN || random.oneIn(RARITY);
    };
    if (found) yield* found.directed;
    for (const trial of found?.spare ?? []) if (isWanted(trial)) yield trial;
    const { sampler } = this.runner;
    const forms: (Decoded | undefined)[] = [];
    const room = blockSize(this.target) / STATES_PER_FORM;
    for (let failures = 0; failures < MOST_FAILURES; failures++) {
      const at = random.below(room);
      const form = (!found && forms[at]) || sampler.form(random);
      if (!form) return;
      const { trial, standing } = this.runner.run(sampler.draft(form, random), this.#terms);
      forms[at] = standing === "vector" ? form : undefined;
      if (standing !== "vector" || !isWanted(trial)) continue;
      failures = 0;
      yield trial;
    }
  }
}
