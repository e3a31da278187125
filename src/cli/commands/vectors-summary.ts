// What `vectors` tells a person about the set that it wrote.
import { count } from "../../text/numbers.js";
import type { Tally } from "../../vectors/generate/tally.js";
import type { CoverageReport } from "../../vectors/strength/coverage-report.js";
import { formatCoverage, formatMutation } from "../../vectors/strength/format-reports.js";
import type { MutationReport } from "../../vectors/strength/mutation-report.js";
import type { Terminal } from "../terminal.js";
import type { VectorsOptions } from "./vectors-plan.js";

export interface Reports {
  readonly coverage?: CoverageReport;
  readonly mutation?: MutationReport;
}

export function warnOfGaps(
  { byTarget, leftOut }: Tally,
  { shard }: VectorsOptions,
  terminal: Terminal,
): void {
  const told = new Set<string>();
  for (const [name, { errors }] of byTarget)
    for (const error of errors.values()) {
      if (!told.has(error))
        terminal.err(`${error}\n  = the cases of ${name} that fail in this way are left out\n`);
      told.add(error);
    }
  const reasons = [...leftOut].toSorted(([, one], [, other]) => other - one);
  if (reasons.length > 0) terminal.err("note: some vectors are left out, because each\n");
  for (const [reason, amount] of reasons) terminal.err(`  ${reason}: ${amount}\n`);
  const empty = [...byTarget]
    .filter(([, { written, hasGaps }]) => written === 0 && hasGaps)
    .map(([name]) => name);
  const where = shard && shard.parts > 1 ? " in this shard" : "";
  if (empty.length > 0)
    terminal.err(`warning: there are no vectors for ${empty.join(" ")}${where}\n`);
}

/** Standard output is the vectors' unless they go to a file. */
export function printSummary(
  { written }: Tally,
  { coverage, mutation }: Reports,
  { output }: VectorsOptions,
  terminal: Terminal,
): void {
  const text = [
    output === undefined ? "" : `wrote ${count(written, "vector")} to ${output}\n`,
    coverage ? formatCoverage(coverage) : "",
    mutation ? formatMutation(mutation) : "",
  ].join("");
  if (output === undefined) terminal.err(text);
  else terminal.out(text);
}
