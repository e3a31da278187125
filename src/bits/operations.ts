import type { Marked } from "./bits.js";

/** An operation on numbers of unlimited length. Cutting its result to a width makes it wrap. */
interface Rule {
  readonly value: (left: bigint, right: bigint) => bigint;
  /** Which bits of the result are undefined, given that some input bit is. */
  readonly marks: (left: Marked, right: Marked) => bigint;
}

const either = (left: Marked, right: Marked): bigint => left.marks | right.marks;
const everything = (): bigint => -1n;

/** A carry can reach every bit above the lowest marked one. */
function upwards(left: Marked, right: Marked): bigint {
  const marks = either(left, right);
  return marks | -marks;
}

export function floorDivide(left: bigint, right: bigint): bigint {
  const quotient = left / right;
  return left < 0n !== right < 0n && quotient * right !== left ? quotient - 1n : quotient;
}

/** The one table of what each operation computes and how it spreads undefined bits. */
const RULES = {
  add: { value: (a, b) => a + b, marks: upwards },
  subtract: { value: (a, b) => a - b, marks: upwards },
  multiply: { value: (a, b) => a * b, marks: upwards },
  divide: { value: floorDivide, marks: everything },
  modulo: { value: (a, b) => a - floorDivide(a, b) * b, marks: everything },
  quotient: { value: (a, b) => a / b, marks: everything },
  remainder: { value: (a, b) => a % b, marks: everything },
  // A defined zero decides an AND, and a defined one an OR, whatever the other bit is.
  and: {
    value: (a, b) => a & b,
    marks: (a, b) => either(a, b) & (a.value | a.marks) & (b.value | b.marks),
  },
  or: {
    value: (a, b) => a | b,
    marks: (a, b) => either(a, b) & (~a.value | a.marks) & (~b.value | b.marks),
  },
  xor: { value: (a, b) => a ^ b, marks: either },
  equivalent: { value: (a, b) => ~(a ^ b), marks: either },
  shiftLeft: { value: (a, b) => a << b, marks: (a, b) => (b.marks ? -1n : a.marks << b.value) },
  shiftRight: { value: (a, b) => a >> b, marks: (a, b) => (b.marks ? -1n : a.marks >> b.value) },
  equal: { value: (a, b) => (a === b ? 1n : 0n), marks: () => 1n },
  less: { value: (a, b) => (a < b ? 1n : 0n), marks: () => 1n },
} satisfies Record<string, Rule>;

export type Operation = keyof typeof RULES;

/** The caller rules out a zero divisor and a negative or enormous shift count. */
export function operate(operation: Operation, left: Marked, right: Marked): Marked {
  const rule: Rule = RULES[operation];
  return {
    value: rule.value(left.value, right.value),
    marks: left.marks === 0n && right.marks === 0n ? 0n : rule.marks(left, right),
  };
}
