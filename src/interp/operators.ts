import { concatenate } from "../bits/arrange.js";
import { ones, type Marked } from "../bits/bits.js";
import { operate } from "../bits/operations.js";
import type { ArithmeticOperator, BitwiseOperator } from "../syntax/ast.js";
import { error, fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import type { Span } from "../text/source.js";
import type { Numbers } from "./numbers.js";
import type { Paths } from "./paths.js";
import { OPERATIONS, type Growth } from "./shapes.js";
import { hasWidth, sized, unsized, type Numeric, type Sized } from "./value.js";
import { asField, requireWidth, TOO_WIDE } from "./widths.js";

const HIGHEST = ones(LIMITS.width);
const LOWEST = ~HIGHEST;

/** An unbounded result. It stays an extension if either operand was one. */
function unbounded<N>(
  paths: Paths<N>,
  result: Marked<N>,
  left: Numeric<N>,
  right: Numeric<N>,
  span: Span,
): Numeric<N> {
  const { math } = paths;
  const kind = left.kind === "extension" || right.kind === "extension" ? "extension" : "integer";
  const nominal = math.maximum(math.widthOf(left), math.widthOf(right));
  const isLegal = math.isWithin(result.value, LOWEST, HIGHEST);
  if (isLegal === math.one) return unsized(kind, nominal, result);
  paths.require(isLegal, () => error("limit", TOO_WIDE, span));
  return unsized(kind, nominal, { ...result, value: math.clamp(result.value, LOWEST, HIGHEST) });
}

export function mismatch<N>(operator: string, left: Sized<N>, right: Sized<N>, span: Span): never {
  return fail(
    "width-mismatch",
    `the sides of ${operator} have ${left.width} and ${right.width} bits`,
    span,
    "widen one with EXTZ or EXTS, or slice the other",
  );
}

export function requireDivisor<N>(paths: Paths<N>, { value }: Marked<N>, span: Span): void {
  paths.require(paths.math.isNonZero(value), () =>
    error("division-by-zero", "this divides by zero", span),
  );
}

export function isNatural<N>(math: Numbers<N>, value: N): N {
  return math.not(math.less(value, math.zero));
}

/** The width that `bits` give an operation, or undefined if it is exact. */
function wrappingWidth<N>(
  paths: Paths<N>,
  operator: ArithmeticOperator,
  left: Numeric<N>,
  right: Numeric<N>,
  span: Span,
): number | undefined {
  const isAdditive = operator === "+" || operator === "-";
  if (left.kind === "bits" && right.kind === "bits") {
    const isAllowed =
      left.width === right.width ||
      operator === "*" ||
      (isAdditive && (left.width === 1 || right.width === 1));
    return isAllowed ? Math.max(left.width, right.width) : mismatch(operator, left, right, span);
  }
  const bits = left.kind === "bits" ? left : right;
  const other = left.kind === "bits" ? right : left;
  if (bits.kind !== "bits" || bits.width === 1) return undefined;
  if (other.kind === "field") return Math.max(bits.width, other.width);
  const wraps =
    other.kind === "extension" || paths.decide(paths.math.fits(other.value, bits.width));
  return wraps ? bits.width : undefined;
}

/** Rules exact-arithmetic and wrapping. `isExact` holds inside an index, a bound or a count. */
export function arithmetic<N>(
  paths: Paths<N>,
  operator: ArithmeticOperator,
  left: Numeric<N>,
  right: Numeric<N>,
  isExact: boolean,
  span: Span,
): Numeric<N> {
  const { math } = paths;
  const operation = OPERATIONS[operator];
  const divides = operator === "/" || operator === "%";
  const width = isExact ? undefined : wrappingWidth(paths, operator, left, right, span);
  if (width === undefined) {
    if (divides) requireDivisor(paths, right, span);
    return unbounded(paths, operate(math, operation, left, right), left, right, span);
  }
  if (operator === "+" || operator === "-")
    return math.vector(width, operate(math, operation, left, right));
  const first = hasWidth(left) ? left : math.vector(width, left);
  const second = hasWidth(right) ? right : math.vector(width, right);
  if (divides) requireDivisor(paths, second, span);
  const whole = divides ? width : requireWidth(first.width + second.width, span);
  return math.vector(whole, operate(math, operation, first, second));
}

/** Rule bitwise: bits need equal widths, a field is zero-extended, and a number must fit. */
export function bitwise<N>(
  paths: Paths<N>,
  operator: BitwiseOperator,
  left: Numeric<N>,
  right: Numeric<N>,
  span: Span,
): Numeric<N> {
  const { math } = paths;
  const result = operate(math, OPERATIONS[operator], left, right);
  if (hasWidth(left) && hasWidth(right)) {
    if (left.width === right.width)
      return math.vector(left.width, result, left.kind === right.kind ? left.kind : "bits");
    if (left.kind === "bits" && right.kind === "bits") mismatch(operator, left, right, span);
    const wider = left.width > right.width ? left : right;
    return math.vector(wider.width, result, wider.kind);
  }
  const bits = hasWidth(left) ? left : right;
  const other = hasWidth(left) ? right : left;
  const isPlain = other.kind === "integer";
  if (bits.kind === "field" && isPlain && paths.decide(math.fits(other.value, bits.width)))
    return math.vector(bits.width, result, "field");
  if (bits.kind !== "bits") return unbounded(paths, result, left, right, span);
  const { width } = bits;
  if (operator !== "&" && isPlain) {
    paths.require(math.isWithin(other.value, ~ones(width), ones(width)), () => {
      const message = `${paths.example(other.value)} does not fit in the ${width} bits beside it`;
      return error("value-out-of-range", message, span);
    });
  }
  return math.vector(width, result);
}

/** Rule shifts: bits keep their width, and a field or a single bit shifted left by a literal gains that many. */
export function shift<N>(
  paths: Paths<N>,
  operator: "<<" | ">>",
  given: Numeric<N>,
  places: Numeric<N>,
  growth: Growth,
  span: Span,
): Numeric<N> {
  const { math } = paths;
  paths.require(isNatural(math, places.value), () =>
    error("value-out-of-range", `a shift by ${paths.example(places.value)} has no meaning`, span),
  );
  const isBit = operator === "<<" && given.kind === "bits" && given.width === 1;
  const left = isBit ? math.vector(1, given, "field") : given;
  const keepsWidth =
    hasWidth(left) && (operator === ">>" || (left.kind === "bits" && growth !== "exact"));
  const most = keepsWidth
    ? left.width
    : Math.min(LIMITS.width + 1, Number(paths.rangeOf(places.value).high));
  const amount = { value: math.clamp(places.value, 0, most), marks: places.marks };
  const result = operate(math, operator === "<<" ? "shiftLeft" : "shiftRight", left, amount);
  if (keepsWidth) return math.vector(left.width, result, left.kind);
  if (left.kind !== "field" || growth !== "literal")
    return unbounded(paths, result, left, left, span);
  const width = requireWidth(paths.known(places.value, span) + BigInt(left.width), span);
  return math.vector(width, result, "field");
}

export function join<N>(math: Numbers<N>, high: Sized<N>, low: Sized<N>, span: Span): Sized<N> {
  const width = requireWidth(high.width + low.width, span);
  return sized(high.kind === low.kind ? high.kind : "bits", width, concatenate(math, high, low));
}

export function flipped<N>(math: Numbers<N>, { kind, width, value, marks }: Sized<N>): Sized<N> {
  return sized(kind, width, {
    value: width === 1 ? math.not(value) : math.xor(value, math.of(ones(width))),
    marks,
  });
}

export function complement<N>(paths: Paths<N>, operand: Numeric<N>, span: Span): Numeric<N> {
  const { math } = paths;
  if (hasWidth(operand)) return flipped(math, operand);
  const { kind, nominal, value, marks } = operand;
  const field = kind === "integer" && asField(paths, operand, span);
  return field
    ? flipped(math, field)
    : unsized(kind, nominal, { value: math.invert(value), marks });
}

export function negate<N>(math: Numbers<N>, operand: Numeric<N>, isExact: boolean): Numeric<N> {
  const result = operate(math, "subtract", math.defined(math.zero), operand);
  if (operand.kind === "bits" && !isExact) return math.vector(operand.width, result);
  const kind = operand.kind === "extension" ? "extension" : "integer";
  return unsized(kind, math.widthOf(operand), result);
}
