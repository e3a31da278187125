import type { Name } from "../../syntax/ast.js";
import { nearest } from "../../text/suggest.js";
import { respelling, type Finding } from "../finding.js";

export type Uses = readonly [Name, ...Name[]];

/** The uses of each name, in the order of the text. */
export function byName(names: readonly Name[]): Uses[] {
  const groups = new Map<string, [Name, ...Name[]]>();
  for (const name of [...new Set(names)].toSorted(
    (one, other) => one.span.start - other.span.start,
  )) {
    const group = groups.get(name.name);
    if (group) group.push(name);
    else groups.set(name.name, [name]);
  }
  return [...groups.values()];
}

/** One message for all the uses of a name, with one fix that respells them all. */
export function misspelt(
  uses: Uses,
  meant: string | undefined,
): Pick<Finding, "hints" | "fix" | "related"> {
  const { hints, fix } = respelling(uses[0].span, meant);
  return {
    hints,
    fix: fix && { ...fix, edits: uses.map(({ span }) => ({ span, text: meant ?? "" })) },
    related: uses.slice(1, 4).map(({ span }) => ({ span, message: "it is also used at" })),
  };
}

/** Among a few likely names, one slip is allowed even in a word of one or two letters. */
export function nearestOfFew(word: string, candidates: readonly string[]): string | undefined {
  const padded = (name: string): string => `${name}  `;
  return nearest(padded(word), candidates.map(padded))?.trimEnd();
}
