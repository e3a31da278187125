// The code that computes values. The rest only makes notes, or decides which bits are undefined. That is
// no part of what a core does, so faults in it say nothing of how well vectors test one.
import { PURE_BUILTINS } from "../interp/builtins/index.js";
import { calledBy, codeOf, namesCalledBy, statementsOf, withCallees } from "../search/reach.js";
import type { Spec } from "../spec/model.js";
import type { Expression, Statement } from "../syntax/ast.js";
import {
  allExpressions,
  allStatements,
  blocksOf,
  inputsOf,
  operandsOf,
  targetsOf,
} from "../syntax/walk.js";
import { memoise } from "../text/memoise.js";
import { textOf, type Snippet } from "../text/source.js";

/** No vector may depend on what these are given. */
const UNOBSERVED = new Set(["note", "undefined", "checkpoint"]);

export function isUnobserved(expression: Expression): boolean {
  return expression.kind === "call" && UNOBSERVED.has(expression.callee.name);
}

/** Its text, without what only marks bits. Two expressions that have the same one have the same value. */
function unmarked(expression: Expression): string {
  if (expression.kind === "list") return `[${expression.items.map(unmarked).join()}]`;
  if (expression.kind === "conditional" && onlyMarks(expression))
    return unmarked(expression.ifFalse);
  const [marked] =
    expression.kind === "call" && expression.callee.name === "undefined" ? expression.args : [];
  return marked ? unmarked(marked) : textOf(expression.span);
}

export function onlyMarks({ ifTrue, ifFalse }: Expression & { kind: "conditional" }): boolean {
  return unmarked(ifTrue) === unmarked(ifFalse);
}

function isMarkedCopy(statement: Statement): boolean {
  return (
    statement.kind === "assign" &&
    !statement.combine &&
    !statement.isAddress &&
    textOf(statement.target.span) !== textOf(statement.value.span) &&
    unmarked(statement.target) === unmarked(statement.value)
  );
}

/** Whether a statement assigns to a function's own variables alone. Part of a parameter is the caller's. */
function writesOnlyLocals({ registers, views }: Spec, statement: Statement): boolean {
  return targetsOf(statement).every(
    (target) => target.kind === "name" && !registers.has(target.name) && !views.has(target.name),
  );
}

function isEffectfulBuiltin(spec: Spec, name: string): boolean {
  return !spec.functions.has(name) && !UNOBSERVED.has(name) && !PURE_BUILTINS.has(name);
}

/** Whether a function's own text may write a value or trap. What it calls is judged by itself. */
function hasEffect(spec: Spec, name: string): boolean {
  const called = spec.functions.get(name);
  if (!called) return isEffectfulBuiltin(spec, name);
  if (!called.parameters || called.body.takeovers.length > 0) return true;
  return allStatements(statementsOf(called.body.code)).some(
    (statement) =>
      statement.kind === "stop" ||
      !(isMarkedCopy(statement) || writesOnlyLocals(spec, statement)) ||
      namesCalledBy([statement]).some((each) => isEffectfulBuiltin(spec, each)),
  );
}

function callsEffect(spec: Spec, expression: Expression): boolean {
  return allExpressions(expression).some(
    (each) => each.kind === "call" && hasEffect(spec, each.callee.name),
  );
}

/** `callers` are the functions that it lies in, none of which is asked for a value. */
function isRemark(spec: Spec, statement: Statement, callers: readonly string[] = []): boolean {
  if (inputsOf(statement).some((input) => callsEffect(spec, input))) return false;
  switch (statement.kind) {
    case "if":
      return blocksOf(statement)
        .flat()
        .every((each) => isRemark(spec, each, callers));
    case "assign":
      return isMarkedCopy(statement) || (callers.length > 0 && writesOnlyLocals(spec, statement));
    case "return":
      return callers.length > 0;
    case "perform": {
      const { name } = statement.call.callee;
      const called = spec.functions.get(name);
      if (!called || callers.includes(name)) return UNOBSERVED.has(name);
      return statementsOf(called.body.code).every((each) =>
        isRemark(spec, each, [...callers, name]),
      );
    }
    default:
      return false;
  }
}

const effectiveBySpec = memoise((spec: Spec) =>
  memoise((snippet: Snippet) =>
    allStatements(statementsOf(snippet)).filter((statement) => !isRemark(spec, statement)),
  ),
);

export function effectiveStatements(spec: Spec, snippet: Snippet): readonly Statement[] {
  return effectiveBySpec(spec)(snippet);
}

/** The operands that an expression needs for its value, or for their effects. */
export function effectiveOperands(spec: Spec, expression: Expression): readonly Expression[] {
  const isChoiceOfMarks = expression.kind === "conditional" && onlyMarks(expression);
  return operandsOf(expression).filter(
    (operand) =>
      (isChoiceOfMarks ? operand !== expression.condition : !isUnobserved(expression)) ||
      callsEffect(spec, operand),
  );
}

/** Some code, the functions whose values it needs, and those with effects that it may reach at all. */
export function effectiveCode(spec: Spec, entries: readonly Snippet[]): Snippet[] {
  const partsOf = (expression: Expression): Expression[] => [
    expression,
    ...effectiveOperands(spec, expression).flatMap(partsOf),
  ];
  const reached = new Set(withCallees(spec, entries, calledBy).flatMap(calledBy));
  const acting = [...reached].flatMap((name) => {
    const called = spec.functions.get(name);
    return called && hasEffect(spec, name) ? codeOf(called.body) : [];
  });
  return withCallees(spec, [...entries, ...acting], (snippet) =>
    namesCalledBy(effectiveStatements(spec, snippet), partsOf),
  );
}
