import * as concrete from "../../interp/value.js";
import type { Valuation } from "../ir/evaluate.js";
import { constant } from "../ir/make.js";
import { ABSENT, isNumeric, list, optionsOf, table, widthOf } from "./value.js";
import type { Held, Members, Numeric, Value } from "./value.js";

/** A value of the reference interpreter, as a constant. */
export function lift(value: concrete.Value): Value {
  if (concrete.isNumeric(value)) return liftNumeric(value);
  if (value.kind === "list") return list(value.items.map(lift));
  return value.kind === "table" ? table(liftAll(value.members)) : value;
}

export function liftAll(values: ReadonlyMap<string, concrete.Value>): Map<string, Value> {
  return new Map([...values].map(([name, value]) => [name, lift(value)]));
}

function liftNumeric({ kind, width, value, marks, sum, tag }: concrete.Numeric): Numeric {
  const common = {
    value: constant(value),
    marks: constant(marks),
    sum: sum && { ...sum, left: liftNumeric(sum.left), right: liftNumeric(sum.right) },
    tag: tag && {
      number: tag.number && liftNumeric(tag.number),
      attributes: tag.attributes && liftAll(tag.attributes),
      lanes: tag.lanes,
    },
  };
  return kind === "bits" || kind === "field"
    ? { kind, width, ...common }
    : { kind, nominal: constant(width), ...common };
}

/** What a value is for some inputs, without its sum or tag. Undefined if it was never assigned. */
export function lower(held: Held, valuation: Valuation): concrete.Value | undefined {
  const value = optionsOf(held).find(({ when }) => valuation.of(when))?.value ?? ABSENT;
  if (isNumeric(value)) {
    const { value: bits, marks } = valuation.marked(value);
    return concrete.numeric(value.kind, Number(valuation.of(widthOf(value))), bits, marks);
  }
  if (value.kind === "list")
    return concrete.list(value.items.map((item) => lower(item, valuation) ?? concrete.NOTHING));
  if (value.kind === "table") return concrete.table(lowerAll(value.members, valuation));
  return value.kind === "absent" ? undefined : value;
}

function lowerAll(members: Members, valuation: Valuation): Map<string, concrete.Value> {
  return new Map(
    [...members].flatMap(([name, held]) => {
      const value = lower(held, valuation);
      return value ? [[name, value] as const] : [];
    }),
  );
}
