import { fail } from "../../text/diagnostic.js";
import { LIMITS } from "../../text/limits.js";
import type { Span } from "../../text/source.js";
import { asTable, integer, list, truth, type Value } from "../value.js";
import type { Builtin } from "./builtin.js";

/** The numbers from `first` up to, but not including, `end`. */
export function range(first: bigint, end: bigint, stride: bigint, span: Span): Value {
  if (stride === 0n) fail("value-out-of-range", "a range cannot step by 0", span);
  const items = [];
  for (let next = first; stride > 0n ? next < end : next > end; next += stride) {
    if (items.push(integer(next)) > LIMITS.listLength)
      fail("limit", `a list may have at most ${LIMITS.listLength} items`, span);
  }
  return list(items);
}

export const LIST_BUILTINS: Record<string, Builtin> = {
  range: {
    takes: [1, 3],
    run(args) {
      const bounds = Array.from({ length: args.length }, (_, at) => args.exact(at));
      if (bounds.some(({ marks }) => marks !== 0n)) args.frame.isInDoubt = true;
      const [first = 0n, end, stride = 1n] = bounds.map(({ value }) => value);
      return end === undefined
        ? range(0n, first, 1n, args.span)
        : range(first, end, stride, args.span);
    },
  },
  has: {
    takes: [2, 2],
    run: (args) => truth(asTable(args.value(0), args.span).members.has(args.text(1))),
  },
  len: { takes: [1, 1], run: (args) => integer(args.items(0).length) },
  enumerate: {
    takes: [1, 1],
    run: (args) => list(args.items(0).map((item, at) => list([integer(at), item]))),
  },
  reversed: { takes: [1, 1], run: (args) => list(args.items(0).toReversed()) },
  // Values never change, so a copy is the value itself, cut off from the place that it came from.
  copy: { takes: [1, 1], run: (args) => args.value(0) },
  step_by: {
    takes: [2, 2],
    run(args) {
      const stride = Number(args.within(1, 1, Number.MAX_SAFE_INTEGER).value);
      return list(args.items(0).filter((_, at) => at % stride === 0));
    },
  },
};
