// Conformance vectors for the work, as `msb0 vectors` makes them without its solver.
import { vectorsAsText } from "../api/vectors.js";
import { count } from "../text/numbers.js";
import { fail } from "../text/diagnostic.js";
import { formatDiagnostic } from "../text/format-diagnostic.js";
import type { Source } from "../text/source.js";
import type { Session } from "./session.js";

export interface VectorsRequest {
  readonly files: readonly Source[];
  /** With none, every instruction that runs code from the files. */
  readonly mnemonics: readonly string[];
  /** For each. */
  readonly count: number;
  readonly seed: number;
}

export interface Generated {
  readonly text: string;
  readonly written: number;
  readonly notes: readonly string[];
}

export async function generateVectors(
  session: Session,
  { files, ...request }: VectorsRequest,
): Promise<Generated> {
  const { version, layers, profile } = session.site;
  if (files.length === 0 && request.mnemonics.length === 0)
    fail("usage", "no file is open, so name some instructions");
  const { text, tally } = await vectorsAsText({
    ...request,
    spec: session.revise(files).spec,
    files: { version, beneath: layers.flat(), own: files, profile },
  });
  const notes = [...tally.byTarget].flatMap(([name, { errors, leftOut }]) => [
    ...[...errors.values()].map((fault) => formatDiagnostic({ ...fault, severity: "warning" })),
    ...[...leftOut].map(
      ([reason, amount]) => `${name}: ${count(amount, "vector")} left out, because each ${reason}`,
    ),
  ]);
  return { text, written: tally.written, notes: [...new Set(notes)] };
}
