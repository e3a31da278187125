import { operate } from "../bits/operations.js";
import type { Binary, Expression } from "../syntax/ast.js";
import { tested } from "./code.js";
import { isSet } from "./compare.js";
import type { Frame, Code, Preparer } from "./frame.js";
import { complement } from "./operators.js";
import { doubtTraps } from "./undefined.js";
import { asNumeric, type Numeric, type Sized } from "./value.js";

/** Rule conditions. Here `¬` of a plain 0 or 1 is the other of the two. */
export function prepareCondition<N>(
  expression: Expression,
  prepare: Preparer<N>,
): Code<N, Sized<N>> {
  const { span } = expression;
  // Its paths are merged, so that what it governs runs once.
  if (expression.kind === "unary" && expression.operator === "¬") {
    const read = prepare.evaluate(expression.operand);
    return tested(prepare, (frame) => {
      const { paths } = frame;
      const operand = asNumeric(read(frame), expression.operand.span);
      return isSet(paths, complement(paths, asPlainBit(operand, frame) ?? operand, span), span);
    });
  }
  const read = prepare.evaluate(expression);
  const mayReuse = !prepare.isWatched;
  return tested(prepare, (frame) => {
    const value = read(frame);
    const isBare = value.kind === "bits" && value.width === 1 && !value.sum && !value.tag;
    return isBare && mayReuse ? value : isSet(frame.paths, value, span);
  });
}

export function asPlainBit<N>(number: Numeric<N>, { paths, math }: Frame<N>): Sized<N> | undefined {
  const isPlain = number.kind === "integer" && paths.decide(math.isWithin(number.value, 0n, 1n));
  return isPlain ? math.vector(1, number) : undefined;
}

/** `and` and `or`. The second side runs only if the first does not settle the result. */
export function prepareLogical<N>(
  { operator, left, right }: Binary,
  prepare: Preparer<N>,
): Code<N, Sized<N>> {
  const { math, isSingle } = prepare;
  const [firstIn, secondIn] = [prepareCondition(left, prepare), prepareCondition(right, prepare)];
  const isAnd = operator === "and";
  const inGeneral = (first: Sized<N>, frame: Frame<N>): Sized<N> => {
    const { paths } = frame;
    if (first.marks !== math.zero) doubtTraps(frame, first.marks, right.span, right);
    const decides = isAnd ? math.not(first.value) : first.value;
    const second = paths.test(() => {
      // Where the first side settles it, any second side gives the same result.
      if (paths.decide(math.and(math.not(first.marks), decides))) return math.truth(!isAnd);
      // The second side may still settle an undefined first one, but its faults did not happen.
      const isTried = math.and(first.marks, decides);
      return paths.attempt(isTried, () => secondIn(frame)) ?? first;
    });
    if (first.marks === math.zero) return second;
    return math.vector(1, operate(math, isAnd ? "and" : "or", first, second));
  };
  return (frame) => {
    const first = firstIn(frame);
    if (!isSingle || first.marks !== math.zero) return inGeneral(first, frame);
    return (first.value === math.zero) === isAnd ? first : secondIn(frame);
  };
}
