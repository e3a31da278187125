// Terms as the interpreter's integers. The operations that the IR lacks are made from those it has.
import { bitLength, ones } from "../bits/bits.js";
import type { Integers } from "../bits/integers.js";
import type { Term } from "./ir.js";
import { constant, ONE, ZERO } from "./make.js";
import * as t from "./terms.js";

/** Whether rounding down differs from rounding towards zero. */
function roundsDown(left: Term, right: Term): Term {
  const haveOppositeSigns = t.xor(t.less(left, ZERO), t.less(right, ZERO));
  return t.and(haveOppositeSigns, t.isNonZero(t.remainder(left, right)));
}

function modulo(left: Term, right: Term): Term {
  return right.kind === "constant" && t.exponentOf(right)
    ? t.and(left, constant(right.value - 1n))
    : t.add(t.remainder(left, right), t.select(roundsDown(left, right), right, ZERO));
}

/** Whether a field is being given the very bits that were read from it. */
function isUnchanged(old: Term, contents: Term, mask: bigint): boolean {
  if (mask <= 0n || contents.kind === "constant") return false;
  const shift = bitLength(mask & -mask) - 1;
  const field = (term: Term): Term => t.extract(term, constant(shift), bitLength(mask) - shift);
  return field(old) === field(contents);
}

function overlay(under: Term, over: Term, mask: Term): Term {
  if (mask.kind === "constant" && isUnchanged(under, over, mask.value)) return under;
  const [condition, ifTrue, ifFalse] = mask.kind === "select" ? mask.operands : [];
  return condition && ifTrue && ifFalse && (ifTrue === ZERO || ifFalse === ZERO)
    ? t.select(condition, overlay(under, over, ifTrue), overlay(under, over, ifFalse))
    : t.or(t.and(under, t.invert(mask)), t.and(over, mask));
}

export const TERMS: Integers<Term> = {
  ...t,
  zero: ZERO,
  one: ONE,
  of: (value) => (typeof value === "object" ? value : constant(value)),
  toNumber: (term) => (term.kind === "constant" ? Number(term.value) : NaN),
  rangeOf: (term) => term,
  maximum: t.maximum,
  divide: (left, right) => t.subtract(t.quotient(left, right), roundsDown(left, right)),
  modulo,
  equivalent: (left, right) => t.invert(t.xor(left, right)),
  fits: (term, width) => t.isWithin(term, width === 0 ? 0n : ~ones(width - 1), ones(width)),
  overlay,
};
