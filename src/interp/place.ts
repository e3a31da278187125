import { overlaid, raised } from "../bits/arrange.js";
import { ones, type Marked } from "../bits/bits.js";
import type { Integers } from "../bits/integers.js";
import { fail } from "../text/diagnostic.js";
import { textOf, type Span } from "../text/source.js";
import { markedIf } from "./marked-if.js";
import type { Paths } from "./paths.js";
import { sized, tagged, type Held, type Numeric, type Sized, type Value } from "./value.js";

/** `width` bits, the lowest of which is `shift` places up. */
export interface Run<N> {
  readonly shift: N;
  readonly width: number;
}

export function maskOf<N>(math: Integers<N>, { shift, width }: Run<N>): N {
  return math.shiftLeft(math.of(ones(width)), shift);
}

/**
 * Something that can be read, and mostly assigned: a local, a register, or a part of either. It
 * lasts no longer than the statement that names it.
 */
export abstract class Place<N = bigint> {
  // Each subclass sets these itself, which is several times quicker than one constructor for all.
  abstract readonly paths: Paths<N>;
  abstract span: Span;

  abstract held(): Held<N>;
  abstract write(value: Value<N>): void;
  /** What a trace calls it. */
  abstract label(): string;

  read(): Value<N> {
    return this.paths.resolve(this.held());
  }

  /** The number of its first bit. */
  origin(): number {
    return 0;
  }

  exists(): boolean {
    return true;
  }

  /** Whether the running body has assigned to it, or to these bits of it. */
  isAssigned(_run?: Run<N>): N {
    return this.paths.math.truth(this.exists()).value;
  }

  /** Stores a value that differs from the old one only in some part. */
  update(value: Value<N>): void {
    this.write(value);
  }

  /** Replaces some of its bits. `whole` is what it now holds. */
  writeBits(whole: Sized<N>, run: Run<N>, part: Marked<N>): void {
    const { math } = this.paths;
    const bits = overlaid(math, whole, raised(math, part, run.shift), maskOf(math, run));
    this.update(tagged(sized(whole.kind, whole.width, bits), whole.tag));
  }

  /** What `place{n}` picks from. */
  file(): Place<N> {
    return this;
  }

  /** `place[n]`, where that is no bit or item of its value. `step` is the `i` of `[base + i]`. */
  element?(index: Numeric<N>, step: N, span: Span): Place<N>;
  /** `place.name`, where that is no member of its value. */
  member?(name: string, span: Span): Place<N> | undefined;
}

export class Constant<N> extends Place<N> {
  readonly paths: Paths<N>;
  span: Span;
  private readonly contents: Held<N>;

  constructor(paths: Paths<N>, held: Held<N>, span: Span) {
    super();
    this.paths = paths;
    this.span = span;
    this.contents = held;
  }

  held(): Held<N> {
    return this.contents;
  }

  write(): void {
    fail("not-assignable", `${this.label()} cannot be assigned`, this.span);
  }

  label(): string {
    return textOf(this.span);
  }
}

export class ComputedPlace<N> extends Place<N> {
  readonly paths: Paths<N>;
  span: Span;
  readonly label: () => string;
  readonly held: () => Held<N>;
  readonly write: (value: Value<N>) => void;

  constructor(paths: Paths<N>, span: Span, parts: Pick<Place<N>, "label" | "held" | "write">) {
    super();
    this.paths = paths;
    this.span = span;
    this.label = parts.label;
    this.held = parts.held;
    this.write = parts.write;
  }
}

/** If the number that picked a place is undefined, so is all that is read or written there. */
export function doubtfulIf<N>(isMarked: N, place: Place<N>): Place<N> {
  return place.paths.decide(isMarked) ? doubtful(place) : place;
}

function doubtful<N>(place: Place<N>): Place<N> {
  const { paths, span } = place;
  return new ComputedPlace(paths, span, {
    label: () => place.label(),
    held: () => markedIf(paths, paths.math.one, place.read()),
    write: (value) => place.write(markedIf(paths, paths.math.one, value)),
  });
}
