// The cases of a target that do something that few others do. They come from a search on its terms,
// where cases are cheap, then a search on the interpreter, the spec's own examples, the solver for
// branches that are still missed, and last the mutants that are still not caught.
import type { Random } from "../../search/random.js";
import { codeReachedBy, expressionsOf } from "../../search/reach.js";
import type { Sampler } from "../../search/sampler.js";
import { GuidedSearch, type Effort } from "../../search/search.js";
import type { Trial } from "../../search/trial.js";
import type { Solver } from "../../solver/solver.js";
import { CaseSpace, type Input } from "./case-space.js";
import { exampleDrafts } from "./examples.js";
import { killMutants } from "./kill-mutants.js";
import type { Runner } from "./runner.js";
import { solveFor } from "./solve.js";
import { TermRunner } from "./term-runner.js";

export interface Found {
  /** A few that reach every branch and show every form between them. */
  readonly cover: readonly Trial[];
  /** Those that add to them, the most telling first. */
  readonly directed: readonly Trial[];
  /** Other random cases that were run on the way, and are fit to use. */
  readonly spare: readonly Trial[];
  /** Cases that are left out, and that reach what they alone may reach. */
  readonly open: readonly Trial[];
}

const EFFORT = {
  afterTerms: { inputs: 1_000, patience: 120, statements: 60_000, firstFresh: 0, freshOneIn: 4 },
  plain: { inputs: 2_000, patience: 400, statements: 1e6, firstFresh: 50, freshOneIn: 4 },
  prefixed: { inputs: 1_000, patience: 150, statements: 180_000, firstFresh: 100, freshOneIn: 4 },
  peculiar: { inputs: 3_000, patience: 400, statements: 500_000, firstFresh: 400, freshOneIn: 4 },
} as const;

/** The terms that may be evaluated, at most, in a search on them. */
const MOST_TERM_STEPS = 15_000_000;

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

/** The more tests there are, the rarer are some of their outcomes. A graph with many terms is slow to run. */
function effortOn({ size: { terms, tests } }: TermRunner): Effort {
  const patience = Math.min(200 + 8 * tests, 1_600);
  const inputs = Math.min(7.5 * patience, MOST_TERM_STEPS / terms);
  return { inputs, patience, statements: 1e6, firstFresh: 300, freshOneIn: 2 };
}

/** Cases that between them give every outcome of every test. None, if the instruction has no terms. */
async function fuzzTerms({ runner, tracer }: CaseSpace, random: Random): Promise<Input[]> {
  const { sampler, residual } = runner;
  if (!residual) return [];
  const terms = new TermRunner(sampler, residual, tracer.coverage);
  const space = new CaseSpace(runner, terms);
  const search = new GuidedSearch(space, random, "new");
  await search.runYielding(effortOn(terms));
  return [
    ...search.corpus.samples.map(({ trial, facts }) => ({
      ...sampler.again(trial.start, random),
      known: facts,
    })),
    ...space.open.map(({ start }) => sampler.again(start, random)),
  ];
}

export async function findCases(runner: Runner, random: Random, solver?: Solver): Promise<Found> {
  const { sampler } = runner;
  const [space, spare]: [CaseSpace, Trial[]] = [new CaseSpace(runner), []];
  const search = new GuidedSearch(space, random, "scarce");
  const { corpus } = search;
  search.onSpare = ({ trial }) => spare.push(trial);
  const fromTerms = await fuzzTerms(space, random);
  for (const input of fromTerms) search.visit(input);
  await search.runYielding(effortFor(sampler, fromTerms.length > 0));
  // They come after the search, whose variations would otherwise crowd around their dull states.
  for (const [at, draft] of exampleDrafts(sampler, random).entries()) {
    const sample = space.score(draft);
    if (sample) corpus.credit(sample, `example ${at}`);
  }
  const isMet = (goal: number): boolean => corpus.has(goal) || space.openGoals.has(goal);
  if (solver)
    for await (const draft of solveFor(runner, space.tracer.coverage, isMet, solver, random))
      search.visit(draft);
  if (!sampler.target.prefix) await killMutants(space, corpus, random, solver);
  const [cover = [], directed = []] = corpus.tiers().map((tier) => tier.map(({ trial }) => trial));
  return { cover, directed, spare, open: space.open };
}
