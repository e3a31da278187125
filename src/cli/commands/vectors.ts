import { join } from "node:path";
import { Z3Solver } from "../../solver/z3.js";
import type { Solver } from "../../solver/solver.js";
import { fail } from "../../text/diagnostic.js";
import { stretchOf, chunksOf } from "../../vectors/generate/chunks.js";
import { Tally } from "../../vectors/generate/tally.js";
import type { Plan } from "../../vectors/generate/chunk-writer.js";
import { reportMutation } from "../../vectors/strength/mutation-report.js";
import { Prover } from "../../vectors/strength/proofs.js";
import { protectInputs, specFor } from "../common.js";
import type { Terminal } from "../terminal.js";
import { coverageFor } from "./vectors-coverage.js";
import { WorkerPool } from "./vectors-jobs.js";
import { planFor, originOf, type VectorsOptions } from "./vectors-plan.js";
import { listSink, Progress, terminalSink, withFiles, type Sink } from "./vectors-output.js";
import { printSummary, warnOfGaps, type Reports } from "./vectors-summary.js";

export async function vectorsCommand(
  mnemonics: readonly string[],
  given: VectorsOptions,
  terminal: Terminal,
): Promise<number> {
  const options = { ...given, output: given.output === "-" ? undefined : given.output };
  requireSensible(options);
  // The threads load their specs while this one does.
  const [workers, solver] = [new WorkerPool({ mnemonics, options }), new Z3Solver()];
  try {
    const plan = await planFor(specFor(options, terminal), mnemonics, options, solver);
    const { output, lcov } = options;
    const inFolder = plan.format.files?.map((name) => join(output ?? "", name)) ?? [];
    protectInputs(options, [output, ...inFolder, lcov]);
    const isInline = options.json === true && output === undefined;
    const write = async (sinks: readonly Sink[]): Promise<Tally> => {
      const tally = await writeSet(plan, workers, options, sinks, terminal);
      warnOfGaps(tally, options, terminal);
      if (output !== undefined && isEmpty(tally, options))
        fail("no-vectors", `there are no vectors to write to ${output}`);
      return tally;
    };
    if (isInline) terminal.out('{\n  "vectors": [');
    const tally = await (output === undefined
      ? write([isInline ? listSink(terminal) : terminalSink(terminal)])
      : withFiles(output, plan.format.files, write));
    const reports = await measure(plan, tally, options, solver, terminal);
    if (options.json) {
      const summary = {
        total: tally.written,
        leftOut: Object.fromEntries(tally.leftOut),
        origin: originOf(options),
        ...reports,
      };
      const text = `${JSON.stringify(summary, undefined, 2)}\n`;
      terminal.out(isInline ? `\n  ],${text.slice(1)}` : text);
    } else printSummary(tally, reports, options, terminal);
    const isBroken = [...tally.byTarget.values()].some(
      ({ written, hasGaps, errors }) => written === 0 && hasGaps && errors.size > 0,
    );
    return isBroken || isEmpty(tally, options) ? 1 : 0;
  } finally {
    await Promise.all([workers.close(), solver.close()]);
  }
}

/** Any core would pass an empty set. One shard of several may well have nothing. */
function isEmpty({ written }: Tally, { shard }: VectorsOptions): boolean {
  return written === 0 && (shard?.parts ?? 1) === 1;
}

function requireSensible({
  format = "jsonl",
  output,
  json,
  spec = [],
  profile,
}: VectorsOptions): void {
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

async function writeSet(
  plan: Plan,
  workers: WorkerPool,
  { shard = { index: 1, parts: 1 }, output }: VectorsOptions,
  sinks: readonly Sink[],
  terminal: Terminal,
): Promise<Tally> {
  const { targets, format } = plan;
  const [first, end] = stretchOf(targets.length * plan.count, shard);
  const [tally, progress] = [new Tally(plan), new Progress(terminal, end - first)];
  const chunks = chunksOf(targets, plan.count, shard);
  const write = (texts: readonly (string | Uint8Array)[]): void => {
    if (output === undefined) progress.say("");
    for (const [at, sink] of sinks.entries()) sink.write(texts[at] ?? "");
  };
  try {
    write(format.begin());
    progress.advance(0, "");
    for await (const result of workers.make(chunks, plan)) {
      write(result.texts);
      await tally.add(result);
      progress.advance(
        result.chunk.to - result.chunk.from,
        targets[result.chunk.target]?.name ?? "",
      );
    }
    write(format.end(tally.uses));
    return tally;
  } finally {
    progress.say("");
  }
}

async function measure(
  plan: Plan,
  tally: Tally,
  options: VectorsOptions,
  solver: Solver,
  terminal: Terminal,
): Promise<Reports> {
  const [{ scope, spec, targets }, { coverage, open, caught }] = [plan, tally];
  if (!scope || !coverage) return {};
  const [prover, progress] = [new Prover(spec, targets, solver), new Progress(terminal, 0)];
  progress.say("asking the solver about what was missed");
  try {
    return {
      coverage: await coverageFor(options, { scope, coverage, open }, prover),
      mutation: options.mutate ? await reportMutation(scope, coverage, caught, prover) : undefined,
    };
  } finally {
    progress.say("");
  }
}
