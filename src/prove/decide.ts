// Decides claims by the cheapest means that will do: enumeration, the solver, and then both again
// on smaller questions.
import type { Answer, Solver } from "../solver/solver.js";
import { termsUnder, type Term } from "../ir/ir.js";
import { constant, same, ZERO } from "../ir/make.js";
import * as t from "../ir/terms.js";
import type { Unknowns } from "../ir/unknowns.js";
import { both } from "../text/pair.js";
import { anyOf, violationOf, type Claim } from "./claims.js";
import { Enumerator } from "./exhaust.js";
import { substitute, substituteAll } from "./substitute.js";
import { guessesFor, sweep } from "./sweep.js";

/** The solver's steps: for a proof, a search, a question that can still be taken apart, and one in a sweep. */
const EFFORT = { all: 150_000_000, search: 5_000_000, whole: 600_000, local: 300_000 };
/** The questions of one sweep that go to the solver. */
const MOST_LOCAL_QUESTIONS = 100;
const GUESSES = 4;
const MOST_TERMS = 1_200_000;
/** The most values that a term may have for a question to be split on it. */
const MOST_CASES = 130n;

export type Method = "identical" | "exhaustive" | "solver" | "sampled";

export interface Limits {
  /** Without one, only identical terms and small input spaces are proved. */
  readonly solver: Solver | undefined;
  /** The solver's steps for all the questions together. They are the same on every machine. */
  readonly effort?: number;
  /** About how many terms may be built before a proof that has failed is not tried in another way. */
  readonly terms?: number;
  /** A second limit, on its time. */
  readonly milliseconds?: number;
}

export class Decider {
  /** The dearest means that any answer so far has needed. */
  method: Method = "identical";
  /** Set when the verdict no longer hangs on an answer: a hard question is then given up at once. */
  isHasty = false;
  /** Why a question may be left open. */
  limit: string;
  readonly mostTerms: number;
  readonly #solver: Solver | undefined;
  readonly #enumerator = new Enumerator();
  #steps: number;
  #milliseconds: number;

  constructor({
    solver,
    effort = EFFORT.all,
    terms = MOST_TERMS,
    milliseconds = Infinity,
  }: Limits) {
    this.mostTerms = terms;
    this.#solver = solver;
    this.#steps = solver ? effort : 0;
    this.#milliseconds = milliseconds;
    this.limit = solver ? "the solver reached its limit of effort" : "the solver was not used";
  }

  get isSpent(): boolean {
    return this.#steps <= 0 || this.#milliseconds <= 0;
  }

  /** Ends the use of the solver. */
  retire(): void {
    this.#steps = 0;
  }

  /** Inputs that break some claim, or a proof that none do. */
  async refute(given: readonly Claim[], unknowns: Unknowns): Promise<Answer> {
    const whole = (claims: readonly Claim[]): Term => anyOf(claims.map(violationOf));
    const condition = whole(given);
    const counted = this.enumerate(condition);
    if (counted !== "unknown") return counted;
    // Sampling seldom draws a long vector, and here the length is already fixed.
    const guessed = guessesFor(termsUnder([condition]), GUESSES).find((guess) =>
      guess.valuation().of(condition),
    );
    if (guessed) return guessed;
    const merged = await this.#swept(given, 0, unknowns);
    const first = await this.satisfy(whole(merged), EFFORT.whole);
    if (first !== "unknown" || this.isHasty) return first;
    const claims = !this.isSpent
      ? await this.#swept(merged, MOST_LOCAL_QUESTIONS, unknowns)
      : merged;
    // A term that is known to equal another is replaced by it: flags mostly follow from the result.
    const known = new Map<Term, Term>();
    const simpler = (term: Term): Term => substitute(term, known, unknowns);
    for (const claim of claims.toSorted((one, other) => sizeOf(one) - sizeOf(other))) {
      const differs = simpler(t.not(t.equal(claim.old, claim.new)));
      const always = await this.#satisfyByCases(differs, unknowns);
      if (always === "never" && claim.new.kind !== "constant") known.set(claim.new, claim.old);
      const answer =
        typeof always === "string"
          ? always
          : await this.#satisfyByCases(t.and(simpler(claim.when), differs), unknowns);
      if (answer !== "never") return answer;
    }
    return "never";
  }

  async satisfy(condition: Term, effort = Infinity): Promise<Answer> {
    const [counted, solver] = [this.enumerate(condition), this.#solver];
    if (counted !== "unknown" || !solver || this.isSpent) return counted;
    try {
      await solver.start();
    } catch (thrown) {
      this.limit = `the solver could not be loaded: ${thrown instanceof Error ? thrown.message.split("\n")[0] : String(thrown)}`;
      this.retire();
      return "unknown";
    }
    const [started, spent] = [Date.now(), solver.spent];
    const answer = await solver.solve(condition, this.#milliseconds, Math.min(effort, this.#steps));
    this.#steps -= solver.spent - spent;
    this.#milliseconds -= Date.now() - started;
    if (this.#milliseconds <= 0) this.limit = "the solver ran out of time";
    if (answer !== "unknown") this.method = "solver";
    return answer;
  }

  /** For inputs that would be welcome, where nothing hangs on there being none. */
  search(condition: Term): Promise<Answer> {
    return this.satisfy(condition, EFFORT.search);
  }

  enumerate(condition: Term): Answer {
    if (condition === ZERO) return "never";
    const answer = this.#enumerator.solve(condition);
    if (answer !== "unknown" && this.method === "identical") this.method = "exhaustive";
    return answer;
  }

  /** The claims that are left when equal terms are merged. The solver is asked at most `questions`. */
  async #swept(claims: readonly Claim[], questions: number, unknowns: Unknowns): Promise<Claim[]> {
    let left = questions;
    const isImpossible = async (condition: Term): Promise<boolean> => {
      const counted = this.enumerate(condition);
      const isAsked = counted === "unknown" && left-- > 0;
      return (isAsked ? await this.satisfy(condition, EFFORT.local) : counted) === "never";
    };
    const roots = both((side) => claims.map((claim) => claim[side]));
    const images = await sweep(roots, unknowns, isImpossible);
    const imageOf = substituteAll(
      claims.flatMap(({ when, new: recent }) => [when, recent]),
      images,
      unknowns,
    );
    return claims
      .map((claim) => ({ ...claim, when: imageOf(claim.when), new: imageOf(claim.new) }))
      .filter((claim) => !same(claim.old, claim.new));
  }

  /** A shift by an unknown amount is hard, and by each known amount it is only wiring. */
  async #satisfyByCases(condition: Term, unknowns: Unknowns): Promise<Answer> {
    const amount = commonestAmount(condition);
    const quick = await this.satisfy(condition, amount && EFFORT.local);
    if (!amount || quick !== "unknown") return quick;
    for (let value = amount.low; value <= amount.high; value++) {
      const fixed = substitute(condition, new Map([[amount, constant(value)]]), unknowns);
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
