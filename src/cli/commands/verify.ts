import { readSource } from "../../node/files.js";
import { fail } from "../../text/diagnostic.js";
import { formatDiagnostic } from "../../text/format-diagnostic.js";
import { count } from "../../text/numbers.js";
import { placeOf } from "../../text/source.js";
import { jsonLines, type VectorData } from "../../vectors/vector.js";
import { examplesOf, verificationJson, verifyAll, type Failure } from "../../vectors/verify.js";
import { printJson, specFor, type CommonOptions } from "../common.js";
import type { Terminal } from "../terminal.js";

/** More failures than this are counted and not shown. `--json` has them all. */
const MOST_SHOWN = 50;

export function verifyCommand(
  files: readonly string[],
  options: CommonOptions,
  terminal: Terminal,
): number {
  const spec = specFor(options, terminal);
  const verification = verifyAll(spec, files.length === 0 ? examplesOf(spec) : vectorsIn(files));
  const { total, passed, failures } = verification;
  if (total === 0)
    fail(
      "usage",
      files.length === 0
        ? "the loaded specs have no examples"
        : `there are no vectors in ${files.join(" or ")}`,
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

function* vectorsIn(files: readonly string[]): Generator<VectorData> {
  for (const file of files) yield* jsonLines(readSource(file));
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
