import { fail } from "../../text/diagnostic.js";
import { parseNumber } from "../../text/numbers.js";
import { isRecord } from "../../text/record.js";
import type { Snippet, Source } from "../../text/source.js";
import { suggest } from "../../text/suggest.js";
import { parseExpression } from "../../syntax/parse.js";
import { spellingsOf } from "../instructions.js";
import type { Skip, Spec } from "../model.js";
import { YamlDocument, type Path } from "./document.js";

const FORMAT = "1";

/** The spec as one core implements it: what it `lacks`, its `choices`, and under `skips` what it is known to get wrong. */
export function withProfile(spec: Spec, source: Source): Spec {
  const document = new YamlDocument(source);
  const keysOf = (
    data: unknown,
    allowed: readonly string[],
    ...path: Path
  ): Map<string, unknown> => {
    if (!isRecord(data))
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
  const top = keysOf(document.data, ["format", "lacks", "choices", "skips"]);
  if (top.get("format") !== FORMAT)
    fail("invalid-spec", `a profile starts with format: ${FORMAT}`, document.span("format"));
  const lacks = keysOf(
    top.get("lacks") ?? {},
    ["instructions", "prefixes", "qualifiers", "when"],
    "lacks",
  );
  const textOf = (data: unknown, ...path: Path): string =>
    typeof data === "string" ? data : fail("invalid-spec", "expected text", document.span(...path));
  const texts = (data: unknown, ...path: Path): string[] =>
    [data ?? []].flat().map((item: unknown, at) => textOf(item, ...path, at));
  /** Each listed name stands for the things that `known` gives for it. */
  const named = (
    data: unknown,
    path: Path,
    what: string,
    known: readonly (readonly [string, string])[],
  ): Set<string> =>
    new Set(
      texts(data, ...path).flatMap((text, at) => {
        const found = known
          .filter(([name]) => name.toLowerCase() === text.toLowerCase())
          .map(([, meant]) => meant);
        return found.length > 0
          ? found
          : fail(
              "invalid-spec",
              `${text} is not ${what}`,
              document.span(...path, at),
              suggest(
                text,
                known.map(([name]) => name),
              ),
            );
      }),
    );
  const instructionsIn = (entry: Map<string, unknown>, ...path: Path): Set<string> => {
    const data = entry.get("instructions");
    for (const [at, text] of texts(data, ...path, "instructions").entries()) {
      const { instruction, mnemonic } = spellingsOf(spec).get(text.toLowerCase()) ?? {};
      if (instruction && mnemonic !== instruction.syntax.mnemonics[0])
        fail(
          "invalid-spec",
          `${text} is only one spelling of ${instruction.name}`,
          document.span(...path, "instructions", at),
          `name ${instruction.name}, which stands for all its spellings`,
        );
    }
    return named(
      data,
      [...path, "instructions"],
      "an instruction",
      [...spellingsOf(spec)].map(([text, { instruction }]) => [text, instruction.name]),
    );
  };
  const conditionAt = (data: unknown, ...path: Path): Snippet => {
    const condition = document.snippet(textOf(data, ...path), ...path);
    parseExpression(condition);
    return condition;
  };
  const skipAt = (data: unknown, ...path: Path): Skip => {
    const entry = keysOf(data, ["instructions", "when", "because"], ...path);
    if (!entry.has("instructions") || !entry.has("because"))
      fail("invalid-spec", "a skip needs instructions and because", document.span(...path));
    return {
      instructions: instructionsIn(entry, ...path),
      when: entry.has("when") ? conditionAt(entry.get("when"), ...path, "when") : undefined,
      because: textOf(entry.get("because"), ...path, "because"),
    };
  };
  const skips = top.get("skips") ?? [];
  if (!Array.isArray(skips)) fail("invalid-spec", "expected a list", document.span("skips"));
  const qualifiers = [...spec.prefixes.values()].flatMap((prefix) =>
    [...prefix.qualifiers.values()].map(({ text }) => text),
  );
  const functions = new Map(spec.functions);
  for (const [name, data] of keysOf(
    top.get("choices") ?? {},
    [...spec.choices.keys()],
    "choices",
  )) {
    const [allowed, span] = [spec.choices.get(name) ?? [], document.span("choices", name)];
    const value = parseNumber(textOf(data, "choices", name))?.value;
    if (value === undefined || !allowed.includes(value))
      fail("invalid-spec", `${name} must be one of ${allowed.join(", ")}`, span);
    const code = document.snippet(`return ${value}`, "choices", name);
    functions.set(name, { name, span, parameters: [], body: { code, links: [], takeovers: [] } });
  }
  return {
    ...spec,
    functions,
    lacks: {
      instructions: instructionsIn(lacks, "lacks"),
      prefixes: named(
        lacks.get("prefixes"),
        ["lacks", "prefixes"],
        "a prefix",
        [...spec.prefixes.keys()].map((name) => [name, name]),
      ),
      qualifiers: named(
        lacks.get("qualifiers"),
        ["lacks", "qualifiers"],
        "a qualifier",
        qualifiers.flatMap((text) => [
          [text, text] as const,
          [text.replace(/=.*/, ""), text] as const,
        ]),
      ),
      conditions: [lacks.get("when") ?? []]
        .flat()
        .map((item: unknown, at) => conditionAt(item, "lacks", "when", at)),
    },
    skips: skips.map((item: unknown, at) => skipAt(item, "skips", at)),
  };
}
