import type { Diagnostic } from "../text/diagnostic.js";
import type { Block, Expression, Statement } from "./ast.js";

const present = (...parts: (Expression | undefined)[]): Expression[] =>
  parts.filter((part) => part !== undefined);

/** The expressions directly inside one. The name of a function or of a member is not among them. */
export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "name":
    case "number":
    case "text":
      return [];
    case "call":
      return expression.args;
    case "binary":
      return [expression.left, expression.right];
    case "index":
    case "braced":
      return [expression.base, expression.index];
    case "slice":
      return [expression.base, expression.first, expression.last];
    case "member":
      return [expression.base];
    case "group":
      return [expression.inner];
    case "contentsOrZero":
    case "unary":
      return [expression.operand];
    case "replicate":
      return [expression.unit, expression.count];
    case "conditional":
      return [expression.condition, expression.ifTrue, expression.ifFalse];
    case "list":
      return expression.items;
    case "table":
      return expression.entries.flatMap(({ key, value }) =>
        key.kind === "name" ? [value] : [key, value],
      );
  }
}

/** The expressions that a statement itself evaluates, apart from what it assigns to. */
export function inputsOf(statement: Statement): readonly Expression[] {
  switch (statement.kind) {
    case "assign":
      return statement.combine ? [statement.target, statement.value] : [statement.value];
    case "if":
    case "while":
      return present(statement.condition);
    case "switch":
      return [statement.subject, ...statement.cases.flatMap(({ values }) => values ?? [])];
    case "counted":
      return present(statement.first, statement.last, statement.stride);
    case "each":
      return [statement.items];
    case "declare":
      return present(...statement.declarators.map(({ value }) => value));
    case "perform":
      return [statement.call];
    case "return":
      return present(statement.value);
    default:
      return [];
  }
}

/** What a statement itself assigns to, with tuples taken apart. */
export function targetsOf(statement: Statement): readonly Expression[] {
  const unpack = (target: Expression): readonly Expression[] =>
    target.kind === "list" ? target.items.flatMap(unpack) : [target];
  switch (statement.kind) {
    case "assign":
    case "each":
      return unpack(statement.target);
    case "counted":
      return [statement.counter];
    case "declare":
      return statement.declarators.map(({ name }) => name);
    default:
      return [];
  }
}

/** The blocks directly inside a statement. */
export function blocksOf(statement: Statement): readonly Block[] {
  switch (statement.kind) {
    case "if":
      return [statement.ifTrue, statement.ifFalse];
    case "switch":
      return statement.cases.map(({ body }) => body);
    case "while":
      return [statement.start, statement.body, statement.step];
    case "counted":
    case "each":
    case "function":
    case "invalid":
      return [statement.body];
    default:
      return [];
  }
}

/** Every statement, nested ones too, in the order of the text. */
export function allStatements(block: Block): Statement[] {
  return block.flatMap((statement) => [statement, ...blocksOf(statement).flatMap(allStatements)]);
}

/** An expression and everything inside it. */
export function allExpressions(expression: Expression): Expression[] {
  const found = [expression];
  for (const next of found) found.push(...operandsOf(next));
  return found;
}

export function namesIn(expression: Expression): string[] {
  return allExpressions(expression).flatMap((inner) => (inner.kind === "name" ? [inner.name] : []));
}

/** Every expression in a block, whether it is read or assigned. */
export function expressionsIn(block: Block): Expression[] {
  return allStatements(block)
    .flatMap((statement) => [...targetsOf(statement), ...inputsOf(statement)])
    .flatMap(allExpressions);
}

/** `x`, for a target such as `x`, `x[0:3]` or `x.sign`. */
export function rootOf(target: Expression): Expression {
  if (target.kind === "group") return rootOf(target.inner);
  return "base" in target ? rootOf(target.base) : target;
}

export function syntaxErrorsIn(block: Block): Diagnostic[] {
  return allStatements(block).flatMap((statement) =>
    statement.kind === "invalid" ? [statement.diagnostic] : [],
  );
}
