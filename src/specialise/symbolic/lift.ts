import type * as known from "../../interp/value.js";
import { annotated, hasWidth, isNumeric, list, sized, table, unsized } from "../../interp/value.js";
import type { Term } from "../../ir/ir.js";
import { constant } from "../../ir/make.js";
import type { Value } from "./value.js";

/** A known value, as a constant. */
function lift(value: known.Value): Value {
  if (isNumeric(value)) return liftNumeric(value);
  if (value.kind === "list") return list<Term>(value.items.map(lift));
  return value.kind === "table" ? table<Term>(liftAll(value.members)) : value;
}

export function liftAll(values: known.Members): Map<string, Value> {
  return new Map([...values].map(([name, value]) => [name, lift(value)]));
}

/** An input was never added up, so it has no sum. */
function liftNumeric(number: known.Numeric): known.Numeric<Term> {
  const { tag } = number;
  const bits = { value: constant(number.value), marks: constant(number.marks) };
  return annotated(
    hasWidth(number)
      ? sized(number.kind, number.width, bits)
      : unsized(number.kind, constant(number.nominal), bits),
    undefined,
    tag && {
      number: tag.number && liftNumeric(tag.number),
      attributes: tag.attributes && liftAll(tag.attributes),
      lanes: tag.lanes,
    },
  );
}
