import type { Spec } from "../../spec/model.js";
import { isState } from "../../spec/registers.js";
import { parseExpression } from "../../syntax/parse.js";
import { attempt } from "../../text/diagnostic.js";
import type { Snippet, Source } from "../../text/source.js";
import type { Unit } from "../unit.js";
import { fragmentUnit, functionUnit, instructionUnit } from "../units.js";

/** The pseudocode of a YAML file, as it stands in `spec`. */
export function yamlUnits(spec: Spec, source: Source): Unit[] {
  const isHere = ({ span }: { span: Snippet["span"] }): boolean => span.source === source;
  return [
    ...[...spec.instructions.values()]
      .filter(({ body, syntax }) => isHere(body.code) || isHere(syntax))
      .map((instruction) => instructionUnit(spec, instruction)),
    ...[...spec.functions.values()]
      .filter(({ body }) => isHere(body.code))
      .map((definition) => functionUnit(spec, definition)),
    ...[...spec.effects.values()]
      .filter(({ code }) => isHere(code))
      .map(({ code }): Unit => ({
        ...fragmentUnit(spec, code),
        role: "function",
        parameters: ["result"],
      })),
    ...[...spec.views.values()].flatMap((view) =>
      view.kind === "expression" && isHere(view) ? expressionUnit(spec, view.expression) : [],
    ),
  ];
}

function expressionUnit(spec: Spec, code: Snippet): Unit[] {
  const value = attempt([], () => parseExpression(code));
  // A view may be another name for a whole file, which is no value.
  if (!value || (value.kind === "name" && isState(spec, value.name))) return [];
  const statements = [{ kind: "return", value, span: value.span } as const];
  return [{ ...fragmentUnit(spec, code), role: "function", statements, scope: statements }];
}
