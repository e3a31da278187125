// src/interp/evaluate.ts on terms.
import { ones } from "../../bits/bits.js";
import type { Mode } from "../../interp/frame.js";
import { isLiteral, isSum, isZeroTest } from "../../interp/shapes.js";
import type { Binary, BinaryOperator, Expression } from "../../syntax/ast.js";
import { constant, ONE, ZERO } from "../ir/make.js";
import * as t from "../ir/terms.js";
import { range } from "./builtins/lists.js";
import type { Frame } from "./frame.js";
import { locate, memberKey } from "./locate.js";
import { anyMarked, moved, operate } from "./marked.js";
import { mergeHeld, mergeMarked, mergeNumeric } from "./merge.js";
import { placeNamed } from "./names.js";
import {
  arithmetic,
  bitwise,
  compare,
  complement,
  flipped,
  isNegative,
  isSet,
  join,
  negate,
  requireWidth,
  shift,
} from "./operators.js";
import type { Site } from "./site.js";
import {
  asNumeric,
  asSized,
  defined,
  hasWidth,
  integer,
  isNumeric,
  list,
  markedIf,
  table,
  tagged,
  text,
  vector,
  type Held,
  type Numeric,
  type Sized,
  type Value,
} from "./value.js";

export function evaluate(expression: Expression, frame: Frame, mode: Mode = "value"): Value {
  const { span } = expression;
  switch (expression.kind) {
    case "number": {
      const { width, value } = expression;
      return width === undefined
        ? integer(value)
        : { kind: "bits", width, ...defined(constant(value)) };
    }
    case "text":
      return text(expression.text);
    case "name": {
      const value = frame.resolve(
        frame.own(expression.name) ?? placeNamed(expression, frame).held(),
      );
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
      const isZero = t.equal(value.tag.number.value, ZERO);
      return mergeNumeric(isZero, vector(value.width, defined(ZERO)), tagged(value, undefined));
    }
    case "unary":
      if (expression.operator === "not") return flipped(condition(expression.operand, frame));
      if (expression.operator === "¬")
        return complement(numberIn(expression.operand, frame), frame.at(span));
      return negate(numberIn(expression.operand, frame, mode), mode !== "value");
    case "binary":
      return evaluateBinary(expression, frame, mode);
    case "replicate":
      return repeated(
        numberIn(expression.unit, frame),
        numberIn(expression.count, frame, "exact"),
        frame,
        frame.at(expression.unit.span),
        frame.at(span),
      );
    case "conditional": {
      const { paths } = frame.context;
      const test = condition(expression.condition, frame);
      paths.record({ kind: "branch", span, condition: test.value });
      const arm = (): Held =>
        evaluate(paths.decide(test.value) ? expression.ifTrue : expression.ifFalse, frame, mode);
      return markedIf(test.marks, frame.resolve(paths.gather(arm, mergeHeld)));
    }
    case "list":
      return list(expression.items.map((item) => frame.hold(item)));
    case "table":
      return table(
        expression.entries.map(({ key, value }) => [
          key.kind === "name" ? key.name : memberKey(evaluate(key, frame), frame.at(key.span)),
          frame.hold(value),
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
  return asNumeric(evaluate(expression, frame, mode), frame.at(expression.span));
}

/** Rule conditions. The paths that it takes are merged, so that what it governs runs once. */
export function condition(expression: Expression, frame: Frame): Sized {
  const at = frame.at(expression.span);
  return at.paths.gather(() => {
    if (expression.kind !== "unary" || expression.operator !== "¬")
      return isSet(evaluate(expression, frame), at);
    const operand = numberIn(expression.operand, frame);
    return isSet(complement(isPlainBit(operand, at) ? vector(1, operand) : operand, at), at);
  }, mergeNumeric);
}

function isPlainBit({ kind, value }: Numeric, at: Site): boolean {
  return kind === "integer" && at.paths.decide(t.isWithin(value, 0, 1));
}

/** Rule replication. */
function repeated(unit: Numeric, times: Numeric, frame: Frame, unitAt: Site, at: Site): Value {
  const sized = isPlainBit(unit, at) ? vector(1, unit) : asSized(unit, frame.context.xlen, unitAt);
  at.require(t.not(isNegative(times.value)), "value-out-of-range");
  const width = requireWidth(at.known(times.value) * BigInt(sized.width), at);
  const spread = constant(width === 0 ? 0n : ones(width) / ones(sized.width));
  const copies = moved(sized, (term) =>
    sized.width === 1 ? t.select(term, spread, ZERO) : t.multiply(term, spread),
  );
  return markedIf(anyMarked(times), vector(width, copies));
}

function logical({ operator, left, right }: Binary, frame: Frame): Sized {
  const { paths } = frame.context;
  const first = condition(left, frame);
  const isAnd = operator === "and";
  const isSettled = t.and(t.not(first.marks), isAnd ? t.not(first.value) : first.value);
  // Where the first side settles it, any second side gives the same result.
  const second = paths.gather(
    () => (paths.decide(isSettled) ? defined(isAnd ? ZERO : ONE) : condition(right, frame)),
    mergeMarked,
  );
  return vector(1, first.marks === ZERO ? second : operate(isAnd ? "and" : "or", first, second));
}

function evaluateBinary(expression: Binary, frame: Frame, mode: Mode): Value {
  const { operator, left, right } = expression;
  const at = frame.at(expression.span);
  switch (operator) {
    case "and":
    case "or":
      return logical(expression, frame);
    case "..":
      return range(
        numberIn(left, frame, "exact").value,
        numberIn(right, frame, "exact").value,
        ONE,
        at,
      );
    case "||": {
      const sized = (side: Expression): Sized =>
        asSized(evaluate(side, frame), frame.context.xlen, frame.at(side.span));
      return join(sized(left), sized(right), at);
    }
    case "<<":
    case ">>": {
      const growth = mode !== "value" ? "exact" : right.kind === "number" ? "literal" : "none";
      return shift(
        operator,
        numberIn(left, frame, mode),
        numberIn(right, frame, "exact"),
        growth,
        at,
      );
    }
    case "&":
    case "|":
    case "^":
    case "≡":
      return bitwise(operator, numberIn(left, frame, mode), numberIn(right, frame, mode), at);
    case "+":
    case "-":
    case "*":
    case "/":
    case "%": {
      const [first, second] = [numberIn(left, frame, mode), numberIn(right, frame, mode)];
      const result = arithmetic(operator, first, second, mode !== "value", at);
      if (result.kind === "integer" || !isSum(expression)) return result;
      const sum = {
        left: first,
        right: second,
        subtracts: operator === "-",
        continues: isSum(left),
      };
      return { ...result, sum };
    }
    default: {
      const [first, second] = [evaluate(left, frame), evaluate(right, frame)];
      return compare(
        operator,
        compared(left, first, right, second, operator, frame),
        compared(right, second, left, first, operator, frame),
        at,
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
  const isPlain = (other.kind === "field" || other.kind === "integer") && !isLiteral(otherSide);
  if (side.kind === "number" && isPlain) return integer(side.value);
  if (!isZeroTest(operator, otherSide) || side.kind !== "name" || frame.own(side.name))
    return value;
  const cell = frame.context.operands.get(side.name);
  return cell && !frame.context.paths.decide(cell.isWritten.content) ? cell.number : value;
}
