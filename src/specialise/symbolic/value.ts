// The values of src/interp/value.ts, with terms in place of numbers. A value's kind and width are
// always known. Where they differ between paths, a `Choice` keeps one value for each.
import { ones } from "../../bits/bits.js";
import { UNSIZED } from "../../interp/value.js";
import { XLEN } from "../../spec/model.js";
import type { MarkedTerm, Term, Writes } from "../ir/ir.js";
import { ALL, constant, ONE, ZERO } from "../ir/make.js";
import { equal, isWithin, less, select, wrap } from "../ir/terms.js";
import type { Paths } from "./paths.js";
import type { Site } from "./site.js";

interface Common extends MarkedTerm {
  readonly sum?: Sum;
  readonly tag?: Tag;
}

export interface Sized extends Common {
  readonly kind: "bits" | "field";
  readonly width: number;
}

export interface Unsized extends Common {
  readonly kind: "integer" | "extension";
  /** The width of the fields that it came from. It seldom matters, so it may stay unknown. */
  readonly nominal: Term;
}

export type Numeric = Sized | Unsized;

export type Sum = Readonly<
  | { left: Numeric; right: Numeric; subtracts: boolean; continues: boolean }
  | { condition: Term; ifTrue: Sum | undefined; ifFalse: Sum | undefined }
>;

export interface Tag {
  readonly number?: Numeric;
  readonly attributes?: Members;
  readonly lanes?: ReadonlyMap<string, number>;
}

export type Members = ReadonlyMap<string, Held>;

export interface Table {
  readonly kind: "table";
  readonly members: Members;
  readonly pending?: Writes;
}

export type Value =
  | Numeric
  | Table
  | { readonly kind: "list"; readonly items: readonly Held[] }
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "nothing" }
  /** What a local or a member holds before it is assigned. No expression gives it. */
  | { readonly kind: "absent" };

/** Values of different shapes. Exactly one `when` holds. */
export interface Choice {
  readonly kind: "choice";
  readonly options: readonly { readonly when: Term; readonly value: Value }[];
}

export type Held = Value | Choice;

export const NOTHING: Value = { kind: "nothing" };
export const ABSENT: Value = { kind: "absent" };
const NO_WIDTH = constant(UNSIZED);

export function optionsOf(held: Held): Choice["options"] {
  return held.kind === "choice" ? held.options : [{ when: ONE, value: held }];
}

export function resolve(held: Held, paths: Paths): Value {
  if (held.kind !== "choice") return held;
  const open = held.options.filter(({ when }) => paths.truthOf(when) !== false);
  const taken = open.find(({ when }, at) => at === open.length - 1 || paths.decide(when));
  return (taken ?? held.options[0])?.value ?? ABSENT;
}

export function isPresent(held: Held | undefined, paths: Paths): held is Held {
  if (held?.kind !== "choice") return held !== undefined && held !== ABSENT;
  const absence = held.options.find(({ value }) => value === ABSENT);
  return !absence || !paths.decide(absence.when);
}

export function vector(width: number, source: MarkedTerm, kind: Sized["kind"] = "bits"): Sized {
  return { kind, width, value: wrap(source.value, width), marks: wrap(source.marks, width) };
}

export const defined = (value: Term): MarkedTerm => ({ value, marks: ZERO });

export function integer(value: Term | bigint | number, marks = ZERO): Unsized {
  const term = typeof value === "object" ? value : constant(value);
  return { kind: "integer", nominal: NO_WIDTH, value: term, marks };
}

export function field(width: number | undefined, value: Term): Numeric {
  return width === undefined ? integer(value) : vector(width, defined(value), "field");
}

export const truth = (value: Term, marks = ZERO): Sized => ({
  kind: "bits",
  width: 1,
  value,
  marks,
});
export const list = (items: readonly Held[]): Value => ({ kind: "list", items });
export const text = (content: string): Value => ({ kind: "text", text: content });

export function table(members: Iterable<readonly [string, Held]>): Table {
  return { kind: "table", members: new Map(members) };
}

export function tagged<Kind extends Numeric>(value: Kind, tag: Tag | undefined): Kind {
  return { ...value, tag };
}

export const isNumeric = (value: Held): value is Numeric => "marks" in value;
export const hasWidth = (value: Numeric): value is Sized => "width" in value;
export const widthOf = (value: Numeric): Term =>
  hasWidth(value) ? constant(value.width) : value.nominal;

/** Whether `width` bits hold a number, read as either signed or unsigned. */
export function fits(term: Term, width: number): Term {
  return isWithin(term, width === 0 ? 0n : ~ones(width - 1), ones(width));
}

export function asNumeric(value: Value, at: Site): Numeric {
  return isNumeric(value) ? value : at.fail("wrong-kind");
}

export function asItems(value: Value, at: Site): readonly Held[] {
  return value.kind === "list" ? value.items : at.fail("wrong-kind");
}

export function asTable(value: Value, at: Site): Table {
  return value.kind === "table" ? value : at.fail("wrong-kind");
}

/** Rule extension-width. */
export function settled(value: Numeric, xlen: number, at: Site): Numeric {
  if (value.kind !== "extension") return value;
  const isWide = at.paths.decide(less(constant(XLEN), value.nominal));
  return { ...vector(isWide ? Number(at.known(value.nominal)) : xlen, value), sum: value.sum };
}

/** The width of the fields that an integer came from, if it still fits them. */
export function fieldWidth({ nominal, value }: Unsized, at: Site): number | undefined {
  if (at.paths.decide(equal(nominal, NO_WIDTH))) return undefined;
  const width = Number(at.known(nominal));
  return at.paths.decide(isWithin(value, 0, ones(width))) ? width : undefined;
}

export function asSized(value: Value, xlen: number, at: Site): Sized {
  const number = settled(asNumeric(value, at), xlen, at);
  if (hasWidth(number)) return number;
  return vector(fieldWidth(number, at) ?? at.fail("unsized-value"), number, "field");
}

/** Rule slice-assignment. */
export function fitted(value: Value, width: number, at: Site): Sized {
  const number = asNumeric(value, at);
  if (number.kind === "bits") return number.width === width ? number : at.fail("width-mismatch");
  if (number.kind !== "extension") at.require(fits(number.value, width), "value-out-of-range");
  return vector(width, number);
}

/** The same value, with every bit undefined if a condition holds. */
export function markedIf(when: Term, value: Value): Value {
  if (when === ZERO) return value;
  if (isNumeric(value)) {
    const all = hasWidth(value) ? constant(ones(value.width)) : ALL;
    return { ...value, marks: select(when, all, value.marks) };
  }
  const mark = (held: Held): Held =>
    held.kind === "choice"
      ? {
          ...held,
          options: held.options.map((one) => ({ ...one, value: markedIf(when, one.value) })),
        }
      : markedIf(when, held);
  if (value.kind === "list") return list(value.items.map(mark));
  if (value.kind !== "table") return value;
  return { ...value, members: new Map([...value.members].map(([key, one]) => [key, mark(one)])) };
}
