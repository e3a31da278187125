import { error, fail } from "../../text/diagnostic.js";
import { LIMITS } from "../../text/limits.js";
import type { Span } from "../../text/source.js";
import { itemsOf, lengthOf } from "../items.js";
import { TOO_LONG } from "../part-places.js";
import type { Paths } from "../paths.js";
import { doubtPasses } from "../undefined.js";
import { asTable, list, openList, type Held, type List, type Value } from "../value.js";
import type { Arguments, Builtin } from "./builtin.js";

/** The numbers from `first` up to, but not including, `end`. */
export function range<N>(paths: Paths<N>, first: N, end: N, stride: N, span: Span): Value<N> {
  const { math } = paths;
  if (paths.decide(math.equal(stride, math.zero)))
    fail("value-out-of-range", "a range cannot step by 0", span);
  const isDown = paths.decide(math.less(stride, math.zero));
  const [size, distance] = [
    math.absolute(stride),
    isDown ? math.subtract(first, end) : math.subtract(end, first),
  ];
  const steps = math.quotient(
    math.maximum(math.add(distance, math.subtract(size, math.one)), math.zero),
    size,
  );
  requireShort(paths, steps, span);
  return paths.list(steps, (at) => math.integer(math.add(first, math.multiply(at, stride))), span);
}

export function requireShort<N>(paths: Paths<N>, length: N, span: Span): void {
  const { math } = paths;
  paths.require(math.not(math.less(math.of(LIMITS.listLength), length)), () =>
    error("limit", TOO_LONG, span),
  );
}

function rangeOf<N>(args: Arguments<N>): Value<N> {
  const { paths, math, span } = args;
  const bounds = args.allExact();
  if (bounds.some(({ marks }) => paths.doubt(marks, span))) doubtPasses(args.frame);
  const [first = math.zero, end, stride = math.one] = bounds.map(({ value }) => value);
  return end === undefined
    ? range(paths, math.zero, first, stride, span)
    : range(paths, first, end, stride, span);
}

/** A list as long as another, each of whose items is made from that one's. */
function mapped<N>(
  { paths, math, span }: Arguments<N>,
  source: List<N>,
  make: (at: N, itemAt: (index: N) => Held<N>, length: N) => Held<N>,
): Value<N> {
  const [length, itemAt] = [lengthOf(math, source), itemsOf(paths, source)];
  return paths.list(length, (at) => make(at, itemAt, length), span);
}

function enumerate<N>(args: Arguments<N>): Value<N> {
  const source = args.list(0);
  const numbered = (at: N, item: Held<N>): Held<N> => list<N>([args.math.integer(at), item]);
  if (!source.open?.entries) return mapped(args, source, (at, itemAt) => numbered(at, itemAt(at)));
  const { length, itemAt, entries } = source.open;
  return openList({
    length,
    itemAt: (at) => numbered(at, itemAt(at)),
    entries: entries.map((entry) => ({ ...entry, item: numbered(entry.position, entry.item) })),
  });
}

function reversed<N>(args: Arguments<N>): Value<N> {
  const { subtract, one } = args.math;
  return mapped(args, args.list(0), (at, itemAt, length) =>
    itemAt(subtract(subtract(length, one), at)),
  );
}

export const LIST_BUILTINS: Record<string, Builtin> = {
  range: { takes: [1, 3], run: rangeOf },
  has: {
    takes: [2, 2],
    run(args) {
      const member = asTable(args.value(0), args.span).members.get(args.text(1));
      return args.math.truth(args.paths.present(member) !== undefined);
    },
  },
  len: { takes: [1, 1], run: (args) => args.math.integer(lengthOf(args.math, args.list(0))) },
  enumerate: { takes: [1, 1], run: enumerate },
  reversed: { takes: [1, 1], run: reversed },
  // Values never change, so a copy is the value itself, cut off from the place that it came from.
  copy: { takes: [1, 1], run: (args) => args.value(0) },
  step_by: {
    takes: [2, 2],
    run(args) {
      const stride = args.count(1, 1, Number.MAX_SAFE_INTEGER);
      return list(args.items(0).filter((_, at) => at % stride === 0));
    },
  },
};
