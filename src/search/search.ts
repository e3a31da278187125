// The coverage-guided search. It draws inputs, keeps those that show something new or scarce, and
// varies what it has kept. What an input is, and what it shows, is the caller's affair.
import { yieldToEventLoop } from "../text/yield.js";
import { Corpus, type Scored, type Worth } from "./corpus.js";
import type { Random } from "./random.js";

export interface SearchSpace<Input, Sample extends Scored> {
  /** How many statements have been run so far. */
  readonly statements: number;
  /** A fresh input, or a neighbour of `parent`. Undefined if there are no inputs at all. */
  draw(random: Random, parent?: Sample): Input | undefined;
  /** Runs an input. Undefined if it is of no use. */
  score(input: Input): Sample | undefined;
}

/** A search ends at the first limit that it meets. */
export interface Effort {
  readonly inputs: number;
  /** Inputs in a row that show nothing new. */
  readonly patience: number;
  readonly statements: number;
  /** This many at the start are all fresh. */
  readonly firstFresh: number;
  /** After them, one in this many is. */
  readonly freshOneIn: number;
}

export class GuidedSearch<Input, Sample extends Scored> {
  readonly corpus: Corpus<Sample>;
  /** Hears of each fresh sample that showed nothing worth keeping. */
  onSpare: ((sample: Sample) => void) | undefined;
  readonly #space: SearchSpace<Input, Sample>;
  readonly #random: Random;
  readonly #leastDistances = new Map<number, bigint>();
  /** For each comparison whose sides have never been equal, the sample that came nearest. */
  readonly #nearest = new Map<number, Sample>();

  /** It keeps only what is "new", or what is "scarce" too. */
  constructor(space: SearchSpace<Input, Sample>, random: Random, keeps: Worth) {
    this.corpus = new Corpus(keeps);
    this.#space = space;
    this.#random = random;
  }

  /** Tries an input that came from elsewhere. */
  visit(input: Input): void {
    const sample = this.#space.score(input);
    if (sample) this.#offer(sample);
  }

  run(effort: Effort): void {
    for (const _ of this.#steps(effort));
  }

  /** The same, for a search so long that Ctrl-C must be heard during it. */
  async runYielding(effort: Effort): Promise<void> {
    for (const _ of this.#steps(effort)) await yieldToEventLoop();
  }

  *#steps({ inputs, patience, statements, firstFresh, freshOneIn }: Effort): Generator<void> {
    const [space, random] = [this.#space, this.#random];
    const limit = space.statements + statements;
    for (let tries = 0, idle = 0; tries < inputs && idle < patience; tries++, idle++) {
      if (space.statements > limit) return;
      yield;
      const parent = tries < firstFresh || random.oneIn(freshOneIn) ? undefined : this.#parent();
      const input = space.draw(random, parent);
      if (!input) return;
      const sample = space.score(input);
      const worth = sample && this.#offer(sample);
      if (worth === "new") idle = 0;
      else if (sample && !worth && !parent) this.onSpare?.(sample);
    }
  }

  #parent(): Sample | undefined {
    const random = this.#random;
    return this.#nearest.size > 0 && random.oneIn(2)
      ? random.pick([...this.#nearest.values()])
      : this.corpus.promising(random);
  }

  #offer(sample: Sample): Worth | undefined {
    for (const [comparison, distance] of sample.distances ?? []) {
      const least = this.#leastDistances.get(comparison);
      if (least !== undefined && distance >= least) continue;
      this.#leastDistances.set(comparison, distance);
      if (distance === 0n) this.#nearest.delete(comparison);
      else this.#nearest.set(comparison, sample);
    }
    return this.corpus.offer(sample);
  }
}
