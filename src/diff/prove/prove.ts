// Proves that two sides agree on every input, or finds one on which they do not.
import { ones } from "../../bits/bits.js";
import { statementsOf } from "../../search/reach.js";
import type { Solver } from "../../solver/solver.js";
import type { Witness } from "../../solver/witness.js";
import { mentionsOf, nameIn } from "../../spec/mentions.js";
import { CIA, stateKeys, type StateKey } from "../../spec/registers.js";
import type { Exit, Term } from "../../ir/ir.js";
import { constant } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import { Unknowns } from "../../ir/unknowns.js";
import type { Options } from "../../specialise/specialise.js";
import { allStatements } from "../../syntax/walk.js";
import { DiagnosticError } from "../../text/diagnostic.js";
import { placeOf } from "../../text/source.js";
import { SIDES } from "../../text/pair.js";
import type { Method } from "../result.js";
import type { Point, Subject } from "../subject/subject.js";
import { conditionsOf, PROBE } from "./conditions.js";
import { Decider } from "./decide.js";

/** Past these lengths, a proof goes on only while it is easy, and then only while it needs no solver. */
const [PATIENT_LENGTHS, SOLVED_LENGTHS] = [2, 8];
/** About how many terms may be built for all lengths together. It bounds the proof on any machine. */
const MOST_TERMS = 250_000;

export type Proof = Readonly<
  | { kind: "proved"; method: Method }
  | { kind: "refuted"; method: Method; point: Point }
  /** `point` is an input about which nothing was learnt, and `bound` the longest length proved. */
  | { kind: "open"; reason: string; point?: Point; bound?: number; method?: Method }
>;

export interface Limits {
  readonly solver: Solver | undefined;
  readonly milliseconds: number;
  /** Whether inputs on which just one side traps or fails are left out. */
  readonly isOfResults?: boolean;
}

/** One part of a register that is held at a value. */
interface Pin {
  readonly key: StateKey;
  readonly value: bigint;
}

export async function prove(subject: Subject, limits: Limits): Promise<Proof> {
  const { solver, milliseconds } = limits;
  const unknowns = new Unknowns();
  const decider = new Decider(solver, unknowns, milliseconds);
  const attempt = (pin?: Pin): Promise<Proof> => proveFor(subject, unknowns, decider, pin, limits);
  const key = lengthOf(subject);
  if (!key) return attempt();
  // A loop over a register's length is unrolled for each length in turn.
  const firstTerm = termsBuilt();
  for (let value = 0n; value <= ones(key.last - key.first + 1); value++) {
    decider.isHasty = value > PATIENT_LENGTHS;
    if (value > SOLVED_LENGTHS) decider.retire();
    const isSpent = termsBuilt() - firstTerm > MOST_TERMS;
    const proof: Proof = isSpent ? { kind: "open", reason: "" } : await attempt({ key, value });
    if (proof.kind === "refuted" || (proof.kind === "open" && value === 0n)) return proof;
    if (proof.kind === "open") {
      const bound = Number(value) - 1;
      const reason = `proved for ${key.key.toUpperCase()} up to ${bound}`;
      return { ...proof, reason, bound, method: decider.method };
    }
  }
  return { kind: "proved", method: decider.method };
}

/** Every term has a higher number than those before it. */
function termsBuilt(): number {
  return constant(-2).id;
}

/** The state that holds the length of a vector, if the code has a loop and may read that. */
function lengthOf({ specs, code }: Subject): StateKey | undefined {
  for (const side of SIDES) {
    const blocks = code[side].map((snippet) => statementsOf(snippet));
    const hasLoop = blocks
      .flatMap(allStatements)
      .some(({ kind }) => kind === "while" || kind === "counted" || kind === "each");
    const names = new Set(hasLoop ? mentionsOf(specs[side], blocks).expressions.map(nameIn) : []);
    const prefix = [...specs[side].prefixes.values()].find(({ length }) => names.has(length));
    const key = prefix && stateKeys(specs[side]).get(prefix.length.toLowerCase());
    if (key && key.last - key.first < 8) return key;
  }
  return undefined;
}

async function proveFor(
  subject: Subject,
  unknowns: Unknowns,
  decider: Decider,
  pin: Pin | undefined,
  { solver, isOfResults }: Limits,
): Promise<Proof> {
  const limit = solver ? "the solver ran out of time" : "it takes a solver to try every input";
  const given = new Map<number, Term>();
  const hold = ({ register, slot, first, last }: StateKey, value: bigint): void => {
    const shift = BigInt(register.width - 1 - last);
    const others = constant(ones(register.width) & ~(ones(last - first + 1) << shift));
    const contents = unknowns.register(register, constant(slot), "value");
    given.set(slot, t.or(t.and(contents, others), constant(value << shift)));
  };
  // An instruction lies at a multiple of four.
  hold({ key: "", register: CIA, slot: CIA.slot, first: CIA.width - 2, last: CIA.width - 1 }, 0n);
  if (pin) hold(pin.key, pin.value);
  const options: Options = {
    unknowns,
    given: (slot) => given.get(slot),
    mayFault: subject.mayFault,
  };
  try {
    for (const behaviours of subject.behaviours(options)) {
      const { results, outcomes, isOpen, openings } = conditionsOf(
        subject.specs,
        behaviours,
        options,
      );
      const pointAt = (witness: Witness): Point => pointFrom(witness, given, behaviours.inputs);
      const broken = await decider.refute(isOfResults ? results : [...results, ...outcomes]);
      if (broken === "unknown") return { kind: "open", reason: limit };
      if (broken !== "never")
        return { kind: "refuted", method: decider.method, point: pointAt(broken) };
      const gap = await decider.satisfy(isOpen);
      if (gap === "never") continue;
      if (gap === "unknown") return { kind: "open", reason: reasonFor(openings[0]) };
      const valuation = gap.valuation();
      const reason = reasonFor(openings.find(({ when }) => valuation.of(when)));
      return { kind: "open", reason, point: pointAt(gap) };
    }
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    return { kind: "open", reason: thrown.diagnostics[0]?.message ?? "" };
  }
  return { kind: "proved", method: decider.method };
}

function reasonFor(exit: Exit | undefined): string {
  if (!exit || exit.kind === "trap") return "some inputs could not be followed";
  const place = exit.span ? ` at ${placeOf(exit.span)}` : "";
  return exit.kind === "unknown"
    ? `some inputs could not be followed${place}: ${exit.reason}`
    : `both sides may stop with ${exit.code}${place}, which hides what comes after`;
}

function pointFrom(
  witness: Witness,
  given: ReadonlyMap<number, Term>,
  derived: ReadonlyMap<string, Term> = new Map(),
): Point {
  const valuation = witness.valuation();
  const inputs = new Map(witness.inputs);
  inputs.delete(PROBE);
  for (const [name, term] of derived) inputs.set(name, valuation.of(term));
  const registers = new Map([...witness.registers].map(([slot, { value }]) => [slot, value]));
  for (const [slot, term] of given)
    if (slot !== CIA.slot || registers.has(slot)) registers.set(slot, valuation.of(term));
  const bytes = [...witness.addresses].map(
    (at) => [at, Number(witness.load(at, 1).value)] as const,
  );
  return { inputs, registers, memory: new Map(bytes), faults: [...witness.memory.faults] };
}
