import type { OperandKind, Prefix, Spec } from "../../spec/model.js";
import { isState } from "../../spec/registers.js";
import { memoise } from "../../text/memoise.js";
import { snippetText } from "../../text/source.js";
import type { Unit } from "../unit.js";

/** What a prefix's code can read, beside the instruction's fields. */
export function prefixNames({ record, encoding }: Prefix): string[] {
  return [record, ...encoding.fields.keys(), "instruction", "profile", "sources", "results"];
}

/**
 * The fields of all instructions, since a function may be called from any of them. A field has a
 * width here only if it is a plain number, and as wide in each.
 */
export const everyField = memoise((spec: Spec): ReadonlyMap<string, OperandKind> => {
  const all = new Map<string, OperandKind>();
  const add = (name: string, { width, file }: OperandKind): void => {
    const isAgreed = file === undefined && (all.get(name) ?? { width }).width === width;
    all.set(name, isAgreed ? { width } : {});
  };
  for (const [name, kind] of spec.operands) add(name, kind);
  for (const name of spec.suffixes.values()) add(name, { width: 1 });
  for (const { fields, constants } of spec.instructions.values()) {
    for (const [name, kind] of fields) add(name, kind);
    for (const name of constants.keys()) if (!fields.has(name)) add(name, {});
  }
  for (const name of [...spec.prefixes.values()].flatMap(prefixNames)) add(name, {});
  return all;
});

export const inputRoots = memoise(
  (spec: Spec): ReadonlySet<string> =>
    new Set([...spec.inputs.keys()].map((key) => key.split(".")[0] ?? key)),
);

export function isField({ fields, spec }: Unit, name: string): boolean {
  return (fields ?? everyField(spec)).has(name);
}

export function ownNames({ parameters, bindings }: Unit): string[] {
  return [...parameters, ...bindings.map(({ path }) => path[0] ?? "")];
}

/** Whether a name has a value before the code assigns anything. */
export function isGiven(unit: Unit, name: string): boolean {
  return (
    name === "XLEN" ||
    isField(unit, name.replace(/^_/, "")) ||
    isState(unit.spec, name) ||
    inputRoots(unit.spec).has(name) ||
    ownNames(unit).includes(name)
  );
}

/** The register file that a name is, under its own name or another. */
export function fileOf(name: string, { views }: Spec): string {
  const view = views.get(name);
  return view?.kind === "expression" ? snippetText(view.expression).trim() : name;
}
