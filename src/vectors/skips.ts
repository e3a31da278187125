import { Frame } from "../interp/frame.js";
import { readOperands } from "../interp/operands.js";
import { isMet } from "../interp/body.js";
import { Trap } from "../machine/trap.js";
import { contextOf } from "../step/step.js";
import { CaseMachine, type Case } from "../search/trial.js";
import type { Skip, Spec } from "../spec/model.js";
import type { Snippet } from "../text/source.js";

/** The first of a profile's skips that covers a case. Under a prefix, operands are no single values, so none does. */
export function skipOf(spec: Spec, start: Case): Skip | undefined {
  const { instruction, under } = start.decoded;
  if (under) return undefined;
  return spec.skips?.find(
    ({ instructions, when }) =>
      instructions.has(instruction.name) && (!when || holds(spec, when, start)),
  );
}

/** A condition that traps, as by reading memory that faults, does not hold. */
function holds(spec: Spec, condition: Snippet, start: Case): boolean {
  const machine = new CaseMachine(spec, start);
  try {
    const context = contextOf(machine, machine, start.decoded);
    readOperands(context, start.decoded.instruction.fields);
    return isMet(condition, new Frame(context, [], true));
  } catch (thrown) {
    if (thrown instanceof Trap) return false;
    throw thrown;
  }
}
