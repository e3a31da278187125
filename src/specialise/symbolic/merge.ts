import { selected } from "../../bits/arrange.js";
import type { Cell } from "../../interp/frame.js";
import { itemOf, lengthOf } from "../../interp/items.js";
import type { Patch } from "../../interp/state.js";
import {
  hasWidth,
  isNumeric,
  list,
  openList,
  type Entry,
  type List,
  type Numeric,
  type Tag,
} from "../../interp/value.js";
import { TERMS } from "../../ir/integers.js";
import type { MarkedTerm, MemoryResult, RegisterResult, Term, Writes } from "../../ir/ir.js";
import { constant, ONE, ZERO } from "../../ir/make.js";
import { and, equal, not, or, select } from "../../ir/terms.js";
import { memoise } from "../../text/memoise.js";
import { ABSENT, optionsOf, SYMBOLIC, type Held, type Members, type Value } from "./value.js";

/** What is `one` if the condition holds, and otherwise `other`. */
export function mergeHeld(condition: Term, one: Held, other: Held): Held {
  if (one === other) return one;
  const unpaired = new Set(optionsOf(other));
  const options = optionsOf(one).map(({ when, value }) => {
    const partner = [...unpaired].find((option) => haveOneShape(value, option.value));
    if (!partner) return { when: and(condition, when), value };
    unpaired.delete(partner);
    return {
      when: select(condition, when, partner.when),
      value: value && partner.value && mergeAlike(condition, value, partner.value),
    };
  });
  for (const { when, value } of unpaired) options.push({ when: and(not(condition), when), value });
  return options.length === 1 ? (options[0]?.value ?? ABSENT) : { kind: "choice", options };
}

function haveOneShape(one: Value | undefined, other: Value | undefined): boolean {
  if (one === other || !one || !other) return one === other;
  if (isNumeric(one) && isNumeric(other)) {
    return (
      one.kind === other.kind &&
      (!hasWidth(one) || !hasWidth(other) || one.width === other.width) &&
      one.tag?.lanes === other.tag?.lanes &&
      haveOneShape(one.tag?.number, other.tag?.number)
    );
  }
  if (one.kind === "list" && other.kind === "list")
    return !!one.open || !!other.open || one.items.length === other.items.length;
  if (one.kind === "table" && other.kind === "table") return !one.pending === !other.pending;
  return one.kind === "text" && other.kind === "text" && one.text === other.text;
}

function mergeAlike(condition: Term, one: Value, other: Value): Value {
  if (one === other) return one;
  if (isNumeric(one) && isNumeric(other)) return mergeNumeric(condition, one, other);
  if (one.kind === "list" && other.kind === "list" && (one.open || other.open)) {
    const length = select(condition, lengthOf(SYMBOLIC, one), lengthOf(SYMBOLIC, other));
    // An empty list has no item to give a shape to.
    const [first = one, second = first] = [one, other].filter(
      (each) => lengthOf(SYMBOLIC, each) !== ZERO,
    );
    // Both arms are often made of one earlier list, which would be asked again for each.
    const itemAt = memoise((index: Term): Held =>
      mergeHeld(condition, itemIn(first, index), itemIn(second, index)),
    );
    return openList({ length, itemAt });
  }
  if (one.kind === "list" && other.kind === "list")
    return list<Term>(
      one.items.map((item, at) => mergeHeld(condition, item, other.items[at] ?? item)),
    );
  if (one.kind !== "table" || other.kind !== "table") return one;
  return {
    kind: "table",
    members: mergeMembers(condition, one.members, other.members),
    pending: one.pending && other.pending && mergeWrites(condition, one.pending, other.pending),
  };
}

/** The same as `mergeHeld`, with each item kept apart. Undefined unless one list is the other with more appended. */
export function mergeAppended(condition: Term, one: Held, other: Held): Held | undefined {
  if (one.kind !== "list" || other.kind !== "list") return undefined;
  const [first, second] = [entriesOf(one), entriesOf(other)];
  if (!first || !second || first.length === second.length) return undefined;
  const [longer, shorter, isLonger] =
    first.length > second.length ? [first, second, condition] : [second, first, not(condition)];
  if (!shorter.every(({ when, item }, at) => when === longer[at]?.when && item === longer[at].item))
    return undefined;
  const added = longer.slice(shorter.length);
  const entries = [
    ...shorter,
    ...added.map((entry) => ({ ...entry, when: and(isLonger, entry.when) })),
  ];
  const itemAt = memoise((index: Term): Held =>
    entries
      .slice(1)
      .reduce(
        (others, { when, position, item }) =>
          mergeHeld(and(when, equal(position, index)), item, others),
        entries[0]?.item ?? ABSENT,
      ),
  );
  const length = select(condition, lengthOf(SYMBOLIC, one), lengthOf(SYMBOLIC, other));
  return openList({ length, itemAt, entries });
}

function entriesOf(whole: List<Term>): readonly Entry<Term>[] | undefined {
  return whole.open
    ? whole.open.entries
    : whole.items.map((item, at) => ({ when: ONE, position: constant(at), item }));
}

/** An item of a list, in a form that holds on every path. */
export function itemIn(whole: List<Term>, index: Term): Held {
  return itemOf({ math: SYMBOLIC, rangeOf: (term) => term, merge: mergeHeld }, whole, index);
}

export function mergeMarked(condition: Term, one: MarkedTerm, other: MarkedTerm): MarkedTerm {
  return selected(TERMS, condition, one, other);
}

/** Both have one shape. */
export function mergeNumeric<Kind extends Numeric<Term>>(
  condition: Term,
  one: Kind,
  other: Kind,
): Kind {
  return {
    ...one,
    ...mergeMarked(condition, one, other),
    ...(!hasWidth(one) && {
      nominal: select(condition, SYMBOLIC.widthOf(one), SYMBOLIC.widthOf(other)),
    }),
    sum: one.sum === other.sum ? one.sum : { condition, ifTrue: one.sum, ifFalse: other.sum },
    tag: one.tag === other.tag ? one.tag : mergeTags(condition, one.tag ?? {}, other.tag ?? {}),
  };
}

function mergeTags(condition: Term, one: Tag<Term>, other: Tag<Term>): Tag<Term> {
  return {
    number: one.number && other.number && mergeNumeric(condition, one.number, other.number),
    attributes: mergeMembers(condition, one.attributes ?? new Map(), other.attributes ?? new Map()),
    lanes: one.lanes,
  };
}

export function mergeMembers(condition: Term, one: Members, other: Members): Members {
  return new Map(
    [...new Set([...one.keys(), ...other.keys()])].map((key) => [
      key,
      mergeHeld(condition, one.get(key) ?? ABSENT, other.get(key) ?? ABSENT),
    ]),
  );
}

/** An operand is read on every path that has it. */
export function mergeCells(
  condition: Term,
  one: Cell<Term> | undefined,
  other: Cell<Term> | undefined,
): Cell<Term> | undefined {
  if (!one || !other) return one ?? other;
  const contents = mergeNumeric(condition, one.contents, other.contents);
  return { ...one, contents, isWritten: select(condition, one.isWritten, other.isWritten) };
}

export function mergeRegisters(
  condition: Term,
  one: RegisterResult,
  other: RegisterResult,
): RegisterResult {
  if (one === other || condition === ZERO) return other;
  return { ...mergeMarked(condition, one, other), mask: select(condition, one.mask, other.mask) };
}

export function mergeStores(
  condition: Term,
  one: readonly MemoryResult[],
  other: readonly MemoryResult[],
): readonly MemoryResult[] {
  if (one === other) return one;
  const only = (side: Term, store: MemoryResult | undefined): MemoryResult[] =>
    store ? [{ ...store, when: and(side, store.when) }] : [];
  return (one.length > other.length ? one : other).flatMap((_, at) => {
    const [first, second] = [one[at], other[at]];
    if (first && first === second) return first;
    // Stores of no size stand for any number that are not known.
    if (!first?.size || first.size !== second?.size)
      return [...only(condition, first), ...only(not(condition), second)];
    return {
      ...mergeMarked(condition, first, second),
      when: select(condition, first.when, second.when),
      address: select(condition, first.address, second.address),
      size: first.size,
    };
  });
}

function mergeWrites(condition: Term, one: Writes, other: Writes): Writes {
  const registers = new Map<number, RegisterResult>();
  for (const [slot, either] of [...one.registers, ...other.registers]) {
    const side = (writes: Writes): RegisterResult =>
      writes.registers.get(slot) ?? { ...either, mask: ZERO };
    registers.set(slot, mergeRegisters(condition, side(one), side(other)));
  }
  const only = (side: Term, { patches = [] }: Writes): Patch<Term>[] =>
    patches.map((patch) => ({ ...patch, when: and(side, patch.when) }));
  const patches = new Map<string, Patch<Term>>();
  for (const patch of [...only(condition, one), ...only(not(condition), other)])
    patches.set(patch.name, {
      ...patch,
      when: or(patches.get(patch.name)?.when ?? ZERO, patch.when),
    });
  const stores = mergeStores(condition, one.stores, other.stores);
  return { registers, stores, patches: [...patches.values()] };
}
