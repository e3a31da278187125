import { readFileSync, statSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { bundledSources } from "../../src/node/bundled.js";
import { cachedSpec } from "../../src/node/spec-cache.js";
import { EMPTY_SPEC, layer } from "../../src/spec/layer.js";
import { parseExpression, parsePseudocode } from "../../src/syntax/parse.js";
import { scratch } from "../support.js";

const sourcesWith = (value) => [
  { name: "one.yaml", text: `format: 1\nfunctions:\n  f(): return ${value}\n` },
  { name: "two.yaml", text: "format: 1\nfunctions:\n  g(): return 7\n" },
];
const returnedBy = (spec, name) =>
  parsePseudocode(spec.functions.get(name).body.code).statements[0].value.value;

describe("the cache of a spec", () => {
  it("gives back what reading the files gives, syntax trees included", () => {
    const path = scratch()("cache");
    const sources = bundledSources();
    cachedSpec([sources], path, 1);
    const { ino } = statSync(path);
    const [cached, { spec }] = [cachedSpec([sources], path, 1), layer(EMPTY_SPEC, sources)];
    expect(statSync(path).ino, "it was not written again").toBe(ino);
    expect(cached).toStrictEqual(spec);
    const treesOf = ({ functions, views }) => [
      ...[...functions.values()].map(({ body }) => parsePseudocode(body.code)),
      ...[...views.values()].map(({ expression }) => expression && parseExpression(expression)),
    ];
    expect(treesOf(cached)).toEqual(treesOf(spec));
  });

  it("sees an edit that keeps the length, and a file that is taken away", () => {
    const path = scratch()("cache");
    for (const value of [1n, 1n, 2n, 2n]) {
      const spec = cachedSpec([sourcesWith(value)], path, 1);
      expect([returnedBy(spec, "f"), returnedBy(spec, "g")]).toEqual([value, 7n]);
    }
    expect(cachedSpec([sourcesWith(2).slice(0, 1)], path, 1).functions.has("g")).toBe(false);
  });

  it.each([
    ["cut short", (bytes) => bytes.subarray(0, 5), 1],
    [
      "changed inside",
      (bytes) => Buffer.from(bytes.toString("latin1").replaceAll('"7"', '"8"'), "latin1"),
      1,
    ],
    ["written by other code", (bytes) => bytes, 2],
  ])("is replaced when it was %s", (_, damage, key) => {
    const path = scratch()("cache");
    cachedSpec([sourcesWith(1)], path, 1);
    const damaged = damage(readFileSync(path));
    writeFileSync(path, damaged);
    expect(returnedBy(cachedSpec([sourcesWith(1)], path, key), "g")).toBe(7n);
    expect(readFileSync(path).equals(damaged)).toBe(false);
  });

  it("is done without where it cannot be written", () => {
    const path = scratch({ file: "" })("file/cache");
    expect(returnedBy(cachedSpec([sourcesWith(3)], path, 1), "f")).toBe(3n);
  });
});
