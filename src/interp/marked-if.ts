import { ones } from "../bits/bits.js";
import type { Paths } from "./paths.js";
import { hasWidth, isNumeric, list, type Held, type Value } from "./value.js";

/** The same value, with every bit undefined if a condition holds. */
export function markedIf<N>(paths: Paths<N>, condition: N, value: Value<N>): Value<N> {
  const { math } = paths;
  if (condition === math.zero) return value;
  if (isNumeric(value)) {
    const all = math.of(hasWidth(value) ? ones(value.width) : -1n);
    return { ...value, marks: math.select(condition, all, value.marks) };
  }
  const mark = (held: Held<N>): Held<N> =>
    paths.change(held, (part) => markedIf(paths, condition, part));
  if (value.kind === "list") return list<N>(value.items.map(mark));
  if (value.kind !== "table") return value;
  return { ...value, members: new Map([...value.members].map(([key, one]) => [key, mark(one)])) };
}
