// Tries mutants on trials that have been run and traced, to find one that each mutant fails.
import type { Coverage } from "../search/coverage.js";
import { siteOf } from "../search/facts.js";
import type { TracedTrial, Tracer } from "../search/tracer.js";
import { isSameOutcome, runCase, type Trial } from "../search/trial.js";
import type { Spec } from "../spec/model.js";
import { specWith, type Mutant } from "./mutants.js";

/** A mutant that runs this many times longer than the pseudocode did is taken never to end. */
const PATIENCE = 20;
/** Stands for the facts of a fault that is in no operation. */
const NO_FACT = [-1];

export function positionsReaching(coverage: Coverage, { reachedBy }: Mutant): number[] {
  return reachedBy.flatMap((span) =>
    [true, false].flatMap((way) => coverage.positionOf(span, way) ?? []),
  );
}

/** Some trials, by the goals that they meet and the operations that they evaluate. */
export class TrialIndex<Traced extends TracedTrial> {
  readonly trials: Traced[] = [];
  readonly byGoal = new Map<number, Traced[]>();
  readonly bySite = new Map<number, Map<Traced, number[]>>();

  constructor(trials: readonly Traced[]) {
    for (const trial of trials) this.add(trial);
  }

  add(trial: Traced): void {
    this.trials.push(trial);
    for (const goal of trial.goals) append(this.byGoal, goal, trial);
    for (const fact of trial.facts) {
      const visitors = this.bySite.get(siteOf(fact)) ?? new Map<Traced, number[]>();
      append(visitors, trial, fact);
      this.bySite.set(siteOf(fact), visitors);
    }
  }
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

export interface TesterOptions {
  /** The statements that a mutant may take in one batch, given the first trial that reaches it. */
  readonly allowanceOf: (mutant: Mutant, first: Trial) => number;
  /**
   * Before that, and whatever it costs, a mutant is tried on each trial that gives its operation some
   * kind of operand together with one of these goals for the first time.
   */
  readonly isTelling?: (goal: number) => boolean;
  /** Bits that are not compared, by slot. */
  readonly unchecked?: ReadonlyMap<number, bigint>;
}

/** What a mutant has survived so far. */
interface History {
  readonly mutated: Spec;
  /** For each fact of its operation, a 1 for each goal that was met in the same run. */
  readonly company: Map<number, Uint8Array>;
}

export class MutantTester {
  /** About how many statements its mutants have run. */
  statements = 0;
  readonly #spec: Spec;
  readonly #tracer: Tracer;
  readonly #options: TesterOptions;
  readonly #histories = new Map<Mutant, History>();

  /** The trials' goals and facts must be numbered as `tracer` numbers them. */
  constructor(spec: Spec, tracer: Tracer, options: TesterOptions) {
    this.#spec = spec;
    this.#tracer = tracer;
    this.#options = options;
  }

  /** The trials that pass through a mutant's statement. */
  reaching<Traced extends TracedTrial>(mutant: Mutant, index: TrialIndex<Traced>): Set<Traced> {
    const positions = positionsReaching(this.#tracer.coverage, mutant);
    return new Set(positions.flatMap((at) => index.byGoal.get(at) ?? []));
  }

  /** A trial of a batch whose results a mutant changes. A survivor may be shown further batches. */
  catcherOf<Traced extends TracedTrial>(
    mutant: Mutant,
    batch: TrialIndex<Traced>,
  ): Traced | undefined {
    const visits = this.#visits(mutant, batch);
    const [first] = visits.keys();
    if (!first) return undefined;
    const history = this.#histories.get(mutant) ?? {
      mutated: specWith(this.#spec, mutant),
      company: new Map(),
    };
    this.#histories.set(mutant, history);
    const limit = this.statements + this.#options.allowanceOf(mutant, first.trial);
    const isCatcher = (traced: Traced): boolean => {
      visits.delete(traced);
      return this.#catches(traced, history.mutated);
    };
    const quickest = [...visits].toSorted(([one], [other]) => one.statements - other.statements);
    const catcher =
      quickest.find(
        ([traced, facts]) => this.#isNew(history, traced, facts) && isCatcher(traced),
      )?.[0] ?? [...visits.keys()].find((traced) => this.statements < limit && isCatcher(traced));
    if (catcher) this.#histories.delete(mutant);
    return catcher;
  }

  /** The trials that evaluate a mutant's operation, each with the facts of that operation in it. */
  #visits<Traced extends TracedTrial>(
    mutant: Mutant,
    batch: TrialIndex<Traced>,
  ): Map<Traced, readonly number[]> {
    const [reaching, visits] = [this.reaching(mutant, batch), new Map<Traced, number[]>()];
    // What is assigned to, or is indexed, has no facts even where it runs. An operator always has.
    const told = mutant.within
      .map(
        (each) =>
          batch.bySite.get(this.#tracer.facts.numberOf(each) ?? -1) ??
          (each.kind === "binary" ? new Map<Traced, number[]>() : undefined),
      )
      .find(Boolean);
    for (const traced of batch.trials) {
      // A trap may have cut the operation short.
      const mayReach = (!told || traced.trial.trap !== undefined) && reaching.has(traced);
      const facts = told?.get(traced) ?? (mayReach ? NO_FACT : undefined);
      if (facts) visits.set(traced, facts);
    }
    return visits;
  }

  /** Adds a trial to a history, and says whether it brought some fact and goal together for the first time. */
  #isNew({ company }: History, { goals }: TracedTrial, facts: readonly number[]): boolean {
    const { isTelling } = this.#options;
    if (!isTelling) return false;
    let hasGrown = false;
    for (const fact of facts) {
      const met = company.get(fact) ?? new Uint8Array(this.#tracer.coverage.goals.length);
      company.set(fact, met);
      for (const goal of goals) {
        hasGrown ||= met[goal] === 0 && isTelling(goal);
        met[goal] = 1;
      }
    }
    return hasGrown;
  }

  #catches({ trial, statements }: TracedTrial, mutated: Spec): boolean {
    const [{ start }, { unchecked }] = [trial, this.#options];
    const instruction =
      mutated.instructions.get(start.decoded.instruction.name) ?? start.decoded.instruction;
    this.statements += statements;
    const other = runCase(mutated, start, {
      decoded: { ...start.decoded, instruction },
      mostStatements: PATIENCE * (statements + 100),
    });
    return ![trial, ...(trial.alternatives ?? [])].some((each) =>
      isSameOutcome(each, other, unchecked),
    );
  }
}
