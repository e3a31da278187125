// The items of a list, by an index that may not be known.
import type { Numbers } from "./numbers.js";
import type { Paths } from "./paths.js";
import { NOTHING, type Held, type List } from "./value.js";

export function lengthOf<N>(math: Numbers<N>, list: List<N>): N {
  return list.open?.length ?? math.of(list.items.length);
}

/** The first and last item that an index can pick. */
export function candidates<N>(
  paths: Pick<Paths<N>, "rangeOf">,
  length: number,
  index: N,
): { first: number; last: number } {
  const { low, high } = paths.rangeOf(index);
  return { first: Math.max(0, Number(low)), last: Math.min(length - 1, Number(high)) };
}

/** The index lies inside the list. */
export function itemOf<N>(
  paths: Pick<Paths<N>, "math" | "rangeOf" | "merge">,
  list: List<N>,
  index: N,
): Held<N> {
  if (list.open) return list.open.itemAt(index);
  const { math } = paths;
  const { items } = list;
  const { first, last } = candidates(paths, items.length, index);
  let held = items[first] ?? NOTHING;
  for (let at = first + 1; at <= last; at++)
    held = paths.merge(math.equal(index, math.of(at)), items[at] ?? held, held);
  return held;
}

/** Gives items in a way that holds on every path, for a list that is made of another's. */
export function itemsOf<N>({ math, merge }: Paths<N>, list: List<N>): (index: N) => Held<N> {
  return (index) => itemOf({ math, merge, rangeOf: math.rangeOf }, list, index);
}
