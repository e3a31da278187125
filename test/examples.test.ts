import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadIsa } from "../src/index.js";
import { json, ROOT } from "./support.js";

const isa = await loadIsa();
const example = (name) => join(ROOT, "examples", name);
const run = (name, initial) => isa.run(readFileSync(example(name), "utf8"), { initial }).final;
const registers = (final, first, count) =>
  Array.from({ length: count }, (_, n) => BigInt(final[`r${first + n}`] ?? 0));
const filled = (size) => ({ mem: { "0x2000": "aa".repeat(size) } });

test("the draft page runs, and its worked examples hold", async () => {
  const { final } = await json("run", example("draft.s"), "--spec", example("draft.md"));
  expect(final).toMatchObject({ r3: "0x97", r6: "0x7", r7: "0x7" });
  expect(await json("verify", example("draft.md"))).toEqual({ total: 4, passed: 4, failures: [] });
});

test("the 1024-bit add carries all the way up", () => {
  const sum = registers(run("add1024.s"), 32, 16).reduceRight((high, low) => (high << 64n) | low);
  expect(sum).toBe((6n << 960n) - 1n + (2n << 960n) + 1n);
});

test("strncpy stops at the zero, and pads", () => {
  expect(run("strncpy.s", filled(20)).mem).toEqual({
    "0x2000": Buffer.from("executable".padEnd(16, "\0")).toString("hex"),
  });
});

test("the audio mix clamps, and says where", () => {
  const { r3, mem } = run("audio-mix.s", filled(16));
  const mixed = Int16Array.of(1234, 32767, -32768, 0, 32767, -1, 32767, -32768);
  expect([r3, mem["0x2000"]]).toEqual(["0x96", Buffer.from(mixed.buffer).toString("hex")]);
});

test("the parallel sum adds the positive numbers", () => {
  expect(BigInt(run("parallel-sum.s").r3)).toBe(45n);
});

test("the shader loop gives each lane what the scalar loop would", () => {
  const lanes = [
    [5, 0],
    [2, 7],
    [9, 4],
    [3, 9],
  ].map(([a, b]) => {
    for (; a > 2; a--) b += b < 5 ? 2 : -1;
    return [BigInt(a), BigInt(b)];
  });
  expect(registers(run("shader.s"), 16, 8)).toEqual([
    ...lanes.map(([a]) => a),
    ...lanes.map(([, b]) => b),
  ]);
});
