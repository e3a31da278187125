import { mask, rotateLeft, signed } from "../../bits/arrange.js";
import type { Marked } from "../../bits/bits.js";
import type { Operation } from "../../bits/integers.js";
import { anyMarked, operate } from "../../bits/operations.js";
import { error, type Diagnostic } from "../../text/diagnostic.js";
import { LIMITS } from "../../text/limits.js";
import { lengthOf } from "../items.js";
import { markedIf } from "../marked-if.js";
import type { Numbers } from "../numbers.js";
import { flipped, requireDivisor } from "../operators.js";
import type { Paths } from "../paths.js";
import { asNumeric, hasWidth, list, sized, unsized } from "../value.js";
import type { Numeric, Sized, Value } from "../value.js";
import { requireWidth, TOO_WIDE } from "../widths.js";
import type { Arguments, Builtin } from "./builtin.js";

/** A result that is undefined if any bit of its causes is. */
function restingOn<N>(
  { paths, math }: Arguments<N>,
  causes: readonly Marked<N>[],
  result: Value<N>,
): Value<N> {
  const isMarked = causes.reduce(
    (found, cause) => math.or(found, anyMarked(math, cause)),
    math.zero,
  );
  return markedIf(paths, isMarked, result);
}

/** A number with no width keeps its sign. */
function asSigned<N>(math: Numbers<N>, number: Numeric<N>): Marked<N> {
  return hasWidth(number) ? signed(math, number) : number;
}

function extend<N>(args: Arguments<N>, isSigned: boolean): Value<N> {
  const { math } = args;
  const source = args.numeric(0);
  const bits = isSigned ? asSigned(math, source) : source;
  return args.length === 1
    ? unsized("extension", math.widthOf(source), bits)
    : math.vector(args.count(1, 0, LIMITS.width), bits);
}

/** Both operands as signed. One with no width takes the other's. */
function signedOperation<N>(args: Arguments<N>, operation: Operation): Value<N> {
  const { paths, math, span } = args;
  const left = args.numeric(0);
  const right = args.numeric(1);
  const common = [left, right].find(hasWidth)?.width ?? args.frame.context.xlen;
  const first = hasWidth(left) ? left : math.vector(common, left);
  const second = hasWidth(right) ? right : math.vector(common, right);
  if (operation !== "multiply") requireDivisor(paths, second, span);
  const width =
    operation === "multiply" ? requireWidth(first.width + second.width, span) : first.width;
  return math.vector(width, operate(math, operation, signed(math, first), signed(math, second)));
}

function extreme<N>(args: Arguments<N>, isBetter: (one: N, other: N) => N): Value<N> {
  const { paths, span } = args;
  const all = args.allExact();
  const best = all.reduce((old, next) =>
    asNumeric(paths.resolve(paths.merge(isBetter(next.value, old.value), next, old)), span),
  );
  return restingOn(args, all, best);
}

/** `a - b` is `a + ¬b + 1`, as an adder does it. Every term has the sum's width. */
function termsOf<N>(paths: Paths<N>, number: Numeric<N>, width: number): Sized<N>[] {
  const { math } = paths;
  let { sum } = number;
  while (sum && "condition" in sum) sum = paths.decide(sum.condition) ? sum.ifTrue : sum.ifFalse;
  if (!sum) return [math.vector(width, number)];
  const earlier = sum.continues ? termsOf(paths, sum.left, width) : [math.vector(width, sum.left)];
  const right = math.vector(width, sum.right);
  return sum.subtracts
    ? [...earlier, flipped(math, right), math.vector(width, math.defined(math.one))]
    : [...earlier, right];
}

function power<N>({ paths, math, span }: Arguments<N>, base: N, exponent: N): N {
  // A power of two needs no path for each exponent.
  if (base === math.of(2)) return math.shiftLeft(math.one, math.clamp(exponent, 0, LIMITS.width));
  const count = paths.known(exponent, span);
  const size = math.multiply(math.subtract(math.bitLength(base), math.one), math.of(count));
  const tooWide = (): Diagnostic => error("limit", TOO_WIDE, span);
  paths.require(math.not(math.less(math.of(LIMITS.width), size)), tooWide);
  if (math.rangeOf(size).high > LIMITS.width) paths.giveUp(tooWide());
  let result = math.one;
  for (const digit of count.toString(2))
    result = math.multiply(math.multiply(result, result), digit === "1" ? base : math.one);
  return result;
}

export const NUMBER_BUILTINS: Record<string, Builtin> = {
  EXTS: { takes: [1, 2], run: (args) => extend(args, true) },
  EXTZ: { takes: [1, 2], run: (args) => extend(args, false) },
  signed: {
    takes: [1, 1],
    run(args) {
      const { value, marks } = asSigned(args.math, args.numeric(0));
      return args.math.integer(value, marks);
    },
  },
  unsigned: {
    takes: [1, 1],
    run(args) {
      const source = args.numeric(0);
      const { value, marks } = source.kind === "extension" ? args.asSized(source) : source;
      return args.math.integer(value, marks);
    },
  },
  ROTL: {
    takes: [2, 2],
    run(args) {
      const source = args.sized(0);
      const places = args.exact(1);
      const rotated = rotateLeft(args.math, source, places.value);
      return restingOn(args, [places], args.math.vector(source.width, rotated));
    },
  },
  MASK: {
    takes: [2, 2],
    run(args) {
      const { math, frame } = args;
      const [width, end] = [frame.context.xlen, frame.context.xlen - 1];
      const [first, last] = [args.within(0, 0, end), args.within(1, 0, end)];
      const ones = mask(
        math,
        width,
        math.clamp(first.value, 0, end),
        math.clamp(last.value, 0, end),
      );
      return restingOn(args, [first, last], sized("bits", width, math.defined(ones)));
    },
  },
  MULS: { takes: [2, 2], run: (args) => signedOperation(args, "multiply") },
  DIVS: { takes: [2, 2], run: (args) => signedOperation(args, "quotient") },
  MODS: { takes: [2, 2], run: (args) => signedOperation(args, "remainder") },
  undefined: { takes: [1, 1], run: (args) => markedIf(args.paths, args.math.one, args.value(0)) },
  length: {
    takes: [1, 1],
    run(args) {
      const value = args.value(0);
      return args.math.integer(
        value.kind === "list" ? lengthOf(args.math, value) : args.asSized(value).width,
      );
    },
  },
  bit_length: {
    takes: [1, 1],
    run(args) {
      const source = args.exact(0);
      return restingOn(args, [source], args.math.integer(args.math.bitLength(source.value)));
    },
  },
  min: { takes: [1, Infinity], run: (args) => extreme(args, args.math.less) },
  max: {
    takes: [1, Infinity],
    run: (args) => extreme(args, (one, other) => args.math.less(other, one)),
  },
  abs: {
    takes: [1, 1],
    run(args) {
      const { math } = args;
      const source = args.numeric(0);
      const { value } = source.kind === "bits" ? signed(math, source) : source;
      const magnitude = math.integer(math.absolute(value));
      const result = source.kind === "bits" ? math.vector(source.width, magnitude) : magnitude;
      return restingOn(args, [source], result);
    },
  },
  pow: {
    takes: [2, 2],
    run(args) {
      const [base, exponent] = [args.exact(0), args.within(1, 0, LIMITS.width)];
      const result = args.math.integer(power(args, base.value, exponent.value));
      return restingOn(args, [base, exponent], result);
    },
  },
  terms: {
    takes: [1, 1],
    run(args) {
      const total = asNumeric(args.value(0), args.span);
      return list(termsOf(args.paths, total, args.asSized(total).width));
    },
  },
};
