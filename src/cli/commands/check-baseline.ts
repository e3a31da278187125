import { existsSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { applyBaseline, formatBaseline, type Naming } from "../../check/baseline.js";
import type { Finding } from "../../check/finding.js";
import { readSource } from "../../node/files.js";
import { writeFiles } from "../../node/write.js";
import type { Source } from "../../text/source.js";

/** Files are named from the baseline's folder, so that it serves from any working directory. */
function namesFor(
  path: string,
  findings: readonly Finding[],
  sources: readonly Source[],
): { nameOf: Naming; covers: (file: string) => boolean } {
  const folder = dirname(resolve(path));
  const nameOf: Naming = ({ name }) =>
    existsSync(name) ? relative(folder, resolve(name)).replaceAll("\\", "/") : name;
  const names = new Set([
    ...sources.map(nameOf),
    ...findings.map(({ span }) => (span ? nameOf(span.source) : "")),
  ]);
  return { nameOf, covers: (file) => names.has(file) || !existsSync(resolve(folder, file)) };
}

export function beyondBaseline(
  path: string,
  findings: readonly Finding[],
  sources: readonly Source[],
): Finding[] {
  const { nameOf, covers } = namesFor(path, findings, sources);
  return applyBaseline(findings, readSource(path), nameOf, covers);
}

export function writeBaseline(
  path: string,
  findings: readonly Finding[],
  sources: readonly Source[],
): Promise<void> {
  const { nameOf, covers } = namesFor(path, findings, sources);
  const old = existsSync(path) ? readSource(path) : undefined;
  return writeFiles([path, formatBaseline(findings, nameOf, old, covers)]);
}
