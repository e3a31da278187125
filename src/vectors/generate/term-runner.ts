// Runs cases on an instruction's terms, which is many times quicker than walking its pseudocode.
import { Valuation, type Watcher } from "../../ir/evaluate.js";
import { termsUnder, type Residual, type Term } from "../../ir/ir.js";
import { isCondition, withConstant } from "../../ir/terms.js";
import { Machine } from "../../machine/machine.js";
import type { Distance } from "../../search/corpus.js";
import type { Coverage } from "../../search/coverage.js";
import type { Draft, Sampler } from "../../search/sampler.js";
import { CaseMachine, type Trial } from "../../search/trial.js";
import type { Instruction, Spec } from "../../spec/model.js";

/** A larger graph is no quicker than the interpreter. */
const MOST_TERMS = 12_000;
const FACTS_PER_TERM = 8;

/** What one run did inside. A fact is a negative number for one outcome of one test. */
interface TermTrace {
  readonly goals: number[];
  readonly facts: number[];
  readonly distances: Distance[];
}

function termsOf({ exits, registers, stores, events }: Residual): Term[] {
  return termsUnder([
    ...exits.map(({ when }) => when),
    ...[...registers.values()].flatMap(({ value, marks, mask }) => [value, marks, mask]),
    ...stores.flatMap(({ when, address, value, marks }) => [when, address, value, marks]),
    ...events.map(({ when }) => when),
    ...events.flatMap((event) =>
      event.kind === "branch" ? event.condition : event.kind === "access" ? event.address : [],
    ),
  ]);
}

export const isSmallEnough = (residual: Residual): boolean =>
  termsOf(residual).length <= MOST_TERMS;

const isComparison = ({ kind }: Term): boolean => kind === "less" || kind === "equal";

/** A comparison, or its negation. */
const isSimpleTest = (term: Term): boolean =>
  isComparison(withConstant(term, "xor")?.[0] ?? term) && isCondition(term);

/** The tests that are worth watching, each with a number. Those of register numbers alone are not. */
function testsOf(residual: Residual, { fields }: Instruction): Map<Term, number> {
  const [tests, dull] = [new Map<Term, number>(), new Set<Term>()];
  for (const term of termsOf(residual)) {
    const isState = term.kind === "register" || term.kind === "load";
    const isDull =
      term.kind === "input"
        ? fields.get(term.name)?.file !== undefined
        : !isState && term.operands.every((each) => dull.has(each));
    if (isDull) dull.add(term);
    else if (isCondition(term)) tests.set(term, tests.size);
  }
  return tests;
}

export class TermRunner {
  /** How many terms it has, and how many of them are tests that it watches. */
  readonly size: { readonly terms: number; readonly tests: number };
  readonly #spec: Spec;
  readonly #residual: Residual;
  readonly #coverage: Coverage | undefined;
  readonly #valuation: Valuation;
  #trace: TermTrace = { goals: [], facts: [], distances: [] };

  /** Its runs are traced only if it is given a coverage, whose positions the goals then are. */
  constructor({ spec, target }: Sampler, residual: Residual, coverage?: Coverage) {
    const tests = coverage && testsOf(residual, target.instruction);
    this.size = { terms: termsOf(residual).length, tests: tests?.size ?? 0 };
    this.#spec = spec;
    this.#residual = residual;
    this.#coverage = coverage;
    this.#valuation = new Valuation(new Machine(spec, []), undefined, (term) => {
      const number = tests?.get(term);
      return number === undefined ? undefined : this.#watcherOf(term, number);
    });
  }

  /** Undefined if the case ends early, as in a trap: the interpreter then says how. No access may fault. */
  run({ start, filler }: Draft): Trial | undefined {
    const [{ exits, events, registers, stores }, values] = [this.#residual, this.#valuation];
    const machine = new CaseMachine(this.#spec, start, filler);
    values.reset(machine, start.decoded.fields);
    const exit = exits.findIndex(({ when }) => values.of(when) !== 0n);
    const notes: string[] = [];
    for (const event of events) {
      if (exit >= 0 && event.exitsBefore > exit) break;
      if ((event.kind === "branch" && !this.#coverage) || values.of(event.when) === 0n) continue;
      if (event.kind === "branch") {
        const goal = this.#coverage?.positionOf(event.span, values.of(event.condition) !== 0n);
        if (goal !== undefined) this.#trace.goals.push(goal);
      } else if (event.kind === "access")
        machine.accesses.push({ address: values.of(event.address), size: event.size });
      else if (!notes.includes(event.tag)) notes.push(event.tag);
    }
    if (exit >= 0) return undefined;
    // Terms read the state as it was at the start, so the writes wait until all are computed.
    const saved = stores
      .filter(({ when }) => values.of(when) !== 0n)
      .map((store) => [values.of(store.address), store.size, values.marked(store)] as const);
    const written = [];
    for (const [slot, write] of registers)
      if (values.of(write.mask) !== 0n) written.push({ slot, contents: values.marked(write) });
    for (const { slot, contents } of written) machine.write(slot, contents, -1n);
    for (const store of saved) machine.save(...store);
    return machine.trial(notes);
  }

  /** What has run since the last call. */
  take(): TermTrace {
    const trace = this.#trace;
    this.#trace = { goals: [], facts: [], distances: [] };
    return trace;
  }

  /** Tells which way a test went, how a pair of them combined, and how near the sides of a comparison were. */
  #watcherOf(term: Term, number: number): Watcher {
    const tell = (fact: bigint): number =>
      this.#trace.facts.push(-1 - number * FACTS_PER_TERM - Number(fact));
    const [left, right] = term.operands;
    const isPair = (term.kind === "and" || term.kind === "or") && term.operands.every(isSimpleTest);
    if (!left || !right || !(isPair || isComparison(term))) return tell;
    return (value) => {
      const [one, other] = [this.#valuation.of(left), this.#valuation.of(right)];
      if (isPair) return void tell(2n * one + other);
      const gap = one - other;
      tell(value);
      this.#trace.distances.push([number, gap < 0n ? -gap : gap]);
      if (gap >= -1n && gap <= 1n) tell(3n + gap);
    };
  }
}
