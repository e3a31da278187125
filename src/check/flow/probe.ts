import { KNOWN } from "../../interp/known/values.js";
import { ONE_PATH } from "../../interp/known/one-path.js";
import { sized, unsized, type Numeric } from "../../interp/value.js";
import { asSized, settled } from "../../interp/widths.js";
import { attempt, type Diagnostic } from "../../text/diagnostic.js";
import { count } from "../../text/numbers.js";
import { textOf, type Span } from "../../text/source.js";
import { fault, warning } from "../finding.js";
import { constant, isFar, least, most, type Linear, type Range } from "./linear.js";
import type { Path } from "./path.js";
import {
  anyOf,
  bitsOf,
  commonType,
  computed,
  describe,
  isSized,
  isTyped,
  rangeOfType,
  shaped,
  UNKNOWN,
  type Shape,
  type Type,
  type Typed,
} from "./shape.js";
import type { Walk } from "./walk.js";

export interface Probed extends Type {
  /** The result, if every operand is known. */
  readonly value?: bigint;
}

/**
 * Runs one of the interpreter's own rules on the extreme values of its operands, so that the rules
 * for widths are written once. A fault is reported if every value has it, or a value that occurs.
 */
export function probe(
  walk: Walk,
  path: Path,
  operands: readonly Shape[],
  rule: (first: Numeric, second: Numeric) => Numeric,
): Probed {
  const [first, second] = operands;
  if (!first || !isTyped(first) || (second && !isTyped(second))) return UNKNOWN;
  const faults: Diagnostic[] = [];
  const others = second && samplesOf(second, path);
  const results = samplesOf(first, path).flatMap((one) =>
    (others ?? [one]).flatMap((other) => attempt(faults, () => rule(one, other)) ?? []),
  );
  const open = operands.filter(({ form }) => path.valueOf(form) === undefined);
  const real = faults.find(({ code }) => code !== "limit" || open.length === 0);
  const isReached = open.length === 1 && open.every(({ form }) => path.isTight(form));
  if (real && (results.length === 0 || isReached)) {
    // A sum of fields has their width until it outgrows it, which its author may know it never does.
    const outgrows = results.length > 0 && real.code === "unsized-value" && real.span;
    const value = /-?\d+/.exec(real.message)?.[0];
    walk.findings.push(
      outgrows
        ? warning(
            real.code,
            `${textOf(outgrows)} can be ${value}, which does not fit in its ${count(first.width, "bit")}`,
            outgrows,
          )
        : open.length > 0
          ? withoutSample(real)
          : real,
    );
    return UNKNOWN;
  }
  return {
    ...commonType(results.map(typeOf)),
    value: open.length === 0 ? results[0]?.value : undefined,
  };
}

function samplesOf({ kind, width, form }: Typed, path: Path): Numeric[] {
  const { low, high } = path.range(form);
  const middle = most(low, least(high, 1n));
  const values = kind === "bits" ? [isFar(high) ? middle : high] : new Set([middle, low, high]);
  return [...values].map((value) =>
    kind === "bits" || kind === "field"
      ? sized(kind, width, KNOWN.defined(value))
      : unsized(kind, BigInt(width), KNOWN.defined(value)),
  );
}

function typeOf(number: Numeric): Type {
  return { kind: number.kind, width: Number(KNOWN.widthOf(number)) };
}

function withoutSample(diagnostic: Diagnostic): Diagnostic {
  const { span, message } = diagnostic;
  const subject = span ? textOf(span) : "this number";
  return {
    ...diagnostic,
    message: message
      .replace(/^the number -?\d+ has/, () => `the number ${subject} has`)
      .replace(/^(-?\d+) does not fit/, "the value can be $1, which does not fit"),
  };
}

/** The result of an operation. `exact` is what it would be with unlimited bits, if that is known. */
export function resultOf(
  type: Probed,
  operation: string,
  operands: readonly Shape[],
  path: Path,
  exact?: Linear | Range,
): Shape {
  if (type.value !== undefined) return shaped(type, constant(type.value));
  if (!exact || type.width === undefined) return computed(type, operation, operands);
  const [range, room] = ["terms" in exact ? path.range(exact) : exact, rangeOfType(type)];
  if (isSized(type) && (range.low < room.low || range.high > room.high))
    return computed(type, operation, operands);
  return "terms" in exact ? shaped(type, exact) : computed(type, operation, operands, exact);
}

/** Reports text or a list where a number is needed. */
export function asNumber(shape: Shape, walk: Walk, span: Span): Shape {
  if (shape.kind !== "text" && shape.kind !== "list") return shape;
  const message = `expected a number or bits, found ${describe(shape)}`;
  walk.findings.push(fault("wrong-kind", message, span));
  return anyOf();
}

/** A value whose bits are about to be counted. */
export function sizedShape(shape: Shape, walk: Walk, path: Path, span: Span): Shape {
  if (isSized(shape)) return shape;
  const type = probe(walk, path, [asNumber(shape, walk, span)], (value) =>
    asSized(ONE_PATH, value, walk, span),
  );
  return resultOf(type, "sized", [shape], path, shape.form);
}

/** A value as a local keeps it. */
export function settledShape(shape: Shape, walk: Walk, path: Path): Shape {
  if (shape.kind !== "extension") return shape.number ? { ...shape, number: undefined } : shape;
  const type = isTyped(shape)
    ? probe(walk, path, [shape], (value) => settled(ONE_PATH, value, walk))
    : bitsOf(undefined);
  return resultOf(type, "sized", [shape], path, shape.form);
}
