import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { expect, it } from "vitest";
import { Batch } from "../../src/vectors/generate/batch.js";
import { AHEAD, share } from "../../src/vectors/generate/share.js";

const unitsFor = (targets, blocks) =>
  Array.from({ length: targets * blocks }, (_, at) => ({
    target: Math.floor(at / blocks),
    block: at % blocks,
  }));

/** Makes its units one after another. Each takes some turns of the event loop, and is its own product. */
function hand(turnsFor) {
  let queue = Promise.resolve();
  const made = [];
  const work = async (unit) => {
    for (let turn = 0; turn < turnsFor(unit); turn++) await setImmediate();
    if (unit.failure) throw unit.failure;
    return unit;
  };
  const make = (unit) => {
    made.push(unit);
    const product = queue.then(() => work(unit));
    queue = product.catch(() => {});
    return product;
  };
  return { made, make };
}

const shareAmong = (units, [own, ...helpers]) =>
  share(units.values(), { own, helpers, listen: setImmediate });

async function productsOf(units, hands) {
  const products = [];
  for await (const product of shareAmong(units, hands)) products.push(product);
  return products;
}

it("makes each unit once, and gives them in order, without running far ahead", async () => {
  const paces = fc.array(fc.nat(12), { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(fc.nat(6), fc.nat(30), paces, async (targets, blocks, turns) => {
      const [units, hands] = [unitsFor(targets, blocks), turns.map((each) => hand(() => each))];
      const begun = () => hands.flatMap(({ made }) => made).length;
      let given = 0;
      for await (const product of shareAmong(units, hands)) {
        expect(begun() - given).toBeLessThanOrEqual(AHEAD * hands.length);
        expect(product).toBe(units[given++]);
      }
      expect([given, begun()]).toEqual([units.length, units.length]);
    }),
    { seed: 1, numRuns: 60 },
  );
});

it("leaves the searches to a helper while there is other work", async () => {
  const hands = [0, 1].map(() => hand(({ block }) => (block === 0 ? 40 : 10)));
  await productsOf(unitsFor(6, 25), hands);
  const [own] = hands;
  expect(own.made.filter(({ block }) => block === 0)).toEqual([]);
  expect(own.made.length).toBeGreaterThan(60);
});

it.each([2, 3, 10])("shares %i searches evenly when there is nothing else", async (targets) => {
  const hands = [0, 1].map(() => hand(() => 10));
  await productsOf(unitsFor(targets, 1), hands);
  const [own, helper] = hands.map(({ made }) => made.length);
  expect(Math.abs(own - helper)).toBeLessThanOrEqual(1);
});

it.each([0, 1, 2, 3, 4, 5])("meets a failure in unit %i only in its turn", async (at) => {
  const [units, given] = [unitsFor(1, 8), []];
  units[at].failure = new Error("broken");
  const drain = async () => {
    for await (const unit of shareAmong(units, [hand(() => 1), hand(() => 5)])) given.push(unit);
  };
  await expect(drain()).rejects.toThrow("broken");
  expect(given).toEqual(units.slice(0, at));
});

it("gathers each file's text whole, however wide its characters", () => {
  const lines = Array.from({ length: 3000 }, (_, at) => [`${at}¬😀\n`, "≡".repeat(at % 70)]);
  const batch = new Batch(2);
  for (const texts of lines) batch.add({ texts });
  expect(batch.texts().map((bytes) => Buffer.from(bytes).toString())).toEqual(
    [0, 1].map((file) => lines.map((texts) => texts[file]).join("")),
  );
});
