// Proves that what a set misses cannot be had. Only unprefixed instructions are within reach.
import { codeReachedBy, statementsOf, type Target } from "../../sample/reach.js";
import type { Coverage, Goal, Way } from "../../sample/coverage.js";
import { goalsOf } from "../../sample/coverage.js";
import type { Solver } from "../../solver/solver.js";
import { byteAfter } from "../../solver/state-terms.js";
import { XLEN, type Spec } from "../../spec/model.js";
import { registersBySlot } from "../../sample/states.js";
import type { Exit, MarkedTerm, Residual, Term } from "../../specialise/ir/ir.js";
import { constant, ZERO } from "../../specialise/ir/make.js";
import * as t from "../../specialise/ir/terms.js";
import { Unknowns } from "../../specialise/ir/unknowns.js";
import type { Block } from "../../syntax/ast.js";
import { allStatements, blocksOf } from "../../syntax/walk.js";
import { memoise } from "../../text/memoise.js";
import type { Snippet, Span } from "../../text/source.js";
import { ask, EFFORT, goalConditions } from "../generate/solve.js";
import { all, any, isPossible, isTestable, residualOf } from "../generate/symbolic.js";
import { specWith } from "./judge.js";
import type { Mutant } from "./mutants.js";

/** `unprefixed`: it is proved of the instructions by themselves, and the set also has them under a prefix. */
export type Proof = "proved" | "unprefixed" | "none";

export class Prover {
  readonly #spec: Spec;
  readonly #solver: Solver;
  readonly #users = new Map<Snippet, Target[]>();
  readonly #modelOf = memoise((target: Target) => {
    const unknowns = new Unknowns();
    const residual = residualOf(this.#spec, target.instruction, unknowns, true);
    return { unknowns, residual, possible: isPossible(this.#spec, target, unknowns) };
  });

  constructor(spec: Spec, targets: readonly Target[], solver: Solver) {
    this.#spec = spec;
    this.#solver = solver;
    for (const target of targets)
      for (const snippet of codeReachedBy(spec, target))
        this.#users.set(snippet, [...(this.#users.get(snippet) ?? []), target]);
  }

  /** For each goal of some code that is missed: whether no input at all meets it. */
  async unreachable(
    snippet: Snippet,
    coverage: Coverage,
    missed: ReadonlySet<Goal>,
  ): Promise<Map<Goal, Proof>> {
    const proofs = new Map<Goal, Proof>();
    for (const goal of goalsOf(snippet)) {
      if (!missed.has(goal) || !hasEvent(snippet, goal)) continue;
      const position = coverage.goals.indexOf(goal);
      const proof = await this.#never(snippet, (target) => {
        const { residual, possible } = this.#modelOf(target);
        const met = goalConditions(residual, coverage).get(position) ?? ZERO;
        return t.and(possible, t.or(met, exitsAs(residual, "unknown")));
      });
      if (proof !== "none") proofs.set(goal, proof);
    }
    const [proof] = proofs.values();
    const dead = deadStatements(statementsOf(snippet), [...proofs.keys()]);
    for (const goal of goalsOf(snippet))
      if (proof && dead.has(goal.choice ?? goal.span)) proofs.set(goal, proof);
    return proofs;
  }

  /** Whether no vector at all could catch a mutant. */
  equivalent(mutant: Mutant): Promise<Proof> {
    const mutated = specWith(this.#spec, mutant);
    return this.#never(mutant.snippet, (target) => {
      const { unknowns, residual, possible } = this.#modelOf(target);
      const instruction = mutated.instructions.get(target.instruction.name) ?? target.instruction;
      const other = residualOf(mutated, instruction, unknowns, true);
      const differs = t.and(
        t.not(exitsAs(residual, "fault")),
        difference(this.#spec, residual, other, unknowns),
      );
      return all([differs, possible, isTestable(this.#spec, target, unknowns)]);
    });
  }

  async #never(snippet: Snippet, conditionFor: (target: Target) => Term): Promise<Proof> {
    const users = this.#users.get(snippet) ?? [];
    const plain = users.filter(({ prefix }) => !prefix);
    if (plain.length === 0) return "none";
    for (const target of plain)
      if ((await ask(this.#solver, conditionFor(target), EFFORT.proof)) !== "never") return "none";
    return plain.length === users.length ? "proved" : "unprefixed";
  }
}

/** The specialiser tells of each test, and a default arm has none. */
function hasEvent(snippet: Snippet, { way, span }: Goal): boolean {
  if (way !== "case") return way === "true" || way === "false";
  return allStatements(statementsOf(snippet)).some(
    (each) => each.kind === "switch" && each.cases.some((arm) => arm.span === span && arm.values),
  );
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

function exitsAs({ exits }: Residual, kind: Exit["kind"]): Term {
  return exits.reduceRight(
    (later, exit) => t.select(exit.when, constant(Number(exit.kind === kind)), later),
    ZERO,
  );
}

/** That a vector made from the first fails under the second, or that the terms cannot tell. */
function difference(spec: Spec, one: Residual, other: Residual, unknowns: Unknowns): Term {
  const names = [...one.exits, ...other.exits].map((exit) =>
    exit.kind === "trap" ? exit.trap : exit.kind,
  );
  const endingOf = ({ exits }: Residual): Term =>
    exits.reduceRight(
      (later, exit) =>
        t.select(
          exit.when,
          constant(1 + names.indexOf(exit.kind === "trap" ? exit.trap : exit.kind)),
          later,
        ),
      ZERO,
    );
  const differ = (expected: MarkedTerm, actual: MarkedTerm): Term =>
    t.isNonZero(t.and(t.xor(expected.value, actual.value), t.invert(expected.marks)));
  const registers = [...new Set([...one.registers.keys(), ...other.registers.keys()])].map(
    (slot) => {
      const register = registersBySlot(spec)[slot];
      const old = {
        value: register ? unknowns.register(register, constant(slot), "value") : ZERO,
        marks: ZERO,
      };
      return differ(one.registers.get(slot) ?? old, other.registers.get(slot) ?? old);
    },
  );
  const address = unknowns.input("any address", XLEN);
  const before = { value: unknowns.load(address, 1, "value"), marks: ZERO };
  const memory = differ(
    byteAfter(one.stores, address, before),
    byteAfter(other.stores, address, before),
  );
  return any([
    exitsAs(one, "unknown"),
    t.not(t.equal(endingOf(one), endingOf(other))),
    t.and(t.equal(endingOf(one), ZERO), any([...registers, memory])),
  ]);
}
