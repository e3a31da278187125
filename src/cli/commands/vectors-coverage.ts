import { join } from "node:path";
import { ROOT } from "../../node/package.js";
import { writeFiles } from "../../node/write.js";
import type { Coverage } from "../../search/coverage.js";
import {
  lcovOf,
  reportCoverage,
  type CoverageReport,
} from "../../vectors/strength/coverage-report.js";
import type { Prover } from "../../vectors/strength/proofs.js";
import type { Scope } from "../../vectors/strength/scope.js";
import type { CommonOptions } from "../common.js";
import { ownSources, type CoverageOptions } from "./vectors-plan.js";

/** Writes the tracefile and gives the report, each if it was asked for. */
export async function coverageFor(
  options: CommonOptions & CoverageOptions,
  { scope, coverage, open }: { scope: Scope; coverage: Coverage; open: ReadonlySet<number> },
  prover: Prover,
): Promise<CoverageReport | undefined> {
  if (options.lcov !== undefined) {
    const own = new Set(ownSources(options).map(({ name }) => name));
    // A bundled file is named from the package's root, which other tools do not know.
    const pathOf = (file: string): string => (own.has(file) ? file : join(ROOT, file));
    await writeFiles([options.lcov, lcovOf(coverage, pathOf)]);
  }
  return options.coverage ? reportCoverage(scope, coverage, open, prover) : undefined;
}
