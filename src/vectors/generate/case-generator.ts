// The cases for one target. They come in blocks, each with a seed of its own, so that any block
// can be made without those before it. The first starts with what the search found.
import { Random } from "../../search/random.js";
import { isTidy, type Draft, type Sampler } from "../../search/sampler.js";
import type { Trial } from "../../search/trial.js";
import type { Solver } from "../../solver/solver.js";
import type { Decoded } from "../../spec/codec.js";
import { withAlternatives } from "./alternatives.js";
import { aimedCases } from "./pairwise.js";
import { Runner } from "./runner.js";
import { findCases, type Found } from "./directed.js";
import type { CaseSource, Series } from "./series.js";
import { blockSize, type NamedTarget } from "./targets.js";
import { TermRunner } from "./term-runner.js";

/** After the first block each form serves about this many states, since forms cost more to make. */
const STATES_PER_FORM = 8;
/** How many of a first block's cases are aimed, and how many of them come for each other. */
const AIMED_FIRST = {
  prefixed: { count: 320, inARow: 6 },
  plain: { count: 320, inARow: 2 },
  few: { count: 12, inARow: 1 },
};
/** After those, one in this many random cases is aimed, if the spec has aims. */
const AIMED = 2;
/** One in this many random cases that trap, or that reach far into memory, is kept. */
const RARITY = 8;
/** After this many such cases in a row, the target is taken to have no others. */
const LONGEST_RUN = 40;
/** After this many cases in a row that cannot be vectors, there are taken to be no more that can. */
const MOST_FAILURES = 2_000;

/** The vectors of one mnemonic. */
export function seriesFor(
  target: NamedTarget,
  count: number,
  seed: number,
  sampler: () => Sampler,
): Series {
  const open = (): CaseSource => new CaseGenerator(sampler(), target, seed);
  return { name: target.name, count, blockSize: blockSize(target), target, open };
}

class CaseGenerator implements CaseSource {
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

  get habits(): Sampler {
    return this.runner.sampler;
  }

  get errors(): CaseSource["errors"] {
    return this.runner.errors;
  }

  get alwaysFails(): boolean {
    return this.runner.alwaysFails;
  }

  get open(): readonly Trial[] {
    return this.found?.open ?? [];
  }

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
      yield withAlternatives(this.runner.sampler.spec, this.target, trial);
      if (--left === 0) return;
    }
  }

  /** After the cover, aimed cases take turns with the others that the search found. */
  *#firstCases({ cover, directed }: Found, random: Random): Generator<Trial> {
    const { aimer } = this.runner;
    const { count, inARow } =
      AIMED_FIRST[!aimer?.vary.size ? "few" : this.target.prefix ? "prefixed" : "plain"];
    const run = (draft: Draft): Trial | undefined => {
      const { trial, standing } = this.runner.run(draft, this.#terms);
      return standing === "vector" ? trial : undefined;
    };
    yield* cover;
    let made = 0;
    for (const trial of aimer ? aimedCases(aimer, count, random, run) : []) {
      yield trial;
      if (++made % inARow === 0) yield* directed.slice(made / inARow - 1, made / inARow);
    }
    yield* directed.slice(Math.floor(made / inARow));
  }

  *#cases(found: Found | undefined, random: Random): Generator<Trial> {
    let run = 0;
    const isWanted = (trial: Trial): boolean => {
      run = trial.trap === undefined && isTidy(this.runner.sampler.spec, trial) ? 0 : run + 1;
      return run === 0 || run > LONGEST_RUN || random.oneIn(RARITY);
    };
    if (found) yield* this.#firstCases(found, random);
    for (const trial of found?.spare ?? []) if (isWanted(trial)) yield trial;
    const { sampler, aimer } = this.runner;
    const forms: (Decoded | undefined)[] = [];
    const room = blockSize(this.target) / STATES_PER_FORM;
    for (let failures = 0; failures < MOST_FAILURES; failures++) {
      const at = random.below(room);
      const form = (!found && forms[at]) || sampler.form(random);
      if (!form) return;
      const aimed =
        aimer?.vary.size && random.oneIn(AIMED) && aimer.draft(form, aimer.kind(random), random);
      const { trial, standing } = this.runner.run(
        aimed || sampler.draft(form, random),
        this.#terms,
      );
      forms[at] = standing === "vector" ? form : undefined;
      if (standing !== "vector" || !isWanted(trial)) continue;
      failures = 0;
      yield trial;
    }
  }
}
