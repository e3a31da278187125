// What `vectors` tells a person about the set that it wrote.
import type { VectorsSummary } from "../../api/vectors.js";
import { formatDiagnostic } from "../../text/format-diagnostic.js";
import { count } from "../../text/numbers.js";
import type { Tally } from "../../vectors/generate/tally.js";
import { formatCoverage, formatMutation } from "../../vectors/strength/format-reports.js";
import type { Terminal } from "../terminal.js";
import type { VectorsCommandOptions } from "./vectors-options.js";

export function warnOfGaps(
  { byTarget, leftOut }: Tally,
  { shard }: VectorsCommandOptions,
  terminal: Terminal,
): void {
  const told = new Set<string>();
  for (const [name, { errors }] of byTarget)
    for (const fault of errors.values()) {
      const error = formatDiagnostic({ ...fault, severity: "warning" });
      if (!told.has(error))
        terminal.err(`${error}\n  = the cases of ${name} that fail in this way are left out\n`);
      told.add(error);
    }
  const reasons = [...leftOut].toSorted(([, one], [, other]) => other - one);
  if (reasons.length > 0) terminal.err("note: some vectors are left out, because each\n");
  for (const [reason, amount] of reasons) terminal.err(`  ${reason}: ${amount}\n`);
  const empty = [...byTarget]
    .filter(([, each]) => each.written === 0 && each.leftOut.size > 0)
    .map(([name]) => name);
  const where = shard && shard.parts > 1 ? " in this shard" : "";
  if (empty.length > 0)
    terminal.err(`warning: there are no vectors for ${empty.join(" ")}${where}\n`);
}

/** Standard output is the vectors' unless they go to a file. */
export function printSummary(
  { total, coverage, mutation, shrunk = [] }: VectorsSummary,
  { output }: VectorsCommandOptions,
  terminal: Terminal,
): void {
  const text = [
    output === undefined ? "" : `wrote ${count(total, "vector")} to ${output}\n`,
    ...shrunk.map(
      ({ name, length, isDone }) =>
        `${name} fails with ${count(length, "instruction")}, ${isDone ? "and with no fewer" : "and there are shorter ones to try"}\n`,
    ),
    coverage ? formatCoverage(coverage) : "",
    mutation ? formatMutation(mutation) : "",
  ].join("");
  if (output === undefined) terminal.err(text);
  else terminal.out(text);
}
