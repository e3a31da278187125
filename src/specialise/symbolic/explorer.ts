// Symbolic execution, written as plain execution. Code asks `decide` for the truth of a condition;
// the nearest `gather` runs that code again for each answer, and merges what the runs changed.
import { Stop } from "../../interp/body.js";
import type { Event as Passing } from "../../interp/paths.js";
import { OpenListError } from "../../interp/value.js";
import { Trap } from "../../machine/trap.js";
import { DiagnosticError, type Diagnostic } from "../../text/diagnostic.js";
import type { Span } from "../../text/source.js";
import type { Event, Exit as AnyExit, Term } from "../../ir/ir.js";
import { keyOf, ONE, ZERO } from "../../ir/make.js";
import { and, not, or } from "../../ir/terms.js";
import { Facts, type Modes } from "./facts.js";
import type { Snapshot } from "./history.js";
import { Journal, type Changes } from "./journal.js";
import type { Members } from "./value.js";

type Without<Union, Key extends string> = Union extends unknown ? Omit<Union, Key> : never;
export type Exit = AnyExit<Kept>;
export type Ending = Without<Exit, "when">;

/** What stands when a trap is taken. */
export interface Kept {
  readonly state: Snapshot;
  /** For a loop that is cut: what it carries into its next pass. */
  readonly values?: Members;
}

type Merge<Result> = (condition: Term, ifTrue: Result, ifFalse: Result) => Result;

/** Ends the current path, which goes on after the `gather` that gave this function. */
type Jump<Result> = (result: Result) => never;

interface Outcome<Result> {
  /** What holds on its path, beyond what held when the gathering began. */
  readonly conditions: readonly Term[];
  readonly changes: Changes;
  readonly result: Result;
}

interface Extras<Result> {
  /** The result of a path that throws something. Undefined passes it on. */
  readonly rescue?: (thrown: unknown) => Result | undefined;
  /** Called once every path has run, before they are merged. */
  readonly close?: () => void;
}

interface Gathering {
  /** Whether it takes the current path, which has thrown something. */
  readonly rescues: (thrown: unknown) => boolean;
  readonly outcomes: Outcome<unknown>[];
  /** The answers of the run in progress. */
  readonly answers: boolean[];
  asked: number;
  /** Whether a path has jumped out of it, so that those left do not cover every input. */
  hasLeaked: boolean;
}

/** About how many statements may still be run. Several explorers may share one. */
export interface Effort {
  left: number;
  /** The paths that one gathering may have. Any more use up all that is left. */
  readonly mostPaths?: number;
}

/** Thrown when a path ends. There is one, since making an error is slow. */
const ENDED = new Error("a path ended outside any gathering");

export class Explorer {
  readonly journal = new Journal();
  readonly facts: Facts;
  readonly exits: Exit[] = [];
  readonly events: Event[] = [];
  readonly keepsEvents: boolean;
  /** Where this holds, a run on known numbers might pass over a fault. */
  excuse = ZERO;
  /** What a trap leaves written. */
  kept: () => Kept | undefined = () => undefined;
  readonly #conditions: Term[] = [];
  readonly #open: Gathering[] = [];
  /** Code that runs again meets the same exits and events again. */
  readonly #seen = new Map<Span | undefined, Set<string>>();
  /** How to forget each thing that has been seen, in order. */
  readonly #forget: (() => void)[] = [];
  readonly #effort: Effort;

  constructor(effort: Effort, keepsEvents: boolean, modes?: Modes) {
    this.facts = new Facts(this.journal, modes);
    this.#effort = effort;
    this.keepsEvents = keepsEvents;
  }

  /** How many conditions the current path depends on. */
  get depth(): number {
    return this.#conditions.length;
  }

  /** What holds on the current path, unless one of the exits so far is taken. */
  get conditions(): readonly Term[] {
    return this.#conditions;
  }

  /** Gives a function that takes back all that has been done since, on this path and on any that left it. */
  mark(): () => void {
    const lists = [
      this.#conditions,
      this.exits,
      this.events,
      ...this.#open.map(({ outcomes }) => outcomes),
    ];
    const [lengths, leaks] = [
      lists.map(({ length }) => length),
      this.#open.map(({ hasLeaked }) => hasLeaked),
    ];
    const [position, seen] = [this.journal.position, this.#forget.length];
    return () => {
      this.journal.undoTo(position);
      for (const [at, list] of lists.entries()) list.length = lengths[at] ?? 0;
      for (const [at, gathering] of this.#open.entries()) gathering.hasLeaked = leaks[at] ?? true;
      for (const forget of this.#forget.splice(seen)) forget();
    };
  }

  /** The truth of a condition, if the current path settles it. */
  truthOf(condition: Term): boolean | undefined {
    const { low, high } = this.facts.rangeOf(condition);
    return low === high ? low !== 0n : undefined;
  }

  decide(condition: Term): boolean {
    const known = this.truthOf(condition);
    const gathering = this.#open.at(-1);
    if (known !== undefined || !gathering) return known === true;
    this.#effort.left--;
    const answer = (gathering.answers[gathering.asked++] ??= true);
    this.assume(answer ? condition : not(condition));
    return answer;
  }

  /** Takes an exit unless a condition holds. Later guards need not repeat it: the first exit wins. */
  require(condition: Term, ending: () => Ending): void {
    const known = this.truthOf(condition);
    if (known === true) return;
    if (known === false) this.end(ending());
    this.#addExit(not(condition), ending());
    this.facts.assume(condition);
  }

  /** Ends the current path, by an exit unless an earlier one covers it. */
  end(ending?: Ending): never {
    if (ending) this.#addExit(ONE, ending);
    throw ENDED;
  }

  record(event: Passing<Term>): void {
    const when = this.#conditions.reduce(and, ONE);
    const detail =
      event.kind === "note"
        ? event.tag
        : event.kind === "branch"
          ? keyOf(event.condition)
          : `${keyOf(event.address)} ${event.size} ${event.isStore}`;
    if (when !== ZERO && this.#isNew(event.span, `${keyOf(when)} ${event.kind} ${detail}`))
      this.events.push({ ...event, when, exitsBefore: this.exits.length });
  }

  /** Runs `action` along every path, and goes on as one. If no path is left, neither is this one. */
  gather<Result>(
    action: (jump: Jump<Result>) => Result,
    merge: Merge<Result>,
    { rescue, close }: Extras<Result> = {},
  ): Result {
    const [start, depth, level] = [this.journal.position, this.depth, this.#open.length];
    const outcomes: Outcome<Result>[] = [];
    const arrive = (result: Result): void => {
      const conditions = this.#conditions.slice(depth);
      outcomes.push({ conditions, changes: this.journal.changesSince(start), result });
    };
    const leak = (result: Result): void => {
      arrive(result);
      for (const inner of this.#open.slice(level + 1)) inner.hasLeaked = true;
    };
    const jump = (result: Result): never => {
      leak(result);
      throw ENDED;
    };
    const rescues = (thrown: unknown): boolean => {
      const result = rescue?.(thrown);
      if (result !== undefined) leak(result);
      return result !== undefined;
    };
    const gathering: Gathering = { rescues, outcomes, answers: [], asked: 0, hasLeaked: false };
    this.#open.push(gathering);
    do {
      try {
        if (this.#effort.left-- < 0)
          this.end({ kind: "unknown", reason: "it has too many paths", span: undefined });
        const result = action(jump);
        if (gathering.answers.length === 0 && outcomes.length === 0) {
          this.#open.length = level;
          close?.();
          return result;
        }
        arrive(result);
      } catch (thrown) {
        if (thrown !== ENDED) this.#endBy(thrown);
      }
      if (outcomes.length > (this.#effort.mostPaths ?? Infinity)) this.#effort.left = -1;
      this.journal.undoTo(start);
      this.#conditions.length = depth;
    } while (advance(gathering));
    this.#open.length = level;
    close?.();
    return this.#join(outcomes, merge, gathering.hasLeaked);
  }

  /** A `gather` of code that gives no result. */
  each(action: (jump: Jump<void>) => void): void {
    this.gather(action, () => undefined);
  }

  /** The outermost `gather`. Undefined if every path takes an exit. */
  complete<Result>(
    action: (jump: Jump<Result>) => Result,
    merge: Merge<Result>,
  ): Result | undefined {
    try {
      return this.gather(action, merge);
    } catch (thrown) {
      if (thrown === ENDED) return undefined;
      throw thrown;
    }
  }

  /** The innermost gathering hears of a throw first, while the path still stands as it was. */
  #endBy(thrown: unknown): void {
    if (this.#open.findLast(({ rescues }) => rescues(thrown))) return;
    const [fault] = thrown instanceof DiagnosticError ? thrown.diagnostics : [];
    if (fault) return this.#addExit(ONE, faultOf(fault));
    if (thrown instanceof Stop || thrown instanceof OpenListError) {
      const reason = thrown instanceof Stop ? "there is no block to stop" : thrown.message;
      return this.#addExit(ONE, { kind: "unknown", reason, span: undefined });
    }
    if (!(thrown instanceof Trap)) throw thrown;
    this.#addExit(ONE, {
      kind: "trap",
      trap: thrown.trap,
      reason: thrown.reason,
      kept: this.kept(),
    });
  }

  #join<Result>(
    outcomes: readonly Outcome<Result>[],
    merge: Merge<Result>,
    hasLeaked: boolean,
  ): Result {
    const [first] = outcomes;
    if (!first) throw ENDED;
    const tree = treeOf(outcomes);
    for (const variable of new Set(outcomes.flatMap(({ changes }) => [...changes.keys()]))) {
      if (variable.owner?.isClosed) continue;
      if (variable.isFact && outcomes.some(({ changes }) => !changes.has(variable))) continue;
      const content = fold(
        tree,
        ({ changes }) => (changes.has(variable) ? changes.get(variable) : variable.content),
        (condition, one, other) => (one === other ? one : variable.merge(condition, one, other)),
      );
      this.journal.set(variable, content);
    }
    if (hasLeaked && outcomes.length === 1) this.#conditions.push(...first.conditions);
    else if (hasLeaked)
      this.assume(outcomes.map(({ conditions }) => conditions.reduce(and, ONE)).reduce(or));
    return fold(tree, ({ result }) => result, merge);
  }

  /** Goes on only with the inputs for which a condition holds. */
  assume(condition: Term): void {
    this.#conditions.push(condition);
    this.facts.assume(condition);
  }

  #addExit(condition: Term, ending: Ending): void {
    if (ending.kind === "fault" && this.excuse !== ZERO) {
      const reason = "it fails beside an undefined bit";
      this.#addExit(and(condition, this.excuse), { kind: "unknown", reason, span: ending.span });
    }
    const when = and(this.#conditions.reduce(and, ONE), condition);
    if (when !== ZERO && this.#isNew(undefined, keyOf(when))) this.exits.push({ ...ending, when });
  }

  #isNew(span: Span | undefined, key: string): boolean {
    const seen = this.#seen.get(span) ?? new Set();
    this.#seen.set(span, seen);
    if (seen.has(key)) return false;
    seen.add(key);
    this.#forget.push(() => seen.delete(key));
    return true;
  }
}

export function faultOf({ code, span }: Diagnostic): Ending {
  return { kind: "fault", code, span };
}

/** Moves on to the next set of answers, if there is one. */
function advance(gathering: Gathering): boolean {
  const last = gathering.answers.lastIndexOf(true);
  if (last < 0) return false;
  gathering.answers.splice(last, Infinity, false);
  gathering.asked = 0;
  return true;
}

type Tree<Leaf> =
  { readonly leaf: Leaf } | { condition: Term; ifTrue: Tree<Leaf>; ifFalse: Tree<Leaf> };

/** The tests that tell some outcomes apart. No input belongs to two of them. */
function treeOf<Leaf extends Outcome<unknown>>(outcomes: readonly Leaf[], at = 0): Tree<Leaf> {
  const [first, ...rest] = outcomes;
  if (!first) throw ENDED;
  const condition = first.conditions[at];
  if (rest.length === 0 || !condition) return { leaf: first };
  const those = (wanted: Term): Leaf[] =>
    outcomes.filter(({ conditions }) => conditions[at] === wanted);
  const [agreeing, opposed] = [those(condition), those(not(condition))];
  if (agreeing.length === outcomes.length) return treeOf(outcomes, at + 1);
  if (agreeing.length + opposed.length === outcomes.length)
    return { condition, ifTrue: treeOf(agreeing, at + 1), ifFalse: treeOf(opposed, at + 1) };
  return {
    condition: first.conditions.slice(at).reduce(and),
    ifTrue: { leaf: first },
    ifFalse: treeOf(rest, at),
  };
}

function fold<Leaf, Result>(
  tree: Tree<Leaf>,
  read: (leaf: Leaf) => Result,
  merge: Merge<Result>,
): Result {
  if ("leaf" in tree) return read(tree.leaf);
  return merge(tree.condition, fold(tree.ifTrue, read, merge), fold(tree.ifFalse, read, merge));
}
