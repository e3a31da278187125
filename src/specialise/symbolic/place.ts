// src/interp/place.ts on terms. A place lasts no longer than the statement that names it.
import { ones } from "../../bits/bits.js";
import { LIMITS } from "../../text/limits.js";
import type { MarkedTerm, Term } from "../ir/ir.js";
import { constant, ONE, ZERO } from "../ir/make.js";
import * as t from "../ir/terms.js";
import { moved, overlaid } from "./marked.js";
import { mergeHeld } from "./merge.js";
import type { Site } from "./site.js";
import {
  asItems,
  asNumeric,
  asSized,
  fits,
  fitted,
  integer,
  isNumeric,
  isPresent,
  list,
  markedIf,
  resolve,
  table,
  tagged,
  vector,
  type Held,
  type Members,
  type Numeric,
  type Sized,
  type Value,
} from "./value.js";

/** `width` bits, the lowest of which is `shift` places up. */
export interface Run {
  readonly shift: Term;
  readonly width: number;
}

export const maskOf = ({ shift, width }: Run): Term => t.shiftLeft(constant(ones(width)), shift);
export const placed = (part: MarkedTerm, { shift }: Run): MarkedTerm =>
  moved(part, (term) => t.shiftLeft(term, shift));

export abstract class Place {
  readonly at: Site;

  constructor(at: Site) {
    this.at = at;
  }

  abstract held(): Held;
  abstract write(value: Value): void;

  read(): Value {
    return resolve(this.held(), this.at.paths);
  }

  origin(): number {
    return 0;
  }

  exists(): boolean {
    return true;
  }

  isAssigned(_run?: Run): Term {
    return this.exists() ? ONE : ZERO;
  }

  update(value: Value): void {
    this.write(value);
  }

  writeBits(whole: Sized, run: Run, part: MarkedTerm): void {
    const { kind, width, tag } = whole;
    this.update({ kind, width, tag, ...overlaid(whole, placed(part, run), maskOf(run)) });
  }

  element?(index: Numeric, step: Term, at: Site): Place;
  member?(name: string, at: Site): Place | undefined;
}

export class Constant extends Place {
  readonly #value: Held;

  constructor(value: Held, at: Site) {
    super(at);
    this.#value = value;
  }

  held(): Held {
    return this.#value;
  }

  write(): void {
    this.at.fail("not-assignable");
  }
}

export class BitsPlace extends Place {
  readonly #base: Place;
  readonly #run: Run;
  readonly #xlen: number;
  readonly #isNumber: boolean;

  constructor(base: Place, run: Run, xlen: number, at: Site, isNumber = false) {
    super(at);
    this.#base = base;
    this.#run = run;
    this.#xlen = xlen;
    this.#isNumber = isNumber;
  }

  held(): Value {
    const [whole, { shift, width }] = [this.#whole(), this.#run];
    const kind = this.#isNumber ? "field" : whole.kind;
    return { kind, width, ...moved(whole, (term) => t.extract(term, shift, width)) };
  }

  write(value: Value): void {
    const { width } = this.#run;
    const isCount =
      this.#isNumber && isNumeric(value) && this.at.paths.decide(fits(value.value, width));
    const whole = this.#whole();
    const part = isCount ? vector(width, value) : fitted(value, width, this.at);
    this.#base.writeBits(whole, this.#run, part);
  }

  override writeBits(_whole: Sized, run: Run, part: MarkedTerm): void {
    this.#base.writeBits(this.#whole(), this.#inBase(run), part);
  }

  override isAssigned(run?: Run): Term {
    return this.#base.isAssigned(run ? this.#inBase(run) : this.#run);
  }

  #inBase({ shift, width }: Run): Run {
    return { shift: t.add(this.#run.shift, shift), width };
  }

  #whole(): Sized {
    return asSized(this.#base.read(), this.#xlen, this.#base.at);
  }
}

export class ItemPlace extends Place {
  readonly #base: Place;
  readonly #index: Term;

  constructor(base: Place, index: Term, at: Site) {
    super(at);
    this.#base = base;
    this.#index = index;
  }

  held(): Held {
    const items = asItems(this.#base.read(), this.at);
    this.at.require(t.isWithin(this.#index, 0, items.length - 1), "index-out-of-range");
    const { low, high } = this.at.paths.facts.boundsOf(this.#index);
    const first = Math.max(0, Number(low));
    const [head, ...rest] = items.slice(first, Math.max(0, Number(high) + 1));
    return rest.reduce(
      (others, item, at) => mergeHeld(t.equal(this.#index, constant(first + 1 + at)), item, others),
      head ?? this.at.fail("index-out-of-range"),
    );
  }

  write(value: Value): void {
    const items = asItems(this.#base.read(), this.at);
    this.at.require(t.isWithin(this.#index, 0, items.length), "index-out-of-range");
    this.at.require(t.less(this.#index, constant(LIMITS.listLength)), "limit");
    const isAt = (at: number): Term => t.equal(this.#index, constant(at));
    if (this.at.paths.decide(isAt(items.length))) this.#base.update(list([...items, value]));
    else if (this.#index.kind === "constant")
      this.#base.update(list(items.with(Number(this.#index.value), value)));
    else this.#base.update(list(items.map((item, at) => mergeHeld(isAt(at), value, item))));
  }
}

export class MemberPlace extends Place {
  readonly #base: Place;
  readonly #key: string;

  constructor(base: Place, key: string, at: Site) {
    super(at);
    this.#base = base;
    this.#key = key;
  }

  held(): Held {
    const member = this.#membersOf(this.#base.read()).get(this.#key);
    return isPresent(member, this.at.paths) ? member : this.at.fail("unknown-name");
  }

  write(value: Value): void {
    const whole = this.#base.exists() ? this.#base.read() : table([]);
    const members = new Map(this.#membersOf(whole)).set(this.#key, value);
    if (isNumeric(whole)) this.#base.write(tagged(whole, { attributes: members }));
    else this.#base.update({ kind: "table", members });
  }

  override exists(): boolean {
    return (
      this.#base.exists() &&
      isPresent(this.#membersOf(this.#base.read()).get(this.#key), this.at.paths)
    );
  }

  #membersOf(whole: Value): Members {
    if (whole.kind === "table") return whole.members;
    return isNumeric(whole) ? (whole.tag?.attributes ?? new Map()) : this.at.fail("wrong-kind");
  }
}

export class LanesPlace extends Place {
  readonly #lane: (index: Term, at: Site) => Place;
  readonly #width: number;

  constructor(width: number, lane: (index: Term, at: Site) => Place, at: Site) {
    super(at);
    this.#width = width;
    this.#lane = lane;
  }

  held(): Held {
    return this.#lane(ZERO, this.at).held();
  }

  write(value: Value): void {
    this.element(integer(0), ZERO, this.at).write(value);
  }

  override element({ value: index }: Numeric, _step: Term, at: Site): Place {
    const lane = this.#lane(index, at);
    return new ComputedPlace(
      at,
      () => lane.held(),
      (value) => lane.write(vector(this.#width, asNumeric(value, at))),
    );
  }
}

export class ComputedPlace extends Place {
  readonly held: () => Held;
  readonly write: (value: Value) => void;

  constructor(at: Site, held: () => Held, write: (value: Value) => void) {
    super(at);
    this.held = held;
    this.write = write;
  }
}

/** If the number that picked a place is undefined, so is all that is read or written there. */
export function doubtfulIf(isMarked: Term, place: Place): Place {
  if (!place.at.paths.decide(isMarked)) return place;
  return new ComputedPlace(
    place.at,
    () => markedIf(ONE, place.read()),
    (value) => place.write(markedIf(ONE, value)),
  );
}
