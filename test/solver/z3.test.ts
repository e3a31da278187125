import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { Z3Solver } from "../../src/solver/z3.js";
import { Witness } from "../../src/solver/witness.js";
import { constant, ZERO } from "../../src/ir/make.js";
import * as t from "../../src/ir/terms.js";
import { Unknowns } from "../../src/ir/unknowns.js";

const solver = new Z3Solver();
afterAll(() => solver.close());
const solve = (condition) => solver.solve(condition, 120_000);
const differ = (one, other) => t.not(t.equal(one, other));

const count = (term) => t.wrap(term, 7);
const OPERATIONS = {
  add: t.add,
  subtract: t.subtract,
  multiply: t.multiply,
  quotient: t.quotient,
  remainder: t.remainder,
  and: t.and,
  or: t.or,
  xor: t.xor,
  equal: t.equal,
  less: t.less,
  shiftLeft: (a, b) => t.shiftLeft(a, count(b)),
  shiftRight: (a, b) => t.shiftRight(a, count(b)),
  shiftRightByFive: (a) => t.shiftRight(a, constant(5)),
  select: (a, b) => t.select(t.less(a, b), t.add(a, constant(3)), b),
  signed: (a, b) => t.signed(t.xor(a, b), 7),
  bitLength: (a) => t.bitLength(a),
};
const RANGES = [
  { low: 0n, high: 1n },
  { low: 0n, high: 31n },
  { low: -8n, high: 7n },
  { low: -300n, high: -3n },
  { low: 5n, high: 1000n },
  { low: 0n, high: 2n ** 64n - 1n },
  { low: -(2n ** 63n), high: 2n ** 63n - 1n },
];
const operand = fc.constantFrom(...RANGES).chain((range) =>
  fc.record({
    range: fc.constant(range),
    value: fc.oneof(
      fc.constantFrom(
        range.low,
        range.high,
        ...[0n, -1n].filter((n) => range.low <= n && n <= range.high),
      ),
      fc.bigInt(range.low, range.high),
    ),
  }),
);

describe("the encoding of the IR", { timeout: 240_000 }, () => {
  it.each(Object.entries(OPERATIONS))(
    "gives %s the value that evaluation does",
    async (_, apply) => {
      const cases = fc.sample(fc.tuple(operand, operand, fc.constantFrom(0, 0, 3, 40)), {
        seed: 7,
        numRuns: 60,
      });
      const [unknowns, known] = [new Unknowns(), new Witness()];
      let [pinned, wrong] = [constant(1), ZERO];
      for (const [at, [left, right, kept]] of cases.entries()) {
        const [a, b] = [left, right].map(({ range, value }, side) => {
          const input = unknowns.input(`${at} ${side}`, range);
          known.inputs.set(`${at} ${side}`, value);
          pinned = t.and(pinned, t.equal(input, constant(value)));
          return input;
        });
        // A mask makes the encoder compute the low bits alone.
        const term = kept ? t.wrap(apply(a, b), kept) : apply(a, b);
        wrong = t.or(wrong, differ(term, constant(known.valuation().of(term))));
      }
      expect(await solve(t.and(pinned, wrong))).toBe("never");
      expect(await solve(t.and(pinned, t.not(wrong)))).toBeInstanceOf(Witness);
    },
  );

  it("finds one input in 2^64", async () => {
    const x = new Unknowns().input("x", 64);
    const hashed = t.wrap(t.multiply(x, constant(0x9e3779b97f4a7c15n)), 64);
    const found = await solve(t.equal(hashed, constant(1)));
    expect(found.inputs.get("x")).toBe(0xf1de83e19937733dn);
  });

  it("knows that two reads of one register agree", async () => {
    const unknowns = new Unknowns();
    const [a, b] = [unknowns.input("a", 5), unknowns.input("b", 5)];
    const [one, other] = [a, b].map((slot) => unknowns.register({ width: 64 }, slot, "value"));
    expect(await solve(t.and(t.equal(a, b), differ(one, other)))).toBe("never");
    const found = await solve(t.and(t.equal(a, constant(9)), t.less(other, one)));
    expect(found.read(9).value).toBeGreaterThan(0n);
  });

  it("knows that loads overlap, little-endian, and wrap at the top of memory", async () => {
    const unknowns = new Unknowns();
    const address = unknowns.input("address", 64);
    const word = unknowns.load(address, 4, "value");
    const third = unknowns.load(t.wrap(t.add(address, constant(2)), 64), 1, "value");
    expect(await solve(differ(t.extract(word, constant(16), 8), third))).toBe("never");
    const found = await solve(t.equal(word, constant(0x11223344)));
    expect(found.load(found.inputs.get("address"), 1).value).toBe(0x44n);
  });

  it("knows that an access faults if any of its bytes does", async () => {
    const unknowns = new Unknowns();
    const address = unknowns.input("address", 64);
    const [narrow, wide] = [1, 4].map((size) => unknowns.faults(address, size));
    expect(await solve(t.and(narrow, t.not(wide)))).toBe("never");
    expect(await solve(t.and(wide, t.not(narrow)))).toBeInstanceOf(Witness);
  });

  it("proves products equal from their operands, and does not trust a guess at one", async () => {
    const unknowns = new Unknowns();
    const [a, b] = [unknowns.input("a", 64), unknowns.input("b", 64)];
    const again = t.add(t.and(a, b), t.and(a, t.invert(b)));
    expect(await solve(differ(t.multiply(a, b), t.multiply(b, again)))).toBe("never");
    const [x, y] = [unknowns.input("x", 10), unknowns.input("y", 10)];
    expect(await solve(t.equal(t.multiply(x, y), constant(1031)))).toBe("never");
  });

  it("gives up at its time limit", async () => {
    const unknowns = new Unknowns();
    const [a, b] = [unknowns.input("a", 64), unknowns.input("b", 64)];
    const semiprime = 18446744073709551557n * 18446744073709551533n + 2n ** 70n;
    expect(await solver.solve(t.equal(t.multiply(a, b), constant(semiprime >> 3n)), 100)).toBe(
      "unknown",
    );
  });
});

it("asks again if Z3 aborts", async () => {
  const [own, workers, unknowns] = [new Z3Solver(), [], new Unknowns()];
  const keep = (worker) => workers.push(worker);
  process.on("worker", keep);
  await own.start();
  const [a, b] = [unknowns.input("a", 8), unknowns.input("b", 8)];
  const answer = own.solve(t.equal(t.multiply(a, b), constant(251 * 251)), Infinity);
  const { length } = workers;
  for (const worker of workers) worker.emit("error", new Error("Aborted"));
  expect((await answer).inputs.get("a")).toBe(251n);
  process.off("worker", keep);
  await own.close();
  expect(workers.length).toBeGreaterThan(length);
});
