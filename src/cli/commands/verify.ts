import { readSource } from "../../node/files.js";
import { specSources } from "../../node/load-spec.js";
import { isPage, isYaml } from "../../spec/layer.js";
import type { Spec } from "../../spec/model.js";
import { fail, type Diagnostic } from "../../text/diagnostic.js";
import { formatDiagnostic } from "../../text/format-diagnostic.js";
import { count } from "../../text/numbers.js";
import { placeOf } from "../../text/source.js";
import { jsonLines, type VectorData } from "../../vectors/vector.js";
import { examplesOf, verificationJson, verifyAll, type Failure } from "../../vectors/verify.js";
import { workedExamples } from "../../vectors/worked.js";
import { printJson, report, specFor, type CommonOptions } from "../common.js";
import type { Terminal } from "../terminal.js";

/** More failures than this are counted and not shown. `--json` has them all. */
const MOST_SHOWN = 50;

export function verifyCommand(
  files: readonly string[],
  options: CommonOptions,
  terminal: Terminal,
): number {
  // A page is a spec too, for its examples may use the instructions that it defines.
  const pages = files.filter((file) => isPage(file) || isYaml(file));
  const spec = specFor(
    { ...options, spec: [...new Set([...(options.spec ?? []), ...pages])] },
    terminal,
  );
  const warned = new Set<string>();
  const onWarning = (warning: Diagnostic): void => {
    if (!warned.has(warning.message)) report(terminal, [warning]);
    warned.add(warning.message);
  };
  const vectors =
    files.length === 0 ? ownExamples(spec, options.spec ?? []) : vectorsIn(spec, files);
  const verification = verifyAll(spec, vectors, { onWarning });
  const { total, passed, failures } = verification;
  if (total === 0)
    fail(
      "usage",
      files.length === 0
        ? "the loaded specs have no examples"
        : `there are no vectors in ${files.join(" or ")}`,
      undefined,
      pages.length > 0 ? "a page's worked example has a line such as # expect r3=1" : undefined,
    );
  if (options.json) printJson(terminal, verificationJson(verification));
  else {
    for (const failure of failures.slice(0, MOST_SHOWN)) terminal.out(formatFailure(failure));
    if (failures.length > MOST_SHOWN)
      terminal.out(`and ${failures.length - MOST_SHOWN} more, which --json lists\n`);
    terminal.out(`${passed} of ${count(total, "vector")} passed\n`);
  }
  return failures.length > 0 ? 1 : 0;
}

function ownExamples(spec: Spec, paths: readonly string[]): VectorData[] {
  const pages = paths.flatMap((path) => specSources(path)).filter(({ name }) => isPage(name));
  return [...examplesOf(spec), ...pages.flatMap((page) => workedExamples(spec, page))];
}

function* vectorsIn(spec: Spec, files: readonly string[]): Generator<VectorData> {
  for (const file of files) {
    if (isYaml(file)) yield* examplesOf(spec).filter(({ span }) => span?.source.name === file);
    else yield* isPage(file) ? workedExamples(spec, readSource(file)) : jsonLines(readSource(file));
  }
}

function formatFailure({ name, span, asm, mismatches, diagnostics, rulings }: Failure): string {
  const lines = [
    ...(asm && asm.length <= 4 ? [asm.join("; ")] : []),
    ...mismatches.map(({ key, expected, actual }) => `${key}  expected ${expected}  got ${actual}`),
    ...diagnostics.flatMap((diagnostic) => formatDiagnostic(diagnostic).split("\n")),
    ...(rulings?.length ? [`rests on: ${rulings.join(", ")}`] : []),
  ];
  return [`FAIL ${name}${span ? `  (${placeOf(span)})` : ""}`, ...lines.map((line) => `  ${line}`)]
    .map((line) => `${line.replace(/\p{Cc}/gu, "\ufffd")}\n`)
    .join("");
}
