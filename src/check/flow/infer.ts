import { TOO_WIDE } from "../../interp/widths.js";
import { KNOWN } from "../../interp/known/values.js";
import { ONE_PATH } from "../../interp/known/one-path.js";
import { replicate } from "../../bits/arrange.js";
import type { Mode } from "../../interp/frame.js";
import { isSet } from "../../interp/compare.js";
import { growthOf, isLiteral, isZeroTest } from "../../interp/shapes.js";
import type { Binary, Expression } from "../../syntax/ast.js";
import { LIMITS } from "../../text/limits.js";
import { textOf } from "../../text/source.js";
import { fault } from "../finding.js";
import { assume } from "./assume.js";
import { constant } from "./linear.js";
import {
  arithmeticShape,
  bitwiseShape,
  comparisonShape,
  complementShape,
  joinedShape,
  negatedShape,
  notShape,
  shiftShape,
} from "./operators.js";
import { joinShapes, merge, type Path } from "./path.js";
import { asNumber, probe, sizedShape } from "./probe.js";
import {
  anyOf,
  BIT,
  bitsOf,
  computed,
  exactly,
  INTEGER,
  listShape,
  shaped,
  textShape,
  UNKNOWN,
  type Shape,
} from "./shape.js";
import {
  suspectComparison,
  suspectEquality,
  suspectMask,
  suspectNarrow,
  suspectWrap,
} from "./suspects.js";
import type { Walk } from "./walk.js";

/** The shape of an expression. It follows the interpreter's `evaluate`, case for case. */
export function infer(expression: Expression, walk: Walk, path: Path, mode: Mode = "value"): Shape {
  if (--walk.budget.left <= 0) return anyOf();
  const shape = shapeOf(expression, walk, path, mode);
  walk.observe?.(expression, shape);
  return shape;
}

function shapeOf(expression: Expression, walk: Walk, path: Path, mode: Mode): Shape {
  switch (expression.kind) {
    case "number":
      return shaped(
        expression.width === undefined ? INTEGER : bitsOf(expression.width),
        constant(expression.value),
      );
    case "text":
      return textShape(expression.text);
    case "group": {
      if (expression.inner.kind !== "name") return infer(expression.inner, walk, path, mode);
      return { ...infer(expression.inner, walk, path), number: undefined };
    }
    case "contentsOrZero":
      return { ...numberIn(expression.operand, walk, path), number: undefined };
    case "unary":
      if (expression.operator === "not")
        return notShape(condition(expression.operand, walk, path), path);
      return expression.operator === "¬"
        ? complementShape(numberIn(expression.operand, walk, path), walk, path, expression.span)
        : negatedShape(numberIn(expression.operand, walk, path, mode), walk, path, mode);
    case "binary":
      return binaryShape(expression, walk, path, mode);
    case "replicate": {
      const copies = replicated(expression, walk, path);
      return { ...copies, parts: [copies] };
    }
    case "conditional": {
      const test = condition(expression.condition, walk, path);
      const arms = [expression.ifTrue, expression.ifFalse].flatMap((arm, at) => {
        const ways = assume(path, test, at === 0);
        const way = merge(ways);
        return ways.length > 0 ? [[infer(arm, walk, way, mode), way] as const] : [];
      });
      const [only, other] = arms;
      if (only && !other) return only[0];
      const joined = joinShapes(arms);
      const range = path.range(joined.form);
      const from = [test, ...arms.map(([shape]) => shape)];
      return { ...computed(joined, "if", from, range), items: joined.items };
    }
    case "list":
      return listShape(expression.items.map((item) => infer(item, walk, path)));
    case "table":
      return anyOf(
        UNKNOWN,
        expression.entries.map(({ value }) => infer(value, walk, path)),
      );
    default: {
      const { shape, file } = walk.walker.locate(expression, walk, path);
      if (file) {
        const message = `${textOf(expression.span)} is a file of registers`;
        const hints = ["pick one with [n]"];
        walk.findings.push(fault("wrong-kind", message, expression.span, { hints }));
      }
      return (mode === "register" && expression.kind === "name" && shape.number) || shape;
    }
  }
}

function numberIn(expression: Expression, walk: Walk, path: Path, mode?: Mode): Shape {
  return asNumber(infer(expression, walk, path, mode), walk, expression.span);
}

/** A value that is about to be tested. */
export function condition(expression: Expression, walk: Walk, path: Path): Shape {
  if (expression.kind === "unary" && expression.operator === "¬") {
    const operand = numberIn(expression.operand, walk, path);
    const { low, high } = path.range(operand.form);
    const mayBeBit =
      operand.width === undefined || (operand.kind === "integer" && low <= 1n && high >= 0n);
    if (mayBeBit) return notShape(operand, path);
    return tested(complementShape(operand, walk, path, expression.span), expression, walk, path);
  }
  return tested(numberIn(expression, walk, path), expression, walk, path);
}

function tested(shape: Shape, { span }: Expression, walk: Walk, path: Path): Shape {
  if (shape.kind === "integer") probe(walk, path, [shape], (value) => isSet(ONE_PATH, value, span));
  return shape;
}

function replicated(
  { unit, count, span }: Expression & { kind: "replicate" },
  walk: Walk,
  path: Path,
): Shape {
  const given = numberIn(unit, walk, path);
  const { low, high } = path.range(given.form);
  const sized =
    given.kind === "integer" && low <= 1n && high >= 0n
      ? low >= 0n && high <= 1n
        ? shaped(BIT, given.form)
        : anyOf()
      : sizedShape(given, walk, path, unit.span);
  const times = numberIn(count, walk, path, "exact");
  const range = path.range(times.form);
  if (range.high < 0n || (range.low < 0n && path.isTight(times.form))) {
    walk.findings.push(fault("value-out-of-range", `there cannot be ${range.low} copies`, span));
    return anyOf();
  }
  const [copies, value] = [path.valueOf(times.form), path.valueOf(sized.form)];
  if (copies === undefined || sized.width === undefined)
    return computed(bitsOf(undefined), "replicate", [sized, times]);
  const width = Number(copies) * sized.width;
  if (width > LIMITS.width) {
    walk.findings.push(fault("limit", TOO_WIDE, span));
    return anyOf();
  }
  if (value === undefined || width === 0)
    return computed(bitsOf(width), "replicate", [sized, times]);
  const bits = replicate(KNOWN, { width: sized.width, value, marks: 0n }, Number(copies));
  return shaped(bitsOf(width), constant(bits.value));
}

function binaryShape(expression: Binary, walk: Walk, path: Path, mode: Mode): Shape {
  const { operator, left, right, span } = expression;
  const sides = (leftMode: Mode, rightMode = leftMode) => ({
    left: numberIn(left, walk, path, leftMode),
    right: numberIn(right, walk, path, rightMode),
    walk,
    path,
    span,
  });
  switch (operator) {
    case "and":
    case "or": {
      const first = condition(left, walk, path);
      const onward = assume(path, first, operator === "and");
      if (onward.length === 0) return shaped(BIT, constant(operator === "and" ? 0 : 1));
      const second = condition(right, walk, merge(onward));
      const test = { kind: operator, left: first, right: second };
      return { ...computed(BIT, operator, [first, second]), test };
    }
    case "..":
      sides("exact");
      return listShape(undefined);
    case "||": {
      const sized = (side: Expression): Shape =>
        sizedShape(infer(side, walk, path), walk, path, side.span);
      return joinedShape({ left: sized(left), right: sized(right), walk, path, span });
    }
    case "<<":
    case ">>": {
      const operands = sides(mode, "exact");
      if (operator === "<<" && mode === "value") suspectNarrow(expression, operands);
      return shiftShape(operator, operands, growthOf(right, mode));
    }
    case "&":
    case "|":
    case "^":
    case "≡": {
      const operands = sides(mode);
      if (operator === "&") suspectMask(expression, operands);
      return bitwiseShape(operator, operands);
    }
    case "+":
    case "-":
    case "*":
    case "/":
    case "%": {
      const operands = sides(mode);
      if (operator === "+") suspectWrap(expression, operands);
      if (mode === "value") suspectNarrow(expression, operands);
      return arithmeticShape(operator, operands, mode);
    }
    default: {
      const [first, second] = [infer(left, walk, path), infer(right, walk, path)];
      const compared = (
        side: Expression,
        own: Shape,
        opposite: Expression,
        other: Shape,
      ): Shape => {
        if (
          side.kind === "number" &&
          other.kind !== "bits" &&
          other.kind !== "extension" &&
          !isLiteral(opposite)
        )
          return exactly(side.value);
        const isBare = side.kind === "name" && !path.locals.has(side.name);
        return (
          (isZeroTest(operator, opposite) &&
            isBare &&
            !path.versions.has(side.name) &&
            own.number) ||
          own
        );
      };
      const operands = {
        left: compared(left, first, right, second),
        right: compared(right, second, left, first),
        walk,
        path,
        span,
      };
      suspectComparison(expression, operands);
      suspectEquality(expression, operands);
      return comparisonShape(operator, operands);
    }
  }
}
