import { namesOf } from "../../prefix/tables.js";
import type { Name } from "../../syntax/ast.js";
import { snippetText, textOf, type Snippet } from "../../text/source.js";
import { nearest } from "../../text/suggest.js";
import { fault, note, respelling, warning, type Finding } from "../finding.js";
import type { Unit } from "../unit.js";
import { evaluatedBy, footprintOf, isDefined } from "./footprint.js";
import { isField, ownNames } from "./given.js";
import { byName, misspelt, type Uses } from "./uses.js";

/** A member that a prefix's record lacks, or a slip for an attribute such as `isvec`. */
export function unknownMembers(unit: Unit): Finding[] {
  const { inputs, prefixes, operands } = unit.spec;
  const { statements, writes } = footprintOf(unit.statements);
  const declared = [...inputs.keys(), ...unit.bindings.map(({ path }) => path.join("."))];
  return statements.flatMap(evaluatedBy).flatMap((part) => {
    if (part.kind !== "member" || part.base.kind !== "name") return [];
    const [base, { name, span }] = [part.base.name, part.member];
    const isOwn =
      unit.parameters.includes(base) ||
      writes.some((write) => write.name.name === base && !isField(unit, base));
    if (isOwn) return [];
    const prefix = [...prefixes.values()].find(({ record }) => record === base);
    const stems = [`${base}.`, ...(operands.get(base)?.file ? ["*."] : [])];
    const members = [
      ...declared
        .filter((key) => stems.some((stem) => key.startsWith(stem)))
        .map((key) => key.slice(key.indexOf(".") + 1)),
      ...(prefix ? namesOf(prefix).keys() : []),
    ];
    const meant = nearest(name, members);
    if (members.includes(name) || (meant === undefined && !prefix)) return [];
    const report = unit.role === "fragment" ? warning : fault;
    return [report("unknown-name", `${base} has no ${name}`, span, respelling(span, meant))];
  });
}

/** Names that a spec keeps only so that an old page still runs. */
export function staleNames(unit: Unit): Finding[] {
  const { statements, writes, reads, calls } = footprintOf(unit.statements);
  const report = (uses: Uses, value: Snippet): Finding => {
    const [{ name, span }] = uses;
    const meant = snippetText(value).trim();
    const extras = misspelt(
      uses,
      /^[A-Za-z_][\w.]*$/.test(meant) && meant !== name ? meant : undefined,
    );
    const related = [
      ...(extras.related ?? []),
      { span: value.span, message: "the spec stands in for it at" },
    ];
    return warning(
      "stale-name",
      `${name} is not defined here, and runs only as a stand-in for ${meant}`,
      span,
      { ...extras, related },
    );
  };
  const members = statements
    .flatMap(evaluatedBy)
    .flatMap((part): Name[] =>
      part.kind === "member" ? [{ kind: "name", name: textOf(part.span), span: part.span }] : [],
    );
  const used = [
    ...reads,
    ...writes.map(({ name }) => name),
    ...calls.map(({ callee }) => callee),
    ...members,
  ];
  return byName(used).flatMap((uses) => {
    const [{ name }] = uses;
    const binding = unit.bindings.find(({ path }) => path.join(".") === name);
    if (binding) return binding.isStale ? [report(uses, binding.value)] : [];
    const view = unit.parameters.includes(name) ? undefined : unit.spec.views.get(name);
    return view?.kind === "expression" && view.isStale ? [report(uses, view.expression)] : [];
  });
}

/** More names than this are counted and not listed. */
const MOST_LISTED = 6;

/** One note for the inputs that a page's definitions use, and that nothing gives a value. */
export function unsuppliedInputs(units: readonly Unit[]): Finding[] {
  const used = units.flatMap((unit) => {
    const { spec, scope, role } = unit;
    const { reads, calls, writes } = footprintOf(unit.statements);
    const isUnsupplied = ({ name }: Name): boolean =>
      spec.inputs.has(name) &&
      !spec.inputs.get(name)?.supplied &&
      !isField(unit, name) &&
      !isDefined(name, scope, spec) &&
      !ownNames(unit).includes(name) &&
      writes.every((write) => write.name.name !== name);
    return role === "fragment"
      ? []
      : [...reads, ...calls.map(({ callee }) => callee)].filter(isUnsupplied);
  });
  const groups = byName(used);
  const names = groups.map(([{ name }]) => name);
  const rest = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : "";
  const message = `code that uses ${names.slice(0, MOST_LISTED).join(", ")}${rest} cannot run: the specs declare such names, but give them no value`;
  return groups.slice(0, 1).map(([{ span }]) => note("missing-input", message, span));
}
