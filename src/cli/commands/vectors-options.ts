// From a command line to a job. Each thread of `vectors` does this for itself.
import { join } from "node:path";
import type { VectorsJob, VectorsOptions } from "../../api/vectors.js";
import { packagedFile, specFilesOf } from "../../node/loaded.js";
import { ROOT } from "../../node/package.js";
import { writeFiles } from "../../node/write.js";
import type { Coverage } from "../../search/coverage.js";
import type { Solver } from "../../solver/solver.js";
import { lcovOf } from "../../vectors/strength/coverage-report.js";
import { specFor, type CommonOptions } from "../common.js";
import type { Terminal } from "../terminal.js";

export interface VectorsCommandOptions extends CommonOptions, VectorsOptions {
  readonly format?: "jsonl" | "asm" | "memh";
  readonly output?: string;
  readonly lcov?: string;
  readonly jobs?: number;
}

const TEMPLATE = "templates/ppc64le-linux.yaml";

export function jobFor(
  mnemonics: readonly string[],
  options: VectorsCommandOptions,
  solver: Solver,
  terminal: Terminal,
): VectorsJob {
  const { format = "jsonl", lcov } = options;
  return {
    ...options,
    spec: specFor(options, terminal),
    files: specFilesOf(options),
    mnemonics,
    format:
      format === "asm"
        ? { template: packagedFile(TEMPLATE) }
        : format === "memh"
          ? format
          : undefined,
    isMeasured: lcov !== undefined,
    solver,
  };
}

export function writeLcov(
  path: string,
  reached: Coverage,
  own: ReadonlySet<string>,
): Promise<void> {
  // A bundled file is named from the package's root, which other tools do not know.
  const pathOf = (file: string): string => (own.has(file) ? file : join(ROOT, file));
  return writeFiles([path, lcovOf(reached, pathOf)]);
}
