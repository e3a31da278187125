import { replicate } from "../bits/arrange.js";
import { anyMarked, operate } from "../bits/operations.js";
import type { Binary, BinaryOperator, Expression, Name } from "../syntax/ast.js";
import { error } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import { range } from "./builtins/lists.js";
import { compare, isSet } from "./compare.js";
import type { Frame, Mode } from "./frame.js";
import { keyOf, locate } from "./locate.js";
import { markedIf } from "./marked-if.js";
import { placeNamed } from "./names.js";
import { arithmetic, bitwise, complement, flipped } from "./operators.js";
import { isNatural, join, negate, shift } from "./operators.js";
import { growthOf, isLiteral, isSum, isZeroTest } from "./shapes.js";
import { annotated, asNumeric, hasWidth, isNumeric, list, sized, table } from "./value.js";
import { tagged, text, type Held, type Numeric, type Sized, type Value } from "./value.js";
import { asSized, requireWidth } from "./widths.js";

export function evaluate<N>(
  expression: Expression,
  frame: Frame<N>,
  mode: Mode = "value",
): Value<N> {
  const value = compute(expression, frame, mode);
  frame.context.observer?.value?.(expression, value, frame);
  return value;
}

function compute<N>(expression: Expression, frame: Frame<N>, mode: Mode): Value<N> {
  const { paths, math } = frame;
  const { span } = expression;
  switch (expression.kind) {
    case "number":
      return expression.width === undefined
        ? math.integer(expression.value)
        : sized("bits", expression.width, math.defined(math.of(expression.value)));
    case "text":
      return text(expression.text);
    case "name": {
      const value = paths.resolve(named(expression, frame));
      if (mode !== "register" || !isNumeric(value) || !value.tag?.number) return value;
      return tagged(value.tag.number, { attributes: value.tag.attributes });
    }
    case "group": {
      if (expression.inner.kind !== "name") return evaluate(expression.inner, frame, mode);
      const value = evaluate(expression.inner, frame);
      return isNumeric(value) && value.tag?.number ? tagged(value, undefined) : value;
    }
    case "contentsOrZero": {
      const value = numberIn(expression.operand, frame);
      if (!value.tag?.number || !hasWidth(value)) return value;
      const isZero = math.equal(value.tag.number.value, math.zero);
      const zero = sized("bits", value.width, math.defined(math.zero));
      return paths.resolve(paths.merge(isZero, zero, tagged(value, undefined)));
    }
    case "unary":
      if (expression.operator === "not") return flipped(math, condition(expression.operand, frame));
      if (expression.operator === "¬")
        return complement(paths, numberIn(expression.operand, frame), span);
      return negate(math, numberIn(expression.operand, frame, mode), mode !== "value");
    case "binary":
      return evaluateBinary(expression, frame, mode);
    case "replicate":
      return repeated(expression.unit, expression.count, frame, span);
    case "conditional":
      return chosen(expression, frame, mode);
    case "list":
    case "table":
      return collected(expression, frame);
    case "call":
    case "index":
    case "slice":
    case "member":
    case "braced":
      return locate(expression, frame).read();
  }
}

/** The value of an expression, without a path for each shape that it may have. */
export function hold<N>(expression: Expression, frame: Frame<N>): Held<N> {
  const { kind } = expression;
  if (kind !== "name" && kind !== "call" && kind !== "member" && kind !== "index")
    return frame.paths.gather(() => evaluate(expression, frame));
  const held = frame.paths.gather(() =>
    kind === "name" ? named(expression, frame) : locate(expression, frame).held(),
  );
  frame.context.observer?.value?.(expression, held, frame);
  return held;
}

function named<N>(name: Name, frame: Frame<N>): Held<N> {
  return frame.locals.get(name.name) ?? placeNamed(name, frame).held();
}

export function numberIn<N>(expression: Expression, frame: Frame<N>, mode?: Mode): Numeric<N> {
  return asNumeric(evaluate(expression, frame, mode), expression.span);
}

/** Rule conditions. Here `¬` of a plain 0 or 1 is the other of the two. */
export function condition<N>(expression: Expression, frame: Frame<N>): Sized<N> {
  const { paths } = frame;
  const { span } = expression;
  // Its paths are merged, so that what it governs runs once.
  return paths.test(() => {
    if (expression.kind !== "unary" || expression.operator !== "¬")
      return isSet(paths, evaluate(expression, frame), span);
    const operand = numberIn(expression.operand, frame);
    return isSet(paths, complement(paths, asPlainBit(operand, frame) ?? operand, span), span);
  });
}

function asPlainBit<N>(number: Numeric<N>, { paths, math }: Frame<N>): Sized<N> | undefined {
  const isPlain = number.kind === "integer" && paths.decide(math.isWithin(number.value, 0, 1));
  return isPlain ? math.vector(1, number) : undefined;
}

function chosen<N>(
  { condition: test, ifTrue, ifFalse, span }: Extract<Expression, { kind: "conditional" }>,
  frame: Frame<N>,
  mode: Mode,
): Value<N> {
  const { paths } = frame;
  const { value, marks } = condition(test, frame);
  paths.record?.({ kind: "branch", span, condition: value });
  const held = paths.gather(() => {
    const holds = paths.decide(value);
    frame.context.observer?.choice?.(span, holds);
    return evaluate(holds ? ifTrue : ifFalse, frame, mode);
  });
  return markedIf(paths, marks, paths.resolve(held));
}

function collected<N>(
  expression: Extract<Expression, { kind: "list" | "table" }>,
  frame: Frame<N>,
): Value<N> {
  if (expression.kind === "list") return list<N>(expression.items.map((item) => hold(item, frame)));
  return table<N>(
    expression.entries.map(({ key, value }) => [
      key.kind === "name" ? key.name : keyOf(frame.paths, evaluate(key, frame), key.span),
      hold(value, frame),
    ]),
  );
}

/** Rule replication: a plain 0 or 1 is one bit. */
function repeated<N>(unit: Expression, count: Expression, frame: Frame<N>, span: Span): Value<N> {
  const { paths, math, context } = frame;
  const [number, times] = [numberIn(unit, frame), numberIn(count, frame, "exact")];
  const bits = asPlainBit(number, frame) ?? asSized(paths, number, context.xlen, unit.span);
  paths.require(isNatural(math, times.value), () =>
    error("value-out-of-range", `there cannot be ${paths.example(times.value)} copies`, span),
  );
  const copies = paths.known(times.value, span);
  const width = requireWidth(copies * BigInt(bits.width), span);
  const result = sized("bits", width, replicate(math, bits, Number(copies)));
  return markedIf(paths, anyMarked(math, times), result);
}

function logical<N>({ operator, left, right }: Binary, frame: Frame<N>): Sized<N> {
  const { paths, math } = frame;
  const first = condition(left, frame);
  const isAnd = operator === "and";
  const decides = isAnd ? math.not(first.value) : first.value;
  const second = paths.test(() => {
    // Where the first side settles it, any second side gives the same result.
    if (paths.decide(math.and(math.not(first.marks), decides))) return math.truth(!isAnd);
    // The second side may still settle an undefined first one, but its faults did not happen.
    const isTried = math.and(first.marks, decides);
    return paths.attempt(isTried, () => condition(right, frame)) ?? first;
  });
  if (first.marks === math.zero) return second;
  return math.vector(1, operate(math, isAnd ? "and" : "or", first, second));
}

function evaluateBinary<N>(expression: Binary, frame: Frame<N>, mode: Mode): Value<N> {
  const { paths, math } = frame;
  const { operator, left, right, span } = expression;
  switch (operator) {
    case "and":
    case "or":
      return logical(expression, frame);
    case "..": {
      const [first, end] = [numberIn(left, frame, "exact"), numberIn(right, frame, "exact")];
      return range(paths, first.value, end.value, math.one, span);
    }
    case "||": {
      const { xlen } = frame.context;
      const high = asSized(paths, evaluate(left, frame), xlen, left.span);
      return join(math, high, asSized(paths, evaluate(right, frame), xlen, right.span), span);
    }
    case "<<":
    case ">>": {
      const [source, places] = [numberIn(left, frame, mode), numberIn(right, frame, "exact")];
      return shift(paths, operator, source, places, growthOf(right, mode), span);
    }
    case "&":
    case "|":
    case "^":
    case "≡": {
      const [first, second] = [numberIn(left, frame, mode), numberIn(right, frame, mode)];
      return bitwise(paths, operator, first, second, span);
    }
    case "+":
    case "-":
    case "*":
    case "/":
    case "%": {
      const [first, second] = [numberIn(left, frame, mode), numberIn(right, frame, mode)];
      const result = arithmetic(paths, operator, first, second, mode !== "value", span);
      if (result.kind === "integer" || !isSum(expression)) return result;
      const [subtracts, continues] = [operator === "-", isSum(left)];
      return annotated(result, { left: first, right: second, subtracts, continues });
    }
    default: {
      const [first, second] = [evaluate(left, frame), evaluate(right, frame)];
      return compare(
        paths,
        operator,
        compared(left, first, right, second, operator, frame),
        compared(right, second, left, first, operator, frame),
        span,
      );
    }
  }
}

/** What one side of a comparison means, given the other. */
function compared<N>(
  side: Expression,
  value: Value<N>,
  otherSide: Expression,
  other: Value<N>,
  operator: BinaryOperator,
  { paths, locals, context }: Frame<N>,
): Value<N> {
  // A literal beside a plain number is a plain number too, so `SH < 0b10000` is not `SH < -16`.
  const isPlain = (other.kind === "field" || other.kind === "integer") && !isLiteral(otherSide);
  if (side.kind === "number" && isPlain) return paths.math.integer(side.value);
  // Rule bare-operand: `RA = 0` asks for the register's number, until the body assigns to RA.
  if (!isZeroTest(operator, otherSide) || side.kind !== "name" || locals.get(side.name))
    return value;
  const cell = context.operands.get(side.name);
  return cell && !paths.decide(cell.isWritten) ? cell.number : value;
}
