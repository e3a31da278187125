import { RULING } from "../run/retired.js";
import { codeReachedBy, expressionsOf } from "../search/reach.js";
import { bodiesIn } from "../spec/bodies.js";
import type { Spec } from "../spec/model.js";
import { fail } from "../text/diagnostic.js";
import { suggest } from "../text/suggest.js";
import { allTargets } from "./generate/targets.js";

/** Stands for every ruling. */
const ALL = "all";

/** The first of some rulings that is excluded. */
export function excludedAmong(
  rulings: readonly string[],
  excluded: readonly string[],
): string | undefined {
  return rulings.find((ruling) => excluded.includes(ruling) || excluded.includes(ALL));
}

/** A misspelt name would exclude nothing, and say nothing. */
export function requireRulings(spec: Spec, names: readonly string[]): void {
  if (names.every((name) => name === ALL)) return;
  const code = new Set([
    ...bodiesIn(spec).map((body) => body.code),
    ...allTargets(spec).flatMap((target) => codeReachedBy(spec, target)),
  ]);
  const texts = [...code]
    .flatMap((snippet) => expressionsOf(snippet))
    .map((each) => (each.kind === "text" ? each.text : ""));
  const known = [
    ...new Set(
      texts.filter((text) => text.startsWith(RULING)).map((text) => text.slice(RULING.length)),
    ),
  ];
  const unknown = names.find((name) => name !== ALL && !known.includes(name));
  if (unknown === undefined) return;
  fail(
    "usage",
    `there is no ruling ${unknown}`,
    undefined,
    suggest(unknown, known) ?? `there are: ${known.toSorted().join(", ") || "none"}`,
  );
}
