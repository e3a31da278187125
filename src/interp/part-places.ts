// The places that are parts of other places.
import { extracted } from "../bits/arrange.js";
import type { Marked } from "../bits/bits.js";
import { error, fail, type Diagnostic } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import type { Span } from "../text/source.js";
import { suggest } from "../text/suggest.js";
import type { Context } from "./frame.js";
import { candidates, itemOf, lengthOf } from "./items.js";
import type { Paths } from "./paths.js";
import { ComputedPlace, Place, type Run } from "./place.js";
import { asList, asNumeric, isNumeric, kindOf, list, membersOf } from "./value.js";
import { openList, sized, table, tableOf, tagged } from "./value.js";
import type { Held, List, Members, Numeric, Sized, Value } from "./value.js";
import { asSized, fitted } from "./widths.js";

export const TOO_LONG = `a list may have at most ${LIMITS.listLength} items`;

/** A register's field. One that holds a number also takes bits of another width, if they fit. */
interface Field {
  readonly name: string;
  readonly isNumber: boolean;
}

export class BitsPlace<N> extends Place<N> {
  readonly paths: Paths<N>;
  span: Span;
  private readonly base: Place<N>;
  private readonly run: Run<N>;
  private readonly context: Context<N>;
  private readonly field: Field | undefined;
  /** What the base held as this was located, which serves for the first use. */
  private fresh: Sized<N> | undefined;

  constructor(
    base: Place<N>,
    run: Run<N>,
    context: Context<N>,
    span: Span,
    field?: Field,
    whole?: Sized<N>,
  ) {
    super();
    this.paths = base.paths;
    this.span = span;
    this.base = base;
    this.run = run;
    this.context = context;
    this.field = field;
    this.fresh = whole;
  }

  held(): Value<N> {
    const whole = this.whole();
    const { shift, width } = this.run;
    const kind = this.field?.isNumber ? "field" : whole.kind;
    const part = sized(kind, width, extracted(this.paths.math, whole, shift, width));
    this.context.observer?.part?.(whole, shift, part);
    return part;
  }

  write(value: Value<N>): void {
    const { paths } = this;
    const { width } = this.run;
    const isCount =
      this.field?.isNumber && isNumeric(value) && paths.decide(paths.math.fits(value.value, width));
    const whole = this.whole();
    const part = isCount ? paths.math.vector(width, value) : fitted(paths, value, width, this.span);
    this.base.writeBits(whole, this.run, part);
  }

  override writeBits(_whole: Sized<N>, run: Run<N>, part: Marked<N>): void {
    this.base.writeBits(this.whole(), this.inBase(run), part);
  }

  override isAssigned(run?: Run<N>): N {
    return this.base.isAssigned(run ? this.inBase(run) : this.run);
  }

  label(): string {
    if (this.field) return `${this.base.label()}.${this.field.name}`;
    const { shift, width } = this.run;
    const last = this.base.origin() + this.whole().width - 1 - Number(this.paths.example(shift));
    return `${this.base.label()}[${width === 1 ? last : `${last - width + 1}:${last}`}]`;
  }

  private inBase({ shift, width }: Run<N>): Run<N> {
    return { shift: this.paths.math.add(this.run.shift, shift), width };
  }

  private whole(): Sized<N> {
    const fresh = this.fresh;
    this.fresh = undefined;
    return fresh ?? asSized(this.paths, this.base.read(), this.context, this.base.span);
  }
}

/** An item of a list. Assigning just past the end appends. */
export class ItemPlace<N> extends Place<N> {
  readonly paths: Paths<N>;
  span: Span;
  private readonly base: Place<N>;
  private readonly index: N;

  constructor(base: Place<N>, index: N, span: Span) {
    super();
    this.paths = base.paths;
    this.span = span;
    this.base = base;
    this.index = index;
  }

  held(): Held<N> {
    return itemOf(this.paths, this.list(0), this.index);
  }

  write(value: Value<N>): void {
    const { paths, span } = this;
    const { math } = paths;
    const index = this.index;
    const old = this.list(1);
    paths.require(math.less(index, math.of(LIMITS.listLength)), () =>
      error("limit", TOO_LONG, span),
    );
    const isAt = (at: N): N => math.equal(index, at);
    if (old.open) {
      const { length, itemAt, entries } = old.open;
      const appended =
        entries && index === length
          ? [...entries, { when: math.one, position: length, item: value }]
          : undefined;
      const changed = (at: N): Held<N> => paths.merge(isAt(at), value, itemAt(at));
      return this.base.update(
        openList({ length: math.add(length, isAt(length)), itemAt: changed, entries: appended }),
      );
    }
    const items = [...old.items];
    if (paths.decide(isAt(math.of(items.length)))) items.push(value);
    else {
      const { first, last } = candidates(paths, items.length, index);
      for (let at = first; at <= last; at++)
        items[at] =
          first === last ? value : paths.merge(isAt(math.of(at)), value, items[at] ?? value);
    }
    this.base.update(list<N>(items));
  }

  label(): string {
    return `${this.base.label()}[${this.paths.example(this.index)}]`;
  }

  /** The list, if the index is that of an item, or at most `beyond` past the last. */
  private list(beyond: number): List<N> {
    const { paths } = this;
    const { math } = paths;
    const whole = asList(this.base.read(), this.span);
    const length = lengthOf(math, whole);
    const isBefore = math.less(this.index, math.add(length, math.of(beyond)));
    const isInside = math.and(math.not(math.less(this.index, math.zero)), isBefore);
    paths.require(isInside, () => this.outside(paths.example(length)));
    return whole;
  }

  private outside(length: bigint): Diagnostic {
    const item = `item ${this.paths.example(this.index)}`;
    const extent = length === 0n ? "is empty" : `has items 0 to ${length - 1n}`;
    const message = `${item} is outside ${this.base.label()}, which ${extent}`;
    return error("index-out-of-range", message, this.span);
  }
}

/** A member of a record or map, or an attribute of a number. Assigning makes it. */
export class MemberPlace<N> extends Place<N> {
  readonly paths: Paths<N>;
  span: Span;
  private readonly base: Place<N>;
  private readonly key: string;

  constructor(base: Place<N>, key: string, span: Span) {
    super();
    this.paths = base.paths;
    this.span = span;
    this.base = base;
    this.key = key;
  }

  held(): Held<N> {
    const members = this.membersOf(this.base.read());
    return (
      this.paths.present(members.get(this.key)) ??
      fail(
        "unknown-name",
        `${this.base.label()} has no ${this.key}`,
        this.span,
        suggest(this.key, members.keys()),
      )
    );
  }

  write(value: Value<N>): void {
    const whole = this.base.exists() ? this.base.read() : table<N>([]);
    const members = new Map(this.membersOf(whole)).set(this.key, value);
    // An attribute belongs to this copy of the number, and does not reach a caller's.
    if (isNumeric(whole)) this.base.write(tagged(whole, { attributes: members }));
    else this.base.update(tableOf<N>(members));
  }

  override exists(): boolean {
    if (!this.base.exists()) return false;
    return this.paths.present(this.membersOf(this.base.read()).get(this.key)) !== undefined;
  }

  label(): string {
    return `${this.base.label()}.${this.key}`;
  }

  private membersOf(whole: Value<N>): Members<N> {
    return (
      membersOf(whole) ??
      fail(
        "wrong-kind",
        `${this.base.label()} is ${kindOf(whole)}, which has no members`,
        this.span,
      )
    );
  }
}

/** `x.b`: equal lanes, counted from the low end. Without an index it is lane 0, as the pages use it. */
export class LanesPlace<N> extends Place<N> {
  readonly paths: Paths<N>;
  span: Span;
  private readonly lane: (index: N, span: Span) => Place<N>;
  private readonly width: number;

  constructor(
    paths: Paths<N>,
    width: number,
    lane: (index: N, span: Span) => Place<N>,
    span: Span,
  ) {
    super();
    this.paths = paths;
    this.span = span;
    this.width = width;
    this.lane = lane;
  }

  held(): Held<N> {
    return this.first().held();
  }

  write(value: Value<N>): void {
    this.first().write(value);
  }

  /** A lane takes a value as C does: cut, or zero-extended. */
  override element({ value: index }: Numeric<N>, _step: N, span: Span): Place<N> {
    const lane = this.lane(index, span);
    return new ComputedPlace(this.paths, span, {
      label: () => lane.label(),
      held: () => lane.held(),
      write: (value) => lane.write(this.paths.math.vector(this.width, asNumeric(value, span))),
    });
  }

  label(): string {
    return this.first().label();
  }

  private first(): Place<N> {
    const { integer, zero } = this.paths.math;
    return this.element(integer(0), zero, this.span);
  }
}
