import { join } from "node:path";
import { ownNames } from "../../api/spec-files.js";
import { vectors, type VectorsHost } from "../../api/vectors.js";
import { Z3Solver } from "../../solver/z3.js";
import { fail } from "../../text/diagnostic.js";
import type { Tally } from "../../vectors/generate/tally.js";
import { protectInputs } from "../common.js";
import type { Terminal } from "../terminal.js";
import { WorkerPool } from "./vectors-jobs.js";
import { jobFor, writeLcov, type VectorsCommandOptions } from "./vectors-options.js";
import {
  listSink,
  progressBar,
  showStatus,
  terminalSink,
  withFiles,
  type Sink,
} from "./vectors-output.js";
import { printSummary, warnOfGaps } from "./vectors-summary.js";

export async function vectorsCommand(
  mnemonics: readonly string[],
  given: VectorsCommandOptions,
  terminal: Terminal,
): Promise<number> {
  const options = { ...given, output: given.output === "-" ? undefined : given.output };
  requireSensible(options);
  // The threads load their specs while this one does.
  const [workers, solver] = [new WorkerPool({ mnemonics, options }), new Z3Solver()];
  try {
    const job = jobFor(mnemonics, options, solver, terminal);
    const { summary, tally, reached } = await vectors(job, {
      output: outputFor(options, terminal),
      threads: workers,
      onProgress: (...progress) => showStatus(terminal, progressBar(...progress)),
      onProving: () => showStatus(terminal, "asking the solver about what was missed"),
    }).finally(() => showStatus(terminal, ""));
    if (reached && options.lcov !== undefined)
      await writeLcov(options.lcov, reached, ownNames(job.files));
    if (options.json) {
      const text = `${JSON.stringify(summary, undefined, 2)}\n`;
      terminal.out(options.output === undefined ? `\n  ],${text.slice(1)}` : text);
    } else printSummary(summary, options, terminal);
    return tally.broken.size > 0 || isEmpty(tally, options) ? 1 : 0;
  } finally {
    await Promise.all([workers.close(), solver.close()]);
  }
}

/** Any core would pass an empty set. One shard of several may well have nothing. */
function isEmpty({ written }: Tally, { shard }: VectorsCommandOptions): boolean {
  return written === 0 && (shard?.parts ?? 1) === 1;
}

function requireSensible({
  format = "jsonl",
  output,
  json,
  spec = [],
  profile,
  shrink,
  results,
  length,
  jobs = 1,
}: VectorsCommandOptions): void {
  if ((shrink === undefined) !== (results === undefined))
    fail("usage", "--shrink and --results go together");
  if (shrink !== undefined && (length !== undefined || jobs > 1))
    fail("usage", "--shrink takes neither --length nor --jobs");
  if (output === undefined && format === "memh")
    fail("usage", "the memh format is several files, so -o must name a folder");
  if (output === undefined && json && format !== "jsonl")
    fail("usage", `with --json, the ${format} format needs -o`);
  if ([...spec, profile].includes("-"))
    fail(
      "usage",
      "vectors reads its specs more than once, so they cannot come from standard input",
    );
}

function outputFor(options: VectorsCommandOptions, terminal: Terminal): VectorsHost["output"] {
  const { output, lcov, json } = options;
  return (names, make) => {
    protectInputs(
      options,
      [output, ...(names ?? []).map((name) => join(output ?? "", name)), lcov],
      [options.shrink, options.results],
    );
    const fill = async (sinks: readonly Sink[]): Promise<Tally> => {
      const tally = await make((texts) => {
        if (output === undefined) showStatus(terminal, "");
        for (const [at, sink] of sinks.entries()) sink.write(texts[at] ?? "");
      });
      showStatus(terminal, "");
      warnOfGaps(tally, options, terminal);
      if (output !== undefined && tally.broken.size > 0)
        fail(
          "no-vectors",
          `${output} is not written, for the pseudocode of ${[...tally.broken].join(" ")} always fails`,
          undefined,
          "mend it, or name only the other mnemonics",
        );
      if (output !== undefined && isEmpty(tally, options))
        fail("no-vectors", `there are no vectors to write to ${output}`);
      return tally;
    };
    if (output !== undefined) return withFiles(output, names, fill);
    if (json) terminal.out('{\n  "vectors": [');
    return fill([json ? listSink(terminal) : terminalSink(terminal)]);
  };
}
