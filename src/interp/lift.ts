import type { Numbers } from "./numbers.js";
import { annotated, hasWidth, isNumeric, list, sized, table, unsized } from "./value.js";
import type { Members, Numeric, Value } from "./value.js";

/** A known value, in another kind of number. */
export function lift<N>(math: Numbers<N>, value: Value): Value<N> {
  if (isNumeric(value)) return liftNumeric(math, value);
  if (value.kind === "list") return list<N>(value.items.map((item) => lift(math, item)));
  return value.kind === "table" ? table<N>(liftAll(math, value.members)) : value;
}

export function liftAll<N>(math: Numbers<N>, values: Members): Map<string, Value<N>> {
  return new Map([...values].map(([name, value]) => [name, lift(math, value)]));
}

/** An input was never added up, so it has no sum. */
function liftNumeric<N>(math: Numbers<N>, number: Numeric): Numeric<N> {
  const { tag } = number;
  const bits = { value: math.of(number.value), marks: math.of(number.marks) };
  return annotated(
    hasWidth(number)
      ? sized(number.kind, number.width, bits)
      : unsized(number.kind, math.of(number.nominal), bits),
    undefined,
    tag && {
      number: tag.number && liftNumeric(math, tag.number),
      attributes: tag.attributes && liftAll(math, tag.attributes),
      lanes: tag.lanes,
    },
  );
}
