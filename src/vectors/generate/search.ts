// Looks for the cases that do something that few others do: random ones first, then variations on
// those that found something, the spec's own examples, and last the solver for what is still missing.
import type { Random } from "../../search/random.js";
import { codeReachedBy, expressionsOf } from "../../search/reach.js";
import type { Draft, Sampler } from "../../search/sampler.js";
import type { Trial } from "../../search/trial.js";
import type { Solver } from "../../solver/solver.js";
import { yieldToEventLoop } from "../../text/yield.js";
import { Scorer } from "./scorer.js";
import { exampleDrafts } from "./examples.js";
import { killMutants } from "./kill-mutants.js";
import { Corpus, type Feature } from "../../search/corpus.js";
import type { Runner } from "./runner.js";
import { fuzzTerms } from "./fuzz-terms.js";
import { solveFor } from "./solve.js";

export interface Found {
  /** The most telling first. */
  readonly directed: readonly Trial[];
  /** Other random cases that were run on the way, and are fit to use. */
  readonly spare: readonly Trial[];
  /** Cases that are left out, and that reach what they alone may reach. */
  readonly open: readonly Trial[];
}

/**
 * A search ends after `most` cases, or `patience` in a row that find nothing new, or once it has run
 * so many statements. The first `fresh` are not variations.
 */
type Effort = Readonly<Record<"most" | "patience" | "statements" | "fresh", number>>;

const EFFORT = {
  afterTerms: { most: 1_000, patience: 120, statements: 60_000, fresh: 0 },
  plain: { most: 2_000, patience: 400, statements: 1_000_000, fresh: 50 },
  prefixed: { most: 1_000, patience: 150, statements: 280_000, fresh: 100 },
  peculiar: { most: 3_000, patience: 400, statements: 800_000, fresh: 600 },
} as const;

/** A trait is rare if no more instructions than this have it. */
const RARE = 2;

/** Whether a prefix's loop has code for a rare trait of the instruction. Other sets will not test that code. */
function isPeculiar({ spec, target }: Sampler): boolean {
  const named = codeReachedBy(spec, target)
    .flatMap((snippet) => expressionsOf(snippet))
    .flatMap((each) => (each.kind === "text" ? [spec.traits.get(each.text) ?? []] : []));
  return named.some((names) => names.length <= RARE && names.includes(target.instruction.name));
}

function effortFor(sampler: Sampler, isAfterTerms: boolean): Effort {
  if (sampler.target.prefix) return isPeculiar(sampler) ? EFFORT.peculiar : EFFORT.prefixed;
  return isAfterTerms ? EFFORT.afterTerms : EFFORT.plain;
}

async function explore(
  scorer: Scorer,
  corpus: Corpus,
  random: Random,
  effort: Effort,
): Promise<Trial[]> {
  const { sampler } = scorer.runner;
  const { most, patience, statements, fresh } = effort;
  const limit = scorer.statements + statements;
  const spare: Trial[] = [];
  for (let tries = 0, idle = 0; tries < most && idle < patience; tries++, idle++) {
    if (scorer.statements > limit) break;
    await yieldToEventLoop();
    const parent = tries < fresh || random.oneIn(4) ? undefined : corpus.promising(random);
    const draft = parent ? sampler.derived(parent.trial, random) : sampler.fresh(random);
    if (!draft) break;
    const find = scorer.examine(draft);
    const worth = find && corpus.offer(find);
    if (worth === "new") idle = 0;
    else if (find && !worth && !parent) spare.push(find.trial);
  }
  return spare;
}

export async function search(runner: Runner, random: Random, solver?: Solver): Promise<Found> {
  const { sampler } = runner;
  const [scorer, corpus] = [new Scorer(runner), new Corpus()];
  const { coverage } = scorer.tracer;
  const attempt = (draft: Draft, known?: readonly Feature[]): void => {
    const find = scorer.examine(draft, known);
    if (find) corpus.offer(find);
  };
  const leads = await fuzzTerms(runner, coverage, random);
  for (const { start, outcomes } of leads) attempt(sampler.again(start, random), outcomes);
  const spare = await explore(scorer, corpus, random, effortFor(sampler, leads.length > 0));
  // They come after the exploring, whose variations would otherwise crowd around their dull states.
  for (const [at, draft] of exampleDrafts(sampler, random).entries()) {
    const find = scorer.examine(draft);
    if (find) corpus.credit(find, `example ${at}`);
  }
  const isMet = (goal: number): boolean => corpus.has(goal) || scorer.openGoals.has(goal);
  if (solver)
    for await (const draft of solveFor(runner, coverage, isMet, solver, random)) attempt(draft);
  if (!sampler.target.prefix) await killMutants(scorer, corpus, random, solver);
  return { directed: corpus.ordered().map(({ trial }) => trial), spare, open: scorer.open };
}
