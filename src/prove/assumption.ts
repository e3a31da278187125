// A condition, in pseudocode, on the inputs that are to be compared.
import { isNumeric } from "../interp/value.js";
import type { Term } from "../ir/ir.js";
import { ONE } from "../ir/make.js";
import { or } from "../ir/terms.js";
import { specialiseFragment, type Fragment } from "../specialise/specialise.js";
import type { Start } from "../specialise/start.js";
import type { Spec } from "../spec/model.js";
import { parseExpression } from "../syntax/parse.js";
import type { Snippet } from "../text/source.js";
import { whenAny } from "./exits.js";

/** When it holds. Where it cannot be worked out, as for an instruction that lacks a field in it, it rules nothing out. */
export function whenAssumed(
  spec: Spec,
  assumption: Snippet,
  given: Pick<Fragment, "inputs" | "instruction">,
  start: Start,
): Term {
  const { span } = assumption;
  const not = (operand: ReturnType<typeof parseExpression>) =>
    ({ kind: "unary", operator: "not", operand, span }) as const;
  const statements = [
    { kind: "return", span, value: not(not(parseExpression(assumption))) } as const,
  ];
  const { returned, exits } = specialiseFragment(
    spec,
    { ...given, statements, parameters: new Map() },
    start,
  );
  return returned.kind !== "choice" && isNumeric(returned)
    ? or(whenAny(exits), or(returned.value, returned.marks))
    : ONE;
}
