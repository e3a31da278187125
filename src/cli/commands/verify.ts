import { ownNames, specHash } from "../../api/spec-files.js";
import { verify } from "../../api/verify.js";
import { readSource } from "../../node/files.js";
import { specSources } from "../../node/load-spec.js";
import { byRevision, specFilesOf } from "../../node/loaded.js";
import type { RunOptions } from "../../run/run.js";
import { isPage, isYaml } from "../../spec/file-kinds.js";
import type { Spec } from "../../spec/model.js";
import { fail, type Diagnostic } from "../../text/diagnostic.js";
import { formatDiagnostic } from "../../text/format-diagnostic.js";
import { count } from "../../text/numbers.js";
import { printable } from "../../text/printable.js";
import { placeOf } from "../../text/source.js";
import { uniquelyNamed } from "../../vectors/names.js";
import type { CoverageReport } from "../../vectors/strength/coverage-report.js";
import type { CoverageWatch } from "../../vectors/strength/coverage-watch.js";
import { formatCoverage } from "../../vectors/strength/format-reports.js";
import type { VectorData } from "../../vectors/vector.js";
import { examplesOf, verificationJson, type Failure } from "../../vectors/verify.js";
import { workedExamples } from "../../vectors/worked.js";
import { printJson, protectInputs, specFor, type CommonOptions } from "../common.js";
import { report } from "../report.js";
import type { Terminal } from "../terminal.js";
import { formatMismatch } from "./format-mismatch.js";
import { linesIn } from "./verify-lines.js";

/** More failures than this are counted and not shown. `--json` has them all. */
const MOST_SHOWN = 50;

export interface VerifyOptions extends CommonOptions, Pick<RunOptions, "engine"> {
  readonly coverage?: boolean;
  readonly lcov?: string;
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
  const { results, engine, revision, excludeRuling } = options;
  if (results === "-" && files.includes("-"))
    fail("usage", "the vectors and the results cannot both come from standard input");
  protectInputs(options, [options.lcov], [...files, results]);
  const load = byRevision(options, (choice) => specFor(choice, terminal));
  const warned = new Set<string>();
  const onWarning = (warning: Diagnostic): void => {
    if (!warned.has(warning.message)) report(terminal, [warning]);
    warned.add(warning.message);
  };
  const isMeasured = options.coverage === true || options.lcov !== undefined;
  const Watch =
    isMeasured && (await import("../../vectors/strength/coverage-watch.js")).CoverageWatch;
  let watched: { watch: CoverageWatch; revision: string | undefined } | undefined;
  const verification = verify({
    load,
    revision,
    vectors:
      files.length === 0
        ? ownExamples(load(revision), options)
        : vectorsIn(() => load(revision), files),
    results: results === undefined ? undefined : linesIn(results),
    excludeRuling,
    engine,
    onWarning,
    watch: Watch
      ? (spec) =>
          (watched ??= { watch: new Watch(spec), revision: spec.revision }).watch.replayOn(spec)
      : undefined,
  });
  const { total, passed, failures, passedOver } = verification;
  if (passedOver.size > 0)
    terminal.err(
      `note: ${count(passedOver.size, "vector")} passed over: each rests on an excluded ruling\n`,
    );
  if (total === 0 && passedOver.size > 0) fail("usage", "no vector is left to check");
  if (total === 0)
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
  if (options.json) printJson(terminal, { ...verificationJson(verification), coverage });
  else {
    for (const failure of failures.slice(0, MOST_SHOWN)) terminal.out(formatFailure(failure));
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
  if (flag) fail("usage", `--${flag} ${isLog ? "cannot go with" : "needs"} --trace`);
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
  failures: readonly Failure[],
  options: CommonOptions,
  terminal: Terminal,
): Promise<void> {
  const { madeFrom, revision = options.revision } = failures.find((each) => each.madeFrom) ?? {};
  if (madeFrom === undefined || [...(options.spec ?? []), options.profile].includes("-")) return;
  const loaded = await specHash(specFilesOf({ ...options, revision }));
  if (loaded !== madeFrom)
    terminal.err(
      `note: the vectors were made from other specs (${madeFrom}) than are loaded (${loaded})\n`,
    );
}

function ownExamples(spec: Spec, { spec: paths = [], revision }: CommonOptions): VectorData[] {
  const pages = paths
    .flatMap((path) => specSources(path, revision))
    .filter(({ name }) => isPage(name));
  return [...examplesOf(spec), ...pages.flatMap((page) => workedExamples(spec, page))];
}

function* vectorsIn(spec: () => Spec, files: readonly string[]): Generator<VectorData> {
  for (const file of files) {
    if (isYaml(file)) yield* examplesOf(spec()).filter(({ span }) => span?.source.name === file);
    else
      yield* isPage(file) ? workedExamples(spec(), readSource(file)) : uniquelyNamed(linesIn(file));
  }
}

function formatFailure({
  name,
  span,
  asm,
  mismatches,
  diagnostics,
  rulings,
  choices,
}: Failure): string {
  const lines = [
    ...(asm && asm.length <= 4 ? [asm.join("; ")] : []),
    ...mismatches.flatMap(formatMismatch),
    ...diagnostics.flatMap((diagnostic) => formatDiagnostic(diagnostic).split("\n")),
    ...(rulings?.length ? [`rests on: ${rulings.join(", ")}`] : []),
    ...(choices?.length
      ? [`made for a core with ${choices.join(", ")}: a profile's choices can differ`]
      : []),
  ];
  return [`FAIL ${name}${span ? `  (${placeOf(span)})` : ""}`, ...lines.map((line) => `  ${line}`)]
    .map((line) => `${printable(line)}\n`)
    .join("");
}
