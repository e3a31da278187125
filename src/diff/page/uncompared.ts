// What a page was meant to define and does not. No verdict on what lies beneath it may stand for it.
import { both, otherThan } from "../../text/pair.js";
import type { Comparison } from "../comparison.js";
import type { Result } from "../result.js";

/** Between two revisions, a file that has not changed is not held against the later. */
export function leftOutResults(comparison: Comparison): Result[] {
  const { sides } = comparison;
  const side = sides.new.isBundled ? "old" : "new";
  const unchanged = new Set([...sides[otherThan(side)].files.values()].map(({ text }) => text));
  const own = new Set([...sides[side].files.values()].filter(({ text }) => !unchanged.has(text)));
  const counts = new Map<string, number>();
  return sides[side].spec.leftOut.flatMap(({ name, why }) => {
    if (!why.span || !own.has(why.span.source)) return [];
    const prefixed = [...sides[side].spec.prefixes.keys()].map((prefix) => prefix + name);
    if (!comparison.isWanted(name, ...prefixed)) return [];
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return comparison.tell({
      name: count === 1 ? name : `${name} (${count})`,
      kind: "block",
      spans: both((each) => (each === side ? why.span : undefined)),
      verdict: "not-compared",
      notes: [why.message, ...(why.hints ?? [])],
    });
  });
}
