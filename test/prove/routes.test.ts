import { describe, expect, it } from "vitest";
import { Valuation } from "../../src/ir/evaluate.js";
import { constant, ZERO } from "../../src/ir/make.js";
import * as t from "../../src/ir/terms.js";
import { Unknowns } from "../../src/ir/unknowns.js";
import { Routes } from "../../src/prove/routes.js";
import { Random } from "../../src/search/random.js";
import { Witness } from "../../src/solver/witness.js";

const unknowns = new Unknowns();
const tests = [0, 1, 2].map((at) => unknowns.input(`?test ${at}`, 1));
const data = [0, 1, 2].map((at) => unknowns.input(`?data ${at}`, 64));
const [a, b] = tests;
const [x, y, z] = data;
const apart = (old, recent) => new Routes(unknowns).whereApart({ old, new: recent });

describe("routes", () => {
  it("pair a choice of indexes with a choice of values", () => {
    const index = t.select(a, constant(0), t.select(b, constant(1), constant(2)));
    const picked = t.select(t.equal(index, constant(2)), z, t.select(t.equal(index, ZERO), x, y));
    const other = t.select(b, z, x);
    expect(apart(t.add(picked, other), t.add(other, t.select(a, x, t.select(b, y, z))))).toBe(ZERO);
  });

  it("say under which tests two sums part", () => {
    const other = t.select(a, y, z);
    const where = apart(t.add(t.select(b, x, y), other), t.add(t.select(b, x, z), other));
    expect(where).toBe(t.not(b));
  });

  it("never pair terms that can differ", () => {
    const random = new Random(1);
    const pick = (items) => items[random.below(items.length)];
    const test = (depth) =>
      depth === 0
        ? pick(tests)
        : pick([
            () => pick([t.and, t.or, t.xor])(test(depth - 1), test(depth - 1)),
            () => t.minimum(t.add(test(depth - 1), test(0)), constant(1)),
            () => t.extract(pick(data), t.add(test(0), test(0)), 1),
          ])();
    const value = (depth) =>
      depth === 0
        ? pick(data)
        : pick([
            () => t.select(test(random.below(2)), value(depth - 1), value(depth - 1)),
            () => pick([t.add, t.subtract])(value(depth - 1), value(depth - 1)),
          ])();
    const states = Array.from({ length: 64 }, () => {
      const inputs = [...tests, ...data].map(({ name, high }) => [
        name,
        BigInt(random.below(1 << 20)) & high,
      ]);
      return new Valuation(new Witness(), new Map(inputs));
    });
    const terms = [...new Set(Array.from({ length: 200 }, () => value(1 + random.below(2))))];
    const routes = new Routes(unknowns);
    const pairs = terms
      .flatMap((old, at) => terms.slice(0, at).map((recent) => ({ old, new: recent })))
      .filter((pair) => routes.whereApart(pair) === ZERO);
    expect(pairs.length).toBeGreaterThan(0);
    const valuesOf = (term) => states.map((each) => each.of(term));
    for (const pair of pairs) expect(valuesOf(pair.new)).toEqual(valuesOf(pair.old));
  });
});
