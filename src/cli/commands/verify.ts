import { availableParallelism } from "node:os";
import { ownNames, specHash } from "../../api/spec-files.js";
import { specFilesOf } from "../../node/loaded.js";
import type { RunOptions } from "../../run/run.js";
import { isPage, isYaml } from "../../spec/file-kinds.js";
import type { Spec } from "../../spec/model.js";
import { fail, type Diagnostic } from "../../text/diagnostic.js";
import { count } from "../../text/numbers.js";
import { pieceOf, type Shard } from "../../vectors/shard.js";
import type { CoverageReport } from "../../vectors/strength/coverage-report.js";
import type { CoverageWatch } from "../../vectors/strength/coverage-watch.js";
import { formatCoverage } from "../../vectors/strength/format-reports.js";
import { printJson, protectInputs, type CommonOptions } from "../common.js";
import { report } from "../report.js";
import type { Terminal } from "../terminal.js";
import { progressBar, showStatus } from "./vectors-output.js";
import { joined, VerifyThread } from "./verify-jobs.js";
import {
  MOST_SHOWN,
  sizeOf,
  verifyPart,
  type Finding,
  type Findings,
  type Listeners,
  type Part,
} from "./verify-part.js";

export interface VerifyOptions extends CommonOptions, Pick<RunOptions, "engine"> {
  readonly coverage?: boolean;
  readonly lcov?: string;
  readonly jobs?: number;
  readonly shard?: Shard;
  readonly results?: string;
  readonly trace?: string;
  readonly excludeRuling?: readonly string[];
}

export async function verifyCommand(
  files: readonly string[],
  given: VerifyOptions,
  terminal: Terminal,
): Promise<number> {
  requireOneKind(given);
  if (given.trace !== undefined)
    return (await import("./verify-trace.js")).verifyTraceCommand(
      given.trace,
      files,
      given,
      terminal,
    );
  // A page is a spec too, for its examples may use the instructions that it defines.
  const pages = files.filter((file) => isPage(file) || isYaml(file));
  const options = { ...given, spec: [...new Set([...(given.spec ?? []), ...pages])] };
  const { results } = options;
  if (results === "-" && files.includes("-"))
    fail("usage", "the vectors and the results cannot both come from standard input");
  protectInputs(options, [options.lcov], [...files, results]);
  const isMeasured = options.coverage === true || options.lcov !== undefined;
  const Watch =
    isMeasured && (await import("../../vectors/strength/coverage-watch.js")).CoverageWatch;
  let watched: { watch: CoverageWatch; revision: string | undefined } | undefined;
  const watch = Watch
    ? (spec: Spec) =>
        (watched ??= { watch: new Watch(spec), revision: spec.revision }).watch.replayOn(spec)
    : undefined;
  const { offered, total, failures, passedOver } = await verifyInParts(
    files,
    options,
    terminal,
    watch,
  );
  const passed = total - failures.length;
  if (passedOver > 0)
    terminal.err(
      `note: ${count(passedOver, "vector")} passed over: each rests on an excluded ruling\n`,
    );
  if (
    total === 0 &&
    offered > 0 &&
    failures.length === 0 &&
    (passedOver === offered || (results && !options.shard))
  )
    fail("usage", "no vector is left to check");
  // One shard of several may well have nothing.
  if (total === 0 && offered === 0)
    fail(
      "usage",
      files.length === 0
        ? "the loaded specs have no examples"
        : `there are no vectors in ${files.join(" or ")}`,
      undefined,
      pages.length > 0 ? "a page's worked example has a line such as # expect r3=1" : undefined,
    );
  await noteOtherSpecs(failures, options, terminal);
  const coverage =
    watched && (await measure(watched.watch, { ...options, revision: watched.revision }));
  if (options.json)
    printJson(terminal, { total, passed, failures: failures.map(({ json }) => json), coverage });
  else {
    for (const failure of failures.slice(0, MOST_SHOWN)) terminal.out(failure.text);
    if (failures.length > MOST_SHOWN)
      terminal.out(`and ${failures.length - MOST_SHOWN} more, which --json lists\n`);
    terminal.out(`${passed} of ${count(total, "vector")} passed\n`);
    if (coverage) terminal.out(formatCoverage(coverage));
  }
  return failures.length > 0 ? 1 : 0;
}

/** Refuses an option that is only for a log, or only for vectors, with the other. */
function requireOneKind(options: VerifyOptions): void {
  const isLog = options.trace !== undefined;
  const foreign = isLog
    ? ["coverage", "lcov", "results", "excludeRuling", "engine", "jobs", "shard"]
    : ["set", "state", "ignore"];
  const flag = Object.keys(options)
    .find((key) => foreign.includes(key))
    ?.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`);
  const hint =
    flag === "ignore"
      ? "msb0 vectors --ignore makes a set that leaves some state unchecked"
      : undefined;
  if (flag)
    fail("usage", `--${flag} ${isLog ? "cannot go with" : "needs"} --trace`, undefined, hint);
}

/** Progress is shown after this many milliseconds, and then as often. */
const PROGRESS_INTERVAL = 250;

async function verifyInParts(
  files: readonly string[],
  options: VerifyOptions,
  terminal: Terminal,
  watch: Listeners["watch"],
): Promise<Findings> {
  const { shard = { index: 1, parts: 1 }, jobs = 1, spec = [], profile, results } = options;
  const sizes = files.map(sizeOf);
  const isRepeatable = !sizes.includes(undefined) && ![...spec, profile].includes("-");
  const obstacle = watch
    ? "coverage is measured"
    : results
      ? "results are judged"
      : !isRepeatable && "a pipe is read";
  if (jobs > 1 && obstacle) terminal.err(`note: ${obstacle} in one thread, whatever --jobs says\n`);
  // More threads than processors would only use more memory.
  const pieces = obstacle ? 1 : Math.min(jobs, Math.max(availableParallelism(), 2));
  const partOf = (piece: number): Part => ({
    files,
    options,
    shard: pieceOf(shard, piece, pieces),
  });
  const threads = Array.from({ length: pieces - 1 }, (_, at) => new VerifyThread(partOf(at + 1)));
  const warned = new Set<string>();
  const size = sizes.reduce<number>((sum, each) => sum + (each ?? NaN), 0);
  let [read, shown] = [0, Date.now()];
  const onWarning = (warning: Diagnostic): void => {
    if (warned.has(warning.message)) return;
    warned.add(warning.message);
    showStatus(terminal, "");
    report(terminal, [warning]);
  };
  const onRead = (bytes: number): void => {
    read += bytes;
    if (Date.now() < shown + PROGRESS_INTERVAL) return;
    shown = Date.now();
    showStatus(
      terminal,
      size
        ? progressBar(Math.floor(read / 1024), Math.ceil(size / 1024), "KiB")
        : `${Math.floor(read / 1024)} KiB`,
    );
  };
  try {
    const own = verifyPart(partOf(0), terminal, { watch, onWarning, onRead });
    const others = [];
    for (const thread of threads) others.push(await thread.findings(onWarning));
    return others.length > 0 ? joined([own, ...others]) : own;
  } finally {
    showStatus(terminal, "");
    await Promise.all(threads.map((thread) => thread.close()));
  }
}

/** Writes the tracefile and gives the report, each if it was asked for. */
async function measure(
  watch: CoverageWatch,
  options: VerifyOptions,
): Promise<CoverageReport | undefined> {
  const own = ownNames(specFilesOf(options));
  const solver = options.coverage ? new (await import("../../solver/z3.js")).Z3Solver() : undefined;
  const { reached, report: measured } = await watch
    .measure(own, solver)
    .finally(() => solver?.close());
  if (options.lcov !== undefined)
    await (await import("./vectors-options.js")).writeLcov(options.lcov, reached, own);
  return measured;
}

async function noteOtherSpecs(
  failures: readonly Finding[],
  options: CommonOptions,
  terminal: Terminal,
): Promise<void> {
  const { madeFrom, revision = options.revision } = failures.find((each) => each.madeFrom) ?? {};
  if (madeFrom === undefined || [...(options.spec ?? []), options.profile].includes("-")) return;
  const loaded = await specHash(specFilesOf({ ...options, revision }));
  if (loaded !== madeFrom)
    terminal.err(
      `note: the vectors were made from other specs (${madeFrom}) than are loaded (${loaded}); give the same --spec, --profile and --board as then\n`,
    );
}
