// What the interpreter asks of a run. With known numbers there is one path, and every answer is
// plain. The specialiser follows all paths: it runs the code inside a `gather` again for each answer
// that `decide` can give, and merges what the runs did. So the rules are written once, for both.
import type { Range } from "../bits/integers.js";
import type { Register } from "../spec/model.js";
import type { Block } from "../syntax/ast.js";
import { fail, type Diagnostic } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import type { Numbers } from "./numbers.js";
import { NOTHING, type Held, type List, type Sized, type Value } from "./value.js";

/** How a statement ends, if not by going on to the next. */
export interface Jump<N> {
  readonly kind: "leave" | "continue" | "return";
  readonly span: Span;
  readonly value?: Held<N>;
  /** Present if it was taken on an undefined condition. It hears of what is skipped, which might have run. */
  readonly skip?: (block: Block) => void;
}

export type Ending<N> = Jump<N> | undefined;

/** What a body gives, if it ends so. */
export function returnedBy<N>(ending: Ending<N>): Held<N> {
  if (ending && ending.kind !== "return") fail("syntax", "this is not inside a loop", ending.span);
  return ending?.value ?? NOTHING;
}

/** How a loop goes from pass to pass. They are numbered from 0. */
export interface Passes<N> {
  /** Whether a pass happens, and how it begins if so. */
  readonly test: (pass: N) => { readonly holds: N; readonly begin?: () => void };
  /** Where it is known: each pass that there may be, in order, and whether it happens. */
  readonly optional?: readonly { readonly happens: N; readonly begin: () => void }[];
  /** What is done after each pass. */
  readonly step?: () => void;
  /** Where they count up by one: the number that the first pass has in the code. */
  readonly first?: N;
  /** The most that there can be, where they are counted. */
  readonly most?: bigint;
}

/** The result to go on with, in place of something that was thrown. Undefined lets it pass. */
export type Rescue<N> = (thrown: unknown) => Held<N> | undefined;

/** Something that a run passes. A branch has the span that an `Observer` is given. */
export type Event<N> = Readonly<
  | { kind: "branch"; span: Span; condition: N }
  | { kind: "access"; span: Span; address: N; size: number; isStore: boolean }
  | { kind: "note"; span: Span; tag: string }
>;

/** Names that change as code runs. Each path sees its own values. A `Map` is one. */
export interface Variables<Content> extends Iterable<readonly [string, Content]> {
  get(name: string): Content | undefined;
  set(name: string, content: Content): void;
  /** Says that nothing will read them again, so that they need not be merged. */
  close?(): void;
}

export interface Paths<N> {
  readonly math: Numbers<N>;
  /** Set where all numbers are known. It is the same for all that share their `math`. */
  readonly isSingle?: boolean;

  /** The truth of a condition on this path. */
  decide(condition: N): boolean;
  /** A number that must be known, such as a width. Each of its values gets a path. */
  known(number: N, span: Span | undefined): bigint;
  /** The values that a number can take on this path. */
  rangeOf(number: N): Range;
  /** One of those values, for a message. */
  example(number: N): bigint;
  /** Takes note of a range that has been checked. */
  learn(number: N, low: bigint, high: bigint): void;
  /** A number that has been checked to lie from 0 to `most`, in a form that says so. */
  narrowed(number: N, most: number, register?: Register): N;

  /** Fails unless a condition holds. No `Rescue` hears of it, so it needs no path of its own. */
  require(condition: N, fault: () => Diagnostic): void;
  /** Fails, where the code might have been right on some of the inputs that come this way. */
  giveUp(fault: Diagnostic): never;

  /** The value on this path. */
  resolve(held: Held<N>): Value<N>;
  /** Undefined if this path has not assigned it. */
  present(held: Held<N> | undefined): Held<N> | undefined;
  readonly merge: (condition: N, ifTrue: Held<N>, ifFalse: Held<N>) => Held<N>;
  /** Changes a value on every path at once. */
  change(held: Held<N>, change: (value: Value<N>) => Value<N>): Held<N>;
  /** A list whose length has been checked. */
  list(length: N, itemAt: (index: N) => Held<N>, span: Span): List<N>;
  variables(): Variables<Held<N>>;

  /** Runs `action` along every path that it takes, and goes on as one. So do all that follow. */
  gather(action: () => Held<N>, rescue?: Rescue<N>): Held<N>;
  /** For an action that gives one bit. */
  test(action: () => Sized<N>): Sized<N>;
  /** A test that is only tried if `isTried` holds: its faults then give undefined. */
  attempt(isTried: N, action: () => Sized<N>): Sized<N> | undefined;
  /** For an action that gives nothing. */
  perform(action: () => void): void;
  /** For statements, which may jump. */
  each(action: () => Ending<N>): Ending<N>;
  branch(condition: N, action: (holds: boolean) => Ending<N>): Ending<N>;
  /** For the statements of a body. `close` is called once they have run, before paths are merged. */
  body(action: () => Ending<N>, rescue?: Rescue<N>, close?: () => void): Held<N>;

  readonly record?: (event: Event<N>) => void;
}
