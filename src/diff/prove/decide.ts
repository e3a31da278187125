// Decides claims by the cheapest means that will do: enumeration, the solver, then the solver on
// one claim and one value of a small field at a time.
import type { Answer, Solver } from "../../solver/solver.js";
import { termsUnder, type Term } from "../../specialise/ir/ir.js";
import { constant, ZERO } from "../../specialise/ir/make.js";
import * as t from "../../specialise/ir/terms.js";
import type { Unknowns } from "../../specialise/ir/unknowns.js";
import type { Method } from "../result.js";
import { anyOf, violationOf, type Claim } from "./conditions.js";
import { exhaust } from "./exhaust.js";
import { substitute } from "./substitute.js";

/** The part of the time limit that a question gets before it is taken apart. */
const FIRST_SHARE = 0.1;
/** The most values that a term may have for a question to be split on it. */
const MOST_CASES = 130n;

export class Decider {
  /** The dearest means that any answer so far has needed. */
  method: Method = "identical";
  readonly #solver: Solver | undefined;
  readonly #unknowns: Unknowns;
  readonly #limit: number;
  #left: number;

  /** The solver may take `milliseconds` over all the questions together. */
  constructor(solver: Solver | undefined, unknowns: Unknowns, milliseconds: number) {
    this.#solver = solver;
    this.#unknowns = unknowns;
    this.#limit = this.#left = milliseconds;
  }

  /** Ends the use of the solver. */
  retire(): void {
    this.#left = 0;
  }

  /** Inputs that break some claim, or a proof that none do. */
  async refute(claims: readonly Claim[]): Promise<Answer> {
    const whole = await this.satisfy(anyOf(claims.map(violationOf)), FIRST_SHARE);
    if (whole !== "unknown") return whole;
    // A term that is known to equal another is replaced by it: flags mostly follow from the result.
    const known = new Map<Term, Term>();
    let answer: Answer = "never";
    for (const claim of claims.toSorted((one, other) => sizeOf(one) - sizeOf(other))) {
      const simpler = (term: Term): Term => substitute(term, known, this.#unknowns);
      const differs = simpler(t.not(t.equal(claim.old, claim.new)));
      const always = await this.#satisfyByCases(differs);
      if (always === "never" && claim.new.kind !== "constant") known.set(claim.new, claim.old);
      const own =
        typeof always === "string"
          ? always
          : await this.#satisfyByCases(t.and(simpler(claim.when), differs));
      if (typeof own !== "string") return own;
      if (own === "unknown") answer = own;
    }
    return answer;
  }

  /** `share` is the part of the whole time limit that it may take. */
  async satisfy(condition: Term, share = 1): Promise<Answer> {
    if (condition === ZERO) return "never";
    const counted = exhaust(condition);
    if (counted !== "unknown") {
      if (this.method === "identical") this.method = "exhaustive";
      return counted;
    }
    if (!this.#solver || this.#left <= 0) return "unknown";
    await this.#solver.start();
    const started = Date.now();
    const answer = await this.#solver.solve(condition, Math.min(this.#left, share * this.#limit));
    this.#left -= Date.now() - started;
    if (answer !== "unknown") this.method = "solver";
    return answer;
  }

  /** A shift by an unknown amount is hard, and by each known amount it is only wiring. */
  async #satisfyByCases(condition: Term): Promise<Answer> {
    const amount = commonestAmount(condition);
    if (!amount) return this.satisfy(condition);
    for (let value = amount.low; value <= amount.high; value++) {
      const fixed = substitute(condition, new Map([[amount, constant(value)]]), this.#unknowns);
      const answer = await this.satisfy(t.and(fixed, t.equal(amount, constant(value))));
      if (answer !== "never") return answer;
    }
    return "never";
  }
}

function sizeOf(claim: Claim): number {
  return termsUnder([claim.old, claim.new]).length;
}

/** The small term on which the most shifts depend. */
function commonestAmount(condition: Term): Term | undefined {
  const uses = new Map<Term, number>();
  for (const { kind, operands } of termsUnder([condition])) {
    if (kind !== "shiftLeft" && kind !== "shiftRight") continue;
    const sources = new Set([operands[1]]);
    for (const source of sources) {
      if (source.kind === "constant" || source.high - source.low >= MOST_CASES) continue;
      if (source.high - source.low > 1n) uses.set(source, (uses.get(source) ?? 0) + 1);
      for (const operand of source.operands) sources.add(operand);
    }
  }
  return [...uses].toSorted(([a, one], [b, other]) => other - one || a.id - b.id)[0]?.[0];
}
