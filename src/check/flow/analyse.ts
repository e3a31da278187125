import type { Expression, Name } from "../../syntax/ast.js";
import { parseExpression } from "../../syntax/parse.js";
import { attempt } from "../../text/diagnostic.js";
import type { Finding } from "../finding.js";
import type { Unit } from "../unit.js";
import { execute } from "./execute.js";
import { infer } from "./infer.js";
import { ANY, input } from "./linear.js";
import { locate } from "./locate.js";
import { Path } from "./path.js";
import { shaped, UNKNOWN, type Shape } from "./shape.js";
import { inside, nothingLearnt, type Walk } from "./walk.js";

export interface Flow {
  readonly findings: readonly Finding[];
  /** Reads of a name that had no value: on every path that was followed, or only on some. */
  readonly unset: readonly { readonly name: Name; readonly isAlways: boolean }[];
  /** The results that one path to the end writes, and another does not. */
  readonly sometimesWritten: readonly string[];
  /** False if the code has too many paths and calls to follow to its end. */
  readonly isComplete: boolean;
}

/** Statements and expressions looked at in one unit, with all that it calls. */
const BUDGET = 400_000;

/** Infers the width and the range of every value in a unit, on every path. */
export function analyse(
  unit: Unit,
  xlen = unit.spec.widths.xlen,
  observe?: (expression: Expression, shape: Shape) => void,
): Flow {
  const walk: Walk = {
    walker: { infer, locate, execute },
    spec: unit.spec,
    xlen,
    unit,
    scope: unit.scope,
    fields: unit.fields,
    callers: [],
    budget: { left: BUDGET },
    ...nothingLearnt(),
    observe,
  };
  const outer = new Path();
  const given = (name: string): Shape => shaped(UNKNOWN, input(name, ANY, false));
  for (const name of unit.parameters) outer.locals.set(name, given(name));
  const start = outer.fork();
  for (const {
    path: [name = "", member],
    value,
  } of unit.bindings) {
    const expression = member === undefined ? attempt([], () => parseExpression(value)) : undefined;
    if (expression) start.locals.set(name, infer(expression, inside(walk, "", []), outer.fork()));
    else if (!start.locals.has(name) && !unit.fields?.has(name))
      start.locals.set(name, given(name));
  }
  let ends: readonly Path[] = [];
  try {
    ends = execute(unit.statements, walk, [start]).next;
  } catch (thrown) {
    // Long expressions inside deep calls can exhaust the stack.
    if (!(thrown instanceof RangeError)) throw thrown;
    walk.budget.left = 0;
  }
  const isComplete = walk.budget.left > 0;
  const unset = [...(isComplete ? walk.reads : [])]
    .filter(([, { isSet, isUnset }]) => isUnset || !isSet)
    .map(([name, { isSet, isUnsetAtFirst }]) => ({ name, isAlways: !isSet || isUnsetAtFirst }));
  const sometimesWritten = [...((isComplete && unit.fields?.keys()) || [])].filter(
    (name) =>
      ends.some(({ versions }) => versions.has(name)) &&
      ends.some(({ versions, isUnlikely }) => !versions.has(name) && !isUnlikely),
  );
  return { findings: walk.findings, unset, sometimesWritten, isComplete };
}
