import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { expect, it } from "vitest";
import { Batch } from "../../src/vectors/generate/batch.js";
import { AHEAD, share } from "../../src/vectors/generate/share.js";

const chunksFor = (targets, blocks) =>
  Array.from({ length: targets * blocks }, (_, at) => ({
    target: Math.floor(at / blocks),
    block: at % blocks,
  }));

/** Makes its chunks one after another. Each takes some turns of the event loop, and is its own result. */
function producer(turnsFor) {
  let queue = Promise.resolve();
  const made = [];
  const work = async (chunk) => {
    for (let turn = 0; turn < turnsFor(chunk); turn++) await setImmediate();
    if (chunk.failure) throw chunk.failure;
    return chunk;
  };
  const make = (chunk) => {
    made.push(chunk);
    const result = queue.then(() => work(chunk));
    queue = result.catch(() => {});
    return result;
  };
  return { made, make };
}

const shareAmong = (chunks, [own, ...helpers]) =>
  share(chunks.values(), { own, helpers, listen: setImmediate }, ({ block }) => block > 0);

async function resultsOf(chunks, producers) {
  const results = [];
  for await (const result of shareAmong(chunks, producers)) results.push(result);
  return results;
}

it("leaves all the chunks to the helpers, if it only deals", async () => {
  const paces = fc.array(fc.nat(12), { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(fc.nat(90), paces, async (count, turns) => {
      const [chunks, own] = [chunksFor(count, 1), producer(() => 0)];
      const helpers = turns.map((each) => producer(() => each));
      const results = [];
      for await (const result of share(chunks.values(), { own, helpers, onlyDeals: true }))
        results.push(result);
      expect(results).toEqual(chunks);
      expect(own.made).toEqual([]);
      expect(helpers.flatMap(({ made }) => made)).toHaveLength(count);
    }),
    { seed: 1, numRuns: 30 },
  );
});

it("makes each chunk once, and gives them in order, without running far ahead", async () => {
  const paces = fc.array(fc.nat(12), { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(fc.nat(6), fc.nat(30), paces, async (targets, blocks, turns) => {
      const [chunks, producers] = [
        chunksFor(targets, blocks),
        turns.map((each) => producer(() => each)),
      ];
      const begun = () => producers.flatMap(({ made }) => made).length;
      let given = 0;
      for await (const result of shareAmong(chunks, producers)) {
        expect(begun() - given).toBeLessThanOrEqual(AHEAD * producers.length);
        expect(result).toBe(chunks[given++]);
      }
      expect([given, begun()]).toEqual([chunks.length, chunks.length]);
    }),
    { seed: 1, numRuns: 60 },
  );
});

it("leaves the searches to a helper while there is other work", async () => {
  const producers = [0, 1].map(() => producer(({ block }) => (block === 0 ? 40 : 10)));
  await resultsOf(chunksFor(6, 25), producers);
  const [own] = producers;
  expect(own.made.filter(({ block }) => block === 0)).toEqual([]);
  expect(own.made.length).toBeGreaterThan(60);
});

it.each([2, 3, 10])("shares %i searches evenly when there is nothing else", async (targets) => {
  const producers = [0, 1].map(() => producer(() => 10));
  await resultsOf(chunksFor(targets, 1), producers);
  const [own, helper] = producers.map(({ made }) => made.length);
  expect(Math.abs(own - helper)).toBeLessThanOrEqual(1);
});

it.each([0, 1, 2, 3, 4, 5])("meets a failure in chunk %i only in its turn", async (at) => {
  const [chunks, given] = [chunksFor(1, 8), []];
  chunks[at].failure = new Error("broken");
  const drain = async () => {
    for await (const chunk of shareAmong(chunks, [producer(() => 1), producer(() => 5)]))
      given.push(chunk);
  };
  await expect(drain()).rejects.toThrow("broken");
  expect(given).toEqual(chunks.slice(0, at));
});

it("gathers each file's text whole, however wide its characters", () => {
  const lines = Array.from({ length: 3000 }, (_, at) => [`${at}¬😀\n`, "≡".repeat(at % 70)]);
  const batch = new Batch(2);
  for (const texts of lines) batch.add({ texts });
  expect(batch.texts().map((bytes) => Buffer.from(bytes).toString())).toEqual(
    [0, 1].map((file) => lines.map((texts) => texts[file]).join("")),
  );
});
