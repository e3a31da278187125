// The operations of src/bits on terms, with their rules for undefined bits as mask arithmetic.
import { bitLength, ones } from "../../bits/bits.js";
import type { Operation } from "../../bits/operations.js";
import type { MarkedTerm, Term } from "../ir/ir.js";
import { ALL, constant, ZERO } from "../ir/make.js";
import * as t from "../ir/terms.js";

interface Rule {
  readonly value: (left: Term, right: Term) => Term;
  readonly marks: (left: MarkedTerm, right: MarkedTerm) => Term;
}

const either = (left: MarkedTerm, right: MarkedTerm): Term => t.or(left.marks, right.marks);
const upwards = (a: MarkedTerm, b: MarkedTerm): Term =>
  t.or(either(a, b), t.negative(either(a, b)));
const everything = (a: MarkedTerm, b: MarkedTerm): Term => t.select(anyMarked(a, b), ALL, ZERO);
const mayBeOne = ({ value, marks }: MarkedTerm): Term => t.or(value, marks);
const mayBeZero = ({ value, marks }: MarkedTerm): Term => t.or(t.invert(value), marks);

export function anyMarked(...all: readonly MarkedTerm[]): Term {
  return all.reduce((found, { marks }) => t.or(found, t.isNonZero(marks)), ZERO);
}

/** Whether rounding down differs from rounding towards zero. */
function roundsDown(left: Term, right: Term): Term {
  const haveOppositeSigns = t.xor(t.less(left, ZERO), t.less(right, ZERO));
  return t.and(haveOppositeSigns, t.isNonZero(t.remainder(left, right)));
}

const shifting = (shift: Rule["value"]): Rule => ({
  value: shift,
  marks: (a, b) => t.select(anyMarked(b), ALL, shift(a.marks, b.value)),
});

const RULES: Record<Operation, Rule> = {
  add: { value: t.add, marks: upwards },
  subtract: { value: t.subtract, marks: upwards },
  multiply: { value: t.multiply, marks: upwards },
  divide: { value: (a, b) => t.subtract(t.quotient(a, b), roundsDown(a, b)), marks: everything },
  modulo: {
    value: (a, b) =>
      b.kind === "constant" && b.value > 0n && (b.value & (b.value - 1n)) === 0n
        ? t.and(a, constant(b.value - 1n))
        : t.add(t.remainder(a, b), t.select(roundsDown(a, b), b, ZERO)),
    marks: everything,
  },
  quotient: { value: t.quotient, marks: everything },
  remainder: { value: t.remainder, marks: everything },
  and: { value: t.and, marks: (a, b) => t.and(either(a, b), t.and(mayBeOne(a), mayBeOne(b))) },
  or: { value: t.or, marks: (a, b) => t.and(either(a, b), t.and(mayBeZero(a), mayBeZero(b))) },
  xor: { value: t.xor, marks: either },
  equivalent: { value: (a, b) => t.invert(t.xor(a, b)), marks: either },
  shiftLeft: shifting(t.shiftLeft),
  shiftRight: shifting(t.shiftRight),
  equal: { value: t.equal, marks: anyMarked },
  less: { value: t.less, marks: anyMarked },
};

export function operate(operation: Operation, left: MarkedTerm, right: MarkedTerm): MarkedTerm {
  const rule = RULES[operation];
  return {
    value: rule.value(left.value, right.value),
    marks: left.marks === ZERO && right.marks === ZERO ? ZERO : rule.marks(left, right),
  };
}

/** Moves the bits and their marks alike. `move` takes zero to zero. */
export function moved({ value, marks }: MarkedTerm, move: (term: Term) => Term): MarkedTerm {
  return { value: move(value), marks: marks === ZERO ? ZERO : move(marks) };
}

export function signed(source: MarkedTerm & { readonly width: number }): MarkedTerm {
  return moved(source, (term) => t.signed(term, source.width));
}

export function concatenate(high: MarkedTerm, low: MarkedTerm, lowWidth: number): MarkedTerm {
  const { value, marks } = moved(high, (term) => t.shiftLeft(term, constant(lowWidth)));
  return { value: t.or(value, low.value), marks: t.or(marks, low.marks) };
}

/** Whether a field is being given the very bits that were read from it. */
function isUnchanged(old: Term, contents: Term, mask: bigint): boolean {
  if (mask <= 0n || contents.kind === "constant") return false;
  const shift = bitLength(mask & -mask) - 1;
  const field = (term: Term): Term => t.extract(term, constant(shift), bitLength(mask) - shift);
  return field(old) === field(contents);
}

/** `old`, with the bits of `contents` under a mask. */
export function overlaid(old: MarkedTerm, contents: MarkedTerm, mask: Term): MarkedTerm {
  const lay = (under: Term, over: Term, bits: Term): Term => {
    if (bits.kind === "constant" && isUnchanged(under, over, bits.value)) return under;
    const [condition, ifTrue, ifFalse] = bits.kind === "select" ? bits.operands : [];
    return condition && ifTrue && ifFalse && (ifTrue === ZERO || ifFalse === ZERO)
      ? t.select(condition, lay(under, over, ifTrue), lay(under, over, ifFalse))
      : t.or(t.and(under, t.invert(bits)), t.and(over, bits));
  };
  return {
    value: lay(old.value, contents.value, mask),
    marks: lay(old.marks, contents.marks, mask),
  };
}

export function swapBytes(source: MarkedTerm, size: number): MarkedTerm {
  return moved(source, (term) => {
    let result = ZERO;
    for (let at = 0; at < size; at++) {
      const byte = t.extract(term, constant(8 * at), 8);
      result = t.or(result, t.shiftLeft(byte, constant(8 * (size - 1 - at))));
    }
    return result;
  });
}

export function rotateLeft(source: MarkedTerm, width: number, count: Term): MarkedTerm {
  if (width === 0) return source;
  const up = t.clamp(RULES.modulo.value(count, constant(width)), 0, width - 1);
  return moved(source, (term) =>
    t.or(t.wrap(t.shiftLeft(term, up), width), t.shiftRight(term, t.subtract(constant(width), up))),
  );
}

/** Both ends lie inside the width. */
export function mask(width: number, first: Term, last: Term): Term {
  const all = constant(ones(width));
  const fromFirst = t.shiftRight(all, first);
  const toLast = t.xor(t.shiftRight(constant(ones(width - 1)), last), all);
  return t.select(t.less(last, first), t.or(fromFirst, toLast), t.and(fromFirst, toLast));
}
