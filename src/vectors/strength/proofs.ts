// What the vectors ask of the prover about one mutant.
import type { Term } from "../../ir/ir.js";
import { and, not } from "../../ir/terms.js";
import { specWith, type Mutant } from "../../mutate/mutants.js";
import { anyOf, violationOf } from "../../prove/claims.js";
import { conditionsOf } from "../../prove/conditions.js";
import type { PrefixedStep, Question } from "../../prove/question.js";
import { PREFIX, readingOf } from "../../prove/reading.js";
import { writtenNames } from "../../search/forms.js";
import type { Random } from "../../search/random.js";
import { codeReachedBy, type Target } from "../../search/reach.js";
import type { Draft } from "../../search/sampler.js";
import type { Solver } from "../../solver/solver.js";
import type { Spec } from "../../spec/model.js";
import { specialiseInstruction } from "../../specialise/specialise.js";
import type { Start } from "../../specialise/start.js";
import { both, complete, type Pair } from "../../text/pair.js";
import type { Runner } from "../generate/runner.js";
import { caseWhere } from "../generate/solve.js";
import {
  fieldTerms,
  isPossible,
  isTestable,
  isWritable,
  STATEMENTS,
} from "../generate/symbolic.js";

export function stepsOf(
  specs: Pair<Spec>,
  { instruction, prefix }: Target,
): Pair<PrefixedStep> | undefined {
  return complete(
    both((side) => {
      const [spec, own] = [specs[side], specs[side].prefixes.get(prefix?.name ?? "")];
      const same = spec.instructions.get(instruction.name) ?? instruction;
      return (
        own && {
          spec,
          instruction: same,
          prefix: own,
          fieldsIn: (unknowns) => fieldTerms(instruction, unknowns),
        }
      );
    }),
  );
}

/**
 * Whether every vector of a target that is made from the old side passes under the new. With
 * `isBroad`, it also asks about the cases that are left out, which are slow to tell under a prefix.
 */
export function questionOf(specs: Pair<Spec>, target: Target, isBroad = false): Question {
  const [{ instruction }, steps] = [target, stepsOf(specs, target)];
  const isVector = (start: Start): Term => {
    const { unknowns } = start;
    if (isBroad) return isWritable(target, unknowns);
    const prefixed = steps && readingOf([steps], "old", start).fields;
    return and(
      isPossible(specs.old, target, unknowns),
      isTestable(specs.old, target, unknowns, prefixed),
    );
  };
  return {
    specs,
    code: both(() => codeReachedBy(specs.old, target)),
    mayFault: true,
    isOneSided: true,
    steps,
    assumed: isVector,
    behaviours: (start) =>
      both((side) =>
        specialiseInstruction(
          specs[side],
          specs[side].instructions.get(instruction.name) ?? instruction,
          fieldTerms(instruction, start.unknowns),
          { ...start, effort: STATEMENTS },
        ),
      ),
    fixing: (inputs) =>
      new Map([...writtenNames(instruction), PREFIX].map((name) => [name, inputs.get(name) ?? 0n])),
  };
}

/** A case of the runner's target that tells a mutant from the original. It is "unknown" if the solver gave up. */
export async function caseCatching(
  runner: Runner,
  mutant: Mutant,
  solver: Solver,
  random: Random,
): Promise<Draft | "unknown" | undefined> {
  const { sampler, residual, unknowns } = runner;
  const { spec, target } = sampler;
  if (!residual) return undefined;
  const behaviours = questionOf({ old: spec, new: specWith(spec, mutant) }, target).behaviours({
    unknowns,
  });
  const { results, outcomes, isOpen } = conditionsOf(behaviours, unknowns, { isOneSided: true });
  return caseWhere(
    runner,
    and(not(isOpen), anyOf([...results, ...outcomes].map(violationOf))),
    solver,
    random,
  );
}
