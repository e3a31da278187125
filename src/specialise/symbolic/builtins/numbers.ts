import type { Operation } from "../../../bits/operations.js";
import { LIMITS } from "../../../text/limits.js";
import type { MarkedTerm, Term } from "../../ir/ir.js";
import { constant, ONE, ZERO } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import { anyMarked, mask, operate, rotateLeft, signed } from "../marked.js";
import { mergeHeld } from "../merge.js";
import { flipped, requireWidth } from "../operators.js";
import type { Paths } from "../paths.js";
import {
  asNumeric,
  asSized,
  defined,
  hasWidth,
  integer,
  list,
  markedIf,
  vector,
  widthOf,
  type Held,
  type Numeric,
  type Sized,
  type Value,
} from "../value.js";
import type { Arguments, Builtin } from "./arguments.js";

const asSigned = (value: Numeric): MarkedTerm => (hasWidth(value) ? signed(value) : value);

function extend(args: Arguments, read: (value: Numeric) => MarkedTerm): Value {
  const source = args.numeric(0);
  const { value, marks } = read(source);
  if (args.length === 1) return { kind: "extension", nominal: widthOf(source), value, marks };
  return vector(args.known(args.within(1, 0, LIMITS.width)), { value, marks });
}

function signedOperation(args: Arguments, operation: Operation): Value {
  const [left, right] = [args.numeric(0), args.numeric(1)];
  const common = [left, right].find(hasWidth)?.width ?? args.frame.context.xlen;
  const sized = (side: Numeric): Sized => (hasWidth(side) ? side : vector(common, side));
  const [first, second] = [sized(left), sized(right)];
  if (operation !== "multiply") args.at.require(t.isNonZero(second.value), "division-by-zero");
  const width =
    operation === "multiply" ? requireWidth(first.width + second.width, args.at) : first.width;
  return vector(width, operate(operation, signed(first), signed(second)));
}

function extreme(args: Arguments, isBetter: (one: Term, other: Term) => Term): Value {
  const all = Array.from({ length: args.length }, (_, at) => args.exact(at));
  let best: Value = all[0] ?? args.at.fail("wrong-arguments");
  for (const next of all.slice(1)) {
    const condition = isBetter(next.value, asNumeric(best, args.at).value);
    best = args.frame.resolve(mergeHeld(condition, next, best));
  }
  return markedIf(anyMarked(...all), best);
}

function termsOf(value: Numeric, width: number, paths: Paths): Held[] {
  let { sum } = value;
  while (sum && "condition" in sum) sum = paths.decide(sum.condition) ? sum.ifTrue : sum.ifFalse;
  if (!sum) return [vector(width, value)];
  const earlier = sum.continues ? termsOf(sum.left, width, paths) : [vector(width, sum.left)];
  const right = vector(width, sum.right);
  return sum.subtracts
    ? [...earlier, flipped(right), vector(width, defined(ONE))]
    : [...earlier, right];
}

function power(args: Arguments): Value {
  const [base, exponent] = [args.exact(0), args.within(1, 0, LIMITS.width)];
  const isMarked = anyMarked(base, exponent);
  if (base.value === constant(2))
    return markedIf(isMarked, integer(t.shiftLeft(ONE, t.clamp(exponent.value, 0, LIMITS.width))));
  const count = args.known(exponent);
  const size = t.multiply(t.subtract(t.bitLength(base.value), ONE), constant(count));
  args.at.require(t.not(t.less(constant(LIMITS.width), size)), "limit");
  if (size.high > LIMITS.width) args.at.giveUp("this power can be enormous");
  let result = ONE;
  for (const digit of count.toString(2))
    result = t.multiply(t.multiply(result, result), digit === "1" ? base.value : ONE);
  return markedIf(isMarked, integer(result));
}

export const NUMBER_BUILTINS: Record<string, Builtin> = {
  EXTS: (args) => extend(args, asSigned),
  EXTZ: (args) => extend(args, (value) => value),
  signed(args) {
    const { value, marks } = asSigned(args.numeric(0));
    return integer(value, marks);
  },
  unsigned(args) {
    const source = args.numeric(0);
    const { value, marks } =
      source.kind === "extension" ? asSized(source, args.frame.context.xlen, args.at) : source;
    return integer(value, marks);
  },
  ROTL(args) {
    const [source, places] = [args.sized(0), args.exact(1)];
    const rotated = rotateLeft(source, source.width, places.value);
    return markedIf(anyMarked(places), vector(source.width, rotated));
  },
  MASK(args) {
    const { xlen } = args.frame.context;
    const [first, last] = [args.within(0, 0, xlen - 1), args.within(1, 0, xlen - 1)];
    const bits = mask(xlen, t.clamp(first.value, 0, xlen - 1), t.clamp(last.value, 0, xlen - 1));
    return markedIf(anyMarked(first, last), vector(xlen, { value: bits, marks: ZERO }));
  },
  MULS: (args) => signedOperation(args, "multiply"),
  DIVS: (args) => signedOperation(args, "quotient"),
  MODS: (args) => signedOperation(args, "remainder"),
  undefined: (args) => markedIf(ONE, args.value(0)),
  length(args) {
    const value = args.value(0);
    if (value.kind === "list") return integer(value.items.length);
    return integer(asSized(value, args.frame.context.xlen, args.at).width);
  },
  bit_length(args) {
    const source = args.exact(0);
    return markedIf(anyMarked(source), integer(t.bitLength(source.value)));
  },
  min: (args) => extreme(args, t.less),
  max: (args) => extreme(args, (one, other) => t.less(other, one)),
  abs(args) {
    const source = args.numeric(0);
    const magnitude = integer(t.absolute((source.kind === "bits" ? signed(source) : source).value));
    const result = source.kind === "bits" ? vector(source.width, magnitude) : magnitude;
    return markedIf(anyMarked(source), result);
  },
  pow: power,
  terms(args) {
    const total = asNumeric(args.value(0), args.at);
    const { width } = asSized(total, args.frame.context.xlen, args.at);
    return list(termsOf(total, width, args.at.paths));
  },
};
