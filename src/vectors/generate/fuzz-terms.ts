// The first stage of a search. It runs thousands of cases on an instruction's terms, where they are
// cheap, and steers them toward every outcome of every test.
import type { Coverage } from "../../search/coverage.js";
import type { Random } from "../../search/random.js";
import type { Case, Trial } from "../../search/trial.js";
import { yieldToEventLoop } from "../../text/yield.js";
import { chiefFeatures, cornerFeatures, isPlain } from "./features.js";
import { Corpus, type Feature } from "../../search/corpus.js";
import type { Runner } from "./runner.js";

/**
 * It ends after `most` cases, or `patience` in a row that find nothing, or once so many `statements`
 * have run in cases that the terms left to the interpreter, as they do a long loop.
 */
const EFFORT = { most: 12_000, patience: 1_600, statements: 1_000_000 };

/** A case that did something new, and the outcomes of tests that it had. */
export interface Lead {
  readonly start: Case;
  readonly outcomes: readonly Feature[];
}

/** Nothing, if the instruction has no terms. */
export async function fuzzTerms(
  runner: Runner,
  coverage: Coverage,
  random: Random,
): Promise<Lead[]> {
  const { sampler } = runner;
  const [corpus, open] = [new Corpus(), new Set<Feature>()];
  const leads: Lead[] = [];
  /** For each comparison whose sides have never been equal, the case that came nearest. */
  const nearest = new Map<number, Trial>();
  const leastGaps = new Map<number, bigint>();
  let goals: number[] = [];
  let outcomes: number[] = [];
  let nearer: [comparison: number, size: bigint][] = [];
  const formula = runner.formula({
    branch: ({ span }, outcome) => {
      const position = coverage.positionOf(span, outcome);
      if (position !== undefined) goals.push(position);
    },
    fact: (fact) => void outcomes.push(-1 - fact),
    gap: (comparison, size) => {
      if (size < (leastGaps.get(comparison) ?? size + 1n)) nearer.push([comparison, size]);
    },
  });
  if (!formula) return [];
  let statements = 0;
  const counter = { statement: (): number => statements++ };
  for (let tries = 0, idle = 0; tries < EFFORT.most && idle < EFFORT.patience; tries++, idle++) {
    if (statements > EFFORT.statements) break;
    await yieldToEventLoop();
    const isVaried = tries > EFFORT.most / 40 && random.oneIn(2);
    const near = isVaried && random.oneIn(2) ? random.pick([...nearest.values()]) : undefined;
    const parent = near ?? (isVaried ? corpus.promising(random)?.trial : undefined);
    const draft = parent ? sampler.derived(parent, random) : sampler.fresh(random);
    if (!draft) break;
    [goals, outcomes, nearer] = [[], [], []];
    const { trial, standing } = runner.run(draft, formula, counter);
    if (standing === "open" && goals.some((goal) => !open.has(goal))) {
      for (const goal of goals) open.add(goal);
      leads.push({ start: trial.start, outcomes: [] });
    }
    if (standing !== "vector") continue;
    for (const [comparison, size] of nearer) {
      leastGaps.set(comparison, size);
      if (size === 0n) nearest.delete(comparison);
      else nearest.set(comparison, trial);
    }
    const find = {
      trial,
      chief: [...goals, ...chiefFeatures(sampler.spec, trial)],
      minor: [...outcomes, ...cornerFeatures(sampler.spec, trial)],
      isPlain: isPlain(sampler.spec, trial),
      statements: 0,
    };
    if (!corpus.offer(find, true)) continue;
    leads.push({ start: trial.start, outcomes });
    idle = 0;
  }
  return leads;
}
