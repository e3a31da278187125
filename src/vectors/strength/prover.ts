// Proves that what a set misses cannot be had.
import { byKind, whenAny } from "../../prove/exits.js";
import { grouped } from "../../prove/groups.js";
import { liveUnder } from "../../prove/live.js";
import { prove, proveTogether } from "../../prove/prove.js";
import { codeReachedBy, isLacked, statementsOf, type Target } from "../../search/reach.js";
import type { Coverage, Goal, Way } from "../../search/coverage.js";
import { goalsOf } from "../../search/coverage.js";
import type { Solver } from "../../solver/solver.js";
import type { Spec } from "../../spec/model.js";
import type { Term } from "../../ir/ir.js";
import { ZERO, termsBuilt } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import { Unknowns } from "../../ir/unknowns.js";
import type { Block } from "../../syntax/ast.js";
import { allStatements, blocksOf } from "../../syntax/walk.js";
import { memoise } from "../../text/memoise.js";
import { both } from "../../text/pair.js";
import type { Snippet, Span } from "../../text/source.js";
import { ask, EFFORT, goalConditions } from "../generate/solve.js";
import { isPossible, isWritable, residualOf } from "../generate/symbolic.js";
import { specWith, type Mutant } from "../../mutate/mutants.js";
import { questionOf, stepsOf } from "./proofs.js";

/** `unprefixed`: it is proved of the instructions by themselves, and the set also has them under a prefix. */
export type Proof = "proved" | "unprefixed" | "none";

/** `left-out`: it is proved only of the states that a vector may start from. */
export type GoalProof = Proof | "left-out";

/** About how many terms may be built in proving one mutant harmless under a prefix. */
const MOST_TERMS = 700_000;
/** In a larger group, it takes too long to tell for each instruction which cases can be vectors. */
const SMALL_GROUP = 8;

export class Prover {
  readonly #spec: Spec;
  readonly #solver: Solver;
  readonly #users = new Map<Snippet, Target[]>();
  /** For each prefixed target, those that are proved together with it. */
  readonly #groups = new Map<Target, readonly Target[]>();
  readonly #liveIn = memoise((targets: readonly Target[]) => {
    const [first, ...others] = targets.flatMap(
      (target) =>
        stepsOf(
          both(() => this.#spec),
          target,
        ) ?? [],
    );
    return { live: first && liveUnder([first, ...others]) };
  });
  readonly #modelOf = memoise((target: Target) => {
    const unknowns = new Unknowns();
    const residual = residualOf(this.#spec, target.instruction, unknowns, true);
    const possible = isPossible(this.#spec, target, unknowns);
    return { unknowns, residual, possible, writable: isWritable(target, unknowns) };
  });

  constructor(spec: Spec, targets: readonly Target[], solver: Solver) {
    this.#spec = spec;
    this.#solver = solver;
    // What a core lacks runs none of its code.
    for (const target of targets.filter((each) => !isLacked(spec, each)))
      for (const snippet of codeReachedBy(spec, target))
        this.#users.set(snippet, [...(this.#users.get(snippet) ?? []), target]);
    const prefixed = targets
      .filter(({ prefix }) => prefix)
      .map((target) => ({
        target,
        steps: stepsOf(
          both(() => spec),
          target,
        ),
      }));
    for (const group of grouped(prefixed).map((all) => all.map(({ target }) => target)))
      for (const target of group) this.#groups.set(target, group);
  }

  /** For each goal of some code that is missed: whether no input at all meets it. */
  async unreachable(
    snippet: Snippet,
    coverage: Coverage,
    missed: ReadonlySet<Goal>,
  ): Promise<Map<Goal, GoalProof>> {
    const users = this.#users.get(snippet) ?? [];
    const goals = goalsOf(snippet).filter((goal) => missed.has(goal));
    const isIdle = (goal: Goal): boolean =>
      this.#groupsOf(users).every((group) => this.#liveIn(group).live?.goals.has(goal) === false);
    const neverAmong = async (
      suspects: readonly Goal[],
      cases: "possible" | "writable",
    ): Promise<Goal[]> => {
      const never: Goal[] = [];
      for (const goal of suspects) {
        const position = coverage.goals.indexOf(goal);
        const isNever = await this.#never(users, (target) => {
          const { residual, [cases]: isCase } = this.#modelOf(target);
          const met = goalConditions(residual, coverage).get(position) ?? ZERO;
          // Code that a fault in the pseudocode cuts off is not dead, and the faulty line does run.
          return t.and(
            isCase,
            t.or(
              met,
              whenAny(byKind(residual.exits), ({ kind }) => kind !== "trap"),
            ),
          );
        });
        if (isNever) never.push(goal);
      }
      return never;
    };
    const asked = goals.filter((goal) => hasEvent(snippet, goal));
    const inVectors = await neverAmong(asked, "possible");
    const [isNeverTested, isNever] = [
      ruledOut(snippet, inVectors),
      ruledOut(snippet, await neverAmong(inVectors, "writable")),
    ];
    return new Map(
      goals.map((goal): [Goal, GoalProof] => {
        const proof = proofFrom(users, isNever(goal), isIdle(goal));
        const isLeftOut = proof === "none" && isNeverTested(goal) && isIdle(goal);
        return [goal, isLeftOut ? "left-out" : proof];
      }),
    );
  }

  /** Whether no vector at all could catch a mutant. */
  async equivalent(mutant: Mutant): Promise<Proof> {
    const [users, mutated] = [this.#users.get(mutant.snippet) ?? [], specWith(this.#spec, mutant)];
    const specs = { old: this.#spec, new: mutated };
    const limits = { solver: this.#solver, effort: 4 * EFFORT.proof };
    for (const target of users.filter(({ prefix }) => !prefix))
      if ((await prove(questionOf(specs, target), limits)).kind !== "proved") return "none";
    // A change to a body may change how the prefix reads it, so the groups are made afresh.
    const groups = this.#groupsOf(users)
      .filter((group) => this.#mayShow(group, mutant))
      .map((group) => group.filter((each) => users.includes(each)))
      .flatMap((group) =>
        grouped(group.map((each) => questionOf(specs, each, group.length > SMALL_GROUP))),
      );
    const [built, terms] = [termsBuilt(), MOST_TERMS / groups.length];
    for (const [done, group] of groups.entries()) {
      // At that rate, the rest would not be finished.
      const isTooSlow = termsBuilt() - built > done * terms;
      if (isTooSlow || (await proveTogether(group, { ...limits, terms })).kind !== "proved")
        return proofFrom(users, true, false);
    }
    return "proved";
  }

  #groupsOf(users: readonly Target[]): (readonly Target[])[] {
    return [...new Set(users.flatMap((target) => [this.#groups.get(target) ?? []]))].filter(
      ({ length }) => length > 0,
    );
  }

  /** False only if the fault lies in code that a group never runs. */
  #mayShow(group: readonly Target[], { snippet, within, reachedBy }: Mutant): boolean {
    const { live } = this.#liveIn(group);
    if (!live || group.some(({ instruction }) => instruction.body.code === snippet)) return true;
    return within[0]
      ? live.expressions.has(within[0])
      : [...live.goals].some(({ span }) => reachedBy.includes(span));
  }

  /** Whether a condition is false for each unprefixed user. */
  async #never(users: readonly Target[], conditionFor: (target: Target) => Term): Promise<boolean> {
    for (const target of users.filter(({ prefix }) => !prefix))
      if ((await ask(this.#solver, conditionFor(target), EFFORT.proof)) !== "never") return false;
    return true;
  }
}

/** `isNever` speaks for the unprefixed users, and `isIdle` for the others. */
function proofFrom(users: readonly Target[], isNever: boolean, isIdle: boolean): Proof {
  if (users.every(({ prefix }) => prefix)) return isIdle ? "proved" : "none";
  return !isNever ? "none" : isIdle ? "proved" : "unprefixed";
}

/** The specialiser tells of each test, and a default arm has none. */
function hasEvent(snippet: Snippet, { way, span }: Goal): boolean {
  if (way !== "case") return way === "true" || way === "false";
  return allStatements(statementsOf(snippet)).some(
    (each) => each.kind === "switch" && each.cases.some((arm) => arm.span === span && arm.values),
  );
}

/** Tells whether a goal is one that is never met, or lies behind one. */
function ruledOut(snippet: Snippet, never: readonly Goal[]): (goal: Goal) => boolean {
  const dead = deadStatements(statementsOf(snippet), never);
  return (goal) => never.includes(goal) || dead.has(goal.choice ?? goal.span);
}

/** The statements that no run gets to, if it never takes some branches. */
function deadStatements(statements: Block, never: readonly Goal[]): Set<Span> {
  const dead = new Set<Span>();
  const may = (span: Span, way: Way): boolean =>
    !never.some((goal) => goal.span === span && goal.way === way);
  /** Gives whether a run may come out at the end of a block. */
  const walk = (block: Block, isEntered: boolean): boolean =>
    block.reduce((isAlive, statement) => {
      const { kind, span } = statement;
      if (!isAlive) dead.add(span);
      if (kind === "if") {
        const throughTrue = walk(statement.ifTrue, isAlive && may(span, "true"));
        return walk(statement.ifFalse, isAlive && may(span, "false")) || throughTrue;
      }
      if (kind === "switch")
        for (const arm of statement.cases) walk(arm.body, isAlive && may(arm.span, "case"));
      else for (const inner of blocksOf(statement)) walk(inner, isAlive || kind === "function");
      return (
        isAlive && kind !== "return" && kind !== "leave" && kind !== "continue" && kind !== "stop"
      );
    }, isEntered);
  walk(statements, true);
  return dead;
}
