import { routineIn, routineOf, type Routine } from "../../spec/functions.js";
import type { Spec } from "../../spec/model.js";
import type { Block, Call, Expression, Name, Statement } from "../../syntax/ast.js";
import { blocksOf, inputsOf, operandsOf, rootOf, targetsOf } from "../../syntax/walk.js";
import { attempt } from "../../text/diagnostic.js";
import { memoise } from "../../text/memoise.js";
import { linesOf, positionOf } from "../../text/source.js";

/** The names in some code, apart from those in the functions that it defines. */
export interface Footprint {
  readonly statements: readonly Statement[];
  readonly reads: readonly Name[];
  readonly calls: readonly Call[];
  /** Each place that is assigned, with the name at its root. */
  readonly writes: readonly { readonly name: Name; readonly target: Expression }[];
  /** The words on lines with syntax errors, any of which may have been read or assigned. */
  readonly unread: ReadonlySet<string>;
  readonly hasGaps: boolean;
}

function ownStatements(block: Block): Statement[] {
  return block.flatMap((statement) =>
    statement.kind === "function" ? [] : [statement, ...blocksOf(statement).flatMap(ownStatements)],
  );
}

/** The name that a target assigns to, or a part of. */
export function rootName(target: Expression): Name | undefined {
  const root = rootOf(target);
  return root.kind === "name" ? root : root.kind === "call" ? root.callee : undefined;
}

/** Everything that a statement itself evaluates, with the indices in its targets. */
export function evaluatedBy(statement: Statement): Expression[] {
  const found: Expression[] = [];
  const read = (expression: Expression): void => {
    found.push(expression);
    operandsOf(expression).forEach(read);
  };
  inputsOf(statement).forEach(read);
  for (const target of targetsOf(statement)) {
    const root = rootOf(target);
    const assigned = (part: Expression): void => {
      if (part === root && part.kind === "name") return;
      found.push(part);
      const base = part.kind === "group" ? part.inner : "base" in part ? part.base : undefined;
      for (const inner of operandsOf(part)) (inner === base ? assigned : read)(inner);
    };
    assigned(target);
  }
  return found;
}

export function wordsOf({ span }: Statement): string[] {
  const line = linesOf(span.source)[positionOf(span).line - 1]?.text ?? "";
  return `${line} ${span.source.text.slice(span.start, span.end)}`.match(/\b[A-Za-z_]\w*/g) ?? [];
}

export const footprintOf = memoise((block: Block): Footprint => {
  const statements = ownStatements(block);
  const evaluated = statements.flatMap(evaluatedBy);
  return {
    statements,
    reads: evaluated.filter((expression) => expression.kind === "name"),
    calls: evaluated.filter((expression) => expression.kind === "call"),
    writes: statements.flatMap(targetsOf).flatMap((target) => {
      const name = rootName(target);
      return name ? [{ name, target }] : [];
    }),
    unread: new Set(statements.filter(({ kind }) => kind === "invalid").flatMap(wordsOf)),
    hasGaps: statements.some(({ kind }) => kind === "invalid" || kind === "hole"),
  };
});

/** The function that a call runs. Undefined if there is none, or if it cannot be read. */
export function routineFor(name: string, scope: Block, spec: Spec): Routine | undefined {
  const definition = spec.functions.get(name);
  return attempt([], () => routineIn(scope, name) ?? (definition && routineOf(definition)));
}

export function isDefined(name: string, scope: Block, spec: Spec): boolean {
  return (
    spec.functions.has(name) ||
    (spec.broken.has(name) && !spec.instructions.has(name)) ||
    scope.some((statement) => statement.kind === "function" && statement.name.name === name)
  );
}

/** The functions that some code calls, directly or through others. */
export function calledFrom(statements: Block, scope: Block, spec: Spec): Routine[] {
  const found = new Set<Routine>();
  const visit = (block: Block, within: Block): void => {
    const { calls, writes } = footprintOf(block);
    const setters = writes.flatMap(({ name, target }) =>
      rootOf(target).kind === "call" ? [`set_${name.name}`] : [],
    );
    for (const name of [...calls.map(({ callee }) => callee.name), ...setters]) {
      const routine = routineFor(name, within, spec);
      if (routine) found.add(routine);
    }
  };
  visit(statements, scope);
  for (const routine of found) visit(routine.statements, routine.scope);
  return [...found];
}

/** What a function and those that it calls take from outside, and assign. */
export interface Reach {
  readonly reads: ReadonlySet<string>;
  readonly writes: ReadonlySet<string>;
}

const reachIn = memoise((spec: Spec) =>
  memoise((routine: Routine): Reach => {
    const [reads, writes] = [new Set<string>(), new Set<string>()];
    for (const each of [routine, ...calledFrom(routine.statements, routine.scope, spec)]) {
      const footprint = footprintOf(each.statements);
      const isOuter = (name: string): boolean => each.parameters.every((own) => own.name !== name);
      for (const { name } of footprint.reads) if (isOuter(name)) reads.add(name);
      for (const { name } of footprint.writes) if (isOuter(name.name)) writes.add(name.name);
    }
    return { reads, writes };
  }),
);

export function reachOf(routine: Routine, spec: Spec): Reach {
  return reachIn(spec)(routine);
}
