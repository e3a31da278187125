// The last stage of a search. It puts faults into the instruction's pseudocode, and into the functions
// that it calls in the same file, and makes sure of a case that shows each one.
import { Random } from "../../search/random.js";
import { codeReachedBy } from "../../search/reach.js";
import type { Draft } from "../../search/sampler.js";
import type { Solver } from "../../solver/solver.js";
import type { Spec } from "../../spec/model.js";
import { and, not, or } from "../../ir/terms.js";
import { yieldToEventLoop } from "../../text/yield.js";
import { catches } from "../strength/catches.js";
import { difference, exitsAs } from "../strength/difference.js";
import { positionsReaching } from "../strength/tester.js";
import { mutantsOf, specWith } from "../../mutate/mutants.js";
import type { Scorer } from "./scorer.js";
import type { Sample, Corpus } from "../../search/corpus.js";
import type { Runner } from "./runner.js";
import { caseWhere } from "./solve.js";
import { residualOf } from "./symbolic.js";

/** Statements to spend on one fault, and on all; and how many faults the solver is asked about. */
const EFFORT = { each: 20_000, all: 200_000, questions: 16 };
/** A question to the solver counts as this many runs. */
const QUESTION = 200;

export async function killMutants(
  scorer: Scorer,
  corpus: Corpus,
  random: Random,
  solver: Solver | undefined,
): Promise<void> {
  const { runner, tracer } = scorer;
  const { spec, target } = runner.sampler;
  const code = codeReachedBy(spec, target);
  const mutants = code
    .filter(({ span }) => span.source === code[0]?.span.source)
    .flatMap((snippet) => mutantsOf(spec, snippet));
  const finds = corpus.ordered();
  let [spent, questions] = [0, 0];
  let respelt: Sample[] | undefined;
  for (const [at, mutant] of mutants.entries()) {
    const positions = positionsReaching(tracer.coverage, mutant);
    const reaching = finds.filter(({ chief }) => positions.some((each) => chief.includes(each)));
    if (reaching.length === 0) continue;
    if (spent > EFFORT.all) return;
    await yieldToEventLoop();
    const [mutated, limit] = [specWith(spec, mutant), spent + EFFORT.each];
    const shows = (find: Sample): boolean => {
      spent += find.statements;
      return catches(find, mutated);
    };
    let catcher = reaching.find((find) => spent < limit && shows(find));
    catcher ??= (respelt ??= respell(scorer, finds)).find((find) => catches(find, mutated));
    if (!catcher && solver && questions++ < EFFORT.questions) {
      spent += QUESTION * (reaching[0]?.statements ?? 0);
      const draft = await caseShowing(runner, mutated, solver, random);
      const find = draft && scorer.examine(draft);
      if (find && shows(find)) finds.push((catcher = find));
    }
    if (catcher) corpus.credit(catcher, `mutant ${at}`);
  }
}

/** A rare case may have been found in a spelling that hides what it does. */
function respell(scorer: Scorer, finds: readonly Sample[]): Sample[] {
  const [random, limit] = [new Random(finds.length), scorer.statements + EFFORT.each / 2];
  return finds.flatMap(({ trial }) => {
    const draft = scorer.statements < limit && scorer.runner.sampler.respelt(trial.start, random);
    return (draft && scorer.examine(draft)) || [];
  });
}

async function caseShowing(
  runner: Runner,
  mutated: Spec,
  solver: Solver,
  random: Random,
): Promise<Draft | undefined> {
  const { sampler, residual, unknowns } = runner;
  const instruction = mutated.instructions.get(sampler.target.instruction.name);
  if (!residual || !instruction) return undefined;
  const other = residualOf(mutated, instruction, unknowns);
  // Where the terms cannot tell, they count as different, and such a case would show nothing.
  const isTold = not(or(exitsAs(residual, "unknown"), exitsAs(other, "unknown")));
  const differs = and(isTold, difference(sampler.spec, residual, other, unknowns));
  return caseWhere(runner, differs, solver, random);
}
