// All that the vectors ask of the prover.
import { and, not, or } from "../../ir/terms.js";
import { specWith, type Mutant } from "../../mutate/mutants.js";
import type { Random } from "../../search/random.js";
import type { Draft } from "../../search/sampler.js";
import type { Solver } from "../../solver/solver.js";
import type { Runner } from "../generate/runner.js";
import { caseWhere } from "../generate/solve.js";
import { residualOf } from "../generate/symbolic.js";
import { difference, exitsAs } from "./difference.js";

export { mayShow } from "./live.js";
export { Prover, type GoalProof } from "./prove.js";

/** A case of the runner's target that tells a mutant from the original. Undefined if none was found. */
export async function caseCatching(
  runner: Runner,
  mutant: Mutant,
  solver: Solver,
  random: Random,
): Promise<Draft | undefined> {
  const { sampler, residual, unknowns } = runner;
  const mutated = specWith(sampler.spec, mutant);
  const instruction = mutated.instructions.get(sampler.target.instruction.name);
  if (!residual || !instruction) return undefined;
  const other = residualOf(mutated, instruction, unknowns);
  // Where the terms cannot tell, they count as different, and such a case would show nothing.
  const isTold = not(or(exitsAs(residual, "unknown"), exitsAs(other, "unknown")));
  const differs = and(isTold, difference(sampler.spec, residual, other, unknowns));
  return caseWhere(runner, differs, solver, random);
}
