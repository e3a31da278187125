// The conditions under which two behaviours differ, as terms.
import { byteAfter } from "../../solver/state-terms.js";
import { XLEN, type Spec } from "../../spec/model.js";
import { registersBySlot } from "../../spec/registers.js";
import type { MarkedTerm, MemoryResult, Term, Writes } from "../../ir/ir.js";
import { ALL, constant, keyOf, ONE, same, ZERO } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import { groundOf, type Start } from "../../specialise/start.js";
import { isNumeric } from "../../interp/value.js";
import { type Exit } from "../../specialise/symbolic/explorer.js";
import { writesIn } from "../../specialise/symbolic/history.js";
import { ABSENT, defined, optionsOf } from "../../specialise/symbolic/value.js";
import type { Held, Members, Value } from "../../specialise/symbolic/value.js";
import type { DiagnosticCode } from "../../text/diagnostic.js";
import { both, SIDES, unionOf, type Pair } from "../../text/pair.js";
import type { Behaviour } from "../subject/subject.js";

/** An input of the proof alone: the address at which the two memories are compared. */
export const PROBE = "probed address";

/** These are faults of the text and not of an input, so they hide what the code after them means. */
const HIDING: ReadonlySet<DiagnosticCode> = new Set([
  "syntax",
  "unknown-name",
  "missing-input",
  "wrong-arguments",
  "wrong-kind",
  "hole",
  "limit",
]);

/** The sides differ if `when` holds and the two terms are not equal. */
export interface Claim extends Pair<Term> {
  readonly when: Term;
}

export interface Conditions {
  /** About what the sides write and return. */
  readonly results: readonly Claim[];
  /** About whether they trap or fail. */
  readonly outcomes: readonly Claim[];
  /** Holds where the IR does not say what a side does. No claim covers those inputs. */
  readonly isOpen: Term;
  /** The exits that make up `isOpen`, each with the condition under which it is taken. */
  readonly openings: readonly Exit[];
}

export const anyOf = (terms: readonly Term[]): Term => terms.reduce(t.or, ZERO);

export function violationOf(claim: Claim): Term {
  return t.and(claim.when, t.not(t.equal(claim.old, claim.new)));
}

/** The same exits, with conditions that exclude each other. */
function exclusive(exits: readonly Exit[]): Exit[] {
  let earlier = ZERO;
  return exits.map((exit) => {
    const when = t.and(t.not(earlier), exit.when);
    earlier = t.or(earlier, exit.when);
    return { ...exit, when };
  });
}

export function conditionsOf(
  specs: Pair<Spec>,
  behaviours: Pair<Behaviour>,
  start: Start,
): Conditions {
  const exits = both((side) => exclusive(behaviours[side].residual.exits));
  const taking = (isIt: (exit: Exit) => boolean): Pair<Term> =>
    both((side) => anyOf(exits[side].filter(isIt).map(({ when }) => when)));
  const isHiding = (exit: Exit): boolean => exit.kind === "fault" && HIDING.has(exit.code);
  const [unknown, hidden] = [taking(({ kind }) => kind === "unknown"), taking(isHiding)];
  const fails = taking(({ kind }) => kind === "fault");
  const ends = both((side) => anyOf(behaviours[side].residual.exits.map(({ when }) => when)));
  const isOpen = anyOf([
    unknown.old,
    unknown.new,
    t.and(hidden.old, fails.new),
    t.and(fails.old, hidden.new),
  ]);

  const claims = new Claims(specs, start);
  const completes = t.not(t.or(ends.old, ends.new));
  claims.writes(
    completes,
    both((side) => behaviours[side].residual),
  );
  claims.members(
    completes,
    both((side) => behaviours[side].values ?? new Map()),
  );
  const traps = taking(({ kind }) => kind === "trap");
  claims.writes(
    t.and(traps.old, traps.new),
    both((side) => claims.keptBy(exits[side])),
  );
  const results = claims.take();
  const isKnown = t.not(t.or(unknown.old, unknown.new));
  const names = unionOf(
    both((side) => exits[side].flatMap((exit) => ("trap" in exit ? exit.trap : []))),
  );
  for (const name of names)
    claims.equal(
      isKnown,
      taking((exit) => exit.kind === "trap" && exit.trap === name),
    );
  claims.equal(isKnown, fails);

  const openings = SIDES.flatMap((side) =>
    exits[side].filter((exit) => exit.kind === "unknown" || isHiding(exit)),
  );
  return { results, outcomes: claims.take(), isOpen, openings };
}

class Claims {
  readonly #specs: Pair<Spec>;
  readonly #start: Start;
  readonly #claims = new Map<string, Claim>();

  constructor(specs: Pair<Spec>, start: Start) {
    this.#specs = specs;
    this.#start = start;
  }

  /** The claims that were made since the last call. */
  take(): Claim[] {
    const all = [...this.#claims.values()];
    this.#claims.clear();
    return all;
  }

  /** A write to a computed register is a choice in every slot, and all of those are one claim. */
  equal(when: Term, { old, new: recent }: Pair<Term>, depth = 4): void {
    if (when === ZERO || same(old, recent)) return;
    if (depth > 0 && old.kind === "select" && recent.kind === "select") {
      const [condition] = old.operands;
      if (condition === recent.operands[0]) {
        for (const [at, holds] of [
          [1, condition],
          [2, t.not(condition)],
        ] as const) {
          const arms = { old: old.operands[at], new: recent.operands[at] };
          this.equal(t.and(when, holds), arms, depth - 1);
        }
        return;
      }
    }
    const key = `${keyOf(old)} ${keyOf(recent)}`;
    this.#claims.set(key, {
      old,
      new: recent,
      when: t.or(this.#claims.get(key)?.when ?? ZERO, when),
    });
  }

  writes(when: Term, writes: Pair<Writes>): void {
    for (const slot of unionOf(both((side) => writes[side].registers.keys())))
      this.#marked(
        when,
        both((side) => writes[side].registers.get(slot) ?? this.#initial(slot)),
      );
    for (const [slot, old] of writes.old.indexed ?? [])
      this.#marked(when, { old, new: writes.new.indexed?.get(slot) ?? defined(ALL) });
    const { old, new: recent } = both((side) => writes[side].stores);
    const isSame = (store: MemoryResult, other: MemoryResult | undefined): boolean =>
      store.size === other?.size &&
      (["when", "address", "value", "marks"] as const).every((key) => same(store[key], other[key]));
    if (old.length !== recent.length || old.some((store, at) => !isSame(store, recent[at])))
      this.#marked(
        when,
        both((side) => this.#byteAfter(writes[side].stores)),
      );
  }

  /** What has been written by the time of whichever trap is taken. */
  keptBy(exits: readonly Exit[]): Writes {
    const registers = new Map<number, MarkedTerm & { mask: Term }>();
    const stores: MemoryResult[] = [];
    for (const exit of exits) {
      if (exit.kind !== "trap" || !exit.kept) continue;
      const kept = writesIn(exit.kept.state);
      for (const [slot, { value, marks, mask }] of kept.registers) {
        const other = registers.get(slot) ?? this.#initial(slot);
        registers.set(slot, {
          value: t.select(exit.when, value, other.value),
          marks: t.select(exit.when, marks, other.marks),
          mask,
        });
      }
      for (const store of kept.stores)
        stores.push({ ...store, when: t.and(exit.when, store.when) });
    }
    return { registers, stores };
  }

  members(when: Term, members: Pair<Members>): void {
    for (const name of unionOf(both((side) => members[side].keys())))
      this.#held(
        when,
        both((side) => members[side].get(name) ?? ABSENT),
      );
  }

  #held(when: Term, held: Pair<Held>): void {
    const options = both((side) => optionsOf(held[side]));
    for (const old of options.old) {
      for (const recent of options.new)
        this.#value(t.and(when, t.and(old.when, recent.when)), old.value, recent.value);
    }
  }

  #value(when: Term, old: Value | undefined, recent: Value | undefined): void {
    const never = (): void => this.equal(when, { old: ZERO, new: ONE });
    if (!old || !recent) {
      if (old !== recent) never();
    } else if (isNumeric(old) && isNumeric(recent)) this.#marked(when, { old, new: recent });
    else if (old.kind === "table" && recent.kind === "table")
      this.members(when, { old: old.members, new: recent.members });
    else if (old.kind === "list" && recent.kind === "list") {
      if (old.items.length !== recent.items.length) never();
      for (const [at, item] of old.items.entries())
        this.#held(when, { old: item, new: recent.items[at] ?? ABSENT });
    } else if (old.kind === "text" && recent.kind === "text") {
      if (old.text !== recent.text) never();
    } else if (old.kind !== recent.kind) never();
  }

  /** The same bits are undefined, and the others agree. */
  #marked(when: Term, terms: Pair<MarkedTerm>): void {
    const shown = ({ value, marks }: MarkedTerm): Term =>
      marks === ZERO ? value : t.and(value, t.invert(marks));
    this.equal(
      when,
      both((side) => shown(terms[side])),
    );
    this.equal(
      when,
      both((side) => terms[side].marks),
    );
  }

  #initial(slot: number): MarkedTerm {
    const register =
      registersBySlot(this.#specs.old)[slot] ?? registersBySlot(this.#specs.new)[slot];
    return register
      ? groundOf(this.#start).contentsOf(register, constant(slot - register.slot))
      : defined(ZERO);
  }

  /** The byte at any one address. If that is the same on both sides, all of memory is. */
  #byteAfter(stores: readonly MemoryResult[]): MarkedTerm {
    const probe = this.#start.unknowns.input(PROBE, XLEN);
    return byteAfter(stores, probe, groundOf(this.#start).load(probe, 1));
  }
}
