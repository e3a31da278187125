import { formatDiagnostic } from "../../text/format-diagnostic.js";
import { printable } from "../../text/printable.js";
import { placeOf } from "../../text/source.js";
import type { Failure } from "../../vectors/verify.js";
import { formatMismatch } from "./format-mismatch.js";

export function formatFailure({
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
