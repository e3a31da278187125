import type { Block, Expression, Statement } from "../syntax/ast.js";
import { parsePseudocode } from "../syntax/parse.js";
import { allExpressions, allStatements, inputsOf, rootOf, targetsOf } from "../syntax/walk.js";
import { attempt } from "../text/diagnostic.js";
import { memoise } from "../text/memoise.js";
import { routineOf } from "./functions.js";
import type { Spec } from "./model.js";

/** What some code, and every function of the spec that it calls, can be seen to use. */
export interface Mentions {
  /** Every expression. */
  readonly expressions: readonly Expression[];
  readonly statements: readonly Statement[];
  /** The names, members and functions that assignments go through. */
  readonly written: ReadonlySet<string>;
}

export function nameIn(expression: Expression): string | undefined {
  if (expression.kind === "name") return expression.name;
  return expression.kind === "call"
    ? expression.callee.name
    : expression.kind === "member"
      ? expression.member.name
      : undefined;
}

/** Leaves out the functions that it calls. */
const ownMentionsOf = memoise((block: Block): Mentions => {
  const statements = allStatements(block);
  const assigned = statements.flatMap(targetsOf).flatMap((target) => [target, rootOf(target)]);
  return {
    statements,
    expressions: statements
      .flatMap((statement) => [...targetsOf(statement), ...inputsOf(statement)])
      .flatMap(allExpressions),
    written: new Set(assigned.map((part) => nameIn(part) ?? "")),
  };
});

/** `further` gives more code that a name or member leads to. */
export function mentionsOf(
  spec: Spec,
  blocks: readonly Block[],
  further: (mention: Expression) => readonly Expression[] = () => [],
): Mentions {
  const expressions: Expression[] = [];
  const statements: Statement[] = [];
  const [written, seen] = [new Set<string>(), new Set<string>()];
  const add = (block: Block): void => {
    const own = ownMentionsOf(block);
    for (const statement of own.statements) statements.push(statement);
    for (const expression of own.expressions) expressions.push(expression);
    for (const name of own.written) written.add(name);
  };
  blocks.forEach(add);
  for (const expression of expressions) {
    const name = nameIn(expression);
    const key = `${expression.kind === "member" ? nameIn(expression.base) : expression.kind} ${name}`;
    if (name === undefined || seen.has(key)) continue;
    seen.add(key);
    const called = expression.kind === "call" ? spec.functions.get(name) : undefined;
    if (called)
      add(
        called.parameters
          ? parsePseudocode(called.body.code).statements
          : (attempt([], () => routineOf(called).statements) ?? []),
      );
    else expressions.push(...further(expression).flatMap(allExpressions));
  }
  return { expressions, statements, written };
}
