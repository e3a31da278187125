import type { Parameter } from "../../syntax/ast.js";
import { fail } from "../../text/diagnostic.js";
import type { Snippet } from "../../text/source.js";
import type { Alias, Body, Draft, Link } from "../model.js";
import { expandMnemonic, parseOperands, spellMnemonic } from "../signature.js";
import { entriesOf, numberIn } from "./declarations.js";
import type { Path, YamlDocument } from "./document.js";
import type { Entry, LinkData } from "./schema.js";

/** The code and links of the entry at `path`. What it leaves out comes from the body beneath it. */
export function readBody(
  document: YamlDocument,
  entry: { readonly pseudocode?: string; readonly source?: LinkData | LinkData[] },
  beneath: Body | undefined,
  ...path: Path
): Body {
  const { pseudocode, source } = entry;
  const links = source
    ? [source]
        .flat()
        .map((link, index) =>
          readLink(document, link, ...path, "source", ...(Array.isArray(source) ? [index] : [])),
        )
    : (beneath?.links ?? []);
  if (pseudocode !== undefined) {
    return { code: document.snippet(pseudocode, ...path, "pseudocode"), links, takeovers: [] };
  }
  return {
    ...(beneath ?? fail("invalid-spec", "pseudocode is missing", document.keySpan(...path))),
    links,
  };
}

function readLink(document: YamlDocument, link: LinkData, ...path: Path): Link {
  const code = (key: "when" | "finish"): Snippet | undefined =>
    link[key] === undefined ? undefined : document.snippet(link[key], ...path, key);
  const bindings = entriesOf(link.bind).map(([name, value]) => ({
    path: name.split("."),
    value: document.snippet(
      typeof value === "string" ? value : value.stale,
      ...path,
      "bind",
      name,
      "stale",
    ),
    isStale: typeof value !== "string",
  }));
  const { page, after, row } = link;
  return {
    span: document.span(...path, "after"),
    page,
    after,
    row,
    when: code("when"),
    bindings,
    finish: code("finish"),
  };
}

/** The key is the signature: `name(first, int second, *rest)`. */
export function addFunction(
  draft: Draft,
  document: YamlDocument,
  key: string,
  entry: Entry<"functions">,
): void {
  const span = document.keySpan("functions", key);
  const wrong = (): never =>
    fail("invalid-spec", "a function's key is written name(first, second)", span);
  const [, name = wrong(), list = ""] = /^([A-Za-z_]\w*)\((.*)\)$/.exec(key) ?? [];
  const parameters = (list.trim() === "" ? [] : list.split(",")).map((text): Parameter => {
    const [, before, parameter = wrong()] = /^(int\s+|\*)?([A-Za-z_]\w*)$/.exec(text.trim()) ?? [];
    return { name: parameter, takes: before === "*" ? "rest" : before ? "number" : "value" };
  });
  const full = typeof entry === "string" ? { pseudocode: entry } : entry;
  const body = readBody(document, full, draft.functions.get(name)?.body, "functions", key);
  draft.functions.set(name, { name, span, parameters, body });
  draft.broken.delete(name);
}

/** The key is the alias's syntax. `for` makes a family, putting each of its spellings in `{name}`. */
export function addAliases(
  draft: Draft,
  document: YamlDocument,
  key: string,
  entry: Entry<"aliases">,
): void {
  const span = document.keySpan("aliases", key);
  const [pattern, list] = splitMnemonic(key);
  const operands = parseOperands(list) ?? fail("invalid-spec", "these are not operands", span);
  const [target, text] = splitMnemonic(typeof entry === "string" ? entry : entry.is);
  const expansion = text === "" ? undefined : document.snippet(text, "aliases", key, "is");
  const when =
    typeof entry === "string" || entry.when === undefined
      ? undefined
      : document.snippet(entry.when, "aliases", key, "when");
  let members = [{ pattern, target, constants: new Map<string, bigint>() }];
  for (const [name, spellings] of entriesOf(typeof entry === "string" ? undefined : entry.for)) {
    members = members.flatMap((member) =>
      entriesOf(spellings).map(([spelling, values]) => ({
        pattern: member.pattern.replaceAll(`{${name}}`, spelling),
        target: member.target.replaceAll(`{${name}}`, spelling),
        constants: new Map([
          ...member.constants,
          ...entriesOf(values).map(([constant, value]) => [constant, numberIn(value)] as const),
        ]),
      })),
    );
  }
  for (const member of members) {
    for (const { text: spelt, flags } of expandMnemonic(member.pattern, draft.suffixes, span)) {
      const mnemonic = spelt.toLowerCase();
      const alias: Alias = {
        span,
        mnemonic,
        operands,
        target: spellMnemonic(member.target, draft.suffixes, flags),
        expansion,
        when,
        constants: new Map([...flags, ...member.constants]),
      };
      draft.aliases.set(mnemonic, [alias, ...(draft.aliases.get(mnemonic) ?? [])]);
    }
  }
}

/** A line's first word, and the rest of it. */
export function splitMnemonic(line: string): [string, string] {
  const [, mnemonic = "", rest = ""] = /^\s*(\S*)\s*(.*?)\s*$/s.exec(line) ?? [];
  return [mnemonic, rest];
}
