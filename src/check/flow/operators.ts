import type { Growth } from "../../interp/shapes.js";
import { asSized } from "../../interp/widths.js";
import { KNOWN } from "../../interp/known/values.js";
import { ONE_PATH } from "../../interp/known/one-path.js";
import { bitLength, ones } from "../../bits/bits.js";
import type { Mode } from "../../interp/frame.js";
import { compare } from "../../interp/compare.js";
import { arithmetic, bitwise, complement, join, negate, shift } from "../../interp/operators.js";
import type { ArithmeticOperator, BitwiseOperator, Comparison } from "../../syntax/ast.js";
import type { Span } from "../../text/source.js";
import {
  add,
  atomOf,
  constant,
  hull,
  isFar,
  least,
  most,
  ofAtom,
  scale,
  type Linear,
  type Range,
} from "./linear.js";
import type { Path } from "./path.js";
import { probe, resultOf } from "./probe.js";
import { BIT, computed, INTEGER, isSized, isTyped, shaped, type Shape } from "./shape.js";
import type { Walk } from "./walk.js";

/** Two operands, and where they meet. */
export interface Operands {
  readonly left: Shape;
  readonly right: Shape;
  readonly walk: Walk;
  readonly path: Path;
  readonly span: Span;
}

/** A longer shift is not followed exactly. */
const LONGEST_SHIFT = 256n;

export function arithmeticShape(operator: ArithmeticOperator, sides: Operands, mode: Mode): Shape {
  const { left, right, walk, path, span } = sides;
  const exact = exactResult(operator, left.form, right.form, path);
  if (mode !== "value" && !(isTyped(left) && isTyped(right)) && exact && "terms" in exact)
    return shaped({ kind: "unknown", width: undefined }, exact);
  const type = probe(walk, path, [left, right], (one, other) =>
    arithmetic(ONE_PATH, operator, one, other, mode !== "value", span),
  );
  return resultOf(type, operator, [left, right], path, exact);
}

function exactResult(
  operator: ArithmeticOperator,
  left: Linear,
  right: Linear,
  path: Path,
): Linear | Range | undefined {
  if (operator === "+" || operator === "-") return add(left, right, operator === "+" ? 1n : -1n);
  const [one, other] = [path.range(left), path.range(right)];
  if (operator === "*") {
    const [first, second] = [path.valueOf(left), path.valueOf(right)];
    if (first !== undefined) return scale(right, first);
    if (second !== undefined) return scale(left, second);
    const products = [one.low, one.high].flatMap((end) => [end * other.low, end * other.high]);
    return { low: least(...products), high: most(...products) };
  }
  if (one.low < 0n || other.low < 1n) return undefined;
  if (operator === "%") return one.high < other.low ? left : { low: 0n, high: other.high - 1n };
  return { low: one.low / other.high, high: isFar(one.high) ? one.high : one.high / other.low };
}

export function bitwiseShape(operator: BitwiseOperator, sides: Operands): Shape {
  const { left, right, walk, path, span } = sides;
  const type = probe(walk, path, [left, right], (one, other) =>
    bitwise(ONE_PATH, operator, one, other, span),
  );
  const ranges = [path.range(left.form), path.range(right.form)];
  const natural = ranges.filter(({ low }) => low >= 0n);
  let exact: Linear | Range | undefined;
  if (operator === "&" && natural.length > 0) {
    const mask = path.valueOf(right.form);
    const isLowBits = mask !== undefined && mask > 0n && (mask & (mask + 1n)) === 0n;
    exact = (isLowBits ? bitsOfInput(left.form, 0, bitLength(mask)) : undefined) ?? {
      low: 0n,
      high: least(...natural.map(({ high }) => high)),
    };
  } else if (operator !== "≡" && natural.length === 2)
    exact = { low: 0n, high: ones(bitLength(hull(ranges).high)) };
  const result = resultOf(type, operator, [left, right], path, exact);
  const isTruth = natural.length === 2 && hull(ranges).high <= 1n;
  if (operator === "&" || operator === "|") {
    const kind = operator === "&" ? "and" : "or";
    // Whatever its width, `a | b` is zero only if both are; and a test beside `&` makes both tests.
    if (isTruth || kind === "or" || left.test || right.test)
      return { ...result, test: { kind, left, right } };
  }
  return result;
}

/** `width` bits of an input, from bit `from` counted upwards, as an input of their own. */
export function bitsOfInput(form: Linear, from: number, width: number): Linear | undefined {
  const atom = atomOf(form);
  const [origin] = atom?.origins ?? [];
  if (!atom?.isInput || !origin || atom.low !== 0n || isFar(atom.high)) return undefined;
  if ((atom.high & (atom.high + 1n)) !== 0n) return undefined;
  const size = Math.min(width, bitLength(atom.high) - from);
  if (size <= 0) return constant(0);
  if (from === 0 && size === bitLength(atom.high)) return form;
  const part = { ...origin, from: origin.from + from, to: origin.from + from + size - 1 };
  const key = `${part.input}[${part.from}:${part.to}]`;
  return ofAtom({ ...atom, key, high: ones(size), origins: [part] });
}

export function shiftShape(
  operator: "<<" | ">>",
  { left, right, walk, path, span }: Operands,
  growth: Growth,
): Shape {
  const type = probe(walk, path, [left, right], (one, other) =>
    shift(ONE_PATH, operator, one, other, growth, span),
  );
  const [value, places] = [path.range(left.form), path.range(right.form)];
  let exact: Linear | Range | undefined;
  if (places.low >= 0n && places.high <= LONGEST_SHIFT) {
    const isFixed = places.low === places.high;
    if (operator === "<<" && isFixed) exact = scale(left.form, 1n << places.low);
    else if (operator === "<<" && value.low >= 0n)
      exact = { low: value.low << places.low, high: value.high << places.high };
    else if (value.low >= 0n && !isFar(value.high))
      exact = (isFixed ? bitsOfInput(left.form, Number(places.low), Infinity) : undefined) ?? {
        low: value.low >> places.high,
        high: value.high >> places.low,
      };
  }
  return resultOf(type, operator, [left, right], path, exact);
}

/** Both sides have been given widths, where they can be. */
export function joinedShape({ left, right, walk, path, span }: Operands): Shape {
  const type = probe(walk, path, [left, right], (high, low) =>
    join(KNOWN, asSized(ONE_PATH, high, walk, span), asSized(ONE_PATH, low, walk, span), span),
  );
  const exact =
    right.width === undefined || right.width > LONGEST_SHIFT
      ? undefined
      : add(right.form, left.form, 1n << BigInt(right.width));
  const parts = [...(left.parts ?? [left]), ...(right.parts ?? [right])];
  const result = resultOf(type, "||", [left, right], path, exact);
  return parts.length > LONGEST_SHIFT ? result : { ...result, parts };
}

export function complementShape(operand: Shape, walk: Walk, path: Path, span: Span): Shape {
  const type = probe(walk, path, [operand], (value) => complement(ONE_PATH, value, span));
  const all = isSized(type) && type.width !== undefined ? ones(type.width) : -1n;
  const result = resultOf(type, "¬", [operand], path, add(constant(all), operand.form, -1n));
  return type.width === 1 || (!isTyped(operand) && operand.test)
    ? { ...result, test: { kind: "not", operand } }
    : result;
}

export function negatedShape(operand: Shape, walk: Walk, path: Path, mode: Mode): Shape {
  const type = probe(walk, path, [operand], (value) => negate(KNOWN, value, mode !== "value"));
  return resultOf(type, "negate", [operand], path, scale(operand.form, -1n));
}

/** One bit, which is set when `operand` is zero. */
export function notShape(operand: Shape, path: Path): Shape {
  const value = path.valueOf(operand.form);
  if (value !== undefined) return shaped(BIT, constant(value === 0n ? 1 : 0));
  return { ...computed(BIT, "not", [operand]), test: { kind: "not", operand } };
}

/** The number that bits stand for when they are read as signed. */
export function signedForm(shape: Shape, path: Path): Linear {
  if (shape.width === undefined) return computed(INTEGER, "signed", [shape]).form;
  if (!isSized(shape) || shape.width === 0) return shape.form;
  const [half, { low, high }] = [1n << BigInt(shape.width - 1), path.range(shape.form)];
  if (high < half && !isFar(high)) return shape.form;
  if (low >= half) return add(shape.form, constant(-2n * half));
  return computed(INTEGER, "signed", [shape], { low: -half, high: half - 1n }).form;
}

export function comparisonShape(operator: Comparison, sides: Operands): Shape {
  const { left, right, walk, path, span } = sides;
  const { value } = probe(walk, path, [left, right], (one, other) =>
    compare(ONE_PATH, operator, one, other, span),
  );
  if (value !== undefined) return shaped(BIT, constant(value));
  const isEquality = operator === "=" || operator === "!=";
  const hasNegative = [left, right].some((side) => isTyped(side) && path.range(side.form).low < 0n);
  if (operator.endsWith("u") && hasNegative) return computed(BIT, operator, [left, right]);
  const isSigned = isEquality ? hasNegative : !operator.endsWith("u");
  const numberOf = (side: Shape): Linear =>
    isSigned && side.kind === "bits" ? signedForm(side, path) : side.form;
  const difference = add(numberOf(left), numberOf(right), -1n);
  const isReversed = operator.startsWith(">") !== operator.includes("=");
  const form = !isEquality && isReversed ? scale(difference, -1n) : difference;
  const kind = isEquality ? "zero" : "negative";
  const outcome = decided(kind, form, path);
  const positive: Shape =
    outcome === undefined
      ? { ...computed(BIT, kind, [shaped(INTEGER, form)]), test: { kind, form } }
      : shaped(BIT, constant(outcome ? 1 : 0));
  // A test against 0 or 1 of a truth value says what that value does.
  const [literal, { low, high }] = [path.valueOf(right.form), path.range(left.form)];
  if (isEquality && outcome === undefined && left.test && low === 0n && high === 1n) {
    if (literal === 0n || literal === 1n) {
      const opposite = notShape(left, path);
      return (literal === 0n) === (operator === "=") ? opposite : notShape(opposite, path);
    }
  }
  return operator !== "=" && operator.includes("=") ? notShape(positive, path) : positive;
}

function decided(kind: "zero" | "negative", form: Linear, path: Path): boolean | undefined {
  const { low, high } = path.range(form);
  if (form.terms.length > 0 && isFar(form.constant)) return undefined;
  if (kind === "negative") return high < 0n ? true : low >= 0n ? false : undefined;
  return low > 0n || high < 0n ? false : low === high ? true : undefined;
}
