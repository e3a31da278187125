import type { Assignment, Block, Declaration, Statement, Switch } from "../../syntax/ast.js";
import { evaluatedBy, footprintOf, wordsOf } from "../code/footprint.js";
import { assign, executeAssignment, setLocal } from "./assign.js";
import { assume } from "./assume.js";
import { condition } from "./infer.js";
import { executeLoop } from "./loop.js";
import { lookUp, stateSpot } from "./names.js";
import { comparisonShape } from "./operators.js";
import { limit, merge, type Path } from "./path.js";
import { anyOf, bitsOf, listShape } from "./shape.js";
import type { Exits, Walk } from "./walk.js";

/** Follows every path through a block. */
export function execute(block: Block, walk: Walk, paths: readonly Path[]): Exits {
  const exits: Exits = { next: paths, leave: [], continue: [] };
  for (const statement of block) {
    if (exits.next.length === 0 || (walk.budget.left -= exits.next.length) <= 0) {
      exits.next = [];
      break;
    }
    const reported = walk.findings.length;
    const after = step(statement, walk, exits).filter(({ hasEnded }) => !hasEnded);
    const first =
      statement.kind === "assign"
        ? walk.findings.findIndex(({ severity }, at) => at >= reported && severity === "error")
        : -1;
    if (first >= 0) {
      // Further faults in the same line are most often the same mistake.
      walk.findings.length = first + 1;
      for (const path of after) forgetLocals(statement, walk, path);
    }
    exits.next = limit(after);
  }
  return exits;
}

/** One wrong width would be reported at every later use, so all that a faulty line touched is forgotten. */
function forgetLocals(statement: Statement, walk: Walk, path: Path): void {
  const names = [
    ...evaluatedBy(statement),
    ...footprintOf([statement]).writes.map(({ name }) => name),
  ];
  for (const name of names) {
    if (name.kind !== "name" || !path.locals.has(name.name)) continue;
    path.locals.set(name.name, anyOf());
    walk.forgotten.add(name.name);
  }
}

function step(statement: Statement, walk: Walk, exits: Exits): readonly Path[] {
  const paths = exits.next;
  const nested = (block: Block, entering: readonly Path[]): readonly Path[] => {
    const inner = execute(block, walk, limit(entering.filter(({ hasEnded }) => !hasEnded)));
    exits.leave.push(...inner.leave);
    exits.continue.push(...inner.continue);
    return inner.next;
  };
  switch (statement.kind) {
    case "assign":
      return paths.flatMap((path) => assignEachArm(statement, walk, path));
    case "perform":
      for (const path of paths) walk.walker.locate(statement.call, walk, path);
      return paths;
    case "declare":
      for (const path of paths) declare(statement, walk, path);
      return paths;
    case "if": {
      const tests = paths.map(
        (path) => [path, condition(statement.condition, walk, path)] as const,
      );
      const ways = (holds: boolean): Path[] =>
        tests.flatMap(([path, test]) => assume(path, test, holds));
      return [...nested(statement.ifTrue, ways(true)), ...nested(statement.ifFalse, ways(false))];
    }
    case "switch":
      return executeSwitch(statement, walk, paths, nested);
    case "while":
    case "counted":
    case "each":
      return executeLoop(statement, walk, paths);
    case "return":
      for (const path of paths) {
        const value = statement.value ? walk.walker.infer(statement.value, walk, path) : anyOf();
        if (!path.hasEnded) walk.returns.push([value, path]);
      }
      return [];
    case "stop":
      return [];
    case "leave":
    case "continue":
      exits[statement.kind].push(...paths);
      return [];

    case "invalid": {
      const path = merge(paths);
      for (const word of wordsOf(statement)) {
        if (path.locals.has(word) || !lookUp(word, walk, path)) path.locals.set(word, anyOf());
        else if (walk.fields?.has(word))
          path.guard(lookUp(word, walk, path)?.shape.form ?? anyOf().form);
      }
      // The line may have been a header, so each statement under it may or may not run.
      return statement.body.reduce<readonly Path[]>(
        (before, inner) => [
          merge([
            ...before,
            ...execute(
              [inner],
              walk,
              before.map((each) => each.fork()),
            ).next,
          ]),
        ],
        [path],
      );
    }
    case "hole":
    case "function":
    case "union":
    case "nothing":
      return paths;
  }
}

/** `x <- a if c else b` is followed as two assignments, since the arms may differ in width. */
function assignEachArm(statement: Assignment, walk: Walk, path: Path): readonly Path[] {
  const { value } = statement;
  if (value.kind !== "conditional") {
    executeAssignment(statement, walk, path);
    return [path];
  }
  if (walk.observe) walk.walker.infer(value, walk, path.fork());
  const test = condition(value.condition, walk, path);
  return [value.ifTrue, value.ifFalse].flatMap((arm, at) => {
    const ways = assume(path, test, at === 0);
    return ways.length > 0 ? assignEachArm({ ...statement, value: arm }, walk, merge(ways)) : [];
  });
}

function executeSwitch(
  { subject, cases }: Switch,
  walk: Walk,
  paths: readonly Path[],
  nested: (block: Block, entering: readonly Path[]) => readonly Path[],
): Path[] {
  let rest = paths.map((path) => [path, walk.walker.infer(subject, walk, path)] as const);
  const ends: Path[] = [];
  for (const { values, body } of cases) {
    if (!values) continue;
    const taken: Path[] = values.length === 0 ? rest.map(([path]) => path.fork()) : [];
    for (const label of values) {
      rest = rest.flatMap(([path, left]) => {
        const right = walk.walker.infer(label, walk, path);
        const same = comparisonShape("=", { left, right, walk, path, span: label.span });
        taken.push(...assume(path, same, true));
        return assume(path, same, false).map((other) => [other, left] as const);
      });
    }
    ends.push(...nested(body, taken));
  }
  const otherwise = cases.find(({ values }) => !values)?.body ?? [];
  return [
    ...ends,
    ...nested(
      otherwise,
      rest.map(([path]) => path),
    ),
  ];
}

function declare({ type, declarators, span }: Declaration, walk: Walk, path: Path): void {
  const digits = /^u?int([1-9]\d{0,3})_t$/.exec(type)?.[1];
  for (const { name, isArray, value } of declarators) {
    if (isArray && stateSpot(name.name, walk, path)) continue;
    if (digits !== undefined && !isArray)
      path.declared = new Map(path.declared).set(name.name, bitsOf(Number(digits)));
    if (value) setLocal(name.name, walk.walker.infer(value, walk, path), walk, path);
    else if (isArray) path.locals.set(name.name, listShape(undefined));
    else if (digits === undefined && type !== "int" && type !== "bool")
      assign(name, anyOf(), span, walk, path);
  }
}
