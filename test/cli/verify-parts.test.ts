import { spawnSync } from "node:child_process";
import { describe, expect, test, vi } from "vitest";
import { main } from "../../src/cli/main.js";
import { parseCompactJson } from "../../src/vectors/compact-json.js";
import { BIN, msb0, scratch } from "../support.js";

/** Longer than one piece of a file. Every fortieth is wrong. */
const LINES = Array.from({ length: 900 }, (_, at) =>
  JSON.stringify({
    name: `addi#${at}`,
    asm: [`addi r3,r4,${at}`],
    initial: { r4: "0x1" },
    final: { r3: `0x${(at + (at % 40 ? 1 : 0)).toString(16)}`, pc: "0x10004" },
  }),
);
const TEXT = [...LINES, "{", LINES[7], '{"asm":["nop"],"final":{},"name":"addi#8"}'].join("\n");
const fileOf = (text) => scratch({ "v.jsonl": text })("v.jsonl");

describe("verify", () => {
  test("gives the right line late in a long file, however that is saved", async () => {
    for (const text of [
      TEXT,
      `\ufeff${TEXT.replaceAll("\n", "\r\n")}`,
      Buffer.from(TEXT, "utf16le"),
    ]) {
      const { out } = await msb0("verify", fileOf(text));
      expect(out).toMatch(/FAIL addi#880 .*v.jsonl:881\)/);
      expect(out).toContain("901│ {\n");
      expect(out).toContain("877 of 903 vectors passed");
    }
  });

  test("prints the same with any number of threads", () => {
    const path = fileOf(TEXT);
    const [one, two] = ["1", "2"].map((jobs) => {
      const { status, stdout, stderr } = spawnSync(
        process.execPath,
        [BIN, "verify", path, "--jobs", jobs],
        { encoding: "utf8" },
      );
      return { status, stdout, stderr };
    });
    expect(one.status).toBe(1);
    expect(two).toEqual(one);
  });

  test("puts each vector in one shard, with any other of its name", async () => {
    const path = fileOf(TEXT);
    const report = async (...flags) =>
      JSON.parse((await msb0("verify", path, "--json", ...flags)).out);
    const [whole, ...shards] = await Promise.all([
      report(),
      ...[1, 2, 3].map((at) => report("--shard", `${at}/3`)),
    ]);
    const failures = (...reports) =>
      reports
        .flatMap((each) => each.failures.map((one) => JSON.stringify(one)))
        .toSorted((one, other) => one.localeCompare(other));
    expect(shards.reduce((sum, { total }) => sum + total, 0)).toBe(whole.total);
    expect(Math.min(...shards.map(({ total }) => total))).toBeGreaterThan(250);
    expect(failures(...shards)).toEqual(failures(whole));
  });

  test("passes an empty shard, but not an empty file", async () => {
    const statuses = (text) =>
      Promise.all(
        ["1/2", "2/2"].map(
          async (shard) => (await msb0("verify", fileOf(text), "--shard", shard)).status,
        ),
      );
    expect([await statuses(LINES[1]), await statuses("")]).toEqual([
      [0, 0],
      [2, 2],
    ]);
  });

  test("shows progress on a terminal, and clears it", async () => {
    let [now, shown] = [0, ""];
    const clock = vi.spyOn(Date, "now").mockImplementation(() => (now += 1000));
    await main(["verify", fileOf(TEXT)], {
      out() {},
      err: (text) => (shown += text),
      isInteractive: true,
    });
    clock.mockRestore();
    expect(shown).toMatch(/\[#+ +\] \d+\/\d+ KiB/);
    expect(shown.endsWith("\r\u001b[K")).toBe(true);
  });
});

test.each([
  '{"a":"1","a":"1"}',
  '{"a":{"b":"1","b":"2"}}',
  '{"a":1.0}',
  '{"a":1e2}',
  '{"a":1e3,"b": 1}',
  '{"a":9007199254740993}',
  '{"a":-0}',
])("%s is not taken for compact JSON", (text) => {
  expect(parseCompactJson(text)).toBeUndefined();
  expect(parseCompactJson('{"a":[12,"x"],"b":{}}')).toEqual({ a: ["12", "x"], b: {} });
});
