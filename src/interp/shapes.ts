// The parts of the rules that depend only on how code is written. The checker asks here too.
import type { Operation } from "../bits/integers.js";
import type {
  ArithmeticOperator,
  BinaryOperator,
  BitwiseOperator,
  Expression,
  Name,
  Parameter,
  Slice,
} from "../syntax/ast.js";
import { count } from "../text/numbers.js";
import type { Mode } from "./frame.js";

export const OPERATIONS = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "modulo",
  "&": "and",
  "|": "or",
  "^": "xor",
  "≡": "equivalent",
} satisfies Record<ArithmeticOperator | BitwiseOperator, Operation>;

export function isSum(expression: Expression): boolean {
  if (expression.kind === "group") return isSum(expression.inner);
  return (
    expression.kind === "binary" && (expression.operator === "+" || expression.operator === "-")
  );
}

/** How much wider a shift to the left may make its operand. */
export type Growth = "exact" | "literal" | "none";

export function growthOf(places: Expression, mode: Mode): Growth {
  return mode !== "value" ? "exact" : places.kind === "number" ? "literal" : "none";
}

export function isLiteral(expression: Expression): boolean {
  return (
    expression.kind === "number" || (expression.kind === "unary" && isLiteral(expression.operand))
  );
}

/** Rule bare-operand: `= 0` or `!= 0`. */
export function isZeroTest(operator: BinaryOperator, otherSide: Expression): boolean {
  return (
    otherSide.kind === "number" && otherSide.value === 0n && (operator === "=" || operator === "!=")
  );
}

/** Rule declaration-by-slice: a target `x[0:n]`. */
export function isDeclaringSlice(
  target: Expression,
): target is Slice & { base: Name; first: { kind: "number" } } {
  return (
    target.kind === "slice" &&
    target.base.kind === "name" &&
    target.first.kind === "number" &&
    target.first.value === 0n
  );
}

/** The least and the most arguments of a call. */
export type Arity = readonly [least: number, most: number];

export function arityOf(parameters: readonly Parameter[]): Arity {
  return parameters.at(-1)?.takes === "rest"
    ? [parameters.length - 1, Infinity]
    : [parameters.length, parameters.length];
}

/** What is wrong with giving a function this many arguments, if anything is. */
export function miscount(name: string, [least, most]: Arity, given: number): string | undefined {
  if (given >= least && given <= most) return undefined;
  const wanted =
    least === most
      ? count(least, "argument")
      : most === Infinity
        ? `at least ${count(least, "argument")}`
        : `${least} to ${most} arguments`;
  return `${name} takes ${wanted}, not ${given}`;
}
