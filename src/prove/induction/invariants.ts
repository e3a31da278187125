// Guesses at what holds at the head of a loop. None is believed until a pass is shown to keep it.
import { isNumeric } from "../../interp/value.js";
import type { Term } from "../../ir/ir.js";
import { constant, ZERO } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import type { BitRange, Register, Spec } from "../../spec/model.js";
import { maskOf, stateKeys } from "../../spec/registers.js";
import { readIn, type Snapshot } from "../../specialise/symbolic/history.js";
import { ABSENT, optionsOf, type Members } from "../../specialise/symbolic/value.js";
import { anyOf } from "../claims.js";
import { substitute } from "../substitute.js";
import type { Invariant, Site } from "./run.js";

/** The most passes of a loop that shares only their count with another. */
export const MOST_PASSES = 64;

/** The state and the locals at the head of a loop. */
export interface Arrival {
  readonly site: Site;
  readonly state: Snapshot;
  readonly values: Members;
}

/** A loop as it is entered, at the start of any pass, and at each end of that pass. */
export interface Arrivals {
  readonly entry: Arrival;
  readonly start: Arrival;
  readonly repeats: readonly Arrival[];
}

type Measure = (arrival: Arrival) => Term | undefined;

/** That a measure stands in some relation to what it was on entry. */
function guess(
  { entry, start, repeats }: Arrivals,
  measure: Measure,
  relation: (now: Term, first: Term, arrival: Arrival) => Term,
): Invariant[] {
  const first = measure(entry);
  const holdsAt = (arrival: Arrival): Term => {
    const now = measure(arrival);
    return now && first ? relation(now, first, arrival) : ZERO;
  };
  const atHead = holdsAt(start);
  const again = repeats.map((repeat) => ({ site: repeat.site, holds: holdsAt(repeat) }));
  return atHead.kind === "constant" ? [] : [{ atHead, again }];
}

function fieldStays(arrivals: Arrivals, register: Register, field: BitRange): Invariant[] {
  const mask = constant(maskOf({ ...field, register }));
  return guess(arrivals, ({ state }) => t.and(readIn(state, register, ZERO).value, mask), t.equal);
}

/** A number only rises, or only falls, and the vector's length and the flags beside it stay as they were. */
export function invariantsOf(arrivals: Arrivals, spec: Spec): Invariant[] {
  const { start, repeats } = arrivals;
  const numbers = [...start.values.keys()].flatMap((name) => {
    const measure: Measure = ({ values }) => {
      const held = values.get(name);
      return held?.kind === "integer" ? held.value : undefined;
    };
    const [atHead, again] = [measure(start), repeats[0] && measure(repeats[0])];
    const isFalling = atHead && again && t.subtract(again, atHead).high < 0n;
    return guess(arrivals, measure, (now, first) =>
      t.not(isFalling ? t.less(first, now) : t.less(now, first)),
    );
  });
  const lengths = [...spec.prefixes.values()].flatMap(
    ({ length }) => stateKeys(spec).get(length.toLowerCase()) ?? [],
  );
  const fields = lengths.flatMap(({ register, ...length }) =>
    [length, ...[...register.fields.values()].filter(({ first, last }) => first === last)].flatMap(
      (field) => fieldStays(arrivals, register, field),
    ),
  );
  return [...numbers, ...fields];
}

/**
 * For a loop that shares only its `counter` with another. Each field of its `steps` stays as it was, and so does
 * each local, or else that follows from the count. The first passes are worked out to show how.
 */
export function invariantsApart(arrivals: Arrivals, counter: string, steps: Register): Invariant[] {
  const { entry, start, repeats } = arrivals;
  const numberIn =
    (name: string): Measure =>
    ({ values }) => {
      const options = optionsOf(values.get(name) ?? ABSENT);
      const numbers = options.flatMap(({ when, value }) =>
        value && isNumeric(value) ? { when, value: value.value } : [],
      );
      return numbers.length < options.length
        ? undefined
        : numbers.reduce<Term | undefined>(
            (others, { when, value }) => (others ? t.select(when, value, others) : value),
            undefined,
          );
    };
  const names = [...start.values.keys()].filter((name) => name !== counter);
  const locals = names.flatMap((name) => {
    const measure = numberIn(name);
    const [first, atHead, again] = [entry, start, repeats[0]].map((each) => each && measure(each));
    return first && again && atHead?.kind === "input"
      ? { name, measure, atHead, again, table: [first] }
      : [];
  });
  const [{ unknowns }, passes] = [start.state.ground, numberIn(counter)(start)];
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const now = new Map<Term, Term>(
      locals.map(({ atHead, table }) => [atHead, table[pass] ?? atHead]),
    );
    if (passes) now.set(passes, constant(pass));
    for (const { again, table } of locals) table.push(substitute(again, now, unknowns));
  }
  const isTabulated = (now: Term, arrival: Arrival, table: readonly Term[]): Term => {
    const pass = numberIn(counter)(arrival) ?? ZERO;
    return anyOf(table.map((value, at) => t.and(t.equal(pass, constant(at)), t.equal(now, value))));
  };
  return [
    ...names.flatMap((name) => guess(arrivals, numberIn(name), t.equal)),
    ...locals.flatMap(({ measure, table }) =>
      guess(arrivals, measure, (now, _, arrival) => isTabulated(now, arrival, table)),
    ),
    ...[...steps.fields.values()].flatMap((field) => fieldStays(arrivals, steps, field)),
  ];
}
