// Blocks that only restate a definition never run in a program. Each is made to, and compared with ours.
import type { Body, Restatement, Spec, Takeover } from "../../spec/model.js";
import { both, type Pair } from "../../text/pair.js";
import { placeOf, positionOf } from "../../text/source.js";
import type { Comparison } from "../comparison.js";
import { counterexampleLines } from "../report/text.js";
import type { Result } from "../result.js";
import type { Side } from "../side.js";

/** Compares two sides, and gives the results for one name. */
export type CompareOnly = (sides: Pair<Side>, name: string) => Promise<Result[]>;

/** Between two revisions of a page, such a block is compared with its own earlier text instead. */
export async function compareRestated(
  comparison: Comparison,
  compareOnly: CompareOnly,
): Promise<Result[]> {
  const { sides, isAgainstBundled } = comparison;
  const own = sides.new.isBundled ? "old" : "new";
  const { spec, files } = sides[own];
  const results: Result[] = [];
  for (const restatement of isAgainstBundled ? spec.restatements : []) {
    const { span } = restatement.block;
    const [path] = [...files].find(([, source]) => source === span.source) ?? [];
    const name = `${path}:${positionOf(span).line}`;
    if (path === undefined || !comparison.isWanted(name, restatement.name)) continue;
    comparison.expect(1);
    comparison.begin(name);
    const pair = both((side) => ({
      ...sides[side],
      messages: [],
      spec: withOnly(spec, restatement, side === own ? [restatement] : []),
    }));
    const found = (await compareOnly(pair, restatement.name)).filter(
      (each) => each.name === restatement.name && each.kind !== "block",
    );
    const {
      verdict = "not-compared",
      method,
      side,
      diagnostics,
      counterexamples = [],
    } = found[0] ?? {};
    // No command runs the block in ours' place, so its counterexamples are only told.
    const shown = counterexamples.flatMap((each) => counterexampleLines(each, undefined));
    const notes = [
      `the block at ${placeOf(span)} restates ${restatement.name}`,
      ...shown,
      ...(verdict === "unproven" ? (found[0]?.notes ?? []) : []),
    ];
    const spans = both(() => undefined);
    results.push(
      comparison.tell({ name, kind: "block", spans, verdict, method, side, diagnostics, notes }),
    );
  }
  return results;
}

/** The spec, with just these blocks in the place of what one restates. */
function withOnly(spec: Spec, { name }: Restatement, takeovers: readonly Takeover[]): Spec {
  const changed = <Holder extends { readonly body: Body }>(
    holders: ReadonlyMap<string, Holder>,
  ) => {
    const holder = holders.get(name);
    return holder
      ? new Map(holders).set(name, { ...holder, body: { ...holder.body, takeovers } })
      : holders;
  };
  const [functions, instructions] = [changed(spec.functions), changed(spec.instructions)];
  return { ...spec, functions, instructions, leftOut: [], restatements: [] };
}
