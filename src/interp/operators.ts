import { bitLength, concatenate, fits, signed, type Marked } from "../bits/bits.js";
import { operate } from "../bits/operations.js";
import type { ArithmeticOperator, BitwiseOperator, Comparison } from "../syntax/ast.js";
import { fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import type { Span } from "../text/source.js";
import { OPERATIONS } from "./shapes.js";
import {
  asNumeric,
  hasWidth,
  isNumeric,
  numeric,
  truth,
  UNSIZED,
  vector,
  type Numeric,
  type Value,
} from "./value.js";

const LARGEST = 1n << BigInt(LIMITS.width);

export function requireWidth(width: number | bigint, span: Span): number {
  if (width > LIMITS.width) fail("limit", `a value may have at most ${LIMITS.width} bits`, span);
  return Number(width);
}

/** An unbounded result. It stays an extension if either operand was one. */
function unbounded({ value, marks }: Marked, left: Numeric, right: Numeric, span: Span): Numeric {
  if (value >= LARGEST || -value > LARGEST) requireWidth(Infinity, span);
  const kind = left.kind === "extension" || right.kind === "extension" ? "extension" : "integer";
  return numeric(kind, Math.max(left.width, right.width), value, marks);
}

function mismatch(operator: string, left: Numeric, right: Numeric, span: Span): never {
  return fail(
    "width-mismatch",
    `the sides of ${operator} have ${left.width} and ${right.width} bits`,
    span,
    "widen one with EXTZ or EXTS, or slice the other",
  );
}

/** The width that `bits` give an operation, or undefined if it is exact. */
function wrappingWidth(
  operator: ArithmeticOperator,
  left: Numeric,
  right: Numeric,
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
  const [sized, other] = left.kind === "bits" ? [left, right] : [right, left];
  if (sized.kind !== "bits" || sized.width === 1) return undefined;
  if (other.kind === "field") return Math.max(sized.width, other.width);
  return other.kind === "extension" || fits(other.value, sized.width) ? sized.width : undefined;
}

/** Rules exact-arithmetic and wrapping. `isExact` holds inside an index, a bound or a count. */
export function arithmetic(
  operator: ArithmeticOperator,
  left: Numeric,
  right: Numeric,
  isExact: boolean,
  span: Span,
): Numeric {
  const operation = OPERATIONS[operator];
  const width = isExact ? undefined : wrappingWidth(operator, left, right, span);
  if (operator === "+" || operator === "-") {
    const result = operate(operation, left, right);
    return width === undefined ? unbounded(result, left, right, span) : vector(width, result);
  }
  const cut = (side: Numeric): Numeric =>
    width === undefined || hasWidth(side) ? side : vector(width, side);
  const [first, second] = [cut(left), cut(right)];
  if (operator !== "*" && second.value === 0n)
    fail("division-by-zero", "this divides by zero", span);
  const result = operate(operation, first, second);
  if (width === undefined) return unbounded(result, left, right, span);
  return vector(operator === "*" ? requireWidth(first.width + second.width, span) : width, result);
}

/** Rule bitwise: bits need equal widths, a field is zero-extended, and a number must fit. */
export function bitwise(
  operator: BitwiseOperator,
  left: Numeric,
  right: Numeric,
  span: Span,
): Numeric {
  const result = operate(OPERATIONS[operator], left, right);
  if (hasWidth(left) && hasWidth(right)) {
    if (left.width === right.width)
      return vector(
        left.width,
        result,
        left.kind === "field" && right.kind === "field" ? "field" : "bits",
      );
    if (left.kind === "bits" && right.kind === "bits") mismatch(operator, left, right, span);
    const wider = left.width > right.width ? left : right;
    return vector(wider.width, result, wider.kind === "field" ? "field" : "bits");
  }
  const [sized, other] = hasWidth(left) ? [left, right] : [right, left];
  if (sized.kind === "field" && other.kind === "integer" && fits(other.value, sized.width))
    return vector(sized.width, result, "field");
  if (sized.kind !== "bits") return unbounded(result, left, right, span);
  if (
    operator !== "&" &&
    other.kind === "integer" &&
    !fits(other.value < 0n ? ~other.value : other.value, sized.width)
  ) {
    fail(
      "value-out-of-range",
      `${other.value} does not fit in the ${sized.width} bits beside it`,
      span,
    );
  }
  return vector(sized.width, result);
}

/** Rule shifts: bits keep their width, and a field shifted left by a literal gains that many. */
export function shift(
  operator: "<<" | ">>",
  left: Numeric,
  places: Numeric,
  growth: "exact" | "literal" | "none",
  span: Span,
): Numeric {
  if (places.value < 0n)
    fail("value-out-of-range", `a shift by ${places.value} has no meaning`, span);
  const keepsWidth =
    operator === ">>" ? hasWidth(left) : left.kind === "bits" && growth !== "exact";
  const most = BigInt(keepsWidth ? left.width : LIMITS.width + 1);
  const amount = places.value > most ? { value: most, marks: places.marks } : places;
  const result = operate(operator === "<<" ? "shiftLeft" : "shiftRight", left, amount);
  if (keepsWidth) return vector(left.width, result, left.kind === "field" ? "field" : "bits");
  if (left.kind === "field" && growth === "literal")
    return vector(requireWidth(places.value + BigInt(left.width), span), result, "field");
  return unbounded(result, left, left, span);
}

/** Both sides have widths. */
export function join(high: Numeric, low: Numeric, span: Span): Numeric {
  const { value, marks } = concatenate(high, low);
  const kind = high.kind === "field" && low.kind === "field" ? "field" : "bits";
  return numeric(kind, requireWidth(high.width + low.width, span), value, marks);
}

export function complement(operand: Numeric): Numeric {
  const { kind, width, value, marks } = operand;
  if (kind === "bits" || kind === "field") return vector(width, { value: ~value, marks }, kind);
  const isField = kind === "integer" && width !== UNSIZED && value >= 0n && fits(value, width);
  return isField
    ? vector(width, { value: ~value, marks }, "field")
    : numeric(kind, width, ~value, marks);
}

export function negate(operand: Numeric, isExact: boolean): Numeric {
  const result = operate("subtract", { value: 0n, marks: 0n }, operand);
  if (operand.kind === "bits" && !isExact) return vector(operand.width, result);
  return numeric(
    operand.kind === "extension" ? "extension" : "integer",
    operand.width,
    result.value,
    result.marks,
  );
}

/** Rule comparison. */
export function compare(operator: Comparison, left: Value, right: Value, span: Span): Numeric {
  if (operator === "=" || operator === "!=") {
    const same = equals(left, right, span);
    return operator === "=" ? same : complement(same);
  }
  const sides = [asNumeric(left, span), asNumeric(right, span)] as const;
  const [a, b] = operator.endsWith("u") ? asUnsigned(...sides) : asSigned(operator, ...sides, span);
  const [isLess, isGreater] = [a.value < b.value, a.value > b.value];
  const holds =
    operator[1] === "="
      ? !(operator[0] === "<" ? isGreater : isLess)
      : operator[0] === "<"
        ? isLess
        : isGreater;
  return truth(holds, a.marks !== 0n || b.marks !== 0n);
}

function asSigned(
  operator: string,
  left: Numeric,
  right: Numeric,
  span: Span,
): readonly [Marked, Marked] {
  if (left.kind === "bits" && right.kind === "bits" && left.width !== right.width)
    mismatch(operator, left, right, span);
  return [
    left.kind === "bits" ? signed(left) : left,
    right.kind === "bits" ? signed(right) : right,
  ];
}

/** A negative number stands for its two's complement, as wide as the bits beside it. */
function asUnsigned(left: Numeric, right: Numeric): readonly [Marked, Marked] {
  if (left.value >= 0n && right.value >= 0n) return [left, right];
  const sized = [left, right].find(({ kind }) => kind === "bits");
  const width = sized?.width ?? Math.max(bitLength(left.value), bitLength(right.value)) + 1;
  return [vector(width, left), vector(width, right)];
}

function equals(left: Value, right: Value, span: Span): Numeric {
  if (isNumeric(left) && isNumeric(right)) {
    if (left.kind === "bits" && right.kind === "bits" && left.width !== right.width)
      mismatch("=", left, right, span);
    const [a, b] =
      left.value < 0n || right.value < 0n ? asSigned("=", left, right, span) : [left, right];
    const marks = a.marks | b.marks;
    // One defined bit that differs settles it, whatever the undefined ones are.
    return truth(a.value === b.value, marks !== 0n && ((a.value ^ b.value) & ~marks) === 0n);
  }
  if (left.kind === "text" && right.kind === "text") return truth(left.text === right.text);
  if (left.kind !== "list" || right.kind !== "list")
    return fail("wrong-kind", "these two cannot be compared", span);
  if (left.items.length !== right.items.length) return truth(false);
  return left.items.reduce<Numeric>(
    (all, item, at) => bitwise("&", all, equals(item, right.items[at] ?? item, span), span),
    truth(true),
  );
}

/** Rule conditions: whether a value is not zero, as one bit. */
export function isSet(value: Value, span: Span): Numeric {
  const { kind, value: number, marks } = asNumeric(value, span);
  if (kind === "integer" && number < 0n) {
    fail(
      "unsized-value",
      `the number ${number} is used as a condition`,
      span,
      "¬ of a number with no width is negative: use `not`, or compare with 0",
    );
  }
  return truth(number !== 0n, marks !== 0n && (number & ~marks) === 0n);
}
