import { parsePseudocode } from "../syntax/parse.js";
import { memoise } from "../text/memoise.js";
import { snippetText } from "../text/source.js";
import type { Instruction, OperandKind, Spec } from "./model.js";
import { INDIRECT, usesIn } from "./uses.js";

/** The register operands that an instruction reads and writes, in the order of its syntax. */
export interface Roles {
  readonly sources: readonly string[];
  readonly results: readonly string[];
  /** Results that no field holds, such as the `RS` of an instruction with two. */
  readonly implicit: ReadonlyMap<string, OperandKind>;
}

const rolesBySpec = memoise((spec: Spec) =>
  memoise((instruction: Instruction) => deriveRoles(spec, instruction)),
);

export function rolesOf(spec: Spec, instruction: Instruction): Roles {
  return rolesBySpec(spec)(instruction);
}

export function deriveRoles(spec: Spec, instruction: Instruction): Roles {
  const { fields, syntax, results: given } = instruction;
  const operands = syntax.operands.map(({ name }) => name).filter((name) => fields.get(name)?.file);
  const body = parsePseudocode("span" in given ? given : instruction.body.code).statements;
  const { written, readFirst } = usesIn(spec, body);
  const isContents = (name: string): boolean => fields.get(name)?.means === "contents";
  let results = "span" in given ? operands.filter((name) => written.has(name)) : given;
  // A field number can reach its target through locals, as in `f <- BT[0:2]; CR{f} <- x`.
  if (results.length === 0 && "span" in given && written.has(INDIRECT)) {
    results = operands.slice(0, 1).filter((name) => !isContents(name));
  }
  const sources = operands.filter(
    (name) => !results.includes(name) || (isContents(name) && readFirst.has(name)),
  );
  const implicit = [...spec.operands].filter(
    ([name, { implicit: number, file }]) =>
      number &&
      written.has(name) &&
      !fields.has(name) &&
      results.some((result) => fields.get(result)?.file === file),
  );
  const placed = (kind: OperandKind): OperandKind =>
    kind.implicitIn && fields.has(snippetText(kind.implicitIn))
      ? { ...kind, implicit: kind.implicitIn }
      : kind;
  return {
    sources,
    results,
    implicit: new Map(implicit.map(([name, kind]) => [name, placed(kind)])),
  };
}
