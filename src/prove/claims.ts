// What it takes for two states, or two values, to be the same: equations between terms.
import { lengthOf } from "../interp/items.js";
import type { Patch } from "../interp/state.js";
import { hasWidth, isNumeric, type List, type Numeric } from "../interp/value.js";
import type { MarkedTerm, Term, Writes } from "../ir/ir.js";
import { keyOf, ONE, same, ZERO } from "../ir/make.js";
import * as t from "../ir/terms.js";
import type { Unknowns } from "../ir/unknowns.js";
import { MAX_XLEN, type Register } from "../spec/model.js";
import { groundOf } from "../specialise/start.js";
import {
  loadIn,
  MEMORY,
  numbersWritten,
  readIn,
  unknownMemory,
} from "../specialise/symbolic/history.js";
import type { Snapshot, Store } from "../specialise/symbolic/history.js";
import { itemIn } from "../specialise/symbolic/merge.js";
import { ABSENT, optionsOf, SYMBOLIC } from "../specialise/symbolic/value.js";
import type { Held, Members, Value } from "../specialise/symbolic/value.js";
import { both, unionOf, type Pair } from "../text/pair.js";

/** The sides differ if `when` holds and the two terms are not equal. */
export interface Claim extends Pair<Term> {
  readonly when: Term;
}

/** How the names of a proof's own inputs start. No field or free name can. */
export const OWN = "?";

/** Beyond this many writes to registers of unknown numbers, a file is compared at any one number. */
const MOST_COMPUTED = 4;

export const anyOf = (terms: readonly Term[]): Term => terms.reduce(t.or, ZERO);
export const allOf = (terms: readonly Term[]): Term => terms.reduce(t.and, ONE);

export function violationOf(claim: Claim): Term {
  return t.and(claim.when, t.not(t.equal(claim.old, claim.new)));
}

/** Where more code is to follow, all that it could tell apart must be the same, and not just what a user sees. */
export interface Strictness {
  /** The registers of which code asks whether they were assigned. */
  readonly asked: ReadonlySet<number>;
  /** Whether the values that lie under undefined bits may differ. */
  readonly hidesUndefined?: boolean;
}

export class Claims {
  readonly #unknowns: Unknowns;
  readonly #strictness: Strictness | undefined;
  readonly #isOneSided: boolean;
  /** Whether a file is compared at each number that was written, however many there are. */
  isByWrite = false;
  readonly #claims = new Map<string, Claim>();

  /** With `isOneSided`, only the bits that the old side defines are compared. */
  constructor(unknowns: Unknowns, strictness?: Strictness, isOneSided = false) {
    this.#isOneSided = isOneSided;
    this.#unknowns = unknowns;
    this.#strictness = strictness;
  }

  get all(): Claim[] {
    return [...this.#claims.values()];
  }

  /** Two choices on one condition are compared arm by arm. */
  equal(when: Term, { old, new: recent }: Pair<Term>, depth = 4): void {
    if (when === ZERO || same(old, recent)) return;
    if (depth > 0 && old.kind === "select" && recent.kind === "select") {
      const [[condition, oldTrue, oldFalse], [other, newTrue, newFalse]] = [
        old.operands,
        recent.operands,
      ];
      if (condition === other) {
        this.equal(t.and(when, condition), { old: oldTrue, new: newTrue }, depth - 1);
        this.equal(t.and(when, t.not(condition)), { old: oldFalse, new: newFalse }, depth - 1);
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

  never(when: Term): void {
    this.equal(when, { old: ZERO, new: ONE });
  }

  /** `isCompared` picks registers by their first slots, and memory as `MEMORY`. */
  states(
    when: Term,
    states: Pair<Snapshot>,
    isCompared: (slot: number) => boolean = () => true,
  ): void {
    if (when === ZERO) return;
    for (const slot of unionOf(both((side) => states[side].registers.keys())).filter(isCompared)) {
      const entries = both((side) => states[side].registers.get(slot));
      const [either] = entries.old ?? entries.new ?? [];
      if (!either || entries.old?.[1] === entries.new?.[1]) continue;
      for (const number of this.#numbersIn(
        either,
        numbersWritten(entries.old?.[1], entries.new?.[1]),
      )) {
        const read = both((side) => readIn(states[side], entries[side]?.[0] ?? either, number));
        this.#marked(when, read);
        if (this.#strictness?.asked.has(slot))
          this.equal(
            when,
            both((side) => read[side].mask),
          );
      }
    }
    if (!isCompared(MEMORY) || areSameStores(states.old.stores, states.new.stores)) return;
    // If the byte at any one address is the same on both sides, all of memory is.
    const probe = this.#unknowns.input(`${OWN}address`, MAX_XLEN);
    this.#marked(
      when,
      both((side) => loadIn(states[side], probe, 1)),
    );
  }

  members(when: Term, members: Pair<Members>): void {
    for (const name of unionOf(both((side) => members[side].keys())))
      this.held(
        when,
        both((side) => members[side].get(name) ?? ABSENT),
      );
  }

  held(when: Term, held: Pair<Held>): void {
    if (when === ZERO || held.old === held.new) return;
    const options = both((side) => optionsOf(held[side]));
    for (const old of options.old) {
      // No two options of a side hold together, so one with the same condition is the only partner.
      const partner = options.new.find((option) => option.when === old.when);
      for (const recent of partner ? [partner] : options.new)
        this.#value(t.and(when, t.and(old.when, recent.when)), old.value, recent.value);
    }
  }

  #numbersIn({ name, count = 1 }: Register, written: readonly Term[] | undefined): readonly Term[] {
    const computed = written?.filter(({ kind }) => kind !== "constant") ?? [];
    if (written && (this.isByWrite || computed.length <= MOST_COMPUTED)) return written;
    return [this.#unknowns.input(`${OWN}${name}`, { low: 0n, high: BigInt(count - 1) })];
  }

  #value(when: Term, old: Value | undefined, recent: Value | undefined): void {
    if (old === recent) return;
    if (!old || !recent) this.never(when);
    else if (isNumeric(old) && isNumeric(recent)) this.#numbers(when, { old, new: recent });
    else if (old.kind === "list" && recent.kind === "list") this.#lists(when, { old, new: recent });
    else if (old.kind === "table" && recent.kind === "table") {
      this.members(when, { old: old.members, new: recent.members });
      if (old.pending && recent.pending)
        this.#pending(when, { old: old.pending, new: recent.pending });
      else if (old.pending !== recent.pending && this.#strictness) this.never(when);
    } else if (old.kind === "text" && recent.kind === "text") {
      if (old.text !== recent.text) this.never(when);
    } else if (old.kind !== recent.kind) this.never(when);
  }

  #numbers(when: Term, numbers: Pair<Numeric<Term>>): void {
    this.#marked(when, numbers);
    if (!this.#strictness) return;
    const { old, new: recent } = numbers;
    if (old.kind !== recent.kind || old.tag?.lanes !== recent.tag?.lanes) return this.never(when);
    if (hasWidth(old) && hasWidth(recent) && old.width !== recent.width) return this.never(when);
    this.equal(
      when,
      both((side) => SYMBOLIC.widthOf(numbers[side])),
    );
    this.#value(when, old.tag?.number, recent.tag?.number);
    this.members(
      when,
      both((side) => numbers[side].tag?.attributes ?? new Map()),
    );
  }

  #lists(when: Term, lists: Pair<List<Term>>): void {
    const lengths = both((side) => lengthOf(SYMBOLIC, lists[side]));
    this.equal(when, lengths);
    if (lists.old.open || lists.new.open) {
      const index = this.#unknowns.input(`${OWN}item`, 32);
      const isInside = t.and(t.less(index, lengths.old), t.less(index, lengths.new));
      if (isInside !== ZERO)
        this.held(
          t.and(when, isInside),
          both((side) => itemIn(lists[side], index)),
        );
    } else if (same(lengths.old, lengths.new)) {
      for (const [at, item] of lists.old.items.entries())
        this.held(when, { old: item, new: lists.new.items[at] ?? ABSENT });
    }
  }

  /** They may be committed to any state, so the same bits must be written. */
  #pending(when: Term, writes: Pair<Writes>): void {
    for (const slot of unionOf(both((side) => writes[side].registers.keys()))) {
      const written = both(
        (side) => writes[side].registers.get(slot) ?? { value: ZERO, marks: ZERO, mask: ZERO },
      );
      this.equal(
        when,
        both((side) => written[side].mask),
      );
      this.#marked(
        when,
        both((side) => {
          const { value, marks, mask } = written[side];
          return { value: t.and(value, mask), marks: t.and(marks, mask) };
        }),
      );
    }
    const ground = groundOf({ unknowns: this.#unknowns });
    const beneath = unknownMemory({ name: `${OWN}any memory`, mayMark: false, isWhole: true });
    this.states(
      when,
      both((side) => ({ ground, registers: new Map(), stores: [beneath, ...writes[side].stores] })),
    );
    const patches = both((side): readonly Patch<Term>[] => writes[side].patches ?? []);
    for (const name of unionOf(both((side) => patches[side].map((patch) => patch.name))))
      this.equal(
        when,
        both((side) => patches[side].find((patch) => patch.name === name)?.when ?? ZERO),
      );
  }

  /** The same bits are undefined, and the others agree. */
  #marked(when: Term, terms: Pair<MarkedTerm>): void {
    if (this.#isOneSided)
      return this.equal(
        when,
        both((side) => t.and(terms[side].value, t.invert(terms.old.marks))),
      );
    const isWhole = this.#strictness && !this.#strictness.hidesUndefined;
    const shown = ({ value, marks }: MarkedTerm): Term =>
      isWhole || marks === ZERO ? value : t.and(value, t.invert(marks));
    this.equal(
      when,
      both((side) => shown(terms[side])),
    );
    this.equal(
      when,
      both((side) => terms[side].marks),
    );
  }
}

function areSameStores(one: readonly Store[], other: readonly Store[]): boolean {
  const isSame = (store: Store, at: number): boolean => {
    const partner = other[at];
    return (
      store.size === partner?.size &&
      store.contents?.name === partner.contents?.name &&
      (["when", "address", "value", "marks"] as const).every((key) =>
        same(store[key], partner[key]),
      )
    );
  };
  return one.length === other.length && one.every(isSame);
}
