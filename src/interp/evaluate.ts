import { replicate } from "../bits/bits.js";
import type { Binary, BinaryOperator, Expression } from "../syntax/ast.js";
import { attempt, fail } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import { range } from "./builtins/lists.js";
import type { Frame, Mode } from "./frame.js";
import { keyOf, locate } from "./locate.js";
import { placeNamed } from "./names.js";
import {
  arithmetic,
  bitwise,
  compare,
  complement,
  isSet,
  join,
  negate,
  requireWidth,
  shift,
} from "./operators.js";
import { isLiteral, isSum, isZeroTest } from "./shapes.js";
import {
  asNumeric,
  asSized,
  integer,
  isNumeric,
  list,
  marked,
  numeric,
  table,
  tagged,
  text,
  UNSIZED,
  vector,
  type Numeric,
  type Value,
} from "./value.js";

export function evaluate(expression: Expression, frame: Frame, mode: Mode = "value"): Value {
  const { span } = expression;
  switch (expression.kind) {
    case "number":
      return numeric(
        expression.width === undefined ? "integer" : "bits",
        expression.width ?? UNSIZED,
        expression.value,
        0n,
      );
    case "text":
      return text(expression.text);
    case "name": {
      const value = frame.locals.get(expression.name) ?? placeNamed(expression, frame).read();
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
      if (!value.tag?.number) return value;
      return value.tag.number.value === 0n
        ? numeric("bits", value.width, 0n, 0n)
        : tagged(value, undefined);
    }
    case "unary":
      if (expression.operator === "not") return complement(condition(expression.operand, frame));
      if (expression.operator === "¬") return complement(numberIn(expression.operand, frame));
      return negate(numberIn(expression.operand, frame, mode), mode !== "value");
    case "binary":
      return evaluateBinary(expression, frame, mode);
    case "replicate":
      return repeated(
        numberIn(expression.unit, frame),
        numberIn(expression.count, frame, "exact"),
        frame,
        expression.unit.span,
        span,
      );
    case "conditional": {
      const test = condition(expression.condition, frame);
      frame.context.observer?.choice?.(span, test.value !== 0n);
      const value = evaluate(test.value ? expression.ifTrue : expression.ifFalse, frame, mode);
      return test.marks ? marked(value) : value;
    }
    case "list":
      return list(expression.items.map((item) => evaluate(item, frame)));
    case "table":
      return table(
        expression.entries.map(({ key, value }) => [
          key.kind === "name" ? key.name : keyOf(evaluate(key, frame), key.span),
          evaluate(value, frame),
        ]),
      );
    case "call":
    case "index":
    case "slice":
    case "member":
    case "braced":
      return locate(expression, frame).read();
  }
}

export function numberIn(expression: Expression, frame: Frame, mode?: Mode): Numeric {
  return asNumeric(evaluate(expression, frame, mode), expression.span);
}

/** Rule conditions. Here `¬` of a plain 0 or 1 is the other of the two. */
export function condition(expression: Expression, frame: Frame): Numeric {
  if (expression.kind !== "unary" || expression.operator !== "¬")
    return isSet(evaluate(expression, frame), expression.span);
  const operand = numberIn(expression.operand, frame);
  return isSet(complement(isPlainBit(operand) ? vector(1, operand) : operand), expression.span);
}

function isPlainBit({ kind, value }: Numeric): boolean {
  return kind === "integer" && (value === 0n || value === 1n);
}

/** Rule replication: a plain 0 or 1 is one bit. */
function repeated(unit: Numeric, times: Numeric, frame: Frame, unitSpan: Span, span: Span): Value {
  const sized = isPlainBit(unit) ? vector(1, unit) : asSized(unit, frame.context.xlen, unitSpan);
  if (times.value < 0n) fail("value-out-of-range", `there cannot be ${times.value} copies`, span);
  const width = requireWidth(times.value * BigInt(sized.width), span);
  const result = vector(width, replicate(sized, Number(times.value)));
  return times.marks ? marked(result) : result;
}

function evaluateBinary(expression: Binary, frame: Frame, mode: Mode): Value {
  const { operator, left, right, span } = expression;
  switch (operator) {
    case "and":
    case "or": {
      const first = condition(left, frame);
      const decides = (first.value === 0n) === (operator === "and");
      if (decides && first.marks === 0n) return first;
      // The right side may still settle an undefined left one, but its faults did not happen.
      const second = decides ? attempt([], () => condition(right, frame)) : condition(right, frame);
      return second ? bitwise(operator === "and" ? "&" : "|", first, second, span) : first;
    }
    case "..":
      return range(
        numberIn(left, frame, "exact").value,
        numberIn(right, frame, "exact").value,
        1n,
        span,
      );
    case "||": {
      const { xlen } = frame.context;
      return join(
        asSized(evaluate(left, frame), xlen, left.span),
        asSized(evaluate(right, frame), xlen, right.span),
        span,
      );
    }
    case "<<":
    case ">>": {
      const growth = mode !== "value" ? "exact" : right.kind === "number" ? "literal" : "none";
      return shift(
        operator,
        numberIn(left, frame, mode),
        numberIn(right, frame, "exact"),
        growth,
        span,
      );
    }
    case "&":
    case "|":
    case "^":
    case "≡":
      return bitwise(operator, numberIn(left, frame, mode), numberIn(right, frame, mode), span);
    case "+":
    case "-": {
      const [first, second] = [numberIn(left, frame, mode), numberIn(right, frame, mode)];
      const result = arithmetic(operator, first, second, mode !== "value", span);
      if (result.kind === "integer") return result;
      const { kind, width, value, marks } = result;
      return {
        kind,
        width,
        value,
        marks,
        sum: { left: first, right: second, subtracts: operator === "-", continues: isSum(left) },
        tag: undefined,
      };
    }
    case "*":
    case "/":
    case "%":
      return arithmetic(
        operator,
        numberIn(left, frame, mode),
        numberIn(right, frame, mode),
        mode !== "value",
        span,
      );
    default: {
      const [first, second] = [evaluate(left, frame), evaluate(right, frame)];
      return compare(
        operator,
        compared(left, first, right, second, operator, frame),
        compared(right, second, left, first, operator, frame),
        span,
      );
    }
  }
}

/** What one side of a comparison means, given the other. */
function compared(
  side: Expression,
  value: Value,
  otherSide: Expression,
  other: Value,
  operator: BinaryOperator,
  frame: Frame,
): Value {
  // A literal beside a plain number is a plain number too, so `SH < 0b10000` is not `SH < -16`.
  const isPlain = (other.kind === "field" || other.kind === "integer") && !isLiteral(otherSide);
  if (side.kind === "number" && isPlain) return integer(side.value);
  // Rule bare-operand: `RA = 0` asks for the register's number, until the body assigns to RA.
  if (!isZeroTest(operator, otherSide) || side.kind !== "name" || frame.locals.has(side.name))
    return value;
  const cell = frame.context.operands.get(side.name);
  return cell && !cell.isWritten ? cell.number : value;
}
