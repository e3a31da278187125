import { ones } from "../../bits/bits.js";
import type { Binary, Expression } from "../../syntax/ast.js";
import { allStatements, expressionsIn, namesIn } from "../../syntax/walk.js";
import { count } from "../../text/numbers.js";
import { textOf } from "../../text/source.js";
import { replacement, warning, wordIn } from "../finding.js";
import { atomOf, keyOf } from "./linear.js";
import { bitsOfInput, type Operands } from "./operators.js";
import type { Shape } from "./shape.js";

const ORDERS = new Set(["<", ">", "<=", ">="]);

/** A signed comparison of bits that seem to be a count, an index or a magnitude. */
export function suspectComparison(expression: Binary, operands: Operands): void {
  const { operator, left, right, span } = expression;
  const { walk } = operands;
  if (!ORDERS.has(operator) || walk.callers.length > 0) return;
  const reason =
    unsignedReason(left, operands.left, operands.right, operator, operands) ??
    unsignedReason(right, operands.right, operands.left, mirrored(operator), operands) ??
    mixedReason(expression, operands);
  if (reason === undefined) return;
  const between = { ...span, start: left.span.end, end: right.span.start };
  const at = textOf(between).indexOf(operator);
  const start = between.start + at;
  const fix =
    at < 0
      ? undefined
      : replacement(
          { ...span, start, end: start + operator.length },
          `${operator}u `.slice(0, /\s$/.test(textOf(between)) ? -1 : undefined),
        );
  const hints = [`${operator}u compares without a sign`];
  walk.findings.push(
    warning("signed-comparison", `${operator} is signed, ${reason}`, span, { hints, fix }),
  );
}

/** A test for equality with a number that has too many bits ever to match, as in `x[0:1] = 10`. */
export function suspectEquality(
  { operator, left, right, span }: Binary,
  { walk, ...sides }: Operands,
): void {
  const { kind, width } = sides.left;
  if (!/^!?=$/.test(operator) || walk.callers.length > 0 || right.kind !== "number") return;
  if (
    kind !== "bits" ||
    width === undefined ||
    sides.right.kind !== "integer" ||
    right.value <= ones(width)
  )
    return;
  const digits = textOf(right.span);
  const fix =
    /^[01]+$/.test(digits) && digits.length === width
      ? replacement(right.span, `0b${digits}`)
      : undefined;
  const message = `${textOf(left.span)} has ${count(width, "bit")}, so it never equals ${digits}`;
  walk.findings.push(warning("value-out-of-range", message, span, { fix }));
}

function mirrored(operator: string): string {
  return operator.replace(/[<>]/, (sign) => (sign === "<" ? ">" : "<"));
}

function unsignedReason(
  side: Expression,
  { kind, width, form }: Shape,
  other: Shape,
  operator: string,
  { path, walk }: Operands,
): string | undefined {
  const bound = path.valueOf(other.form);
  if (kind !== "bits" || width === undefined || bound === undefined || bound < 0n) return undefined;
  const [name, half] = [textOf(side.span), 1n << BigInt(width - 1)];
  if (bound >= half && other.kind !== "bits")
    return `so ${name}, with ${count(width, "bit")}, is always below ${bound}`;
  if (bound >= half || !atomOf(form)?.isInput || path.range(form).high < half) return undefined;
  // A comparison with zero asks for the sign, unless it is of a few bits cut from something else.
  if (bound === 0n) {
    const asksSign = (each: Binary): boolean =>
      /^(<|>=)$/.test(each.operator) && textOf(each.left.span) === name;
    const isWord = [walk.xlen, walk.xlen / 2].includes(width);
    if (/^(<|>=)$/.test(operator) || isWord || comparisonsIn(walk.unit.statements).some(asksSign))
      return undefined;
  }
  return `so ${name} counts as negative when its top bit is set`;
}

/** The same two values are ordered without a sign one way round, and with a sign only this way. */
function mixedReason(own: Binary, { left, walk }: Operands): string | undefined {
  if (left.kind !== "bits") return undefined;
  const pairOf = (each: Binary): string => `${textOf(each.left.span)} ${textOf(each.right.span)}`;
  const others = comparisonsIn(walk.unit.statements)
    .filter((each) => pairOf(each) === pairOf(own))
    .map(({ operator }): string => operator);
  const opposite = mirrored(own.operator);
  return others.includes(`${opposite}u`) &&
    !others.includes(`${own.operator}u`) &&
    !others.includes(opposite)
    ? `but the same values are also compared with ${opposite}u`
    : undefined;
}

function comparisonsIn(statements: Operands["walk"]["scope"]): Binary[] {
  return expressionsIn(statements).filter((each) => each.kind === "binary");
}

/** A field plus a number: exact in the book, but cut to the field's width by upstream's simulator. */
export function suspectWrap({ left, span }: Binary, { walk, path, ...sides }: Operands): void {
  if (walk.unit.style !== "book" || walk.callers.length > 0 || left.kind !== "name") return;
  const [field, amount] = [walk.fields?.get(left.name), path.valueOf(sides.right.form)];
  const { kind, width, form } = sides.left;
  if (!field || field.file || kind !== "field" || width === undefined || amount === undefined)
    return;
  if (sides.right.kind !== "integer" || path.range(form).high + amount <= ones(width)) return;
  walk.findings.push(
    warning(
      "read-differently",
      `${textOf(span)} is exact in the book, but upstream's simulator wraps it at ${count(width, "bit")}`,
      span,
      { hints: [`widen ${left.name} first, as in (0b0 || ${left.name})`] },
    ),
  );
}

/** A few bits cut from a register, in a sum or a shift that can outgrow them: `(RB)[59:63] + 1`. */
export function suspectNarrow(expression: Binary, { walk, path, left, right }: Operands): void {
  const { operator, span } = expression;
  if (walk.unit.style === "yaml" || walk.callers.length > 0) return;
  const [bits, other] = left.kind === "bits" || operator === "<<" ? [left, right] : [right, left];
  const { kind, width = 0 } = bits;
  const isCut = (shape: Shape): boolean => atomOf(shape.form)?.isInput === true;
  const amount = other.kind === "integer" ? path.valueOf(other.form) : undefined;
  if (kind !== "bits" || width < 2 || width >= 8 || !isCut(bits)) return;
  if (
    amount === undefined
      ? operator !== "+" || other.width !== width || !isCut(other)
      : amount > ones(width)
  )
    return;
  const [one, two] = [path.range(left.form), path.range(right.form)];
  const outgrows =
    operator === "+"
      ? one.high + two.high > ones(width)
      : operator === "-"
        ? one.low < two.high
        : operator === "<<" && two.low > 0n && one.high << two.low > ones(width);
  if (!outgrows || staysAsNarrow(expression, walk)) return;
  const hints = [`to keep the whole of it, widen the bits first with unsigned(x) or EXTZ(x)`];
  const message = `${textOf(span)} has only ${count(width, "bit")}, so it wraps`;
  walk.findings.push(warning("truncation", message, span, { hints }));
}

/** Whether a value is joined to other bits, or goes into a slice or back where it came from. Then it is meant to wrap. */
function staysAsNarrow(expression: Binary, { unit }: Operands["walk"]): boolean {
  const is = (part: Expression): boolean =>
    part === expression || (part.kind === "group" && is(part.inner));
  return (
    comparisonsIn(unit.statements).some(
      ({ operator, left, right }) => operator === "||" && (is(left) || is(right)),
    ) ||
    allStatements(unit.statements).some(
      (each) =>
        each.kind === "assign" &&
        (each.combine ? each.span === expression.span : is(each.value)) &&
        (each.target.kind !== "name" || namesIn(expression).includes(each.target.name)),
    )
  );
}

/** `(m[0] & a || m[1] & b) & m`: every bit has been masked already. */
export function suspectMask(expression: Binary, { left, right, walk }: Operands): void {
  const { parts } = left;
  if (!parts || parts.length !== right.width || walk.callers.length > 0) return;
  const needs = (shape: Shape, key: string): boolean =>
    keyOf(shape.form) === key ||
    (shape.test?.kind === "and" &&
      [shape.test.left, shape.test.right].some(({ form }) => keyOf(form) === key));
  const isMasked = (part: Shape, at: number): boolean => {
    const bit = bitsOfInput(right.form, parts.length - 1 - at, 1);
    return part.width === 1 && bit !== undefined && needs(part, keyOf(bit));
  };
  if (!parts.every(isMasked)) return;
  const mask = textOf(expression.right.span);
  const span = { ...expression.span, start: expression.left.span.end };
  walk.findings.push(
    warning(
      "no-effect",
      `& ${mask} does nothing: each bit has been masked by ${mask} already`,
      wordIn(span, textOf(span).trim()),
      { fix: { title: `remove & ${mask}`, edits: [{ span, text: "" }] } },
    ),
  );
}
