// The interpreter's values, with terms for numbers.
import { numbersOf } from "../../interp/numbers.js";
import type * as values from "../../interp/value.js";
import type { Term } from "../../ir/ir.js";
import { ONE } from "../../ir/make.js";
import { TERMS } from "../../ir/integers.js";

export type Value = values.Value<Term>;
export type Held = values.Held<Term>;
export type Members = values.Members<Term>;
type Choice = values.Choice<Term>;

export const SYMBOLIC = numbersOf(TERMS);
export const { defined, field, truth, vector } = SYMBOLIC;

/** What a local or a member holds before it is assigned. */
export const ABSENT: Choice = { kind: "choice", options: [{ when: ONE, value: undefined }] };

export function optionsOf(held: Held): Choice["options"] {
  return held.kind === "choice" ? held.options : [{ when: ONE, value: held }];
}
