// Which of a scope's mutants a set catches, and which of its vectors it takes to do so.
import type { Mutant } from "../../mutate/mutants.js";
import { MutantTester, TrialIndex } from "../../mutate/tester.js";
import { goalsOf } from "../../search/coverage.js";
import { codeOf, type Target } from "../../search/reach.js";
import { Tracer, type TracedTrial } from "../../search/tracer.js";
import type { Spec } from "../../spec/model.js";
import { memoise } from "../../text/memoise.js";
import { yieldToEventLoop } from "../../text/yield.js";
import { chiefFeatures } from "../generate/features.js";
import type { Unchecked } from "../generate/record.js";
import type { Scope } from "./scope.js";

/**
 * Statements for one mutant in one batch. Prefixed instructions are slow and run the same loop, so
 * each that reaches the fault gets less than the one before.
 */
const ALLOWANCE = { plain: 40_000, shared: 200_000 };

export class MutationScore {
  /** By their positions in the scope. */
  readonly #uncaught: Map<number, Mutant>;
  readonly #tester: MutantTester;

  /** `targets` are those whose vectors it will be shown, a batch at a time. */
  constructor({ spec, code, mutants }: Scope, targets: readonly Target[], unchecked?: Unchecked) {
    const tracer = new Tracer(code);
    // Each batch has new goals in its instruction's body, which say little of a fault elsewhere.
    const bodies = new Set(targets.flatMap(({ instruction }) => goalsOf(instruction.body.code)));
    const telling = tracer.coverage.goals.map((goal) => !bodies.has(goal));
    const triedOn = memoise((_mutant: Mutant) => new Set<string>());
    this.#uncaught = new Map(mutants.entries());
    this.#tester = new MutantTester(spec, tracer, {
      unchecked,
      isTelling: (goal) => telling[goal] === true,
      allowanceOf: (mutant, { start: { decoded } }) => {
        // A fault in a body has only its own instruction to catch it.
        if (codeOf(decoded.instruction.body).includes(mutant.snippet)) return ALLOWANCE.shared;
        return decoded.under
          ? ALLOWANCE.shared / triedOn(mutant).add(decoded.instruction.name).size ** 2
          : ALLOWANCE.plain;
      },
    });
  }

  /** A vector for each mutant that is caught for the first time, by the mutant's position. */
  async catchers(vectors: readonly TracedTrial[]): Promise<Map<number, TracedTrial>> {
    const [catchers, batch] = [new Map<number, TracedTrial>(), new TrialIndex(vectors)];
    for (const [position, mutant] of this.#uncaught) {
      await yieldToEventLoop();
      const catcher = this.#tester.catcherOf(mutant, batch);
      if (!catcher) continue;
      catchers.set(position, catcher);
      this.#uncaught.delete(position);
    }
    return catchers;
  }
}

/** The catchers, and as many other vectors as it takes to meet the same goals and show the same forms. */
export function needed(
  spec: Spec,
  vectors: readonly TracedTrial[],
  catchers: Iterable<TracedTrial>,
): Set<TracedTrial> {
  const kept = new Set(catchers);
  const featuresOf = ({ trial, goals }: TracedTrial): (string | number)[] => [
    ...goals,
    ...chiefFeatures(spec, trial),
  ];
  const shown = new Set([...kept].flatMap(featuresOf));
  for (const vector of vectors) {
    const features = featuresOf(vector);
    if (features.some((feature) => !shown.has(feature))) kept.add(vector);
    for (const feature of features) shown.add(feature);
  }
  return kept;
}
