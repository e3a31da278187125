import type { Binary, Comparison, Expression } from "../syntax/ast.js";
import { range } from "./builtins/lists.js";
import { compare } from "./compare.js";
import { prepareLogical } from "./condition.js";
import type { Frame, Mode, Code, Preparer } from "./frame.js";
import { arithmetic, bitwise, join, shift } from "./operators.js";
import { growthOf, isLiteral, isSum, isZeroTest } from "./shapes.js";
import { annotated, asNumeric, type Value } from "./value.js";
import { asSized } from "./widths.js";

export function prepareBinary<N>(
  expression: Binary,
  mode: Mode,
  prepare: Preparer<N>,
): Code<N, Value<N>> {
  const { math } = prepare;
  const { operator, left, right, span } = expression;
  const [leftSpan, rightSpan] = [left.span, right.span];
  const sides = (leftMode: Mode, rightMode = leftMode) =>
    [prepare.evaluate(left, leftMode), prepare.evaluate(right, rightMode)] as const;
  switch (operator) {
    case "and":
    case "or":
      return prepareLogical(expression, prepare);
    case "..": {
      const [firstIn, endIn] = sides("exact");
      return (frame) => {
        const first = asNumeric(firstIn(frame), leftSpan);
        const end = asNumeric(endIn(frame), rightSpan);
        return range(frame.paths, first.value, end.value, math.one, span);
      };
    }
    case "||": {
      const [highIn, lowIn] = sides("value");
      return (frame) => {
        const { paths, context } = frame;
        const high = asSized(paths, highIn(frame), context, leftSpan);
        return join(math, high, asSized(paths, lowIn(frame), context, rightSpan), span);
      };
    }
    case "<<":
    case ">>": {
      const [sourceIn, placesIn] = sides(mode, "exact");
      const growth = growthOf(right, mode);
      return (frame) => {
        const source = asNumeric(sourceIn(frame), leftSpan);
        const places = asNumeric(placesIn(frame), rightSpan);
        return shift(frame.paths, operator, source, places, growth, span);
      };
    }
    case "&":
    case "|":
    case "^":
    case "≡": {
      const [firstIn, secondIn] = sides(mode);
      return (frame) => {
        const first = asNumeric(firstIn(frame), leftSpan);
        return bitwise(frame.paths, operator, first, asNumeric(secondIn(frame), rightSpan), span);
      };
    }
    case "+":
    case "-":
    case "*":
    case "/":
    case "%": {
      const [firstIn, secondIn] = sides(mode);
      const [isExact, isTerm] = [mode !== "value", isSum(expression)];
      const [subtracts, continues] = [operator === "-", isSum(left)];
      return (frame) => {
        const first = asNumeric(firstIn(frame), leftSpan);
        const second = asNumeric(secondIn(frame), rightSpan);
        const result = arithmetic(frame.paths, operator, first, second, isExact, span);
        if (result.kind === "integer" || !isTerm) return result;
        return annotated(result, { left: first, right: second, subtracts, continues });
      };
    }
    default: {
      const [firstIn, secondIn] = sides("value");
      const firstMeans = meaningOf(left, right, operator, prepare);
      const secondMeans = meaningOf(right, left, operator, prepare);
      return (frame) => {
        const first = firstIn(frame);
        const second = secondIn(frame);
        return compare(
          frame.paths,
          operator,
          firstMeans?.(first, second, frame) ?? first,
          secondMeans?.(second, first, frame) ?? second,
          span,
        );
      };
    }
  }
}

/** What one side of a comparison means, given the other. Undefined where that is just its value. */
function meaningOf<N>(
  side: Expression,
  otherSide: Expression,
  operator: Comparison,
  { math }: Preparer<N>,
): ((value: Value<N>, other: Value<N>, frame: Frame<N>) => Value<N>) | undefined {
  // A literal beside a plain number is a plain number too, so `SH < 0b10000` is not `SH < -16`.
  if (side.kind === "number" && side.width !== undefined && !isLiteral(otherSide)) {
    const plain = math.integer(side.value);
    return (value, { kind }) => (kind === "field" || kind === "integer" ? plain : value);
  }
  if (side.kind !== "name" || !isZeroTest(operator, otherSide)) return undefined;
  // Rule bare-operand: `RA = 0` asks for the register's number, until the body assigns to RA.
  return (value, _other, { paths, locals, context }) => {
    const cell = locals.get(side.name) ? undefined : context.operands.get(side.name);
    return cell && !paths.decide(cell.isWritten) ? cell.number : value;
  };
}
