// src/interp/operators.ts on terms. The two must agree rule for rule.
import { ones } from "../../bits/bits.js";
import { OPERATIONS } from "../../interp/shapes.js";
import type { ArithmeticOperator, BitwiseOperator, Comparison } from "../../syntax/ast.js";
import { LIMITS } from "../../text/limits.js";
import { least, signedWidth } from "../ir/bounds.js";
import type { MarkedTerm, Term } from "../ir/ir.js";
import { constant, ONE, ZERO } from "../ir/make.js";
import * as t from "../ir/terms.js";
import { anyMarked, concatenate, operate, signed } from "./marked.js";
import { mergeMarked } from "./merge.js";
import type { Site } from "./site.js";
import {
  asNumeric,
  defined,
  fieldWidth,
  fits,
  hasWidth,
  isNumeric,
  resolve,
  truth,
  vector,
  widthOf,
  type Numeric,
  type Sized,
  type Value,
} from "./value.js";

const HIGHEST = ones(LIMITS.width);
const LOWEST = ~HIGHEST;

export function requireWidth(width: number | bigint, at: Site): number {
  return width > LIMITS.width ? at.fail("limit") : Number(width);
}

export const isNegative = (term: Term): Term => t.less(term, ZERO);

function unbounded({ value, marks }: MarkedTerm, left: Numeric, right: Numeric, at: Site): Numeric {
  const isLegal = t.isWithin(value, LOWEST, HIGHEST);
  at.require(isLegal, "limit");
  return {
    kind: left.kind === "extension" || right.kind === "extension" ? "extension" : "integer",
    nominal: t.maximum(widthOf(left), widthOf(right)),
    value: isLegal === ONE ? value : t.clamp(value, LOWEST, HIGHEST),
    marks,
  };
}

function wrappingWidth(
  operator: ArithmeticOperator,
  left: Numeric,
  right: Numeric,
  at: Site,
): number | undefined {
  const isAdditive = operator === "+" || operator === "-";
  if (left.kind === "bits" && right.kind === "bits") {
    const isAllowed =
      left.width === right.width ||
      operator === "*" ||
      (isAdditive && (left.width === 1 || right.width === 1));
    return isAllowed ? Math.max(left.width, right.width) : at.fail("width-mismatch");
  }
  const [sized, other] = left.kind === "bits" ? [left, right] : [right, left];
  if (sized.kind !== "bits" || sized.width === 1) return undefined;
  if (other.kind === "field") return Math.max(sized.width, other.width);
  const wraps = other.kind === "extension" || at.paths.decide(fits(other.value, sized.width));
  return wraps ? sized.width : undefined;
}

/** Rules exact-arithmetic and wrapping. */
export function arithmetic(
  operator: ArithmeticOperator,
  left: Numeric,
  right: Numeric,
  isExact: boolean,
  at: Site,
): Numeric {
  const width = isExact ? undefined : wrappingWidth(operator, left, right, at);
  const compute = (first: Numeric, second: Numeric): MarkedTerm => {
    if (operator === "/" || operator === "%")
      at.require(t.isNonZero(second.value), "division-by-zero");
    return operate(OPERATIONS[operator], first, second);
  };
  if (width === undefined) return unbounded(compute(left, right), left, right, at);
  if (operator === "+" || operator === "-") return vector(width, compute(left, right));
  const cut = (side: Numeric): Sized => (hasWidth(side) ? side : vector(width, side));
  const [first, second] = [cut(left), cut(right)];
  const whole = operator === "*" ? requireWidth(first.width + second.width, at) : width;
  return vector(whole, compute(first, second));
}

/** Rule bitwise. */
export function bitwise(
  operator: BitwiseOperator,
  left: Numeric,
  right: Numeric,
  at: Site,
): Numeric {
  const result = operate(OPERATIONS[operator], left, right);
  if (hasWidth(left) && hasWidth(right)) {
    if (left.width === right.width)
      return vector(left.width, result, left.kind === right.kind ? left.kind : "bits");
    if (left.kind === "bits" && right.kind === "bits") at.fail("width-mismatch");
    const wider = left.width > right.width ? left : right;
    return vector(wider.width, result, wider.kind);
  }
  const [sized, other] = hasWidth(left) ? [left, right] : [right, left];
  const isPlain = other.kind === "integer";
  if (sized.kind === "field" && isPlain && at.paths.decide(fits(other.value, sized.width)))
    return vector(sized.width, result, "field");
  if (sized.kind !== "bits") return unbounded(result, left, right, at);
  if (operator !== "&" && isPlain)
    at.require(
      t.isWithin(other.value, ~ones(sized.width), ones(sized.width)),
      "value-out-of-range",
    );
  return vector(sized.width, result);
}

/** Rule shifts. */
export function shift(
  operator: "<<" | ">>",
  left: Numeric,
  places: Numeric,
  growth: "exact" | "literal" | "none",
  at: Site,
): Numeric {
  at.require(t.not(isNegative(places.value)), "value-out-of-range");
  const keepsWidth =
    hasWidth(left) && (operator === ">>" || (left.kind === "bits" && growth !== "exact"));
  const most = keepsWidth
    ? BigInt(left.width)
    : least(BigInt(LIMITS.width + 1), at.paths.facts.boundsOf(places.value).high);
  const amount = { value: t.clamp(places.value, 0, most), marks: places.marks };
  const result = operate(operator === "<<" ? "shiftLeft" : "shiftRight", left, amount);
  if (keepsWidth) return vector(left.width, result, left.kind);
  if (left.kind === "field" && growth === "literal")
    return vector(requireWidth(at.known(places.value) + BigInt(left.width), at), result, "field");
  return unbounded(result, left, left, at);
}

export function join(high: Sized, low: Sized, at: Site): Sized {
  return {
    kind: high.kind === low.kind ? high.kind : "bits",
    width: requireWidth(high.width + low.width, at),
    ...concatenate(high, low, low.width),
  };
}

export function flipped({ kind, width, value, marks }: Sized): Sized {
  return { kind, width, value: t.xor(value, constant(ones(width))), marks };
}

export function complement(operand: Numeric, at: Site): Numeric {
  if (hasWidth(operand)) return flipped(operand);
  const { kind, nominal, value, marks } = operand;
  const width = kind === "integer" ? fieldWidth(operand, at) : undefined;
  return width === undefined
    ? { kind, nominal, value: t.invert(value), marks }
    : flipped(vector(width, operand, "field"));
}

export function negate(operand: Numeric, isExact: boolean): Numeric {
  const result = operate("subtract", defined(ZERO), operand);
  if (operand.kind === "bits" && !isExact) return vector(operand.width, result);
  const kind = operand.kind === "extension" ? "extension" : "integer";
  return { kind, nominal: widthOf(operand), ...result };
}

/** Rule comparison. */
export function compare(operator: Comparison, left: Value, right: Value, at: Site): Sized {
  if (operator === "=") return equals(left, right, at);
  if (operator === "!=") return flipped(equals(left, right, at));
  const sides = [asNumeric(left, at), asNumeric(right, at)] as const;
  const [a, b] = operator.endsWith("u") ? asUnsigned(...sides, at) : asSigned(...sides, at);
  const isOrEqual = operator[1] === "=";
  const strictly =
    operator.startsWith("<") === isOrEqual ? t.less(b.value, a.value) : t.less(a.value, b.value);
  return truth(isOrEqual ? t.not(strictly) : strictly, anyMarked(a, b));
}

type Pair = readonly [MarkedTerm, MarkedTerm];

function asSigned(left: Numeric, right: Numeric, at: Site): Pair {
  if (left.kind === "bits" && right.kind === "bits" && left.width !== right.width)
    at.fail("width-mismatch");
  return [
    left.kind === "bits" ? signed(left) : left,
    right.kind === "bits" ? signed(right) : right,
  ];
}

/** `instead`, if either side is negative. */
function ifNegative([left, right]: Pair, instead: Pair): Pair {
  const condition = t.or(isNegative(left.value), isNegative(right.value));
  return [mergeMarked(condition, instead[0], left), mergeMarked(condition, instead[1], right)];
}

function asUnsigned(left: Numeric, right: Numeric, at: Site): Pair {
  if (left.value.low >= 0n && right.value.low >= 0n) return [left, right];
  const sized = left.kind === "bits" ? left : right.kind === "bits" ? right : undefined;
  // With no bits beside them, any width that holds both gives one order, but not the same marks.
  if (!sized) for (const side of [left, right]) at.requireDefined(side);
  const width = sized?.width ?? Math.max(signedWidth(left.value), signedWidth(right.value));
  return ifNegative([left, right], [vector(width, left), vector(width, right)]);
}

function equals(left: Value, right: Value, at: Site): Sized {
  if (isNumeric(left) && isNumeric(right)) {
    const [a, b] = ifNegative([left, right], asSigned(left, right, at));
    const marks = t.or(a.marks, b.marks);
    return truth(t.equal(a.value, b.value), isOpen(t.xor(a.value, b.value), marks));
  }
  if (left.kind === "text" && right.kind === "text")
    return truth(left.text === right.text ? ONE : ZERO);
  if (left.kind !== "list" || right.kind !== "list") return at.fail("wrong-kind");
  if (left.items.length !== right.items.length) return truth(ZERO);
  return left.items.reduce<Sized>((all, item, index) => {
    const other = right.items[index] ?? item;
    const same = equals(resolve(item, at.paths), resolve(other, at.paths), at);
    return vector(1, operate("and", all, same));
  }, truth(ONE));
}

/** Whether undefined bits alone decide if a number is zero. */
function isOpen(value: Term, marks: Term): Term {
  if (marks === ZERO) return ZERO;
  return t.and(t.isNonZero(marks), t.equal(t.and(value, t.invert(marks)), ZERO));
}

/** Rule conditions. */
export function isSet(source: Value, at: Site): Sized {
  const { kind, value, marks } = asNumeric(source, at);
  if (kind === "integer") at.require(t.not(isNegative(value)), "unsized-value");
  return truth(t.isNonZero(value), isOpen(value, marks));
}
