// Finds which faults in the pseudocode a set catches. It is shown the set a batch at a time.
import { goalsOf, type Coverage } from "../../search/coverage.js";
import { siteOf } from "../../search/facts.js";
import { Tracer } from "../../search/tracer.js";
import { codeOf, type Target } from "../../search/reach.js";
import type { Spec } from "../../spec/model.js";
import { yieldToEventLoop } from "../../text/yield.js";
import { chiefFeatures } from "../generate/features.js";
import type { Unchecked } from "../generate/record.js";
import { catches } from "./catches.js";
import { mayShow } from "./live.js";
import type { Measured } from "./measured.js";
import { specWith, type Mutant } from "../../mutate/mutants.js";
import type { Scope } from "./scope.js";

/**
 * A mutant is tried on each vector that reaches it in a new way, and then on others until it has had
 * this many statements in the batch. Prefixed instructions are slow and run the same loop, so those
 * that may show the fault share theirs.
 */
const ALLOWANCE = { plain: 40_000, shared: 200_000 };

/** Stands for the facts of a fault that is in no operation. */
const NO_FACT = [-1];
const NOBODY: ReadonlyMap<Measured, number[]> = new Map();

export function positionsReaching(coverage: Coverage, { reachedBy }: Mutant): number[] {
  return reachedBy.flatMap((span) =>
    [true, false].flatMap((way) => coverage.positionOf(span, way) ?? []),
  );
}

/** What a mutant has survived so far. */
interface History {
  readonly mutated: Spec;
  /** Its allowance in each prefixed batch. */
  readonly share: number;
  /** For each fact of its operation, a 1 for each goal that was met in the same run. */
  readonly company: Map<number, Uint8Array>;
}

/** A vector that reaches a mutant, and the facts of the mutant's operation in it. */
type Visit = readonly [vector: Measured, facts: readonly number[]];

export class MutantTester {
  /** Mutants, by their positions. */
  readonly #caught = new Set<number>();
  readonly #scope: Scope;
  readonly #tracer: Tracer;
  readonly #unchecked: Unchecked | undefined;
  readonly #histories = new Map<Mutant, History>();
  /** The goals in instructions' own bodies. Each batch has new ones, which say little of a fault elsewhere. */
  readonly #bodies: ReadonlySet<number>;
  readonly #prefixed: readonly Target[];

  /** `targets` are those whose vectors it will be shown. */
  constructor(scope: Scope, targets: readonly Target[], unchecked?: Unchecked) {
    const bodies = new Set(targets.flatMap(({ instruction }) => goalsOf(instruction.body.code)));
    this.#scope = scope;
    this.#tracer = new Tracer(scope.code);
    this.#unchecked = unchecked;
    this.#bodies = new Set(
      this.#tracer.coverage.goals.flatMap((goal, at) => (bodies.has(goal) ? at : [])),
    );
    this.#prefixed = targets.filter(({ prefix }) => prefix);
  }

  /** A vector for each mutant that is caught for the first time, by the mutant's position. */
  async catchers(vectors: readonly Measured[]): Promise<Map<number, Measured>> {
    const catchers = new Map<number, Measured>();
    const index = new Index(vectors);
    for (const [position, mutant] of this.#scope.mutants.entries()) {
      if (this.#caught.has(position)) continue;
      await yieldToEventLoop();
      const catcher = this.#catcherOf(mutant, this.#visits(mutant, index));
      if (!catcher) continue;
      catchers.set(position, catcher);
      this.#caught.add(position);
      this.#histories.delete(mutant);
    }
    return catchers;
  }

  #visits(mutant: Mutant, { vectors, byGoal, bySite }: Index): Visit[] {
    const { coverage, facts } = this.#tracer;
    const reaching = new Set(
      positionsReaching(coverage, mutant).flatMap((at) => byGoal.get(at) ?? []),
    );
    // What is assigned to, or is indexed, has no facts even where it runs. An operator always has.
    const told = mutant.within
      .map(
        (each) =>
          bySite.get(facts.numberOf(each) ?? -1) ?? (each.kind === "binary" ? NOBODY : undefined),
      )
      .find(Boolean);
    return vectors.flatMap((vector): Visit[] => {
      const own = told?.get(vector);
      if (own) return [[vector, own]];
      // A trap may have cut the operation short.
      const mayReach = !told || vector.trial.trap !== undefined;
      return mayReach && reaching.has(vector) ? [[vector, NO_FACT]] : [];
    });
  }

  #catcherOf(mutant: Mutant, visits: readonly Visit[]): Measured | undefined {
    const [first] = visits;
    if (!first) return undefined;
    const { spec } = this.#scope;
    const history = this.#histories.get(mutant) ?? {
      mutated: specWith(spec, mutant),
      share: ALLOWANCE.shared / this.#prefixed.filter((each) => mayShow(spec, each, mutant)).length,
      company: new Map(),
    };
    this.#histories.set(mutant, history);
    // A fault in a body has only its own instruction to catch it.
    const { under, instruction } = first[0].trial.start.decoded;
    const isOwn = codeOf(instruction.body).includes(mutant.snippet);
    let left = isOwn ? ALLOWANCE.shared : under ? history.share : ALLOWANCE.plain;
    const isCaughtBy = (vector: Measured): boolean => {
      left -= vector.statements;
      return catches(vector, history.mutated, this.#unchecked);
    };
    const quickest = visits.toSorted(([one], [other]) => one.statements - other.statements);
    const tried = new Set<Visit>();
    for (const visit of quickest) {
      if (!this.#isNew(history, visit)) continue;
      if (isCaughtBy(visit[0])) return visit[0];
      tried.add(visit);
    }
    return visits.find((visit) => left > 0 && !tried.has(visit) && isCaughtBy(visit[0]))?.[0];
  }

  /** Adds a visit to a history, and says whether it brought some fact and goal together for the first time. */
  #isNew({ company }: History, [{ goals }, facts]: Visit): boolean {
    let hasGrown = false;
    for (const fact of facts) {
      const met = company.get(fact) ?? new Uint8Array(this.#tracer.coverage.goals.length);
      company.set(fact, met);
      for (const goal of goals) {
        hasGrown ||= met[goal] === 0 && !this.#bodies.has(goal);
        met[goal] = 1;
      }
    }
    return hasGrown;
  }
}

/** The vectors that meet each goal, and that evaluate each operation. */
class Index {
  readonly vectors: readonly Measured[];
  readonly byGoal = new Map<number, Measured[]>();
  readonly bySite = new Map<number, Map<Measured, number[]>>();

  constructor(vectors: readonly Measured[]) {
    this.vectors = vectors;
    for (const vector of vectors) {
      for (const goal of vector.goals) append(this.byGoal, goal, vector);
      for (const fact of vector.facts) {
        const visitors = this.bySite.get(siteOf(fact)) ?? new Map<Measured, number[]>();
        append(visitors, vector, fact);
        this.bySite.set(siteOf(fact), visitors);
      }
    }
  }
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** The catchers, and as many other vectors as it takes to meet the same goals and show the same forms. */
export function needed(
  spec: Spec,
  vectors: readonly Measured[],
  catchers: Iterable<Measured>,
): Set<Measured> {
  const kept = new Set(catchers);
  const featuresOf = ({ trial, goals }: Measured): (string | number)[] => [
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
