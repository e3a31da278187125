import { fail } from "../../text/diagnostic.js";
import { LIMITS } from "../../text/limits.js";
import type { Span } from "../../text/source.js";
import { TOO_LONG } from "../part-places.js";
import type { Paths } from "../paths.js";
import { doubtPasses } from "../undefined.js";
import { asTable, list, type Value } from "../value.js";
import type { Arguments, Builtin } from "./builtin.js";

/** The numbers from `first` up to, but not including, `end`. */
export function range<N>(paths: Paths<N>, first: N, end: N, stride: N, span: Span): Value<N> {
  const known = (number: N): bigint => paths.known(number, span);
  const [from, to, step] = [known(first), known(end), known(stride)];
  if (step === 0n) fail("value-out-of-range", "a range cannot step by 0", span);
  const items = [];
  for (let next = from; step > 0n ? next < to : next > to; next += step)
    if (items.push(paths.math.integer(next)) > LIMITS.listLength) fail("limit", TOO_LONG, span);
  return list<N>(items);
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

function enumerate<N>(args: Arguments<N>): Value<N> {
  return list<N>(args.items(0).map((item, at) => list<N>([args.math.integer(at), item])));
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
  len: { takes: [1, 1], run: (args) => args.math.integer(args.items(0).length) },
  enumerate: { takes: [1, 1], run: enumerate },
  reversed: { takes: [1, 1], run: (args) => list(args.items(0).toReversed()) },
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
