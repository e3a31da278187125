// Proves that what a set misses cannot be had. The solver speaks for unprefixed instructions. Under a
// prefix, all that can be shown is that some code never runs.
import { codeReachedBy, isLacked, statementsOf, type Target } from "../../search/reach.js";
import type { Coverage, Goal, Way } from "../../search/coverage.js";
import { goalsOf } from "../../search/coverage.js";
import type { Solver } from "../../solver/solver.js";
import type { Spec } from "../../spec/model.js";
import type { Term } from "../../ir/ir.js";
import { ZERO } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import { Unknowns } from "../../ir/unknowns.js";
import type { Block } from "../../syntax/ast.js";
import { allStatements, blocksOf } from "../../syntax/walk.js";
import { memoise } from "../../text/memoise.js";
import type { Snippet, Span } from "../../text/source.js";
import { ask, EFFORT, goalConditions } from "../generate/solve.js";
import { any, isPossible, isTestable, isWritable, residualOf } from "../generate/symbolic.js";
import { differences, exitsAs } from "./difference.js";
import { mayMeet, mayShow } from "./live.js";
import { specWith, type Mutant } from "../../mutate/mutants.js";

/** `unprefixed`: it is proved of the instructions by themselves, and the set also has them under a prefix. */
export type Proof = "proved" | "unprefixed" | "none";

/** `left-out`: it is proved only of the states that a vector may start from. */
export type GoalProof = Proof | "left-out";

export class Prover {
  readonly #spec: Spec;
  readonly #solver: Solver;
  readonly #users = new Map<Snippet, Target[]>();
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
      users.every((target) => !target.prefix || !mayMeet(this.#spec, target, goal));
    const neverAmong = async (
      suspects: readonly Goal[],
      cases: "possible" | "writable",
    ): Promise<Goal[]> => {
      const never: Goal[] = [];
      for (const goal of suspects) {
        const position = coverage.goals.indexOf(goal);
        const isNever = await this.#never(users, isIdle(goal), (target) => {
          const { residual, [cases]: isCase } = this.#modelOf(target);
          const met = goalConditions(residual, coverage).get(position) ?? ZERO;
          // Code that a fault in the pseudocode cuts off is not dead, and the faulty line does run.
          return [
            t.and(isCase, any([met, exitsAs(residual, "unknown"), exitsAs(residual, "fault")])),
          ];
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
    const isIdle = users.every((target) => !target.prefix || !mayShow(this.#spec, target, mutant));
    const isNever = await this.#never(users, isIdle, (target) => {
      const { unknowns, residual, possible } = this.#modelOf(target);
      const instruction = mutated.instructions.get(target.instruction.name) ?? target.instruction;
      const other = residualOf(mutated, instruction, unknowns, true);
      const isVector = t.and(possible, isTestable(this.#spec, target, unknowns));
      const parts = differences(this.#spec, residual, other, unknowns);
      return [exitsAs(residual, "fault"), ...parts].map((part) => t.and(part, isVector));
    });
    return proofFrom(users, isNever, isIdle);
  }

  /** Whether some conditions are all false for each unprefixed user. Less is spent where that would not settle it. */
  async #never(
    users: readonly Target[],
    wouldSettle: boolean,
    conditionsFor: (target: Target) => Term[],
  ): Promise<boolean> {
    const effort = wouldSettle ? EFFORT.proof : EFFORT.search;
    for (const target of users.filter(({ prefix }) => !prefix)) {
      const conditions = conditionsFor(target).filter(({ high }) => high !== 0n);
      const answer = await ask(this.#solver, any(conditions), effort);
      if (answer === "never") continue;
      if (answer !== "unknown" || !wouldSettle || conditions.length < 2) return false;
      // A result may be in any register of its file, and the solver does far better with one at a time.
      for (const each of conditions)
        if ((await ask(this.#solver, each, effort)) !== "never") return false;
    }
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
