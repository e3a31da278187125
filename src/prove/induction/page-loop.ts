// Proves a page's loop against the spec's own, for one block at a time, and where that is hard for one
// value of a setting at a time.
import { ones } from "../../bits/bits.js";
import { isNumeric, membersOf, NOTHING } from "../../interp/value.js";
import { Diagrams } from "../../ir/diagrams.js";
import type { Term } from "../../ir/ir.js";
import { constant, termsBuilt, ZERO } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import { maskOf, stateKeys, type StateKey } from "../../spec/registers.js";
import type { Modes } from "../../specialise/symbolic/facts.js";
import { readIn } from "../../specialise/symbolic/history.js";
import type { PageLoop } from "../page-loops.js";
import { modeInputs, prefixBits, readingOf, type Reading } from "../reading.js";
import { coverageOf, type Covered } from "./covered.js";
import { Discharger } from "./discharge.js";
import type { Induction, Progress } from "./induct.js";
import { bitsUnder, ceilingUnder, equalsUnder, fieldsUnder, pinned } from "./narrow.js";
import { SideBySide } from "./side-by-side.js";

/** The most values of a setting that are taken in turn. */
const FEW = 4;
/** About how many terms may be built in unrolling one block. */
const MOST_TERMS = 1_000_000;

/** The sides must differ in just this loop. */
export async function* provePageLoop(
  { group, start, decider, isGiven }: Omit<Induction, "changes">,
  loop: PageLoop,
): AsyncGenerator<Progress, void, void> {
  const [{ unknowns }, step] = [start, group[0][loop.side]];
  const diagrams = new Diagrams(modeInputs(group, unknowns));
  const all: Modes = { diagrams, settings: diagrams.always };
  const whole = readingOf(group, loop.side, start, all);
  const { cases, isOpen } = coverageOf(whole, loop.change.name, all, isGiven);
  const length = stateKeys(step.spec).get(step.prefix.length.toLowerCase());
  if (!length || (await decider.satisfy(isOpen)) !== "never")
    return yield { kind: "open", reason: "the way to the page's loop is not followed" };
  const attempt = { group, start, decider, loop, whole, diagrams, length };
  for (const covered of cases) {
    const { value } = readIn(whole.state, length.register, ZERO);
    const steps = await fieldsUnder(covered.when, length.register, value, decider);
    const failure = steps && (await failureIn(covered, attempt, { steps }));
    if (!failure) continue;
    if (failure.isBroken) yield { kind: "suspicion", isBroken: failure.isBroken };
    const left = await failureByLength(covered, attempt, steps);
    if (!left) continue;
    if (left.isBroken) yield { kind: "suspicion", isBroken: left.isBroken };
    const proved = `; this block is proved for ${length.key.toUpperCase()} up to ${left.length - 1n}`;
    const reason = (left.reason ?? failure.reason) + (left.length > 0n ? proved : "");
    return yield { kind: "open", reason, isHard: true };
  }
  yield { kind: "proved", hasDoubts: false };
}

interface Attempt extends Pick<Induction, "group" | "start" | "decider"> {
  readonly loop: PageLoop;
  /** The reading of the prefix in all its modes. */
  readonly whole: Reading;
  readonly diagrams: Diagrams;
  readonly length: StateKey;
}

/** What a case fixes. */
interface Known {
  /** The contents of the register that holds the length and the steps. */
  readonly steps: Term;
  /** Present if the length is fixed: a register's number, in a form that shows its range. */
  readonly narrowed?: (number: Term) => Term;
}

interface Failure {
  readonly reason: string;
  readonly isBroken?: Term;
}

/** With the length known, the loops are unrolled, and need not go in step. */
async function failureByLength(
  covered: Covered,
  attempt: Attempt,
  steps: Term,
): Promise<(Partial<Failure> & { length: bigint }) | undefined> {
  const { decider, length: key } = attempt;
  const [mask, built, numbers] = [maskOf(key), termsBuilt(), new Set<Term>()];
  readingUnder(covered, attempt, { steps, narrowed: (number) => (numbers.add(number), number) });
  const firsts = await equalsUnder(covered.when, numbers, decider);
  const ceilings = new Map([...firsts.values()].map((number) => [number, number.high]));
  const narrowed = (number: Term): Term => {
    const first = firsts.get(number) ?? number;
    return t.minimum(first, constant(ceilings.get(first) ?? first.high));
  };
  for (let length = 0n; length <= ones(key.last - key.first + 1); length++) {
    const bits = length * (mask & -mask);
    const when = t.and(covered.when, t.equal(t.and(steps, constant(mask)), constant(bits)));
    if ((await decider.search(when)) === "never") continue;
    if (termsBuilt() - built > MOST_TERMS) return { length };
    for (const [number, ceiling] of ceilings)
      ceilings.set(number, await ceilingUnder(when, number, ceiling, decider));
    const known = { steps: pinned(steps, mask, bits), narrowed };
    const failure = await failureIn({ ...covered, when }, attempt, known);
    if (failure) return { ...failure, length };
  }
  return undefined;
}

function readingUnder(
  { when }: Covered,
  { group, start, loop, whole, diagrams, length }: Attempt,
  { steps, narrowed }: Known,
): { reading: Reading; modes: Modes } {
  const modes = { diagrams, settings: diagrams.both(diagrams.always, diagrams.of(when)) };
  const bits = bitsUnder(modes, prefixBits(whole, start.unknowns));
  const given = (slot: number): Term | undefined =>
    slot === length.register.slot ? steps : start.given?.(slot);
  return {
    reading: readingOf(group, loop.side, { ...start, given, bits, narrowed }, modes),
    modes,
  };
}

/** Undefined if the sides are proved the same in a case. */
async function failureIn(
  first: Covered,
  attempt: Attempt,
  known: Known,
): Promise<Failure | undefined> {
  const { group, start, decider, loop, whole, diagrams, length } = attempt;
  const [steps, isUnrolled] = [length.register, known.narrowed !== undefined];
  const open = [first];
  for (const covered of open) {
    const { reading, modes } = readingUnder(covered, attempt, known);
    const sides = new SideBySide({ group, reading, modes, loop, covered, steps, isUnrolled });
    const top = sides.run();
    const discharger = new Discharger(decider, start.unknowns, diagrams);
    const glance = sides.isSpent ? "unknown" : await discharger.atAGlance(top);
    const parts = glance === "unknown" ? partsOf(covered, whole, modes) : [];
    open.push(...parts);
    if (glance === "never" || parts.length > 0) continue;
    if (sides.isSpent) return { reason: "it has too many paths" };
    if (sides.suspect)
      return { reason: "the sides route their data differently", isBroken: sides.suspect };
    for await (const { about, isBroken } of discharger.failuresIn(top))
      return { reason: isBroken ? about : decider.limit, isBroken };
  }
  return undefined;
}

/** A case for each value of the first setting that has a few, and is more than a flag. */
function partsOf(
  covered: Covered,
  { fields, prefix }: Reading,
  { diagrams, settings }: Modes,
): Covered[] {
  for (const held of membersOf(fields.get(prefix.record) ?? NOTHING)?.values() ?? []) {
    const setting = held.kind !== "choice" && isNumeric(held) ? held.value : ZERO;
    const values = [...(diagrams.valuesOf(setting, settings) ?? [])];
    if (values.length > 2 && values.length <= FEW)
      return values.map((value) => ({
        ...covered,
        when: t.and(covered.when, t.equal(setting, constant(value))),
      }));
  }
  return [];
}
