// The job of `verify`.
import type { Spec } from "../spec/model.js";
import { revisionOf } from "../spec/recorded-revision.js";
import { attempt, fail } from "../text/diagnostic.js";
import type { Mismatch } from "../vectors/compare.js";
import { judgeResults } from "../vectors/results.js";
import { excludedAmong, requireRulings } from "../vectors/rulings.js";
import { locatorIn, readVector, type Vector, type VectorData } from "../vectors/vector.js";
import { replay, verifyEach, type ReplayOptions, type Verification } from "../vectors/verify.js";

export interface VerifyJob extends ReplayOptions {
  /** Loads the specs at a revision. It is asked once for each that a vector needs. */
  readonly load: (revision: string | undefined) => Spec;
  /** The one that the user chose. Without it, each vector runs at the revision that it records. */
  readonly revision?: string;
  readonly vectors: Iterable<VectorData>;
  /** What another implementation made of the vectors. It is judged in place of a run. */
  readonly results?: Iterable<VectorData>;
  /** The vectors are only a part of those that the results are for. */
  readonly isShard?: boolean;
  readonly excludeRuling?: readonly string[];
  /** How to watch the runs on a spec. Given this, vectors are run even if there are results. */
  readonly watch?: (spec: Spec) => ReplayOptions;
}

export interface VerifyResult extends Verification {
  /** The names of the vectors that rest on an excluded ruling. */
  readonly passedOver: ReadonlySet<string>;
  /** What a reader should know of results that passed. */
  readonly notes?: readonly string[];
}

export function verify(job: VerifyJob): VerifyResult {
  const { results, watch, excludeRuling = [], engine, observer, onStep, onWarning } = job;
  const [specs, passedOver] = [new Map<string | undefined, Spec>(), new Set<string>()];
  const specAt = (recorded: string | undefined): Spec => {
    const revision = job.revision ?? recorded;
    const spec = specs.get(revision) ?? job.load(revision);
    if (specs.size === 0) requireRulings(spec, excludeRuling);
    specs.set(revision, spec);
    return spec;
  };
  const run = (vector: Vector): Mismatch[] => {
    const spec = specAt(vector.revision);
    return replay(spec, vector, { engine, observer, onStep, onWarning, ...watch?.(spec) });
  };
  function* chosen(): Generator<VectorData> {
    for (const written of job.vectors) {
      const recorded = revisionOf(attempt([], () => written.data));
      if (recorded !== undefined && recorded !== (job.revision ?? recorded))
        fail(
          "usage",
          `this vector was made at revision ${recorded}, and revision ${job.revision} was asked for`,
          locatorIn(written.span)("origin", "revision"),
          "name no revision, and each vector runs at its own",
        );
      // A fault in the specs ends the job here. In a replay, it would only fail one vector.
      const spec = specAt(recorded);
      watch?.(spec);
      const vector = excludeRuling.length > 0 ? attempt([], () => readVector(written)) : undefined;
      if (vector && excludedAmong(vector.rulings ?? [], excludeRuling)) {
        passedOver.add(vector.name);
        continue;
      }
      if (results && watch) verifyEach([written], run);
      yield written;
    }
  }
  const verification = results
    ? judgeResults(
        ({ revision }) => specAt(revision),
        chosen(),
        results,
        job.isShard ?? false,
        passedOver,
      )
    : verifyEach(chosen(), run);
  return { ...verification, passedOver };
}
