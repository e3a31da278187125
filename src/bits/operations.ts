import type { Marked } from "./bits.js";
import type { Integers, Operation } from "./integers.js";

/** Which bits of a result are undefined, given that some input bit may be. */
type Spread = <N>(math: Integers<N>, left: Marked<N>, right: Marked<N>) => N;

/** Whether any bit of these is undefined. */
export function anyMarked<N>(math: Integers<N>, one: Marked<N>, other?: Marked<N>): N {
  const { zero } = math;
  const found = one.marks === zero ? zero : math.isNonZero(one.marks);
  return !other || other.marks === zero ? found : math.or(found, math.isNonZero(other.marks));
}

const either: Spread = (math, a, b) => math.or(a.marks, b.marks);
const everything: Spread = (math, a, b) =>
  math.select(anyMarked(math, a, b), math.of(-1), math.zero);

/** A carry can reach every bit above the lowest marked one. */
const upwards: Spread = (math, a, b) =>
  math.or(either(math, a, b), math.subtract(math.zero, either(math, a, b)));

/** A defined zero decides an AND, and a defined one an OR, whatever the other bit is. */
function undecided(decider: 0 | 1): Spread {
  return (math, a, b) => {
    const isOpen = ({ value, marks }: typeof a): typeof value =>
      math.or(decider ? math.invert(value) : value, marks);
    return math.and(either(math, a, b), math.and(isOpen(a), isOpen(b)));
  };
}

function shifted(operation: "shiftLeft" | "shiftRight"): Spread {
  return (math, a, b) =>
    math.select(anyMarked(math, b), math.of(-1), math[operation](a.marks, b.value));
}

/** The one table of how each operation spreads undefined bits. */
const SPREADS: Record<Operation, Spread> = {
  add: upwards,
  subtract: upwards,
  multiply: upwards,
  divide: everything,
  modulo: everything,
  quotient: everything,
  remainder: everything,
  and: undecided(0),
  or: undecided(1),
  xor: either,
  equivalent: either,
  shiftLeft: shifted("shiftLeft"),
  shiftRight: shifted("shiftRight"),
  equal: anyMarked,
  less: anyMarked,
};

/** An operation on numbers of unlimited length. Cutting its result to a width makes it wrap. */
export function operate<N>(
  math: Integers<N>,
  operation: Operation,
  left: Marked<N>,
  right: Marked<N>,
): Marked<N> {
  const { zero } = math;
  return {
    value: math[operation](left.value, right.value),
    marks:
      left.marks === zero && right.marks === zero ? zero : SPREADS[operation](math, left, right),
  };
}
