import { isReplaced } from "../spec/bodies.js";
import type { Instruction, Spec, SpecFunction } from "../spec/model.js";
import type { Snippet } from "../text/source.js";
import { checkUnit } from "./check-unit.js";
import { distinct, type Finding } from "./finding.js";
import type { Unit } from "./unit.js";
import { definedIn, fragmentUnit, functionUnit, instructionUnit } from "./units.js";

function errorsIn(units: readonly Unit[]): Finding[] {
  return distinct(units.flatMap((unit) => checkUnit(unit))).filter(
    ({ severity }) => severity === "error",
  );
}

/** The errors in an instruction as `spec` would run it: in its body, and in blocks that take over. */
export function instructionErrors(spec: Spec, instruction: Instruction): readonly Finding[] {
  const { body, name } = instruction;
  return (
    spec.broken.get(name) ??
    errorsIn([
      ...(isReplaced(body) ? [] : [instructionUnit(spec, instruction)]),
      ...body.takeovers.map(({ link, block }) => instructionUnit(spec, instruction, block, link)),
    ])
  );
}

/** The errors that a function has whatever it is called with. */
export function functionErrors(spec: Spec, definition: SpecFunction): readonly Finding[] {
  const { body, parameters, span } = definition;
  const own = parameters
    ? [functionUnit(spec, definition)]
    : definedIn(fragmentUnit(spec, body.code)).filter((unit) => unit.span.start === span.start);
  return errorsIn([
    ...(isReplaced(body) ? [] : own),
    ...body.takeovers.map(({ link, block }) => functionUnit(spec, definition, block, link)),
  ]);
}

/** The errors in a bare block. Its free names are its inputs, and are no errors. */
export function blockErrors(spec: Spec, code: Snippet): readonly Finding[] {
  const unit = fragmentUnit(spec, code);
  return errorsIn([unit, ...definedIn(unit)]);
}
