import { Coverage } from "../../search/coverage.js";
import { codeReachedBy } from "../../search/reach.js";
import type { Solver } from "../../solver/solver.js";
import type { Spec } from "../../spec/model.js";
import { fail } from "../../text/diagnostic.js";
import { allTargets, targetsUsing } from "../generate/targets.js";
import type { ReplayOptions } from "../verify.js";
import { reportCoverage, type CoverageReport } from "./coverage-report.js";
import { Prover } from "./prover.js";
import { Scope } from "./scope.js";

/** Watches replays, and then reports on the user's own files or, with none, on the instructions that ran. */
export class CoverageWatch {
  readonly #spec: Spec;
  readonly #everything: Coverage;
  readonly #ran = new Set<string>();

  constructor(spec: Spec) {
    this.#spec = spec;
    this.#everything = new Coverage(
      allTargets(spec).flatMap((target) => codeReachedBy(spec, target)),
    );
  }

  replayOn(spec: Spec): ReplayOptions {
    if (spec !== this.#spec)
      fail("usage", "coverage is of one revision, and these vectors are of several");
    return {
      engine: "reference",
      observer: this.#everything.observer,
      onStep: ({ decoded: { under, instruction } }) =>
        void this.#ran.add(`${under?.prefix.name ?? ""}${instruction.name}`),
    };
  }

  /** There is a report only if there is a solver. */
  async measure(
    own: ReadonlySet<string>,
    solver: Solver | undefined,
  ): Promise<{ reached: Coverage; report: CoverageReport | undefined }> {
    const [spec, { goals, counts }] = [this.#spec, this.#everything];
    const users = targetsUsing(spec, own);
    const targets =
      users.length > 0 ? users : allTargets(spec).filter(({ name }) => this.#ran.has(name));
    const scope = new Scope(spec, targets, own);
    const [reached, byGoal] = [
      scope.coverage(),
      new Map(goals.map((goal, at) => [goal, counts[at]])),
    ];
    reached.counts.set(reached.goals.map((goal) => byGoal.get(goal) ?? 0));
    const prover = solver && new Prover(spec, targets, solver);
    return { reached, report: prover && (await reportCoverage(scope, reached, new Set(), prover)) };
  }
}
