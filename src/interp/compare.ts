import { selected, signed } from "../bits/arrange.js";
import { bitLength, type Marked } from "../bits/bits.js";
import { anyMarked, operate } from "../bits/operations.js";
import type { Comparison } from "../syntax/ast.js";
import { error, fail } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import type { Numbers } from "./numbers.js";
import { flipped, isNatural, mismatch } from "./operators.js";
import type { Paths } from "./paths.js";
import { asNumeric, isNumeric, type Numeric, type Sized, type Value } from "./value.js";

interface Pair<N> {
  readonly a: Marked<N>;
  readonly b: Marked<N>;
}

/** Rule comparison. */
export function compare<N>(
  paths: Paths<N>,
  operator: Comparison,
  left: Value<N>,
  right: Value<N>,
  span: Span,
): Sized<N> {
  const { math } = paths;
  if (operator === "=") return equals(paths, left, right, span);
  if (operator === "!=") return flipped(math, equals(paths, left, right, span));
  const first = asNumeric(left, span);
  const second = asNumeric(right, span);
  const isUnsigned = operator[operator.length - 1] === "u";
  if (!isUnsigned) requireAlike(operator, first, second, span);
  const { a, b } = (isUnsigned ? asUnsigned : asSigned)(math, first, second);
  const isOrEqual = operator[1] === "=";
  const strictly =
    (operator[0] === "<") === isOrEqual ? math.less(b.value, a.value) : math.less(a.value, b.value);
  return math.truth(isOrEqual ? math.not(strictly) : strictly, anyMarked(math, a, b));
}

function requireAlike<N>(operator: string, left: Numeric<N>, right: Numeric<N>, span: Span): void {
  if (left.kind === "bits" && right.kind === "bits" && left.width !== right.width)
    mismatch(operator, left, right, span);
}

function asSigned<N>(math: Numbers<N>, left: Numeric<N>, right: Numeric<N>): Pair<N> {
  return {
    a: left.kind === "bits" ? signed(math, left) : left,
    b: right.kind === "bits" ? signed(math, right) : right,
  };
}

/** The two as they are, unless either is negative. */
function ifNegative<N>(
  math: Numbers<N>,
  left: Numeric<N>,
  right: Numeric<N>,
  instead: (math: Numbers<N>, left: Numeric<N>, right: Numeric<N>) => Pair<N>,
): Pair<N> {
  const condition = math.or(math.less(left.value, math.zero), math.less(right.value, math.zero));
  if (condition === math.zero) return { a: left, b: right };
  const { a, b } = instead(math, left, right);
  return { a: selected(math, condition, a, left), b: selected(math, condition, b, right) };
}

function asUnsigned<N>(math: Numbers<N>, left: Numeric<N>, right: Numeric<N>): Pair<N> {
  return ifNegative(math, left, right, asComplements);
}

/** A negative number stands for its two's complement, as wide as the bits beside it. */
function asComplements<N>(math: Numbers<N>, left: Numeric<N>, right: Numeric<N>): Pair<N> {
  const bits = left.kind === "bits" ? left : right;
  if (bits.kind === "bits")
    return { a: math.vector(bits.width, left), b: math.vector(bits.width, right) };
  // Any width that holds both gives one order.
  const ranges = [math.rangeOf(left.value), math.rangeOf(right.value)];
  const width = 1 + Math.max(...ranges.flatMap(({ low, high }) => [low, high]).map(bitLength));
  const cut = ({ value, marks }: Marked<N>): Marked<N> => ({
    value: math.wrap(value, width),
    marks,
  });
  return { a: cut(left), b: cut(right) };
}

function equals<N>(paths: Paths<N>, left: Value<N>, right: Value<N>, span: Span): Sized<N> {
  const { math } = paths;
  if (isNumeric(left) && isNumeric(right)) {
    requireAlike("=", left, right, span);
    const { a, b } = ifNegative(math, left, right, asSigned);
    const marks = math.or(a.marks, b.marks);
    const isUndefined =
      marks === math.zero ? marks : isOpen(math, math.xor(a.value, b.value), marks);
    return math.truth(math.equal(a.value, b.value), isUndefined);
  }
  if (left.kind === "text" && right.kind === "text") return math.truth(left.text === right.text);
  if (left.kind !== "list" || right.kind !== "list")
    return fail("wrong-kind", "these two cannot be compared", span);
  if (left.items.length !== right.items.length) return math.truth(false);
  return left.items.reduce<Sized<N>>((all, item, at) => {
    const same = equals(paths, paths.resolve(item), paths.resolve(right.items[at] ?? item), span);
    return math.vector(1, operate(math, "and", all, same));
  }, math.truth(true));
}

/** Whether undefined bits alone decide if a number is zero. One defined bit that is set settles it. */
function isOpen<N>(math: Numbers<N>, value: N, marks: N): N {
  if (marks === math.zero) return marks;
  const definedBits = math.and(value, math.invert(marks));
  return math.and(math.isNonZero(marks), math.equal(definedBits, math.zero));
}

/** Rule conditions: whether a value is not zero, as one bit. */
export function isSet<N>(paths: Paths<N>, source: Value<N>, span: Span): Sized<N> {
  const { math } = paths;
  const { kind, value, marks } = asNumeric(source, span);
  if (kind === "integer") {
    paths.require(isNatural(math, value), () =>
      error(
        "unsized-value",
        `the number ${paths.example(value)} is used as a condition`,
        span,
        "¬ of a number with no width is negative: use `not`, or compare with 0",
      ),
    );
  }
  return math.truth(math.isNonZero(value), isOpen(math, value, marks));
}
