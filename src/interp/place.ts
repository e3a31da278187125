import { fits, replace, slice, type Bits } from "../bits/bits.js";
import { fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { textOf, type Span } from "../text/source.js";
import { suggest } from "../text/suggest.js";
import {
  asItems,
  asNumeric,
  asSized,
  fitted,
  isNumeric,
  kindOf,
  list,
  marked,
  numeric,
  table,
  tagged,
  vector,
  type Numeric,
  type Value,
} from "./value.js";

/** Something that can be read, and mostly assigned: a local, a register, or a part of either. */
export abstract class Place {
  readonly span: Span;

  constructor(span: Span) {
    this.span = span;
  }

  abstract read(): Value;
  abstract write(value: Value): void;
  /** What a trace calls it. */
  abstract label(): string;

  /** The number of its first bit. */
  origin(): number {
    return 0;
  }

  exists(): boolean {
    return true;
  }

  /** Whether the running body has assigned to these bits of it. */
  isAssigned(_first?: number, _last?: number): boolean {
    return this.exists();
  }

  /** Stores a value that differs from the old one only in some part. */
  update(value: Value): void {
    this.write(value);
  }

  /** Replaces some of its bits, counted from 0. `whole` is what it now holds. */
  writeBits(whole: Numeric, first: number, part: Bits): void {
    const { width, value, marks } = replace(whole, first, part);
    this.update(tagged(numeric(whole.kind, width, value, marks), whole.tag));
  }

  /** `place[n]`, where that is no bit or item of its value. `step` is the `i` of `[base + i]`. */
  element?(index: Numeric, step: bigint, span: Span): Place;
  /** `place.name`, where that is no member of its value. */
  member?(name: string, span: Span): Place | undefined;
}

export class Constant extends Place {
  readonly #value: Value;

  constructor(value: Value, span: Span) {
    super(span);
    this.#value = value;
  }

  read(): Value {
    return this.#value;
  }

  write(): void {
    fail("not-assignable", `${this.label()} cannot be assigned`, this.span);
  }

  label(): string {
    return textOf(this.span);
  }
}

/** Bits `first` to `last` of another place, counted from 0. */
export class BitsPlace extends Place {
  readonly #base: Place;
  readonly #first: number;
  readonly #last: number;
  readonly #name: string | undefined;
  readonly #isNumber: boolean;
  readonly #xlen: number;

  constructor(
    base: Place,
    first: number,
    last: number,
    xlen: number,
    span: Span,
    named?: { name: string; isNumber: boolean },
  ) {
    super(span);
    this.#base = base;
    this.#first = first;
    this.#last = last;
    this.#xlen = xlen;
    this.#name = named?.name;
    this.#isNumber = named?.isNumber ?? false;
  }

  read(): Value {
    const whole = this.#whole();
    const { width, value, marks } = slice(whole, this.#first, this.#last);
    return numeric(this.#isNumber ? "field" : whole.kind, width, value, marks);
  }

  write(value: Value): void {
    const width = this.#last - this.#first + 1;
    const isCount = this.#isNumber && isNumeric(value) && fits(value.value, width);
    this.#base.writeBits(
      this.#whole(),
      this.#first,
      isCount ? vector(width, value) : fitted(value, width, this.span),
    );
  }

  override writeBits(_whole: Numeric, first: number, part: Bits): void {
    this.#base.writeBits(this.#whole(), this.#first + first, part);
  }

  override isAssigned(first = 0, last = this.#last - this.#first): boolean {
    return this.#base.isAssigned(this.#first + first, this.#first + last);
  }

  label(): string {
    if (this.#name !== undefined) return `${this.#base.label()}.${this.#name}`;
    const [first, last] = [this.#first + this.#base.origin(), this.#last + this.#base.origin()];
    return `${this.#base.label()}[${first === last ? first : `${first}:${last}`}]`;
  }

  #whole(): Numeric {
    return asSized(this.#base.read(), this.#xlen, this.#base.span);
  }
}

/** An item of a list. Assigning just past the end appends. */
export class ItemPlace extends Place {
  readonly #base: Place;
  readonly #index: bigint;

  constructor(base: Place, index: bigint, span: Span) {
    super(span);
    this.#base = base;
    this.#index = index;
  }

  read(): Value {
    const items = asItems(this.#base.read(), this.span);
    return items[Number(this.#index)] ?? this.#outside(items);
  }

  write(value: Value): void {
    const items = [...asItems(this.#base.read(), this.span)];
    if (this.#index < 0 || this.#index > items.length) this.#outside(items);
    if (this.#index >= LIMITS.listLength)
      fail("limit", `a list may have at most ${LIMITS.listLength} items`, this.span);
    items[Number(this.#index)] = value;
    this.#base.update(list(items));
  }

  label(): string {
    return `${this.#base.label()}[${this.#index}]`;
  }

  #outside({ length }: readonly Value[]): never {
    const extent = length === 0 ? "is empty" : `has items 0 to ${length - 1}`;
    return fail(
      "index-out-of-range",
      `item ${this.#index} is outside ${this.#base.label()}, which ${extent}`,
      this.span,
    );
  }
}

/** A member of a record or map, or an attribute of a number. Assigning makes it. */
export class MemberPlace extends Place {
  readonly #base: Place;
  readonly #key: string;

  constructor(base: Place, key: string, span: Span) {
    super(span);
    this.#base = base;
    this.#key = key;
  }

  read(): Value {
    const members = this.#membersOf(this.#base.read());
    return (
      members.get(this.#key) ??
      fail(
        "unknown-name",
        `${this.#base.label()} has no ${this.#key}`,
        this.span,
        suggest(this.#key, members.keys()),
      )
    );
  }

  write(value: Value): void {
    const whole = this.#base.exists() ? this.#base.read() : table([]);
    const members = new Map(this.#membersOf(whole)).set(this.#key, value);
    // An attribute belongs to this copy of the number, and does not reach a caller's.
    if (isNumeric(whole)) this.#base.write(tagged(whole, { attributes: members }));
    else this.#base.update({ kind: "table", members });
  }

  override exists(): boolean {
    return this.#base.exists() && this.#membersOf(this.#base.read()).has(this.#key);
  }

  label(): string {
    return `${this.#base.label()}.${this.#key}`;
  }

  #membersOf(whole: Value): ReadonlyMap<string, Value> {
    if (whole.kind === "table") return whole.members;
    if (isNumeric(whole)) return whole.tag?.attributes ?? new Map();
    return fail(
      "wrong-kind",
      `${this.#base.label()} is ${kindOf(whole)}, which has no members`,
      this.span,
    );
  }
}

/** `x.b`: equal lanes, counted from the low end. Without an index it is lane 0, as the pages use it. */
export class LanesPlace extends Place {
  readonly #lane: (index: bigint, span: Span) => Place;
  readonly #width: number;

  constructor(width: number, lane: (index: bigint, span: Span) => Place, span: Span) {
    super(span);
    this.#width = width;
    this.#lane = lane;
  }

  read(): Value {
    return this.#lane(0n, this.span).read();
  }

  /** A lane takes a value as C does: cut, or zero-extended. */
  write(value: Value): void {
    this.#lane(0n, this.span).write(vector(this.#width, asNumeric(value, this.span)));
  }

  override element({ value: index }: Numeric, _step: bigint, span: Span): Place {
    const lane = this.#lane(index, span);
    return new ComputedPlace(
      span,
      () => lane.label(),
      () => lane.read(),
      (value) => lane.write(vector(this.#width, asNumeric(value, span))),
    );
  }

  label(): string {
    return this.#lane(0n, this.span).label();
  }
}

export class ComputedPlace extends Place {
  readonly label: () => string;
  readonly read: () => Value;
  readonly write: (value: Value) => void;

  constructor(span: Span, label: () => string, read: () => Value, write: (value: Value) => void) {
    super(span);
    this.label = label;
    this.read = read;
    this.write = write;
  }
}

/** A place that was picked by an undefined number, so nothing read or written there is defined. */
export function doubtful(place: Place): Place {
  return new ComputedPlace(
    place.span,
    () => place.label(),
    () => marked(place.read()),
    (value) => place.write(marked(value)),
  );
}
