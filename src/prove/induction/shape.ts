// The values that a loop may carry in one local, coarsely enough that a few passes find them all.
import { ones } from "../../bits/bits.js";
import type { Range } from "../../bits/integers.js";
import {
  hasWidth,
  isNumeric,
  list,
  openList,
  sized,
  table,
  text,
  unsized,
} from "../../interp/value.js";
import type { Numeric } from "../../interp/value.js";
import type { Term } from "../../ir/ir.js";
import { constant, ZERO } from "../../ir/make.js";
import { equal, select, wrap } from "../../ir/terms.js";
import type { Unknowns } from "../../ir/unknowns.js";
import { itemIn, mergeHeld } from "../../specialise/symbolic/merge.js";
import {
  ABSENT,
  optionsOf,
  SYMBOLIC,
  type Held,
  type Value,
} from "../../specialise/symbolic/value.js";
import { LIMITS } from "../../text/limits.js";
import { OWN } from "../claims.js";

/** What a local holds when its value is not followed. Reading it ends the proof of that path. */
export const STALE = text(`${OWN}stale`);

/** A shape is one of its forms. They are only ever added to, and widened. */
export type Shape = readonly Form[];

type Form = Readonly<
  | { kind: "fixed"; value: Value | undefined }
  | { kind: "number"; like: Numeric<Term>; range: Range; nominal: Range; mayMark: boolean }
  | { kind: "record"; members: ReadonlyMap<string, Shape> }
  | { kind: "tuple"; items: readonly Shape[] }
  | { kind: "list"; item: Shape }
>;

/** Thrown for a value that no shape describes. */
export class Shapeless extends Error {}

/**
 * A number that seems to grow without end is taken to lie within `VAST`, if a pass moves it no more than
 * `DRIFT` beyond that. A step runs too few passes for such a number to get there.
 */
const [VAST, DRIFT] = [ones(131), ones(20)];
/** Where a range is widened to. */
const STOPS = [0n, ones(7), ones(8), ones(16), ones(32), ones(65), VAST];

export interface Sight {
  rangeOf(term: Term): Range;
  /** False only if the current path rules it out. */
  mayHold(condition: Term): boolean;
  /** Stands for any index of a list. */
  readonly anyIndex: Term;
}

/** The shape that also covers a value: the very same shape, if it does already. */
export function widened(shape: Shape, held: Held, sight: Sight): Shape {
  let forms = shape;
  for (const { value } of optionsOf(held).filter(({ when }) => sight.mayHold(when))) {
    const at = forms.findIndex((form) => isOfKind(form, value));
    const form = formFor(forms[at], value, sight);
    if (form !== forms[at]) forms = at < 0 ? [...forms, form] : forms.with(at, form);
  }
  return forms;
}

function isOfKind(form: Form, value: Value | undefined): boolean {
  if (form.kind === "fixed")
    return form.value?.kind === "text" && value?.kind === "text"
      ? form.value.text === value.text
      : form.value === value;
  if (!value) return false;
  if (form.kind !== "number") return value.kind === (form.kind === "record" ? "table" : "list");
  const { like } = form;
  return (
    isNumeric(value) &&
    value.kind === like.kind &&
    (!hasWidth(value) || !hasWidth(like) || value.width === like.width)
  );
}

function formFor(known: Form | undefined, value: Value | undefined, sight: Sight): Form {
  if (!value || value.kind === "text" || value.kind === "nothing")
    return known ?? { kind: "fixed", value };
  if (isNumeric(value))
    return numberFor(known?.kind === "number" ? known : undefined, value, sight);
  if (value.kind === "table") {
    if (value.pending) throw new Shapeless();
    const old = known?.kind === "record" ? known.members : undefined;
    const members = new Map(
      [...new Set([...(old?.keys() ?? []), ...value.members.keys()])].map((name) => {
        const earlier = old?.get(name) ?? (old ? widened([], ABSENT, sight) : []);
        return [name, widened(earlier, value.members.get(name) ?? ABSENT, sight)];
      }),
    );
    const isSame = known && [...members].every(([name, shape]) => old?.get(name) === shape);
    return isSame ? known : { kind: "record", members };
  }
  const earlier = known?.kind === "tuple" ? known.items : undefined;
  if (
    !value.open &&
    known?.kind !== "list" &&
    (!earlier || earlier.length === value.items.length)
  ) {
    const items = value.items.map((item, at) => widened(earlier?.[at] ?? [], item, sight));
    return known && items.every((item, at) => item === earlier?.[at])
      ? known
      : { kind: "tuple", items };
  }
  // A list whose length changes has one shape for all its items.
  if (earlier?.length) throw new Shapeless();
  const old = known?.kind === "list" ? known.item : [];
  const items = value.open ? [itemIn(value, sight.anyIndex)] : value.items;
  const item = items.reduce((shape, each) => widened(shape, each, sight), old);
  return known?.kind === "list" && item === old ? known : { kind: "list", item };
}

function numberFor(
  known: (Form & { kind: "number" }) | undefined,
  like: Numeric<Term>,
  sight: Sight,
): Form {
  if (like.tag?.lanes || like.tag?.number || like.tag?.attributes?.size) throw new Shapeless();
  const range = hasWidth(like)
    ? { low: 0n, high: ones(like.width) }
    : widenedRange(sight.rangeOf(like.value));
  if (!range) throw new Shapeless();
  const nominal = hasWidth(like) ? ZERO : like.nominal;
  const mayMark = like.marks !== ZERO;
  if (!known) return { kind: "number", like, range, nominal, mayMark };
  if (
    contains(known.range, range) &&
    contains(known.nominal, nominal) &&
    (known.mayMark || !mayMark)
  )
    return known;
  return {
    ...known,
    range: hasWidth(like) ? range : grown(known.range, range),
    nominal: joined(known.nominal, nominal),
    mayMark: known.mayMark || mayMark,
  };
}

export const contains = (whole: Range, part: Range): boolean =>
  whole.low <= part.low && part.high <= whole.high;

/** Each widening costs a pass, so an end that has outgrown a byte goes all the way. */
function grown(known: Range, range: Range): Range {
  const low = range.low < known.low && known.low < 0n ? -VAST : range.low;
  return joined(known, {
    low,
    high: range.high > known.high && known.high >= ones(8) ? VAST : range.high,
  });
}

function joined(one: Range, other: Range): Range {
  return {
    low: one.low < other.low ? one.low : other.low,
    high: one.high > other.high ? one.high : other.high,
  };
}

/** Undefined if it lies beyond the last stop. */
export function widenedRange({ low, high }: Range): Range | undefined {
  const reach = (stop: bigint): bigint => (stop === VAST ? VAST + DRIFT : stop);
  const [below, above] = [
    STOPS.find((stop) => reach(stop) >= -low),
    STOPS.find((stop) => stop > 0n && reach(stop) >= high),
  ];
  return below === undefined || above === undefined ? undefined : { low: -below, high: above };
}

/** A value that is a field or an integer on every path, as its number, and as the same with 0 for that. */
export function asPlainNumber(held: Held): { number: Held; kind: Held } | undefined {
  const options = optionsOf(held).flatMap(({ when, value }) =>
    value?.kind === "field" || value?.kind === "integer" ? { when, value } : [],
  );
  if (options.length < optionsOf(held).length || options.some(({ value }) => value.marks !== ZERO))
    return undefined;
  const number = options
    .map(({ when, value }) => ({ when, value: value.value }))
    .reduce((others, { when, value }) => ({ when, value: select(when, value, others.value) }));
  const kinds = options.map(({ when, value }) => ({ when, value: { ...value, value: ZERO } }));
  return { number: SYMBOLIC.integer(number.value), kind: { kind: "choice", options: kinds } };
}

/** Puts those two together again. A field of a kind that is alone is seen to fit its width. */
export function ofKind(kind: Held, number: Held): Held | undefined {
  if (number.kind !== "integer") return undefined;
  const withNumber = (like: Value | undefined): Value | undefined =>
    like && isNumeric(like) ? { ...like, value: number.value } : like;
  if (kind.kind === "field") return { ...kind, value: wrap(number.value, kind.width) };
  return kind.kind === "choice"
    ? {
        ...kind,
        options: kind.options.map(({ when, value }) => ({ when, value: withNumber(value) })),
      }
    : withNumber(kind);
}

/** Any value of a shape, made of unknowns under a name. Inside a list they depend on the `index`. */
export function anyValueOf(shape: Shape, name: string, unknowns: Unknowns, index?: Term): Held {
  const unknown = (part: string, range: Range): Term => {
    const label = `${name}${part} ${range.low}:${range.high}`;
    return index ? unknowns.lookup(label, index, range) : unknowns.input(label, range);
  };
  const valueOf = (form: Form, at: number): Held => {
    const inner = (part: Shape, key: string | number, place = index): Held =>
      anyValueOf(part, `${name}/${at}.${key}`, unknowns, place);
    switch (form.kind) {
      case "fixed":
        return form.value ?? ABSENT;
      case "record":
        return table<Term>([...form.members].map(([key, member]) => [key, inner(member, key)]));
      case "tuple":
        return list<Term>(form.items.map((item, key) => inner(item, key)));
      case "list": {
        if (index) throw new Shapeless();
        const length = unknown(`/${at} length`, { low: 0n, high: BigInt(LIMITS.listLength) });
        return openList({ length, itemAt: (place) => inner(form.item, "item", place) });
      }
      case "number": {
        const { like, range, nominal, mayMark } = form;
        const marks = hasWidth(like) ? range : { low: -1n, high: ones(65) };
        const bits = {
          value: unknown(`/${at}`, range),
          marks: mayMark ? unknown(`/${at} marks`, marks) : ZERO,
        };
        return hasWidth(like)
          ? sized(like.kind, like.width, bits)
          : unsized(like.kind, unknown(`/${at} width`, nominal), bits);
      }
    }
  };
  const [first = STALE, ...others] = shape.map(valueOf);
  const choice =
    others.length > 0 ? unknown(" form", { low: 0n, high: BigInt(others.length) }) : ZERO;
  return others.reduce(
    (rest, value, at) => mergeHeld(equal(choice, constant(at + 1)), value, rest),
    first,
  );
}
