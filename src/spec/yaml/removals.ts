import { fail } from "../../text/diagnostic.js";
import { suggest } from "../../text/suggest.js";
import type { Body, Draft, Example, Prefix } from "../model.js";
import { revisionOf } from "../recorded-revision.js";
import { entriesOf } from "./declarations.js";
import type { Path, YamlDocument } from "./document.js";
import type { SpecData } from "./schema.js";

type PrefixRemovals = NonNullable<NonNullable<SpecData["removes"]>["prefixes"]>[string];

/** Fails unless a name is among those known. `path` leads to it from `removes`. */
type Require = (name: string, known: Iterable<string>, what: string, ...path: Path) => void;

/** Takes out of the layers beneath what a file lists under `removes`. */
export function applyRemovals(draft: Draft, document: YamlDocument, data: SpecData): void {
  const { removes = {}, revision } = data;
  // A revision's own file is laid over that revision when it is checked or edited.
  const isRepeated = revision !== undefined && revision === draft.revision;
  const require: Require = (name, known, what, ...path) => {
    const names = new Set(known);
    if (names.has(name) || isRepeated) return;
    const span = document.span("removes", ...path);
    fail("invalid-spec", `there is no ${what} ${name} to remove`, span, suggest(name, names));
  };
  if (revision !== undefined && !isRepeated) dropExamplesOf(draft);
  for (const [at, page] of (removes.links ?? []).entries()) {
    require(page, linkedPages(draft), "link to", "links", at);
    unlink(draft, page);
  }
  const sections = [
    ["instructions", "instruction"],
    ["aliases", "alias"],
    ["functions", "function"],
  ] as const;
  for (const [section, what] of sections) {
    for (const [at, name] of (removes[section] ?? []).entries()) {
      require(name, draft[section].keys(), what, section, at);
      draft[section].delete(name);
    }
  }
  for (const [trait, holders] of removes.instructions ? draft.traits : []) {
    draft.traits.set(
      trait,
      holders.filter((name) => !removes.instructions?.includes(name)),
    );
  }
  for (const [trait, names] of entriesOf(removes.traits)) {
    const holders = draft.traits.get(trait) ?? [];
    for (const [at, name] of names.entries()) require(name, holders, trait, "traits", trait, at);
    draft.traits.set(
      trait,
      holders.filter((name) => !names.includes(name)),
    );
  }
  for (const [name, entry] of entriesOf(removes.prefixes)) {
    require(name, draft.prefixes.keys(), "prefix", "prefixes", name);
    const prefix = draft.prefixes.get(name);
    if (prefix) draft.prefixes.set(name, without(prefix, entry, require));
  }
}

/** An example that records the revision beneath holds only there. */
function dropExamplesOf({ instructions, revision }: Draft): void {
  const isKept = ({ data }: Example): boolean =>
    revision === undefined || revisionOf(data) !== revision;
  for (const [name, instruction] of instructions)
    if (!instruction.examples.every(isKept))
      instructions.set(name, { ...instruction, examples: instruction.examples.filter(isKept) });
}

function linkedPages({ functions, instructions, prefixes }: Draft): string[] {
  const bodies = [...functions.values(), ...instructions.values()].map(({ body }) => body);
  return [...bodies, ...prefixes.values()].flatMap(({ links }) => links.map(({ page }) => page));
}

function unlink({ functions, instructions, prefixes }: Draft, page: string): void {
  const isKept = (link: { readonly page: string }): boolean => link.page !== page;
  const unlinkAll = <Holder extends { readonly body: Body }>(
    holders: Map<string, Holder>,
  ): void => {
    for (const [name, holder] of holders) {
      const { body } = holder;
      if (!body.links.every(isKept))
        holders.set(name, { ...holder, body: { ...body, links: body.links.filter(isKept) } });
    }
  };
  unlinkAll(functions);
  unlinkAll(instructions);
  for (const [name, prefix] of prefixes)
    prefixes.set(name, { ...prefix, links: prefix.links.filter(isKept) });
}

/** A qualifier is named by its whole spelling, or by the part before `=` for all its values. */
function without(
  prefix: Prefix,
  { rows, qualifiers = [], hints }: PrefixRemovals,
  require: Require,
): Prefix {
  const path = ["prefixes", prefix.name];
  const tables = new Map(prefix.tables);
  for (const [table, names] of entriesOf(rows)) {
    const old = tables.get(table) ?? [];
    const known = old.map(({ name }) => name);
    for (const [at, name] of names.entries())
      require(name, known, "row", ...path, "rows", table, at);
    const kept = old.filter(({ name }) => !names.includes(name));
    if (old.length > 0) tables.set(table, kept);
  }
  const namesOf = (spelling: string): string[] => [spelling, spelling.replace(/=.*/, "")];
  const known = [...prefix.qualifiers.keys()].flatMap(namesOf);
  const gone = qualifiers.map((name) => name.toLowerCase());
  for (const [at, name] of gone.entries())
    require(name, known, "qualifier", ...path, "qualifiers", at);
  const kept = [...prefix.qualifiers].filter(
    ([spelling]) => !namesOf(spelling).some((name) => gone.includes(name)),
  );
  const told = entriesOf(hints).map(([name, hint]) => {
    require(name, qualifiers, "qualifier", ...path, "hints", name);
    return [name.toLowerCase(), hint] as const;
  });
  return {
    ...prefix,
    tables,
    qualifiers: new Map(kept),
    hints: new Map([...prefix.hints, ...told]),
  };
}
