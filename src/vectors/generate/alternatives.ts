// Where the architecture allows several outcomes, a spec says which other starts a core may act on.
import type { Marked } from "../../bits/bits.js";
import { readOperands } from "../../interp/operands.js";
import { integer } from "../../interp/known/values.js";
import { Trap } from "../../machine/trap.js";
import { callFunction, subjectsOf } from "../../search/advice.js";
import type { Target } from "../../search/reach.js";
import { CaseMachine, copyOf, isSameOutcome, runCase } from "../../search/trial.js";
import type { Case, Trial } from "../../search/trial.js";
import { hookOf } from "../../spec/hooks.js";
import type { Spec, SpecFunction } from "../../spec/model.js";
import { NIA } from "../../spec/registers.js";
import { contextOf } from "../../step/step.js";
import { fail } from "../../text/diagnostic.js";
import { LIMITS } from "../../text/limits.js";
import { memoise } from "../../text/memoise.js";

const hooksOf = memoise((spec: Spec) =>
  memoise((target: Target): readonly SpecFunction[] =>
    subjectsOf(spec, target).flatMap((name) => hookOf(spec, "alternative", name) ?? []),
  ),
);

/** The registers that differ, in each of the other starts. */
export function otherStarts(spec: Spec, target: Target, start: Case): Map<number, Marked>[] {
  return hooksOf(spec)(target).flatMap((hook) => {
    const starts: Map<number, Marked>[] = [];
    for (;;) {
      const changed = changedBy(spec, hook, start, starts.length + 1);
      if (!changed) return starts;
      if (starts.push(changed) > LIMITS.alternatives)
        fail(
          "limit",
          `${hook.name} gives more than ${LIMITS.alternatives} alternatives`,
          hook.span,
        );
    }
  });
}

function changedBy(
  spec: Spec,
  hook: SpecFunction,
  start: Case,
  number: number,
): Map<number, Marked> | undefined {
  const machine = new CaseMachine(spec, start);
  try {
    const context = contextOf(machine, machine, start.decoded);
    readOperands(context, start.decoded.instruction.fields);
    if (callFunction(context, hook, integer(number)) === 0n) return undefined;
  } catch (thrown) {
    if (thrown instanceof Trap) return undefined;
    throw thrown;
  }
  machine.written.delete(NIA.slot);
  return machine.written;
}

/** A trial with its other outcomes. A start that only moves a trap gives none. */
export function withAlternatives(spec: Spec, target: Target, trial: Trial): Trial {
  const { start } = trial;
  const found = [trial];
  for (const changed of otherStarts(spec, target, start)) {
    const other = copyOf(start);
    for (const [slot, { value }] of changed) other.registers.set(slot, value);
    const run = runCase(spec, other);
    const outcome = { ...run, start, registers: new Map([...changed, ...run.registers]) };
    if (run.error || run.trap !== undefined) continue;
    if (!found.some((each) => isSameOutcome(each, outcome))) found.push(outcome);
  }
  return found.length > 1 ? { ...trial, alternatives: found.slice(1) } : trial;
}
