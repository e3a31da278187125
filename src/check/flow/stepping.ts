import type { Expression, Loop, Name, Statement } from "../../syntax/ast.js";
import { allExpressions } from "../../syntax/walk.js";
import { footprintOf } from "../code/footprint.js";

/** A `while` that counts: it tests a local against a fixed bound, and ends each pass by stepping it. */
export interface Stepping {
  readonly counter: Name;
  readonly bound: Expression;
  /** What is added to the bound to give the furthest value that enters the body. */
  readonly offset: bigint;
  readonly stride: bigint;
}

const OFFSETS = new Map([
  ["<", -1n],
  ["<=", 0n],
  [">", 1n],
  [">=", 0n],
]);

export function steppingOf({
  condition,
  body,
  step,
}: Loop & { kind: "while" }): Stepping | undefined {
  const test = condition?.kind === "group" ? condition.inner : condition;
  if (test?.kind !== "binary" || test.left.kind !== "name") return undefined;
  const { operator, left: counter, right: bound } = test;
  const pass = [...body, ...step];
  const [offset, stride] = [OFFSETS.get(operator), strideOf(pass.at(-1), counter.name)];
  if (offset === undefined || !stride || stride > 0n !== operator.startsWith("<")) return undefined;
  const { statements, writes, hasGaps } = footprintOf(pass);
  const isRegular =
    !hasGaps &&
    writes.filter(({ name }) => name.name === counter.name).length === 1 &&
    statements.every(({ kind }) => kind !== "continue") &&
    allExpressions(bound).every(
      (part) => part.kind !== "call" && (part.kind !== "name" || part.name === "XLEN"),
    );
  return isRegular ? { counter, bound, offset, stride } : undefined;
}

/** The `2` of `i <- i + 2` or of `i += 2`. */
function strideOf(statement: Statement | undefined, counter: string): bigint | undefined {
  const isCounter = (part: Expression): boolean => part.kind === "name" && part.name === counter;
  if (statement?.kind !== "assign" || !isCounter(statement.target)) return undefined;
  const { combine, value } = statement;
  const isSum = !combine && value.kind === "binary" && isCounter(value.left);
  const [operator, amount] = isSum ? [value.operator, value.right] : [combine, value];
  if (amount.kind !== "number" || amount.width !== undefined) return undefined;
  return operator === "+" ? amount.value : operator === "-" ? -amount.value : undefined;
}
