// From a command line to a job. Each thread of `vectors` does this for itself.
import { join } from "node:path";
import type { VectorsJob, VectorsOptions } from "../../api/vectors.js";
import { boardFiles } from "../../node/boards.js";
import { coreOf } from "../../node/core-of.js";
import { packagedFile, specFilesOf } from "../../node/loaded.js";
import { ROOT } from "../../node/package.js";
import { writeFiles } from "../../node/write.js";
import type { Coverage } from "../../search/coverage.js";
import type { Solver } from "../../solver/solver.js";
import type { Source } from "../../text/source.js";
import { lcovOf } from "../../vectors/strength/coverage-report.js";
import { specFor, type CommonOptions } from "../common.js";
import type { Terminal } from "../terminal.js";
import { linesIn } from "./verify-lines.js";

export interface VectorsCommandOptions extends CommonOptions, VectorsOptions {
  readonly format?: "jsonl" | "asm" | "memh";
  readonly output?: string;
  readonly lcov?: string;
  readonly jobs?: number;
  readonly shrink?: string;
  readonly results?: string;
}

const TEMPLATES = { linux: "templates/ppc64le-linux.yaml", bare: "templates/ppc64le-bare.yaml" };

export function jobFor(
  mnemonics: readonly string[],
  options: VectorsCommandOptions,
  solver: Solver,
  terminal: Terminal,
): VectorsJob {
  const { format = "jsonl", lcov, board, shrink, results } = options;
  const whole = specFor(options, terminal);
  const machinery =
    whole.board && board !== undefined
      ? { board: whole.board, name: boardFiles(board).name }
      : undefined;
  const template = (): Source => packagedFile(machinery ? TEMPLATES.bare : TEMPLATES.linux);
  return {
    ...options,
    spec: coreOf(whole, options),
    files: specFilesOf(options),
    mnemonics,
    format:
      format === "asm"
        ? { template: template(), machinery }
        : format === "memh"
          ? format
          : undefined,
    shrink:
      shrink === undefined || results === undefined
        ? undefined
        : { vectors: linesIn(shrink), results: linesIn(results) },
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
