import { readSource } from "../../node/files.js";
import { specSources } from "../../node/load-spec.js";
import type { RunOptions } from "../../run/run.js";
import { isPage, isYaml } from "../../spec/file-kinds.js";
import type { Spec } from "../../spec/model.js";
import { attempt, fail, type Diagnostic } from "../../text/diagnostic.js";
import { formatDiagnostic } from "../../text/format-diagnostic.js";
import { count } from "../../text/numbers.js";
import { printable } from "../../text/printable.js";
import { placeOf } from "../../text/source.js";
import type { Line, Mismatch } from "../../vectors/compare.js";
import { uniquelyNamed } from "../../vectors/names.js";
import { judgeResults } from "../../vectors/results.js";
import { excludedAmong, requireRulings } from "../../vectors/rulings.js";
import { formatCoverage } from "../../vectors/strength/format-reports.js";
import { readVector, type VectorData } from "../../vectors/vector.js";
import {
  examplesOf,
  verificationJson,
  verifyAll,
  type Failure,
  type ReplayOptions,
} from "../../vectors/verify.js";
import { workedExamples } from "../../vectors/worked.js";
import { printJson, protectInputs, specFor, type CommonOptions } from "../common.js";
import { report } from "../report.js";
import type { Terminal } from "../terminal.js";
import type { CoverageOptions } from "./vectors-plan.js";
import { linesIn } from "./verify-lines.js";

/** More failures than this are counted and not shown. `--json` has them all. */
const MOST_SHOWN = 50;

export interface VerifyOptions extends CommonOptions, CoverageOptions, Pick<RunOptions, "engine"> {
  readonly results?: string;
  readonly excludeRuling?: readonly string[];
}

export async function verifyCommand(
  files: readonly string[],
  given: VerifyOptions,
  terminal: Terminal,
): Promise<number> {
  // A page is a spec too, for its examples may use the instructions that it defines.
  const pages = files.filter((file) => isPage(file) || isYaml(file));
  const options = { ...given, spec: [...new Set([...(given.spec ?? []), ...pages])] };
  const { results, engine, excludeRuling = [] } = options;
  if (results === "-" && files.includes("-"))
    fail("usage", "the vectors and the results cannot both come from standard input");
  protectInputs(options, [options.lcov], [...files, results]);
  const spec = specFor(options, terminal);
  requireRulings(spec, excludeRuling);
  const warned = new Set<string>();
  const onWarning = (warning: Diagnostic): void => {
    if (!warned.has(warning.message)) report(terminal, [warning]);
    warned.add(warning.message);
  };
  const isMeasured = options.coverage === true || options.lcov !== undefined;
  const watch = isMeasured
    ? new (await import("./verify-coverage.js")).CoverageWatch(spec)
    : undefined;
  const passedOver = new Set<string>();
  const written = files.length === 0 ? ownExamples(spec, options.spec) : vectorsIn(spec, files);
  const vectors = withoutRulings(written, excludeRuling, passedOver);
  const replay = { onWarning, engine, ...watch?.replay };
  const verification =
    results === undefined
      ? verifyAll(spec, vectors, replay)
      : judgeResults(
          spec,
          watch ? replayed(spec, vectors, replay) : vectors,
          linesIn(results),
          passedOver,
        );
  const { total, passed, failures } = verification;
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
  const coverage = await watch?.report(options);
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

function* withoutRulings(
  vectors: Iterable<VectorData>,
  excluded: readonly string[],
  passedOver: Set<string>,
): Generator<VectorData> {
  for (const written of vectors) {
    const vector = excluded.length > 0 ? attempt([], () => readVector(written)) : undefined;
    if (vector && excludedAmong(vector.rulings ?? [], excluded)) passedOver.add(vector.name);
    else yield written;
  }
}

/** Results are judged without running anything, but coverage needs a run. */
function* replayed(
  spec: Spec,
  vectors: Iterable<VectorData>,
  options: ReplayOptions,
): Generator<VectorData> {
  for (const vector of vectors) {
    verifyAll(spec, [vector], options);
    yield vector;
  }
}

async function noteOtherSpecs(
  failures: readonly Failure[],
  options: CommonOptions,
  terminal: Terminal,
): Promise<void> {
  const madeFrom = failures.find((failure) => failure.madeFrom)?.madeFrom;
  if (madeFrom === undefined || [...(options.spec ?? []), options.profile].includes("-")) return;
  const loaded = (await import("./vectors-plan.js")).specHash(options);
  if (loaded !== madeFrom)
    terminal.err(
      `note: the vectors were made from other specs (${madeFrom}) than are loaded (${loaded})\n`,
    );
}

function ownExamples(spec: Spec, paths: readonly string[]): VectorData[] {
  const pages = paths.flatMap((path) => specSources(path)).filter(({ name }) => isPage(name));
  return [...examplesOf(spec), ...pages.flatMap((page) => workedExamples(spec, page))];
}

function* vectorsIn(spec: Spec, files: readonly string[]): Generator<VectorData> {
  for (const file of files) {
    if (isYaml(file)) yield* examplesOf(spec).filter(({ span }) => span?.source.name === file);
    else
      yield* isPage(file) ? workedExamples(spec, readSource(file)) : uniquelyNamed(linesIn(file));
  }
}

function formatMismatch(mismatch: Mismatch): string[] {
  const { key, expected, actual, bits, setAt, element, computedAt } = mismatch;
  const shown = ({ file, line, code }: Line): string => `${file}:${line}  ${code}`;
  const where = element === undefined ? "" : ` for element ${element}`;
  const isOne = bits?.length === 1 && !bits[0]?.includes(":");
  return [
    `${key}  expected ${expected}  got ${actual}${bits ? `  wrong ${isOne ? "bit" : "bits"} ${bits.join(", ")}` : ""}`,
    ...(computedAt ? [`  computed at ${shown(computedAt)}`] : []),
    ...(setAt ? [`  set${where} at ${shown(setAt)}`] : []),
  ];
}

function formatFailure({ name, span, asm, mismatches, diagnostics, rulings }: Failure): string {
  const lines = [
    ...(asm && asm.length <= 4 ? [asm.join("; ")] : []),
    ...mismatches.flatMap(formatMismatch),
    ...diagnostics.flatMap((diagnostic) => formatDiagnostic(diagnostic).split("\n")),
    ...(rulings?.length ? [`rests on: ${rulings.join(", ")}`] : []),
  ];
  return [`FAIL ${name}${span ? `  (${placeOf(span)})` : ""}`, ...lines.map((line) => `  ${line}`)]
    .map((line) => `${printable(line)}\n`)
    .join("");
}
