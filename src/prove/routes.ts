// Two computations may do the same operations, and route the data between them in different ways: one
// through a list and the other through registers, say. A solver is slow to follow that. Here each
// term becomes a decision diagram over the tests that steer it, with the data at its leaves.
import { arm, DiagramStore, type DiagramOf } from "../ir/diagram-store.js";
import { isBinary, termsUnder, type Term } from "../ir/ir.js";
import { constant, ONE, ZERO } from "../ir/make.js";
import { isCondition, isNonZero, not } from "../ir/terms.js";
import type { Unknowns } from "../ir/unknowns.js";
import type { Pair } from "../text/pair.js";
import { allOf, OWN } from "./claims.js";
import { isFixed } from "./induction/blur.js";
import { rebuilt } from "./substitute.js";

type Route = DiagramOf<Term>;

/** A number that has no more values than this is taken to steer, as an index or a count does. */
const STEERING = 1n << 12n;

const COMMUTING: ReadonlySet<string> = new Set(["add", "multiply", "and", "or", "xor"]);

const steers = ({ low, high }: Term): boolean => high - low < STEERING;
const termOf = (leaf: bigint | Term): Term => (typeof leaf === "bigint" ? constant(leaf) : leaf);

export class Routes {
  readonly #unknowns: Unknowns;
  readonly #store = new DiagramStore<Term>();
  /** For each term, as data and as it is seen by a number that steers. */
  readonly #known = { data: new Map<Term, Route>(), steering: new Map<Term, Route>() };
  /** The level of each test that is made of no others. */
  readonly #tests = new Map<Term, number>();
  /** What stands for each operation on data that has been routed to it. */
  readonly #results = new Map<string, Term>();
  readonly #operands = new Map<Term, readonly Route[]>();

  constructor(unknowns: Unknowns) {
    this.#unknowns = unknowns;
  }

  /** Zero only if two terms are always equal. Otherwise some tests under which they seem not to be. */
  whereApart({ old, new: recent }: Pair<Term>): Term {
    try {
      const [one, other] = [this.#routeOf(old, false), this.#routeOf(recent, false)];
      if (one === other) return ZERO;
      const way = new Map(this.#wayApart(one, other));
      return allOf(
        [...this.#tests].map(([test, level]) =>
          way.has(level) ? (way.get(level) ? test : not(test)) : ONE,
        ),
      );
    } catch (thrown) {
      if (thrown instanceof RangeError) return ONE;
      throw thrown;
    }
  }

  /** The answers that lead to different leaves, by level. Two results differ where their operands do, and those come last. */
  #wayApart(one: Route, other: Route): [number, boolean][] {
    const level = Math.min(one.level, other.level);
    if (level < Infinity) {
      const isSet = arm(one, level, true) !== arm(other, level, true);
      const [next, nextOther] = [arm<Term>(one, level, isSet), arm<Term>(other, level, isSet)];
      return [[level, isSet], ...this.#wayApart(next, nextOther)];
    }
    const [first = [], second = []] = [one, other].map(({ value = 0n }) =>
      termsUnder([termOf(value)]).flatMap((term) => this.#operands.get(term) ?? []),
    );
    const mine = first.find((route) => !second.includes(route));
    const theirs = second.find((route) => !first.includes(route));
    return mine && theirs ? this.#wayApart(mine, theirs) : [];
  }

  #routeOf(term: Term, isSteering: boolean): Route {
    if (term.kind === "constant") return this.#store.leaf(term.value);
    const known = this.#known[isSteering || steers(term) ? "steering" : "data"];
    let route = known.get(term);
    if (!route) known.set(term, (route = this.#computed(term, isSteering || steers(term))));
    return route;
  }

  #computed(term: Term, isSteering: boolean): Route {
    const store = this.#store;
    const [first, second] = term.operands;
    if (!first || isFixed(term)) return this.#whole(term);
    // A mask is not looked into, though the place of the bit that is taken from it is.
    if (isSteering && !steers(term))
      return term.kind === "shiftRight" && second
        ? this.#applied(term, store.leaf(first), this.#routeOf(second, true))
        : store.leaf(term);
    const [one = store.never, other = store.never] = term.operands
      .slice(0, 2)
      .map((operand) => this.#routeOf(operand, isSteering));
    if (term.kind === "select")
      return store.choose(this.#truthOf(one), other, this.#routeOf(term.operands[2], isSteering));
    if (isSteering || !isBinary(term) || !one.ifSet || !other.ifSet)
      return this.#applied(term, one, other);
    // Every pair of leaves would make too many, so the result is one unknown for these two routes.
    const ids = [one.id, other.id];
    const key = `${term.kind} ${(COMMUTING.has(term.kind) ? ids.toSorted((a, b) => a - b) : ids).join()}`;
    const result = this.#results.get(key) ?? this.#unknowns.input(`${OWN}routed ${term.id}`, term);
    this.#results.set(key, result);
    this.#operands.set(result, [one, other]);
    return store.leaf(result);
  }

  /** A term's operation on each pair of leaves. */
  #applied(term: Term, one: Route, other: Route): Route {
    const [first] = term.operands;
    const combine = (left: bigint | Term, right: bigint | Term): Route =>
      this.#whole(
        rebuilt(term, (operand) => termOf(operand === first ? left : right), this.#unknowns),
      );
    return this.#store.apply(String(term.id), combine, one, other);
  }

  #truthOf(route: Route): Route {
    const combine = (leaf: bigint | Term): Route => this.#whole(isNonZero(termOf(leaf)));
    return this.#store.apply("truth", combine, route, this.#store.never);
  }

  /** A term that is not taken apart. A condition always leads to 0 or 1. */
  #whole(term: Term): Route {
    const store = this.#store;
    if (term.kind === "constant") return store.leaf(term.value);
    if (!isCondition(term)) return store.leaf(term);
    const level = this.#tests.get(term) ?? this.#tests.size;
    this.#tests.set(term, level);
    return store.node(level, store.always, store.never);
  }
}
