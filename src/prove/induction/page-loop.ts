// Proves a page's loop against the spec's own, for one block at a time, and where that is hard for one
// value of a setting at a time.
import { bitLength, ones } from "../../bits/bits.js";
import { isNumeric, membersOf, NOTHING } from "../../interp/value.js";
import { Diagrams } from "../../ir/diagrams.js";
import type { Term } from "../../ir/ir.js";
import { constant, termsBuilt, ZERO } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import type { Register } from "../../spec/model.js";
import { maskOf, stateKeys } from "../../spec/registers.js";
import type { Modes } from "../../specialise/symbolic/facts.js";
import { readIn } from "../../specialise/symbolic/history.js";
import { anyOf } from "../claims.js";
import type { Decider } from "../decide.js";
import type { PageLoop } from "../page-loops.js";
import { modeInputs, prefixBits, readingOf, type Reading } from "../reading.js";
import { coverageOf, type Covered } from "./covered.js";
import { Discharger } from "./discharge.js";
import type { Induction, Progress } from "./induct.js";
import { SideBySide } from "./side-by-side.js";

/** The most values of a setting that are taken in turn. */
const FEW = 4;
/** About how many terms may be built in unrolling one block. */
const MOST_TERMS = 100_000;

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
  const attempt = { group, start, decider, loop, whole, diagrams, steps: length.register };
  for (const covered of cases) {
    const failure = await failureIn(covered, attempt);
    if (!failure) continue;
    if (failure.isBroken) yield { kind: "suspicion", isBroken: failure.isBroken };
    // With the length known, the loops are unrolled, and need not go in step.
    const { value: contents } = readIn(whole.state, length.register, ZERO);
    const lengthNow = t.and(contents, constant(maskOf(length)));
    const built = termsBuilt();
    for (let value = 0n; value <= ones(length.last - length.first + 1); value++) {
      const isThis = t.equal(lengthNow, constant(value * (maskOf(length) & -maskOf(length))));
      const part = { ...covered, when: t.and(covered.when, isThis) };
      const left = termsBuilt() - built > MOST_TERMS ? failure : await failureIn(part, attempt);
      if (!left) continue;
      if (left.isBroken && left !== failure) yield { kind: "suspicion", isBroken: left.isBroken };
      const proved =
        value > 0n
          ? `; this block is proved for ${length.key.toUpperCase()} up to ${value - 1n}`
          : "";
      return yield { kind: "open", reason: failure.reason + proved, isHard: true };
    }
  }
  yield { kind: "proved", hasDoubts: false };
}

interface Attempt extends Pick<Induction, "group" | "start" | "decider"> {
  readonly loop: PageLoop;
  /** The reading of the prefix in all its modes. */
  readonly whole: Reading;
  readonly diagrams: Diagrams;
  readonly steps: Register;
}

/** Undefined if the sides are proved the same in a case. */
async function failureIn(
  first: Covered,
  { group, start, decider, loop, whole, diagrams, steps }: Attempt,
): Promise<{ reason: string; isBroken?: Term } | undefined> {
  const { unknowns } = start;
  const contents = await stepsUnder(first.when, whole, steps, decider);
  const given = (slot: number): Term | undefined =>
    slot === steps.slot ? contents : start.given?.(slot);
  const open = contents ? [first] : [];
  for (const covered of open) {
    const modes = { diagrams, settings: diagrams.both(diagrams.always, diagrams.of(covered.when)) };
    const bits = bitsUnder(modes, prefixBits(whole, unknowns));
    const reading = readingOf(group, loop.side, { ...start, given, bits }, modes);
    const sides = new SideBySide({ group, reading, modes, loop, covered, steps });
    const top = sides.run();
    const discharger = new Discharger(decider, unknowns, diagrams);
    const glance = sides.isSpent ? "unknown" : await discharger.atAGlance(top);
    const parts = glance === "unknown" ? partsOf(covered, whole, modes) : [];
    open.push(...parts);
    if (glance === "never" || parts.length > 0) continue;
    if (sides.isSpent) return { reason: "it has too many paths" };
    for await (const { about, isBroken } of discharger.failuresIn(top))
      return { reason: isBroken ? about : decider.limit, isBroken };
  }
  return undefined;
}

/** A term in a form that shows the values of some of its bits. */
function pinned(term: Term, bits: bigint, value: bigint): Term {
  return t.or(t.and(term, constant(term.ones & ~bits)), constant(value & bits));
}

/** An input, with the bits that some modes leave no choice in. */
function bitsUnder({ diagrams, settings }: Modes, input: Term): Term {
  let [bits, value] = [0n, 0n];
  for (let at = 0n; at < bitLength(input.high); at++) {
    const [only, other] = diagrams.valuesOf(t.extract(input, constant(at), 1), settings) ?? [];
    if (only === undefined || other !== undefined) continue;
    bits |= 1n << at;
    value |= only << at;
  }
  return pinned(input, bits, value);
}

/** The contents of a register, with the fields that a condition leaves no choice in. Undefined if it never holds. */
async function stepsUnder(
  condition: Term,
  { state }: Reading,
  register: Register,
  decider: Decider,
): Promise<Term | undefined> {
  const first = await decider.satisfy(condition);
  const { value } = readIn(state, register, ZERO);
  if (typeof first === "string") return first === "never" ? undefined : value;
  const example = first.valuation().of(value);
  const differing = (bits: bigint): Term =>
    t.isNonZero(t.and(t.xor(value, constant(example)), constant(bits)));
  let fixed = [...register.fields.values()].map((field) => maskOf({ ...field, register }));
  for (;;) {
    const other = await decider.satisfy(t.and(condition, anyOf(fixed.map(differing))));
    if (other === "unknown") return value;
    if (other === "never")
      return pinned(
        value,
        fixed.reduce((bits, each) => bits | each, 0n),
        example,
      );
    fixed = fixed.filter((bits) => !other.valuation().of(differing(bits)));
  }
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
