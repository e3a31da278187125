// Puts faults into an instruction's pseudocode, and into the functions that it calls in the same
// file, and makes sure of a case that catches each one.
import { effectiveCode } from "../../mutate/effective.js";
import { mutantsOf } from "../../mutate/mutants.js";
import { MutantTester, TrialIndex } from "../../mutate/tester.js";
import type { Corpus } from "../../search/corpus.js";
import { Random } from "../../search/random.js";
import { codeReachedBy, entryCodeOf } from "../../search/reach.js";
import type { Solver } from "../../solver/solver.js";
import { yieldToEventLoop } from "../../text/yield.js";
import { caseCatching } from "../strength/proofs.js";
import type { CaseSpace, Sample } from "./case-space.js";

/** Statements to spend on one fault, and on all; and how many faults the solver is asked about. */
const EFFORT = { each: 20_000, all: 200_000, questions: 16 };
/** A question to the solver counts as this many runs. */
const QUESTION = 200;

export async function killMutants(
  space: CaseSpace,
  corpus: Corpus<Sample>,
  random: Random,
  solver: Solver | undefined,
): Promise<void> {
  const { spec, target } = space.runner.sampler;
  const code = codeReachedBy(spec, target);
  const effective = new Set(effectiveCode(spec, entryCodeOf(spec, target)));
  const mutants = code
    .filter((snippet) => snippet.span.source === code[0]?.span.source && effective.has(snippet))
    .flatMap((snippet) => mutantsOf(spec, snippet));
  const tester = new MutantTester(spec, space.tracer, { allowanceOf: () => EFFORT.each });
  const samples = new TrialIndex(corpus.ordered());
  let [solving, questions] = [0, 0];
  let respelt: TrialIndex<Sample> | undefined;
  for (const [at, mutant] of mutants.entries()) {
    const [reaching] = tester.reaching(mutant, samples);
    if (!reaching) continue;
    if (tester.statements + solving > EFFORT.all) return;
    await yieldToEventLoop();
    let catcher = tester.catcherOf(mutant, samples);
    catcher ??= tester.catcherOf(mutant, (respelt ??= respell(space, samples.trials)));
    if (!catcher && solver && questions++ < EFFORT.questions) {
      solving += QUESTION * reaching.statements;
      const draft = await caseCatching(space.runner, mutant, solver, random);
      // What made one question too hard, such as a division, is in the others too.
      if (draft === "unknown") questions = EFFORT.questions;
      const sample = typeof draft === "object" ? space.score(draft) : undefined;
      catcher = sample && tester.catcherOf(mutant, new TrialIndex([sample]));
      if (catcher) samples.add(catcher);
    }
    if (catcher) corpus.credit(catcher, `mutant ${at}`);
  }
}

/** A rare case may have been found in a spelling that hides what it does. */
function respell(space: CaseSpace, samples: readonly Sample[]): TrialIndex<Sample> {
  const [random, limit] = [new Random(samples.length), space.statements + EFFORT.each / 2];
  return new TrialIndex(
    samples.flatMap(({ trial }) => {
      const draft = space.statements < limit && space.runner.sampler.respelt(trial.start, random);
      return (draft && space.score(draft)) || [];
    }),
  );
}
