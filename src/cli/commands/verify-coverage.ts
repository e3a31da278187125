import { Coverage } from "../../search/coverage.js";
import { codeReachedBy } from "../../search/reach.js";
import { Z3Solver } from "../../solver/z3.js";
import type { Decoded } from "../../spec/codec.js";
import type { Spec } from "../../spec/model.js";
import { allTargets, targetsUsing } from "../../vectors/generate/targets.js";
import type { CoverageReport } from "../../vectors/strength/coverage-report.js";
import { Prover } from "../../vectors/strength/proofs.js";
import { Scope } from "../../vectors/strength/scope.js";
import type { ReplayOptions } from "../../vectors/verify.js";
import type { CommonOptions } from "../common.js";
import { coverageFor } from "./vectors-coverage.js";
import { ownSources, type CoverageOptions } from "./vectors-plan.js";

/** Watches replays, and then reports on the user's own files or, with none, on the instructions that ran. */
export class CoverageWatch {
  readonly replay: ReplayOptions;
  readonly #spec: Spec;
  readonly #everything: Coverage;
  readonly #ran = new Set<string>();

  constructor(spec: Spec) {
    const onStep = ({ decoded: { under, instruction } }: { decoded: Decoded }): void =>
      void this.#ran.add(`${under?.prefix.name ?? ""}${instruction.name}`);
    this.#spec = spec;
    this.#everything = new Coverage(
      allTargets(spec).flatMap((target) => codeReachedBy(spec, target)),
    );
    this.replay = { observer: this.#everything.observer, onStep, engine: "reference" };
  }

  async report(options: CommonOptions & CoverageOptions): Promise<CoverageReport | undefined> {
    const spec = this.#spec;
    const own = new Set(ownSources(options).map(({ name }) => name));
    const users = targetsUsing(spec, own);
    const targets =
      users.length > 0 ? users : allTargets(spec).filter(({ name }) => this.#ran.has(name));
    const scope = new Scope(spec, targets, own);
    const coverage = scope.coverage();
    const counts = new Map(
      this.#everything.goals.map((goal, at) => [goal, this.#everything.counts[at]]),
    );
    coverage.counts.set(coverage.goals.map((goal) => counts.get(goal) ?? 0));
    const solver = new Z3Solver();
    try {
      return await coverageFor(
        options,
        { scope, coverage, open: new Set() },
        new Prover(spec, targets, solver),
      );
    } finally {
      await solver.close();
    }
  }
}
