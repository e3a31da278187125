// The constructors of terms. Each folds constants and applies a few rewrites, chiefly so that a
// slice of a concatenation is the piece that it came from.
import { bitLength as lengthOf, ones } from "../bits/bits.js";
import {
  applyBinary,
  binaryBounds,
  bounded,
  greatest,
  hull,
  least,
  signedBounds,
} from "./bounds.js";
import type { BinaryKind, Bounds, Term } from "./ir.js";
import { ALL, constant, make, ONE, same, ZERO } from "./make.js";

function node(kind: BinaryKind, left: Term, right: Term): Term {
  if (left.kind === "constant" && right.kind === "constant")
    return constant(applyBinary(kind, left.value, right.value));
  return make({ kind, operands: [left, right] }, () => binaryBounds(kind, left, right));
}

/** Operands that commute go oldest first, and a constant last. */
const isSwapped = (left: Term, right: Term): boolean =>
  right.kind !== "constant" && (left.kind === "constant" || left.id > right.id);

export const isCondition = ({ low, high }: Term): boolean => low >= 0n && high <= 1n;

/** The parts of a term, if it is this operation on something and a constant. */
export function withConstant(term: Term, kind: BinaryKind): readonly [Term, bigint] | undefined {
  if (term.kind !== kind) return undefined;
  const [left, right] = term.operands;
  return right.kind === "constant" ? [left, right.value] : undefined;
}

/** `apply` on both arms of a choice between constants. */
function overArms(term: Term, apply: (arm: Term) => Term): Term | undefined {
  if (term.kind !== "select") return undefined;
  const [condition, ifTrue, ifFalse] = term.operands;
  return ifTrue.kind === "constant" && ifFalse.kind === "constant"
    ? select(condition, apply(ifTrue), apply(ifFalse))
    : undefined;
}

export function add(left: Term, right: Term): Term {
  if (isSwapped(left, right)) return add(right, left);
  if (right === ZERO) return left;
  const [first, second] = [withConstant(left, "add"), withConstant(right, "add")];
  if (first && right.kind === "constant") return add(first[0], constant(first[1] + right.value));
  if (first) return add(add(first[0], right), constant(first[1]));
  if (second) return add(add(left, second[0]), constant(second[1]));
  if (right.kind === "subtract" && right.operands[1] === left) return right.operands[0];
  if (left.kind === "subtract" && right.kind === "constant" && left.operands[0].kind === "constant")
    return subtract(add(left.operands[0], right), left.operands[1]);
  return node("add", left, right);
}

export function subtract(left: Term, right: Term): Term {
  if (right.kind === "constant") return add(left, constant(-right.value));
  if (left === right) return ZERO;
  const [first, second] = [withConstant(left, "add"), withConstant(right, "add")];
  if (first) return add(subtract(first[0], right), constant(first[1]));
  if (second) return add(subtract(left, second[0]), constant(-second[1]));
  if (right.kind === "subtract" && right.operands[0].kind === "constant")
    return subtract(add(left, right.operands[1]), right.operands[0]);
  if (left.kind === "add" && left.operands.includes(right))
    return left.operands[left.operands[0] === right ? 1 : 0];
  if (left.kind === "subtract" && left.operands[0] === right) return negative(left.operands[1]);
  return node("subtract", left, right);
}

const negative = (term: Term): Term => subtract(ZERO, term);

/** The `n` of a constant 2^n. */
export function exponentOf(term: Term): Term | undefined {
  const isPower = term.kind === "constant" && term.value > 0n && !(term.value & (term.value - 1n));
  return isPower ? constant(lengthOf(term.value) - 1) : undefined;
}

export function multiply(left: Term, right: Term): Term {
  if (isSwapped(left, right)) return multiply(right, left);
  const exponent = exponentOf(right);
  return exponent ? shiftLeft(left, exponent) : node("multiply", left, right);
}

export function quotient(left: Term, right: Term): Term {
  const exponent = left.low >= 0n && exponentOf(right);
  return exponent ? shiftRight(left, exponent) : node("quotient", left, right);
}

export function remainder(left: Term, right: Term): Term {
  if (left.low >= 0n && left.high < right.low) return left;
  return left.low >= 0n && exponentOf(right)
    ? and(left, add(right, ALL))
    : node("remainder", left, right);
}

/** A term that agrees with this one on the `wanted` bits, and may be simpler. */
function pruned(term: Term, wanted: bigint, depth = 80): Term {
  if ((term.ones & wanted) === 0n) return ZERO;
  if (term.kind !== "constant" && ((term.ones ^ term.sure) & wanted) === 0n)
    return constant(term.sure & wanted);
  if (depth === 0 || (term.ones & ~wanted) === 0n || term.operands.length !== 2) return term;
  const [left, right] = term.operands;
  if (term.kind === "or" && (left.ones & right.ones) === 0n) {
    const [one, other] = [pruned(left, wanted, depth - 1), pruned(right, wanted, depth - 1)];
    return one === ZERO ? other : other === ZERO ? one : term;
  }
  if (right.kind !== "constant") return term;
  if (term.kind === "and" && (wanted & left.ones & ~right.value) === 0n)
    return pruned(left, wanted, depth - 1);
  if (term.kind !== "shiftLeft") return term;
  const inner = pruned(left, wanted >> right.value, depth - 1);
  return inner === left ? term : shiftLeft(inner, right);
}

const areOpposite = (one: Term, other: Term): boolean =>
  isCondition(one) &&
  other.kind === "xor" &&
  other.operands[0] === one &&
  other.operands[1] === ONE;

/** Whether every bit is set that a count can pick from a term. */
const isAllOnes = ({ sure }: Term, { high }: Term): boolean =>
  (~sure & ones(Number(high) + 1)) === 0n;

export function and(left: Term, right: Term): Term {
  if (isSwapped(left, right)) return and(right, left);
  if (left === right) return left;
  if (areOpposite(left, right)) return ZERO;
  if (right.kind !== "constant" || left.kind === "constant") return node("and", left, right);
  if ((left.ones & ~right.value) === 0n) return left;
  const rest = pruned(left, right.value);
  if (rest !== left) return and(rest, right);
  const inner = withConstant(left, "and");
  if (inner) return and(inner[0], constant(inner[1] & right.value));
  if (left.kind === "shiftRight" && right === ONE && isAllOnes(...left.operands)) return ONE;
  if (left.kind === "signed" && right.value >= 0n && right.value <= ones(left.width))
    return and(left.operands[0], right);
  return overArms(left, (arm) => and(arm, right)) ?? node("and", left, right);
}

export function or(left: Term, right: Term): Term {
  if (isSwapped(left, right)) return or(right, left);
  if (left === right || right === ZERO) return left;
  if (areOpposite(left, right)) return ONE;
  if (right.kind === "constant" && (left.ones & ~right.value) === 0n) return right;
  const cleared = right.kind === "constant" && withConstant(left, "and");
  if (cleared && (cleared[0].ones & ~(cleared[1] | right.value)) === 0n)
    return or(cleared[0], right);
  return node("or", left, right);
}

export function xor(left: Term, right: Term): Term {
  if (isSwapped(left, right)) return xor(right, left);
  if (left === right) return ZERO;
  if (right === ZERO) return left;
  const inner = right.kind === "constant" && withConstant(left, "xor");
  return inner ? xor(inner[0], constant(inner[1] ^ right.value)) : node("xor", left, right);
}

export const invert = (term: Term): Term => xor(term, ALL);
/** The opposite of a condition. */
export const not = (condition: Term): Term => xor(condition, ONE);

/** The count must not be able to be negative, or enormous: see `clamp`. */
export function shiftLeft(term: Term, count: Term): Term {
  if (count === ZERO || term === ZERO) return term;
  const inner = count.kind === "constant" && withConstant(term, "shiftLeft");
  if (inner) return shiftLeft(inner[0], constant(inner[1] + count.value));
  const offset = count.kind === "constant" && withConstant(term, "add");
  if (offset) return add(shiftLeft(offset[0], count), constant(offset[1] << count.value));
  return node("shiftLeft", term, count);
}

export function shiftRight(term: Term, count: Term): Term {
  if (count === ZERO || term === ZERO) return term;
  if (count.kind !== "constant" || term.kind === "constant") return node("shiftRight", term, count);
  const rest = pruned(term, -1n << count.value);
  if (rest !== term) return shiftRight(rest, count);
  const [up, down] = [withConstant(term, "shiftLeft"), withConstant(term, "shiftRight")];
  if (up && up[1] >= count.value) return shiftLeft(up[0], constant(up[1] - count.value));
  if (up) return shiftRight(up[0], constant(count.value - up[1]));
  if (down) return shiftRight(down[0], constant(down[1] + count.value));
  const masked = withConstant(term, "and");
  if (masked) return and(shiftRight(masked[0], count), constant(masked[1] >> count.value));
  return overArms(term, (arm) => shiftRight(arm, count)) ?? node("shiftRight", term, count);
}

/** The low `width` bits. */
export function wrap(term: Term, width: number): Term {
  return term === ZERO ? term : and(term, constant(ones(width)));
}

/** `width` bits, of which the lowest is `shift` places up. */
export function extract(term: Term, shift: Term, width: number): Term {
  if (term === ZERO) return term;
  const source = shift.kind === "constant" ? pruned(term, ones(width) << shift.value) : term;
  return wrap(shiftRight(source, shift), width);
}

/** Two sums without a term that both add, if they have one. */
function cancelled(left: Term, right: Term): [Term, Term] | undefined {
  if (left.kind !== "add" && right.kind !== "add") return undefined;
  const [one = [], other = []] = [left, right].map((sum): readonly Term[] => {
    const [base = sum] = withConstant(sum, "add") ?? [];
    return base.kind === "add" ? [base, ...base.operands] : [base];
  });
  const common = one.find((term) => term.kind !== "constant" && other.includes(term));
  return common && [subtract(left, common), subtract(right, common)];
}

export function equal(left: Term, right: Term): Term {
  if (isSwapped(left, right)) return equal(right, left);
  if (left === right) return ONE;
  if (right.kind !== "constant") {
    const rest = cancelled(left, right);
    return rest ? equal(...rest) : node("equal", left, right);
  }
  if (isCondition(left) && isCondition(right)) return right === ONE ? left : not(left);
  const offset = withConstant(left, "add");
  if (offset) return equal(offset[0], constant(right.value - offset[1]));
  return overArms(left, (arm) => equal(arm, right)) ?? node("equal", left, right);
}

export const isNonZero = (term: Term): Term => not(equal(term, ZERO));

export function less(left: Term, right: Term): Term {
  if (left === right) return ZERO;
  const rest = cancelled(left, right);
  return rest ? less(...rest) : node("less", left, right);
}

/** Whether a term lies from `low` to `high`. */
export function isWithin(term: Term, low: bigint | number, high: bigint | number): Term {
  if (term.low >= low && term.high <= high) return ONE;
  return and(not(less(term, constant(low))), not(less(constant(high), term)));
}

export function select(condition: Term, ifTrue: Term, ifFalse: Term): Term {
  if (condition.kind === "constant") return condition.value ? ifTrue : ifFalse;
  if (same(ifTrue, ifFalse)) return ifTrue;
  const opposite = withConstant(condition, "xor");
  if (opposite?.[1] === 1n) return select(opposite[0], ifFalse, ifTrue);
  if (ifTrue.kind === "select" && ifTrue.operands[0] === condition)
    return select(condition, ifTrue.operands[1], ifFalse);
  if (ifFalse.kind === "select" && ifFalse.operands[0] === condition)
    return select(condition, ifTrue, ifFalse.operands[2]);
  if (setsOwnBit(condition, ifTrue, ifFalse)) return ifFalse;
  if (isCondition(ifTrue) && isCondition(ifFalse)) {
    if (ifFalse === ZERO) return and(condition, ifTrue);
    if (ifTrue === ZERO) return and(not(condition), ifFalse);
    if (ifTrue === ONE) return or(condition, ifFalse);
    if (ifFalse === ONE) return or(not(condition), ifTrue);
  }
  return make({ kind: "select", operands: [condition, ifTrue, ifFalse] }, () =>
    hull(armBounds(ifTrue, condition, true), armBounds(ifFalse, condition, false)),
  );
}

/** Whether `changed` is `source` with the very bit set that the condition finds set already. */
function setsOwnBit(condition: Term, changed: Term, source: Term): boolean {
  const [base, bit = 0n] = withConstant(changed, "or") ?? [];
  const place = base === source && exponentOf(constant(bit));
  return place ? extract(source, place, 1) === condition : false;
}

/** An arm that its own condition compares, as in a minimum, is bounded by the other side. */
function armBounds(arm: Term, condition: Term, holds: boolean): Bounds {
  if (condition.kind !== "less") return arm;
  const [lower, higher] = holds ? condition.operands : condition.operands.toReversed();
  const gap = holds ? 1n : 0n;
  if (arm === lower && higher)
    return bounded(arm.low, least(arm.high, higher.high - gap), arm.ones);
  if (arm === higher && lower)
    return bounded(greatest(arm.low, lower.low + gap), arm.high, arm.ones);
  return arm;
}

export const minimum = (one: Term, other: Term): Term =>
  one.high <= other.low ? one : select(less(one, other), one, other);
export const maximum = (one: Term, other: Term): Term =>
  one.low >= other.high ? one : select(less(other, one), one, other);

/** The nearest number from `low` to `high`. It gives a term bounds that a check has established. */
export function clamp(term: Term, low: bigint | number, high: bigint | number): Term {
  return minimum(maximum(term, constant(low)), constant(high));
}

export function absolute(term: Term): Term {
  return term.low >= 0n ? term : maximum(maximum(term, negative(term)), ZERO);
}

export function signed(term: Term, width: number): Term {
  if (term.kind === "constant" || width === 0) return constant(BigInt.asIntN(width, term.low));
  const bounds = signedBounds(width);
  if (term.low >= bounds.low && term.high <= bounds.high) return term;
  const rest = pruned(term, ones(width));
  if (rest !== term) return signed(rest, width);
  return make({ kind: "signed", operands: [term], width }, () => bounds);
}

/** The bits that a term's magnitude needs. */
export function bitLength(term: Term): Term {
  const operand = absolute(term);
  return make({ kind: "bitLength", operands: [operand] }, () =>
    bounded(BigInt(lengthOf(operand.low)), BigInt(lengthOf(operand.high))),
  );
}
