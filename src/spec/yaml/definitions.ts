import type { Parameter } from "../../syntax/ast.js";
import { fail } from "../../text/diagnostic.js";
import type { Body, Draft, Link } from "../model.js";
import { entriesOf } from "./declarations.js";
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
  const { page, after, row, covers, restates } = link;
  return {
    span: document.span(...path, "after"),
    page,
    after,
    row,
    when: document.optionalSnippet(link.when, ...path, "when"),
    covers,
    about: document.optionalSnippet(link.about, ...path, "about"),
    restates,
    bindings,
    finish: document.optionalSnippet(link.finish, ...path, "finish"),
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
  const known = draft.functions.get(name);
  const body = readBody(document, full, known?.body, "functions", key);
  const isKept = known && full.pseudocode === undefined;
  draft.functions.set(name, isKept ? { ...known, body } : { name, span, parameters, body });
  draft.broken.delete(name);
}
