// Terms in forms that show what a case of a proof fixes of them. Code that then runs on them is simpler.
import { bitLength } from "../../bits/bits.js";
import type { Term } from "../../ir/ir.js";
import { constant } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import type { Register } from "../../spec/model.js";
import { maskOf } from "../../spec/registers.js";
import type { Modes } from "../../specialise/symbolic/facts.js";
import { anyOf } from "../claims.js";
import type { Decider } from "../decide.js";

/** A term in a form that shows the values of some of its bits. */
export function pinned(term: Term, bits: bigint, value: bigint): Term {
  return t.or(t.and(term, constant(term.ones & ~bits)), constant(value & bits));
}

/** An input, with the bits that some modes leave no choice in. */
export function bitsUnder({ diagrams, settings }: Modes, input: Term): Term {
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
export async function fieldsUnder(
  condition: Term,
  register: Register,
  contents: Term,
  decider: Decider,
): Promise<Term | undefined> {
  const first = await decider.satisfy(condition);
  if (typeof first === "string") return first === "never" ? undefined : contents;
  const example = first.valuation().of(contents);
  const differing = (bits: bigint): Term =>
    t.isNonZero(t.and(t.xor(contents, constant(example)), constant(bits)));
  let fixed = [...register.fields.values()].map((field) => maskOf({ ...field, register }));
  for (;;) {
    const other = await decider.satisfy(t.and(condition, anyOf(fixed.map(differing))));
    if (other === "unknown") return contents;
    if (other === "never")
      return pinned(
        contents,
        fixed.reduce((bits, each) => bits | each, 0n),
        example,
      );
    fixed = fixed.filter((bits) => !other.valuation().of(differing(bits)));
  }
}

/** For each of some numbers, the first that a condition makes it equal to. */
export async function equalsUnder(
  condition: Term,
  numbers: Iterable<Term>,
  decider: Decider,
): Promise<Map<Term, Term>> {
  const firsts = new Map<Term, Term>();
  for (const number of numbers) {
    for (const earlier of new Set(firsts.values())) {
      const differs = t.and(condition, t.not(t.equal(number, earlier)));
      if (!firsts.has(number) && (await decider.search(differs)) === "never")
        firsts.set(number, earlier);
    }
    if (!firsts.has(number)) firsts.set(number, number);
  }
  return firsts;
}

/** A number that a term does not pass under a condition. It is found soonest if it is just below `guess`. */
export async function ceilingUnder(
  condition: Term,
  term: Term,
  guess: bigint,
  decider: Decider,
): Promise<bigint> {
  const isCeiling = async (most: bigint): Promise<boolean> =>
    (await decider.search(t.and(condition, t.less(constant(most), term)))) === "never";
  let ceiling = term.high;
  for (let most = guess - 1n; most >= term.low && (await isCeiling(most)); most--) ceiling = most;
  return ceiling === term.high && (await isCeiling(guess)) ? guess : ceiling;
}
