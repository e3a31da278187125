// The values of pseudocode. `N` is how a number is held: a `bigint`, or a term of the specialiser's.
// A value's kind and width are always known.
import type { Marked } from "../bits/bits.js";
import { fail } from "../text/diagnostic.js";
import { Escape } from "../text/escape.js";
import { count } from "../text/numbers.js";
import type { Span } from "../text/source.js";
import type { Writes } from "./state.js";

/** The width of a number that has none. */
export const UNSIZED = -1;

interface Common<N> extends Marked<N> {
  readonly sum: Sum<N> | undefined;
  readonly tag: Tag<N> | undefined;
}

/**
 * - `bits` wrap at their width, and are signed when ordered.
 * - A `field` has a width too, but computes as a plain number.
 */
export interface Sized<N = bigint> extends Common<N> {
  readonly kind: "bits" | "field";
  readonly width: number;
}

/**
 * - An `integer` is unbounded.
 * - An `extension` comes from EXTS or EXTZ, and takes the width of whatever it meets.
 */
export interface Unsized<N = bigint> extends Common<N> {
  readonly kind: "integer" | "extension";
  /** The width of the fields that it came from, or `UNSIZED`. It seldom matters, so it may stay unknown. */
  readonly nominal: N;
}

export type Numeric<N = bigint> = Sized<N> | Unsized<N>;

/** How a value was added up, from which effects work out carries. */
export type Sum<N> = Readonly<
  /** `continues` says that `left` is the earlier part of the same written sum. */
  | { left: Numeric<N>; right: Numeric<N>; subtracts: boolean; continues: boolean }
  /** Where two paths have met. */
  | { condition: N; ifTrue: Sum<N> | undefined; ifFalse: Sum<N> | undefined }
>;

/** What a value knows beside its bits. Any operator drops it. */
export interface Tag<N = bigint> {
  /** Present if the value is a register's contents, read through an operand. */
  readonly number?: Numeric<N>;
  /** Such as `isvec`. */
  readonly attributes?: Members<N>;
  /** The widths of a C union's members. */
  readonly lanes?: ReadonlyMap<string, number>;
}

export type Members<N = bigint> = ReadonlyMap<string, Held<N>>;

export interface List<N = bigint> {
  readonly kind: "list";
  readonly items: readonly Held<N>[];
  /** Present if its length is not known, as only in a proof. It then fails to give its `items`. */
  readonly open?: {
    readonly length: N;
    readonly itemAt: (index: N) => Held<N>;
    /** Present if it is known what may have been appended, in order. */
    readonly entries?: readonly Entry<N>[];
  };
}

/** An item that a list has, at some position, only if a condition holds. */
export interface Entry<N> {
  readonly when: N;
  readonly position: N;
  readonly item: Held<N>;
}

/** A record or a map. A number used as a key is kept in decimal. */
export interface Table<N = bigint> {
  readonly kind: "table";
  readonly members: Members<N>;
  /** For the outcome of `element`: the writes that `commit` makes. */
  readonly pending?: Writes<N>;
}

export interface Text {
  readonly kind: "text";
  readonly text: string;
}

/** Values never change: assigning to part of one makes a new one. */
export type Value<N = bigint> = Numeric<N> | List<N> | Table<N> | Text | typeof NOTHING;

/** Values of different shapes, where paths have met. Exactly one `when` holds. */
export interface Choice<N> {
  readonly kind: "choice";
  /** An option has no value for the paths that never assigned one. */
  readonly options: readonly { readonly when: N; readonly value: Value<N> | undefined }[];
}

/** What a local, an item or a member holds. With known numbers there is one path, so no choice. */
export type Held<N = bigint> = Value<N> | ([N] extends [bigint] ? never : Choice<N>);

// Values are made only here, and in as few layouts as can be: the engine is quick with up to four.
export const NOTHING = { kind: "nothing", text: undefined } as const;

function numeric<N, Kind, Nominal>(
  kind: Kind,
  width: number,
  nominal: Nominal,
  value: N,
  marks: N,
  sum: Sum<N> | undefined,
  tag: Tag<N> | undefined,
) {
  return { kind, width, nominal, value, marks, sum, tag };
}

export function sized<N>(
  kind: Sized["kind"],
  width: number,
  { value, marks }: Marked<N>,
): Sized<N> {
  return numeric(kind, width, undefined, value, marks, undefined, undefined);
}

export function unsized<N>(
  kind: Unsized["kind"],
  nominal: N,
  { value, marks }: Marked<N>,
): Unsized<N> {
  return numeric(kind, UNSIZED, nominal, value, marks, undefined, undefined);
}

export function list<N = bigint>(items: readonly Held<N>[]): List<N> {
  return { kind: "list", items };
}

/** Thrown where code needs every item of a list whose length is not known. */
export class OpenListError extends Escape {}

export function openList<N>(open: NonNullable<List<N>["open"]>): List<N> {
  return {
    kind: "list",
    open,
    get items(): never {
      throw new OpenListError("the length of a list is not known");
    },
  };
}

export function table<N = bigint>(members: Iterable<readonly [string, Held<N>]>): Table<N> {
  return tableOf(new Map(members));
}

/** It keeps the map, which must not change afterwards. */
export function tableOf<N>(members: Members<N>, pending?: Writes<N>): Table<N> {
  return { kind: "table", members, pending };
}

export function text(content: string): Text {
  return { kind: "text", text: content };
}

/** The same number, with another sum and tag. */
export function annotated<N>(number: Sized<N>, sum: Sum<N> | undefined, tag?: Tag<N>): Sized<N>;
export function annotated<N>(number: Numeric<N>, sum: Sum<N> | undefined, tag?: Tag<N>): Numeric<N>;
export function annotated<N>(
  number: Numeric<N>,
  sum: Sum<N> | undefined,
  tag?: Tag<N>,
): Numeric<N> {
  const { value, marks } = number;
  return hasWidth(number)
    ? numeric(number.kind, number.width, undefined, value, marks, sum, tag)
    : numeric(number.kind, UNSIZED, number.nominal, value, marks, sum, tag);
}

export function tagged<N>(number: Numeric<N>, tag: Tag<N> | undefined): Numeric<N> {
  return annotated(number, number.sum, tag);
}

export function isNumeric<N>(value: Value<N>): value is Numeric<N> {
  return "marks" in value;
}

export function hasWidth<N>(number: Numeric<N>): number is Sized<N> {
  return number.kind === "bits" || number.kind === "field";
}

const NO_MEMBERS = new Map<string, never>();

/** The members of a record, or the attributes of a number. */
export function membersOf<N>(value: Value<N>): Members<N> | undefined {
  if (value.kind === "table") return value.members;
  return isNumeric(value) ? (value.tag?.attributes ?? NO_MEMBERS) : undefined;
}

export function kindOf<N>(value: Value<N>): string {
  if (isNumeric(value)) return hasWidth(value) ? count(value.width, "bit") : "a number";
  return { list: "a list", table: "a record", text: "text", nothing: "no value" }[value.kind];
}

function expected<N>(kind: string, value: Value<N>, span: Span): never {
  return fail("wrong-kind", `expected ${kind}, found ${kindOf(value)}`, span);
}

export function asNumeric<N>(value: Value<N>, span: Span): Numeric<N> {
  return isNumeric(value) ? value : expected("a number or bits", value, span);
}

export function asList<N>(value: Value<N>, span: Span): List<N> {
  return value.kind === "list" ? value : expected("a list", value, span);
}

export function asItems<N>(value: Value<N>, span: Span): readonly Held<N>[] {
  return asList(value, span).items;
}

export function asText<N>(value: Value<N>, span: Span): string {
  return value.kind === "text" ? value.text : expected("quoted text", value, span);
}

export function asTable<N>(value: Value<N>, span: Span): Table<N> {
  return value.kind === "table" ? value : expected("a record", value, span);
}
