import { BIGINTS } from "../../bits/integers.js";
import { hex } from "../../text/numbers.js";
import { numbersOf } from "../numbers.js";
import { isNumeric, type Value } from "../value.js";

export const KNOWN = numbersOf(BIGINTS);
export const { field, integer, truth, vector } = KNOWN;

/** A value as JSON holds it: numbers are `0x` strings. */
export type Printed = string | null | readonly Printed[] | { readonly [member: string]: Printed };

export function printed(value: Value): Printed {
  if (isNumeric(value)) return hex(value.value);
  if (value.kind === "list") return value.items.map(printed);
  if (value.kind === "table")
    return Object.fromEntries([...value.members].map(([key, member]) => [key, printed(member)]));
  return value.kind === "text" ? value.text : null;
}
