import type { Register, Spec } from "../../spec/model.js";
import type { Expression } from "../../syntax/ast.js";
import { parseExpression } from "../../syntax/parse.js";
import { attempt } from "../../text/diagnostic.js";
import { LIMITS } from "../../text/limits.js";

/** A register, or one named part of it: a field by its name, or a register of a file by its number. */
export interface Part {
  readonly register: Register;
  readonly part?: string;
}

export const overlap = (one: Part, other: Part): boolean =>
  one.register === other.register &&
  (one.part === undefined || other.part === undefined || partsOverlap(one, other));

function partsOverlap({ register: { fields }, part = "" }: Part, other: Part): boolean {
  const [own, theirs] = [fields.get(part), fields.get(other.part ?? "")];
  return own && theirs ? own.first <= theirs.last && theirs.first <= own.last : part === other.part;
}

export function partNamed(word: string, spec: Spec): Part | undefined {
  const name: Expression = {
    kind: "name",
    name: word,
    span: { source: { name: "", text: "" }, start: 0, end: 0 },
  };
  const registers = [...spec.registers.values()];
  const owner = registers.find(
    ({ fields, count }) => count === undefined && fields.has(word.toLowerCase()),
  );
  const file = registers.find(
    ({ key, count }) => count !== undefined && new RegExp(`^${key}\\d+$`, "i").test(word),
  );
  return (
    partOf(name, spec) ??
    (owner && { register: owner, part: word.toLowerCase() }) ??
    (file && { register: file, part: /\d+$/.exec(word)?.[0] })
  );
}

export function partOf(target: Expression, spec: Spec, depth = 0): Part | undefined {
  if (target.kind === "group") return partOf(target.inner, spec, depth);
  if (target.kind === "name" || target.kind === "call") {
    const { name } = target.kind === "call" ? target.callee : target;
    const view = spec.views.get(name);
    const register = spec.registers.get(view?.kind === "packed" ? view.file : name);
    if (register) return { register };
    const inner =
      view?.kind === "expression" &&
      depth < LIMITS.nesting &&
      attempt([], () => parseExpression(view.expression));
    return inner ? partOf(inner, spec, depth + 1) : undefined;
  }
  if (!("base" in target)) return undefined;
  const whole = partOf(target.base, spec, depth);
  if (!whole || whole.part !== undefined) return whole;
  const { register } = whole;
  const selector =
    target.kind === "member" ? target.member : target.kind === "slice" ? undefined : target.index;
  if (register.count === undefined)
    return selector?.kind === "name" && register.fields.has(selector.name.toLowerCase())
      ? { register, part: selector.name.toLowerCase() }
      : whole;
  const isPacked =
    target.kind === "index" &&
    target.base.kind === "name" &&
    spec.views.get(target.base.name)?.kind === "packed";
  return selector?.kind === "number" && !isPacked
    ? { register, part: String(selector.value) }
    : whole;
}
