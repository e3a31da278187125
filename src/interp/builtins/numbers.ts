import { bitLength, mask, rotateLeft, signed, type Marked } from "../../bits/bits.js";
import { operate, type Operation } from "../../bits/operations.js";
import { fail } from "../../text/diagnostic.js";
import { LIMITS } from "../../text/limits.js";
import { complement, requireWidth } from "../operators.js";
import {
  asNumeric,
  asSized,
  hasWidth,
  integer,
  isNumeric,
  list,
  marked,
  numeric,
  vector,
  type Numeric,
  type Value,
} from "../value.js";
import type { Arguments, Builtin } from "./builtin.js";

const markedIf = (value: Numeric, ...causes: Numeric[]): Value =>
  causes.some(({ marks }) => marks !== 0n) ? marked(value) : value;

/** A number with no width keeps its sign. */
const asSigned = (value: Numeric): Marked => (hasWidth(value) ? signed(value) : value);

function extend(args: Arguments, read: (value: Numeric) => Marked): Value {
  const source = args.numeric(0);
  const { value, marks } = read(source);
  if (args.length === 1) return numeric("extension", source.width, value, marks);
  return vector(Number(args.within(1, 0, LIMITS.width).value), { value, marks });
}

/** Both operands as signed. One with no width takes the other's. */
function signedOperation(args: Arguments, operation: Operation): Value {
  const [left, right] = [args.numeric(0), args.numeric(1)];
  const common = [left, right].find(hasWidth)?.width ?? args.frame.context.xlen;
  const [first, second] = [
    hasWidth(left) ? left : vector(common, left),
    hasWidth(right) ? right : vector(common, right),
  ];
  if (operation !== "multiply" && second.value === 0n)
    fail("division-by-zero", "this divides by zero", args.span);
  const width =
    operation === "multiply" ? requireWidth(first.width + second.width, args.span) : first.width;
  return vector(width, operate(operation, signed(first), signed(second)));
}

function extreme(args: Arguments, isBetter: (one: bigint, other: bigint) => boolean): Value {
  const all = Array.from({ length: args.length }, (_, at) => args.exact(at));
  return markedIf(
    all.reduce((best, next) => (isBetter(next.value, best.value) ? next : best)),
    ...all,
  );
}

/** `a - b` is `a + ¬b + 1`, as an adder does it. Every term has the sum's width. */
function termsOf(value: Numeric, width: number): Numeric[] {
  const { sum } = value;
  if (!sum) return [vector(width, value)];
  const earlier = sum.continues ? termsOf(sum.left, width) : [vector(width, sum.left)];
  const right = vector(width, sum.right);
  return sum.subtracts
    ? [...earlier, complement(right), vector(width, integer(1))]
    : [...earlier, right];
}

export const NUMBER_BUILTINS: Record<string, Builtin> = {
  EXTS: { takes: [1, 2], run: (args) => extend(args, asSigned) },
  EXTZ: { takes: [1, 2], run: (args) => extend(args, (value) => value) },
  signed: {
    takes: [1, 1],
    run(args) {
      const { value, marks } = asSigned(args.numeric(0));
      return integer(value, marks);
    },
  },
  unsigned: {
    takes: [1, 1],
    run(args) {
      const source = args.numeric(0);
      const { value, marks } =
        source.kind === "extension" ? asSized(source, args.frame.context.xlen, args.span) : source;
      return integer(value, marks);
    },
  },
  ROTL: {
    takes: [2, 2],
    run(args) {
      const [source, places] = [args.sized(0), args.exact(1)];
      return markedIf(vector(source.width, rotateLeft(source, places.value)), places);
    },
  },
  MASK: {
    takes: [2, 2],
    run(args) {
      const { xlen } = args.frame.context;
      const [first, last] = [args.within(0, 0, xlen - 1), args.within(1, 0, xlen - 1)];
      return markedIf(
        vector(xlen, mask(xlen, Number(first.value), Number(last.value))),
        first,
        last,
      );
    },
  },
  MULS: { takes: [2, 2], run: (args) => signedOperation(args, "multiply") },
  DIVS: { takes: [2, 2], run: (args) => signedOperation(args, "quotient") },
  MODS: { takes: [2, 2], run: (args) => signedOperation(args, "remainder") },
  undefined: { takes: [1, 1], run: (args) => marked(args.value(0)) },
  length: {
    takes: [1, 1],
    run(args) {
      const value = args.value(0);
      return integer(
        isNumeric(value) || value.kind !== "list"
          ? asSized(value, args.frame.context.xlen, args.span).width
          : value.items.length,
      );
    },
  },
  bit_length: {
    takes: [1, 1],
    run(args) {
      const source = args.exact(0);
      return markedIf(integer(bitLength(source.value)), source);
    },
  },
  min: { takes: [1, Infinity], run: (args) => extreme(args, (one, other) => one < other) },
  max: { takes: [1, Infinity], run: (args) => extreme(args, (one, other) => one > other) },
  abs: {
    takes: [1, 1],
    run(args) {
      const source = args.numeric(0);
      const { value } = source.kind === "bits" ? signed(source) : source;
      const magnitude = integer(value < 0n ? -value : value);
      return markedIf(source.kind === "bits" ? vector(source.width, magnitude) : magnitude, source);
    },
  },
  pow: {
    takes: [2, 2],
    run(args) {
      const [base, exponent] = [args.exact(0), args.within(1, 0, LIMITS.width)];
      requireWidth(BigInt(bitLength(base.value) - 1) * exponent.value, args.span);
      return markedIf(integer(base.value ** exponent.value), base, exponent);
    },
  },
  terms: {
    takes: [1, 1],
    run(args) {
      const total = asNumeric(args.value(0), args.span);
      return list(termsOf(total, asSized(total, args.frame.context.xlen, args.span).width));
    },
  },
};
