import { ones } from "../../bits/bits.js";
import { UNSIZED, type Numeric } from "../../interp/value.js";
import { count } from "../../text/numbers.js";
import {
  ANY,
  constant,
  derived,
  digest,
  FAR,
  freshName,
  type Linear,
  type Range,
} from "./linear.js";

/** What a truth value says about other values. */
export type Test =
  | Readonly<{ kind: "zero" | "negative"; form: Linear }>
  | Readonly<{ kind: "not"; operand: Shape }>
  | Readonly<{ kind: "and" | "or"; left: Shape; right: Shape }>;

/** What is known of a value without running anything. The kinds of number are the interpreter's. */
export interface Shape {
  readonly kind: Numeric["kind"] | "text" | "list" | "unknown";
  /** Undefined if it is not known. */
  readonly width: number | undefined;
  readonly form: Linear;
  readonly test?: Test;
  readonly items?: readonly Shape[];
  /** For an operand's contents: the number of its register. */
  readonly number?: Shape;
  /** For a concatenation or a replication: its pieces, the most significant first. */
  readonly parts?: readonly Shape[];
}

export type Type = Pick<Shape, "kind" | "width">;
export type Typed = Shape & Readonly<{ kind: Numeric["kind"]; width: number }>;

export const UNKNOWN: Type = { kind: "unknown", width: undefined };
export const INTEGER: Type = { kind: "integer", width: UNSIZED };
export const BIT: Type = { kind: "bits", width: 1 };

export function bitsOf(width: number | undefined): Type {
  return { kind: "bits", width };
}

export function isTyped(shape: Shape): shape is Typed {
  return shape.width !== undefined;
}

export function isSized({ kind }: Type): boolean {
  return kind === "bits" || kind === "field";
}

export function sameType(one: Type, other: Type): boolean {
  return one.kind === other.kind && one.width === other.width;
}

/** The most that can be said of a value that has one of these types. */
export function commonType(types: readonly Type[]): Type {
  const [first = UNKNOWN] = types;
  if (types.some(({ kind }) => kind !== first.kind)) return UNKNOWN;
  const isSame = types.every(({ width }) => width === first.width);
  return { kind: first.kind, width: isSame ? first.width : undefined };
}

export function rangeOfType(type: Type): Range {
  if (!isSized(type)) return ANY;
  return { low: 0n, high: type.width === undefined || type.width > 256 ? FAR : ones(type.width) };
}

export function shaped({ kind, width }: Type, form: Linear): Shape {
  return { kind, width, form };
}

/** Any value of a type. `from` is what it may depend on. */
export function anyOf(type: Type = UNKNOWN, from: readonly Shape[] = []): Shape {
  return computed(type, freshName(), from);
}

export function computed(
  type: Type,
  operation: string,
  from: readonly Shape[],
  range = rangeOfType(type),
): Shape {
  const forms = from.map(({ form }) => form);
  return shaped(type, derived(operation, forms, range));
}

export function exactly(value: bigint | number): Shape {
  return shaped(INTEGER, constant(value));
}

/** Text is given a number, so that tests of it can be followed like any others. */
export function textShape(text: string): Shape {
  return shaped({ kind: "text", width: undefined }, constant(BigInt(digest(text))));
}

/** Lists inside the list are not followed. */
export function listShape(items: readonly Shape[] | undefined): Shape {
  return {
    ...anyOf({ kind: "list", width: undefined }, items),
    items: items?.map((item) => ({ ...item, items: undefined })),
  };
}

export function describe({ kind, width }: Type): string | undefined {
  if (kind === "bits") return width === undefined ? undefined : count(width, "bit");
  if (kind === "field")
    return width === undefined ? undefined : `a field of ${count(width, "bit")}`;
  if (kind === "integer") return "a number with no width";
  if (kind === "extension") return "an extension, as wide as what it meets";
  return kind === "unknown" ? undefined : kind === "list" ? "a list" : "text";
}
