// Measures a set: what its vectors reach, and which faults in the pseudocode they catch.
import type { Marked } from "../../bits/bits.js";
import type { Coverage } from "../../sample/coverage.js";
import { runCase, type Trial } from "../../sample/trial.js";
import type { Spec } from "../../spec/model.js";
import { chiefFeatures } from "../generate/features.js";
import type { Unchecked } from "../generate/record.js";
import { mutatedSnippet, withSnippet, type Mutant } from "./mutants.js";
import type { Scope } from "./scope.js";

/** A trial, with the positions of the goals that it meets. */
export interface Measured {
  readonly trial: Trial;
  readonly goals: ReadonlySet<number>;
  readonly statements: number;
}

/** A mutant that runs this many times longer than the pseudocode did is taken never to end. */
const PATIENCE = 20;

class Endless extends Error {}

export function specWith(spec: Spec, mutant: Mutant): Spec {
  return withSnippet(spec, mutant.snippet, mutatedSnippet(mutant));
}

export function positionsReaching(coverage: Coverage, { reachedBy }: Mutant): number[] {
  return reachedBy.flatMap((span) =>
    [true, false].flatMap((way) => coverage.positionOf(span, way) ?? []),
  );
}

export class Judge {
  readonly coverage: Coverage;
  readonly #scope: Scope;
  readonly #unchecked: Unchecked;
  /** Mutants that some vector has caught, by position. */
  readonly #caught = new Set<number>();

  constructor(scope: Scope, unchecked: Unchecked) {
    this.#scope = scope;
    this.#unchecked = unchecked;
    this.coverage = scope.coverage();
  }

  /** Runs a case again, on the reference interpreter. */
  measure(trial: Trial): Measured {
    const { observer } = this.coverage;
    let statements = 0;
    const counting: typeof observer = {
      ...observer,
      statement: (...told) => {
        statements++;
        observer.statement?.(...told);
      },
    };
    runCase(this.#scope.spec, trial.start, { observer: counting });
    return { trial, goals: this.coverage.take(), statements };
  }

  /**
   * The first vector to catch each mutant, by the mutant's position, trying at most `tries` of those
   * that reach it. With `onlyNew`, a mutant that an earlier call caught is passed over.
   */
  catchers(vectors: readonly Measured[], tries: number, onlyNew: boolean): Map<number, Measured> {
    const catchers = new Map<number, Measured>();
    for (const [position, mutant] of this.#scope.mutants.entries()) {
      if (onlyNew && this.#caught.has(position)) continue;
      const catcher = this.catcherOf(mutant, vectors, tries);
      if (!catcher) continue;
      catchers.set(position, catcher);
      this.#caught.add(position);
    }
    return catchers;
  }

  catcherOf(mutant: Mutant, vectors: readonly Measured[], tries: number): Measured | undefined {
    const positions = positionsReaching(this.coverage, mutant);
    const reaching = vectors.filter(({ goals }) => positions.some((each) => goals.has(each)));
    if (reaching.length === 0) return undefined;
    const spec = specWith(this.#scope.spec, mutant);
    return reaching.slice(0, tries).find((vector) => this.#catches(vector, spec));
  }

  #catches({ trial, statements }: Measured, spec: Spec): boolean {
    const { start } = trial;
    const instruction =
      spec.instructions.get(start.decoded.instruction.name) ?? start.decoded.instruction;
    let left = PATIENCE * (statements + 100);
    const statement = (): void => {
      if (left-- === 0) throw new Endless();
    };
    try {
      const other = runCase(spec, start, {
        decoded: { ...start.decoded, instruction },
        observer: { statement },
      });
      return other.error !== undefined || other.trap !== trial.trap || this.#differ(trial, other);
    } catch (thrown) {
      if (thrown instanceof Endless) return true;
      throw thrown;
    }
  }

  /** Whether the second changes a bit that the first defines to something else. */
  #differ(expected: Trial, actual: Trial): boolean {
    const { start } = expected;
    return (
      differ(
        expected.registers,
        actual.registers,
        (slot) => start.registers.get(slot) ?? 0n,
        this.#unchecked,
      ) ||
      differ(expected.memory, actual.memory, (address) => BigInt(start.memory.get(address) ?? 0))
    );
  }

  /** Those of some vectors that are needed to meet the same goals, show the same forms and catch the same mutants. */
  needed(vectors: readonly Measured[], catchers: Iterable<Measured>): Set<Measured> {
    const kept = new Set(catchers);
    const featuresOf = ({ trial, goals }: Measured): (string | number)[] => [
      ...goals,
      ...chiefFeatures(this.#scope.spec, trial),
    ];
    const shown = new Set([...kept].flatMap(featuresOf));
    for (const vector of vectors) {
      const features = featuresOf(vector);
      if (features.some((feature) => !shown.has(feature))) kept.add(vector);
      for (const feature of features) shown.add(feature);
    }
    return kept;
  }
}

function differ<Place>(
  expected: ReadonlyMap<Place, Marked>,
  actual: ReadonlyMap<Place, Marked>,
  initial: (place: Place) => bigint,
  unchecked?: ReadonlyMap<Place, bigint>,
): boolean {
  return [...expected.keys(), ...actual.keys()].some((place) => {
    const { value = initial(place), marks = 0n } = expected.get(place) ?? {};
    const ignored = marks | (unchecked?.get(place) ?? 0n);
    return ((value ^ (actual.get(place)?.value ?? initial(place))) & ~ignored) !== 0n;
  });
}
