// Decides the claims of a walk. Each is tried with as little of its context as will do.
import type { Diagrams } from "../../ir/diagrams.js";
import { termsUnder, type Term } from "../../ir/ir.js";
import { ONE, ZERO } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import type { Unknowns } from "../../ir/unknowns.js";
import type { Answer } from "../../solver/solver.js";
import { allOf, anyOf, violationOf, type Claim } from "../claims.js";
import type { Decider } from "../decide.js";
import { abstracted, outlines, unshared } from "./abstract.js";
import { isBody } from "./plan.js";
import { startsUnder, type Run } from "./run.js";

/** The solver's steps for one question of each kind. */
const EFFORT = { local: 1_000_000, glance: 3_000_000, outline: 6_000_000, whole: 12_000_000 };

/** How much logic a question keeps, and whether it has the loops' invariants. The last is the whole question. */
const OUTLINE = 2500;
const LEVELS = [
  { logic: 300, hasInvariants: false },
  { logic: 300, hasInvariants: true },
  { logic: OUTLINE, hasInvariants: true },
  { logic: Infinity, hasInvariants: true },
];

/** A claim, and when the run gets to it. */
interface Goal {
  readonly claim: Claim;
  readonly isReached: Term;
  readonly unshared: ReadonlySet<Term>;
}

/** An invariant of a loop: what may be assumed if it holds, and when a pass breaks it. */
interface Lemma {
  readonly head: string;
  readonly assumption: Term;
  readonly isBroken: Term;
}

export interface Failure {
  readonly about: string;
  /** When one of its claims is broken, if the solver found that this can be. */
  readonly isBroken?: Term;
  /** Whether the solver gave up, as it would again however the sides were put to it. */
  readonly isHard?: boolean;
}

export class Discharger {
  readonly #decider: Decider;
  readonly #unknowns: Unknowns;
  /** The modes in which a condition can hold. */
  readonly #modesOf: (condition: Term) => Term;
  /** Whether each small question was answered "never". */
  readonly #local = new Map<Term, boolean>();
  #lemmas: () => readonly Lemma[] = () => [];
  readonly #proved = new WeakSet<Lemma>();
  /** The most logic with which each of the others was tried. */
  readonly #dropped = new WeakMap<Lemma, number>();

  constructor(decider: Decider, unknowns: Unknowns, diagrams: Diagrams) {
    this.#modesOf = (condition) =>
      diagrams.termOf(diagrams.both(diagrams.always, diagrams.of(condition)));
    this.#decider = decider;
    this.#unknowns = unknowns;
  }

  /** The functions that are not proved the same, callees first. `more` are claims about the top run. */
  async *failuresIn(
    top: Run,
    more: ReadonlyMap<string, readonly Claim[]> = new Map(),
  ): AsyncGenerator<Failure> {
    const starts = [...startsUnder(top)].toReversed();
    const goals = goalsIn(starts, more);
    let lemmas: Lemma[] | undefined;
    this.#lemmas = () =>
      (lemmas ??= starts.flatMap(([run, isStarted]) => lemmasIn(run, isStarted)));
    for (const [about, all] of goals) {
      const open = isBody(about) ? all : await this.#notLocal(all);
      // A body has no loop around it to learn from, and is as hard as it is without a prefix.
      const alone =
        isBody(about) &&
        (await this.#decider.refute(
          open.map(({ claim, isReached }) => ({
            ...claim,
            when: t.and(claim.when, this.#modesOf(isReached)),
          })),
          this.#unknowns,
        ));
      if (alone === "unknown") yield { about, isHard: true };
      if (alone === "never" || alone === "unknown") continue;
      const failure = await this.#inContext(open, 0);
      if (failure) yield { about, ...failure };
    }
  }

  /** All the claims at once, with no invariants and little effort. */
  atAGlance(top: Run): Promise<Answer> {
    const goals = [...goalsIn(startsUnder(top)).values()].flat();
    const violations = goals.map(({ claim, isReached }) => t.and(isReached, violationOf(claim)));
    const kept = new Set(goals.flatMap((goal) => [...goal.unshared]));
    return this.#decider.satisfy(
      anyOf(outlines(violations, kept, OUTLINE, this.#unknowns)),
      EFFORT.glance,
    );
  }

  /** Those that do not hold whatever the parts are that their two terms share. */
  async #notLocal(goals: readonly Goal[]): Promise<Goal[]> {
    const questions = goals.map(({ claim, unshared: own }) => {
      const differs = t.not(t.equal(claim.old, claim.new));
      const joins = new Set(
        [differs, ...differs.operands].filter(
          (term) =>
            term !== claim.old &&
            term !== claim.new &&
            term.id > Math.max(claim.old.id, claim.new.id),
        ),
      );
      return (
        abstracted(
          [differs],
          (term) => !own.has(term) && !joins.has(term),
          this.#unknowns,
          (_, position) => position,
        )[0] ?? ONE
      );
    });
    let open = [...new Set(questions)].filter((question) => !this.#local.has(question));
    for (const question of open) {
      const answer = this.#decider.enumerate(question);
      if (answer !== "unknown") this.#local.set(question, answer === "never");
    }
    while ((open = open.filter((question) => !this.#local.has(question))).length > 0) {
      const answer = await this.#decider.satisfy(anyOf(open), EFFORT.local);
      const valuation = typeof answer === "string" ? undefined : answer.valuation();
      for (const question of open)
        if (!valuation || valuation.of(question)) this.#local.set(question, answer === "never");
    }
    return goals.filter((_, at) => !this.#local.get(questions[at] ?? ONE));
  }

  /** Those that fail at one level go on to the next. */
  async #inContext(
    goals: readonly Goal[],
    level: number,
  ): Promise<Omit<Failure, "about"> | undefined> {
    const { logic = Infinity, hasInvariants } = LEVELS[level] ?? {};
    const isWhole = logic === Infinity;
    for (let open = goals; open.length > 0;) {
      const violations = open.map(({ claim, isReached }) => t.and(isReached, violationOf(claim)));
      const kept = new Set(open.flatMap((goal) => [...goal.unshared]));
      const outlined = (terms: readonly Term[]): readonly Term[] =>
        isWhole ? terms : outlines(terms, kept, logic + 8 * terms.length, this.#unknowns);
      const assumed = hasInvariants
        ? await this.#invariantsFor(
            outlines(violations, kept, OUTLINE, this.#unknowns),
            Math.min(logic, OUTLINE),
          )
        : [];
      const all = outlined([...violations, ...assumed]);
      const questions = all.slice(0, open.length);
      const isBroken = t.and(allOf(all.slice(open.length)), anyOf(questions));
      const isRepeat = assumed.length === 0 && LEVELS[level - 1]?.logic === logic;
      const answer = isRepeat
        ? "unknown"
        : await this.#decider.satisfy(isBroken, isWhole ? EFFORT.whole : EFFORT.outline);
      if (answer === "never") return undefined;
      if (isWhole) return answer === "unknown" ? { isHard: true } : { isBroken };
      const valuation = answer === "unknown" ? undefined : answer.valuation();
      const failing = open.filter((_, at) => !valuation || valuation.of(questions[at] ?? ONE));
      const failure = await this.#inContext(failing, level + 1);
      if (failure) return failure;
      open = open.filter((goal) => !failing.includes(goal));
    }
    return undefined;
  }

  /** Those guesses about the loops in some questions that hold. All are assumed, and any that a pass can break is dropped. */
  async #invariantsFor(questions: readonly Term[], logic: number): Promise<Term[]> {
    const outlined = (terms: readonly Term[]): Term[] =>
      outlines(terms, new Set(), logic + 8 * terms.length, this.#unknowns);
    const about = (terms: readonly Term[]): Lemma[] => {
      const names = termsUnder(terms).flatMap((term) => (term.kind === "input" ? term.name : []));
      const heads = [...new Set(this.#lemmas().map(({ head }) => head))].filter((head) =>
        names.some((name) => name.startsWith(`${head} `)),
      );
      return this.#lemmas().filter(({ head }) => heads.includes(head));
    };
    const isOpen = (lemma: Lemma): boolean =>
      !this.#proved.has(lemma) && (this.#dropped.get(lemma) ?? 0) < logic;
    const wanted = about(questions);
    let open = [
      ...new Set([
        ...wanted,
        ...about(outlined(wanted.filter(isOpen).map(({ isBroken }) => isBroken))),
      ]),
    ].filter(isOpen);
    while (open.length > 0) {
      const all = outlined([
        ...open.map(({ isBroken }) => isBroken),
        ...[...open, ...wanted.filter((lemma) => this.#proved.has(lemma))].map(
          ({ assumption }) => assumption,
        ),
      ]);
      const breaks = all.slice(0, open.length);
      const answer = await this.#decider.satisfy(
        t.and(allOf(all.slice(open.length)), anyOf(breaks)),
        EFFORT.outline,
      );
      const valuation = typeof answer === "string" ? undefined : answer.valuation();
      for (const [at, lemma] of open.entries()) {
        if (answer === "never") this.#proved.add(lemma);
        else if (!valuation || valuation.of(breaks[at] ?? ONE)) this.#dropped.set(lemma, logic);
      }
      open = open.filter(isOpen);
    }
    return wanted.filter((lemma) => this.#proved.has(lemma)).map(({ assumption }) => assumption);
  }
}

function goalsIn(
  starts: Iterable<readonly [Run, Term]>,
  more: ReadonlyMap<string, readonly Claim[]> = new Map(),
): Map<string, Goal[]> {
  const goals = new Map<string, Goal[]>();
  const add = (about: string, claims: readonly Claim[], isReached: Term): void => {
    const all = goals.get(about) ?? [];
    for (const claim of isReached === ZERO ? [] : claims)
      all.push({ claim, isReached, unshared: unshared(claim) });
    goals.set(about, all);
  };
  for (const [run, isStarted] of starts) {
    for (const entry of run.entries)
      if (entry.kind === "claims")
        add(entry.about, entry.claims(), t.and(isStarted, run.reaches(entry.site)));
  }
  for (const [about, claims] of more) add(about, claims, ONE);
  return goals;
}

function lemmasIn(run: Run, isStarted: Term): Lemma[] {
  return run.entries.flatMap((entry) => {
    if (entry.kind !== "loop") return [];
    const isReached = t.and(isStarted, run.reaches(entry.site));
    return entry.invariants().map(({ atHead, again }) => ({
      head: entry.head,
      assumption: t.or(t.not(isReached), atHead),
      isBroken: t.and(
        isStarted,
        anyOf(again.map(({ site, holds }) => t.and(run.reaches(site), t.not(holds)))),
      ),
    }));
  });
}
