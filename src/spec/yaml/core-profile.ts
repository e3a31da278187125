import { fail } from "../../text/diagnostic.js";
import type { Source } from "../../text/source.js";
import { suggest } from "../../text/suggest.js";
import { parseExpression } from "../../syntax/parse.js";
import { spellingsOf } from "../instructions.js";
import type { Spec } from "../model.js";
import { YamlDocument, type Path } from "./document.js";

const FORMAT = "1";

/** The spec as one core implements it. The profile lists, under `lacks`, what that core leaves out. */
export function withProfile(spec: Spec, source: Source): Spec {
  const document = new YamlDocument(source);
  const keysOf = (
    data: unknown,
    allowed: readonly string[],
    ...path: Path
  ): Map<string, unknown> => {
    if (typeof data !== "object" || data === null || Array.isArray(data))
      fail("invalid-spec", `expected keys: ${allowed.join(", ")}`, document.span(...path));
    const entries = new Map<string, unknown>(Object.entries(data));
    const stray = [...entries.keys()].find((key) => !allowed.includes(key));
    if (stray !== undefined)
      fail(
        "invalid-spec",
        `a profile has no key ${stray} here`,
        document.keySpan(...path, stray),
        suggest(stray, allowed) ?? `it has ${allowed.join(", ")}`,
      );
    return entries;
  };
  const top = keysOf(document.data, ["format", "lacks"]);
  if (top.get("format") !== FORMAT)
    fail("invalid-spec", `a profile starts with format: ${FORMAT}`, document.span("format"));
  const lacks = keysOf(
    top.get("lacks") ?? {},
    ["instructions", "prefixes", "qualifiers", "when"],
    "lacks",
  );
  const texts = (key: string): string[] =>
    [lacks.get(key) ?? []]
      .flat()
      .map((item: unknown, at) =>
        typeof item === "string"
          ? item
          : fail("invalid-spec", "expected text", document.span("lacks", key, at)),
      );
  /** Each listed name stands for the things that `known` gives for it. */
  const named = (
    key: string,
    what: string,
    known: readonly (readonly [string, string])[],
  ): Set<string> =>
    new Set(
      texts(key).flatMap((text, at) => {
        const found = known
          .filter(([name]) => name.toLowerCase() === text.toLowerCase())
          .map(([, meant]) => meant);
        return found.length > 0
          ? found
          : fail(
              "invalid-spec",
              `${text} is not ${what}`,
              document.span("lacks", key, at),
              suggest(
                text,
                known.map(([name]) => name),
              ),
            );
      }),
    );
  const qualifiers = [...spec.prefixes.values()].flatMap((prefix) =>
    [...prefix.qualifiers.values()].map(({ text }) => text),
  );
  const conditions = texts("when").map((text, at) => document.snippet(text, "lacks", "when", at));
  conditions.forEach(parseExpression);
  return {
    ...spec,
    lacks: {
      instructions: named(
        "instructions",
        "an instruction",
        [...spellingsOf(spec)].map(([text, { instruction }]) => [text, instruction.name]),
      ),
      prefixes: named(
        "prefixes",
        "a prefix",
        [...spec.prefixes.keys()].map((name) => [name, name]),
      ),
      qualifiers: named(
        "qualifiers",
        "a qualifier",
        qualifiers.flatMap((text) => [
          [text, text] as const,
          [text.replace(/=.*/, ""), text] as const,
        ]),
      ),
      conditions,
    },
  };
}
