import { fits, ones, type Bits, type Marked } from "../bits/bits.js";
import { XLEN } from "../spec/model.js";
import { fail } from "../text/diagnostic.js";
import { count, hex } from "../text/numbers.js";
import type { Span } from "../text/source.js";
import type { Overlay } from "../machine/overlay.js";

/** The width of a number that has none. */
export const UNSIZED = -1;

/**
 * - `bits` wrap at their width, and are signed when ordered.
 * - A `field` has a width too, but computes as a plain number.
 * - An `integer` is unbounded. Its width is only that of the fields it came from, if any.
 * - An `extension` comes from EXTS or EXTZ, and takes the width of whatever it meets.
 */
export interface Numeric extends Bits {
  readonly kind: "bits" | "field" | "integer" | "extension";
  readonly sum: Sum | undefined;
  readonly tag: Tag | undefined;
}

/** How a value was added up, from which effects work out carries. */
export interface Sum {
  readonly left: Numeric;
  readonly right: Numeric;
  readonly subtracts: boolean;
  /** Whether `left` is the earlier part of the same written sum. */
  readonly continues: boolean;
}

/** What a value knows beside its bits. Any operator drops it. */
export interface Tag {
  /** Present if the value is a register's contents, read through an operand. */
  readonly number?: Numeric;
  /** Such as `isvec`. */
  readonly attributes?: ReadonlyMap<string, Value>;
  /** The widths of a C union's members. */
  readonly lanes?: ReadonlyMap<string, number>;
}

export interface List {
  readonly kind: "list";
  readonly items: readonly Value[];
}

/** A record or a map. A number used as a key is kept in decimal. */
export interface Table {
  readonly kind: "table";
  readonly members: ReadonlyMap<string, Value>;
  /** For the outcome of `element`: the writes that `commit` makes. */
  readonly pending?: Overlay;
}

/** Values never change: assigning to part of one makes a new one. */
export type Value =
  | Numeric
  | List
  | Table
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "nothing" };

export const NOTHING: Value = { kind: "nothing" };

export function numeric(
  kind: Numeric["kind"],
  width: number,
  value: bigint,
  marks: bigint,
): Numeric {
  return { kind, width, value, marks, sum: undefined, tag: undefined };
}

/** The low `width` bits of a number. */
export function vector(
  width: number,
  { value, marks }: Marked,
  kind: "bits" | "field" = "bits",
): Numeric {
  const mask = ones(width);
  return numeric(kind, width, value & mask, marks && marks & mask);
}

export function integer(value: bigint | number, marks = 0n): Numeric {
  return numeric("integer", UNSIZED, BigInt(value), marks);
}

export function field(width: number | undefined, value: bigint): Numeric {
  return width === undefined ? integer(value) : numeric("field", width, value & ones(width), 0n);
}

const [FALSE, TRUE] = [numeric("bits", 1, 0n, 0n), numeric("bits", 1, 1n, 0n)];

export function truth(holds: boolean, isMarked = false): Numeric {
  if (isMarked) return numeric("bits", 1, holds ? 1n : 0n, 1n);
  return holds ? TRUE : FALSE;
}

export function list(items: readonly Value[]): List {
  return { kind: "list", items };
}

export function table(members: Iterable<readonly [string, Value]>): Table {
  return { kind: "table", members: new Map(members) };
}

export function text(content: string): Value {
  return { kind: "text", text: content };
}

export function tagged({ kind, width, value, marks, sum }: Numeric, tag: Tag | undefined): Numeric {
  return { kind, width, value, marks, sum, tag };
}

export function isNumeric(value: Value): value is Numeric {
  return "width" in value;
}

export function hasWidth({ kind }: Numeric): boolean {
  return kind === "bits" || kind === "field";
}

export function asNumeric(value: Value, span: Span): Numeric {
  return isNumeric(value)
    ? value
    : fail("wrong-kind", `expected a number or bits, found ${kindOf(value)}`, span);
}

export function asItems(value: Value, span: Span): readonly Value[] {
  return value.kind === "list"
    ? value.items
    : fail("wrong-kind", `expected a list, found ${kindOf(value)}`, span);
}

export function asText(value: Value, span: Span): string {
  return value.kind === "text"
    ? value.text
    : fail("wrong-kind", `expected quoted text, found ${kindOf(value)}`, span);
}

export function asTable(value: Value, span: Span): Table {
  return value.kind === "table"
    ? value
    : fail("wrong-kind", `expected a record, found ${kindOf(value)}`, span);
}

/** Rule extension-width: where nothing else gives an extension a width, XLEN does. */
export function settled(value: Numeric, xlen: number): Numeric {
  if (value.kind !== "extension") return value;
  return { ...vector(value.width > XLEN ? value.width : xlen, value), sum: value.sum };
}

/** A value whose bits are about to be counted, as in a slice or a concatenation. */
export function asSized(value: Value, xlen: number, span: Span): Numeric {
  const number = settled(asNumeric(value, span), xlen);
  if (hasWidth(number)) return number;
  if (number.width !== UNSIZED && number.value >= 0n && fits(number.value, number.width)) {
    return vector(number.width, number, "field");
  }
  return fail(
    "unsized-value",
    `the number ${number.value} has no width`,
    span,
    "write it with 0b or 0x, or assign it to a slice such as x[0:7]",
    "an operand takes its width from an encoding table, or from its signature, as in imm:4",
  );
}

/** Rule slice-assignment: bits must have the place's width, and a number must fit it. */
export function fitted(value: Value, width: number, span: Span): Numeric {
  const number = asNumeric(value, span);
  if (number.kind === "bits") {
    if (number.width === width) return number;
    fail(
      "width-mismatch",
      `this holds ${count(width, "bit")}, but the value has ${number.width}`,
      span,
    );
  }
  if (number.kind !== "extension" && !fits(number.value, width)) {
    fail("value-out-of-range", `${number.value} does not fit in ${count(width, "bit")}`, span);
  }
  return vector(width, number);
}

/** The same value with every bit undefined. */
export function marked(value: Value): Value {
  if (isNumeric(value)) return { ...value, marks: hasWidth(value) ? ones(value.width) : -1n };
  if (value.kind === "list") return list(value.items.map(marked));
  if (value.kind !== "table") return value;
  return {
    ...value,
    members: new Map([...value.members].map(([key, member]) => [key, marked(member)])),
  };
}

export function kindOf(value: Value): string {
  if (isNumeric(value)) return hasWidth(value) ? count(value.width, "bit") : "a number";
  return { list: "a list", table: "a record", text: "text", nothing: "no value" }[value.kind];
}

/** A value as JSON holds it: numbers are `0x` strings. */
export type Printed = string | null | readonly Printed[] | { readonly [member: string]: Printed };

export function printed(value: Value): Printed {
  if (isNumeric(value)) return hex(value.value);
  if (value.kind === "list") return value.items.map(printed);
  if (value.kind === "table")
    return Object.fromEntries([...value.members].map(([key, member]) => [key, printed(member)]));
  return value.kind === "text" ? value.text : null;
}
