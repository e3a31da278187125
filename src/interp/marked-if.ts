import { ones } from "../bits/bits.js";
import type { Paths } from "./paths.js";
import {
  annotated,
  hasWidth,
  isNumeric,
  list,
  sized,
  tableOf,
  unsized,
  type Held,
  type Value,
} from "./value.js";

/** The same value, with every bit undefined if a condition holds. */
export function markedIf<N>(paths: Paths<N>, condition: N, value: Value<N>): Value<N> {
  const { math } = paths;
  if (condition === math.zero) return value;
  if (isNumeric(value)) {
    const all = math.of(hasWidth(value) ? ones(value.width) : -1n);
    const bits = { value: value.value, marks: math.select(condition, all, value.marks) };
    const marked = hasWidth(value)
      ? sized(value.kind, value.width, bits)
      : unsized(value.kind, value.nominal, bits);
    return annotated(marked, value.sum, value.tag);
  }
  const mark = (held: Held<N>): Held<N> =>
    paths.change(held, (part) => markedIf(paths, condition, part));
  if (value.kind === "list") return list<N>(value.items.map(mark));
  if (value.kind !== "table") return value;
  return tableOf<N>(
    new Map([...value.members].map(([key, one]) => [key, mark(one)])),
    value.pending,
  );
}
