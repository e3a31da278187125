// Asks the solver for cases that take a branch, or for a proof that none does.
import { startOf } from "../../machine/machine.js";
import type { Coverage } from "../../search/coverage.js";
import { asDecoded, writtenNames } from "../../search/forms.js";
import type { Random } from "../../search/random.js";
import type { Draft, Sampler } from "../../search/sampler.js";
import { dataAreaOf } from "../../search/states.js";
import { emptyCase } from "../../search/trial.js";
import type { Answer, Solver } from "../../solver/solver.js";
import type { Witness } from "../../solver/witness.js";
import { CIA, registersBySlot } from "../../spec/registers.js";
import type { Residual, Term } from "../../ir/ir.js";
import { constant, ZERO } from "../../ir/make.js";
import { and, equal, isWithin, not, or } from "../../ir/terms.js";
import type { Runner } from "./runner.js";
import { all, isPossible, isTestable, passes } from "./symbolic.js";

/** Counted in the solver's own steps, so that a slow machine gets the same answers as a fast one. */
export const EFFORT = { search: 400_000, proof: 4_000_000 } as const;
/** Only a guard against a solver that has hung. */
const MILLISECONDS = 300_000;
const MOST_QUESTIONS = 64;

export function ask(solver: Solver, condition: Term, effort: number): Promise<Answer> {
  return solver.solve(condition, MILLISECONDS, effort);
}

/** When each goal is met, by its position, for the goals that the residual's events speak of. */
export function goalConditions(residual: Residual, coverage: Coverage): Map<number, Term> {
  const conditions = new Map<number, Term>();
  for (const event of residual.events) {
    if (event.kind !== "branch") continue;
    for (const outcome of [true, false]) {
      const position = coverage.positionOf(event.span, outcome);
      if (position === undefined) continue;
      const taken = and(passes(residual, event), outcome ? event.condition : not(event.condition));
      conditions.set(position, or(conditions.get(position) ?? ZERO, taken));
    }
  }
  return conditions;
}

/** Cases for the goals that are not yet met. The caller runs each before the next is sought. */
export async function* solveFor(
  runner: Runner,
  coverage: Coverage,
  isMet: (goal: number) => boolean,
  solver: Solver,
  random: Random,
): AsyncGenerator<Draft> {
  const { residual } = runner;
  if (!residual) return;
  const wanted = [...goalConditions(residual, coverage)].filter(
    ([goal, { high }]) => high !== 0n && !isMet(goal),
  );
  for (const [goal, condition] of wanted.slice(0, MOST_QUESTIONS)) {
    if (isMet(goal)) continue;
    const draft = await caseWhere(runner, condition, solver, random);
    if (typeof draft === "object") yield draft;
  }
}

/** A case that can be a vector, and of which a condition holds. It is "unknown" if the solver gave up. */
export async function caseWhere(
  runner: Runner,
  condition: Term,
  solver: Solver,
  random: Random,
): Promise<Draft | "unknown" | undefined> {
  if (!runner.residual) return undefined;
  const answer = await ask(
    solver,
    and(condition, isUsable(runner, runner.residual)),
    EFFORT.search,
  );
  if (answer === "unknown") return answer;
  return answer === "never" ? undefined : draftOf(runner.sampler, answer, random);
}

/** That a case can be a vector. */
function isUsable({ sampler, unknowns }: Runner, { events }: Residual): Term {
  const { spec, target, pinned } = sampler;
  const pins = [...pinned].flatMap(([slot, { value, mask }]) => {
    const register = registersBySlot(spec)[slot];
    const held = register && unknowns.register(register, constant(slot), "value");
    return held ? [equal(and(held, constant(mask)), constant(value))] : [];
  });
  const data = dataAreaOf(spec);
  const accesses = events.flatMap((event) =>
    event.kind === "access"
      ? [or(not(event.when), isWithin(event.address, data.start, data.end - 1n))]
      : [],
  );
  return all([
    isPossible(spec, target, unknowns),
    isTestable(spec, target, unknowns),
    equal(unknowns.register(CIA, constant(CIA.slot), "value"), constant(startOf(spec))),
    ...pins,
    ...accesses,
  ]);
}

function draftOf(sampler: Sampler, witness: Witness, random: Random): Draft | undefined {
  const { instruction } = sampler.target;
  const fields = new Map(
    writtenNames(instruction).map((name) => [name, witness.inputs.get(name) ?? 0n]),
  );
  const decoded = asDecoded(sampler.spec, { instruction, fields });
  if (!decoded) return undefined;
  const start = emptyCase(decoded);
  // The solver also picks values for lone registers that nothing reads. The filler gives those that are read.
  for (const [slot, { value }] of witness.registers)
    if (value !== 0n && registersBySlot(sampler.spec)[slot]?.count)
      start.registers.set(slot, value);
  for (const address of witness.addresses)
    start.memory.set(address, Number(witness.load(address, 1).value));
  // A register that the solver set to zero must stay so. The rest do not matter, and are drawn.
  const drawn = sampler.plainFiller(random);
  const register = (slot: number): bigint =>
    witness.registers.get(slot)?.value ?? drawn.register(slot);
  return {
    start,
    filler: { register, memory: (...at) => drawn.memory(...at), faults: () => false },
  };
}
