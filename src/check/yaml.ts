import type { Link, Spec } from "../spec/model.js";
import { parseExpression, parsePseudocode } from "../syntax/parse.js";
import { syntaxErrorsIn } from "../syntax/walk.js";
import { attempt } from "../text/diagnostic.js";
import type { Snippet, Source } from "../text/source.js";
import { isState } from "./code/given.js";
import type { Finding } from "./finding.js";
import type { Unit } from "./unit.js";
import { fragmentUnit, functionUnit, instructionUnit } from "./units.js";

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

/** Syntax errors in the short pieces of code that are otherwise read only when they run. */
export function checkSnippets(spec: Spec, source: Source): Finding[] {
  const links: Link[] = [...spec.instructions.values(), ...spec.functions.values()].flatMap(
    ({ body }) => body.links,
  );
  const expressions = [
    ...[...spec.views.values()].map((view) =>
      view.kind === "expression" ? view.expression : undefined,
    ),
    ...[...spec.inputs.values()].map(({ supplied }) => supplied),
    ...[...spec.operands.values()].map(({ implicit }) => implicit),
    ...[...spec.aliases.values()].flat().map(({ expansion }) => expansion),
    ...links.flatMap(({ when, bindings }) => [when, ...bindings.map(({ value }) => value)]),
  ];
  const findings: Finding[] = [];
  for (const code of new Set(expressions))
    if (code?.span.source === source) attempt(findings, () => parseExpression(code));
  for (const { finish } of links)
    if (finish?.span.source === source)
      findings.push(...syntaxErrorsIn(parsePseudocode(finish).statements));
  return findings;
}
