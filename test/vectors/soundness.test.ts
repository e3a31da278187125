import { describe, expect, it } from "vitest";
import { Names } from "../../src/vectors/names.js";
import { msb0, scratch } from "../support.js";
import { jsonl } from "./support.js";

const nop = { name: "v", asm: ["nop"], final: {} };

/** Each diagnostic of `verify`, with its line and the text at which it points. */
async function faultsOf(vectors, ...options) {
  const text = jsonl(vectors);
  const { status, out } = await msb0("verify", scratch({ v: text })("v"), "--json", ...options);
  const { failures } = JSON.parse(out);
  expect(status).toBe(failures.length > 0 ? 1 : 0);
  return failures.flatMap(({ diagnostics, mismatches }) => [
    ...mismatches,
    ...diagnostics.map(({ message, line, column }) => {
      const [word] = /\w+|./.exec(text.split("\n")[line - 1].slice(column - 1));
      return `${line} ${word}: ${message}`;
    }),
  ]);
}

describe("verify", () => {
  it.each([
    [{ name: "v", asm: ["b .+8"] }, "1 {: this vector has no final"],
    [{ name: "v", asm: ["b .+8"], fianl: { pc: 0 } }, "1 fianl: this vector has no final"],
    [{ ...nop, final: null }, "1 {: this vector has no final"],
    [{ ...nop, steps: 0 }, "1 steps: this vector checks nothing, for it runs no instruction"],
    [{ ...nop, asm: ["# nop"] }, "1 asm: this vector checks nothing, for it has no instruction"],
    [{ ...nop, initial: { r3: 1, R3: 2 } }, "1 R3: r3 is given twice"],
    [
      { ...nop, initial: { mem: { "0x21": "02ff", "0x20": "010203" } } },
      "1 0x21: the runs at 0x20 and 0x21 give different bytes for 0x22",
    ],
    [
      { ...nop, final: { mem: { "0x20": "00000000", "0x21": "00", "0x23": "01" } } },
      "1 0x23: the runs at 0x20 and 0x23 give different bytes for 0x23",
    ],
    [
      { ...nop, ignore: { mem: { "0xffffffffffffffff": "ffff", "0x0": "0f" } } },
      "1 0x0: the runs at 0xffffffffffffffff and 0x0 give different bytes for 0x0",
    ],
  ])("refuses %j", async (vector, fault) => {
    expect(await faultsOf([vector])).toEqual([fault]);
  });

  it.each([
    nop,
    { name: "v", asm: ["trap"], trap: "trap" },
    { name: "v", asm: ["nop"], code: ["60000000"], steps: 0 },
    { ...nop, initial: { mem: { "0x20": "01_AB", "0x21": "ab03", "0x23": "04" } } },
  ])("passes %j", async (vector) => {
    expect(await faultsOf([vector])).toEqual([]);
  });

  it("refuses a name that its own file repeats, even where a ruling is excluded", async () => {
    const vectors = [{ ...nop, rulings: ["x"] }, { ...nop, name: "w" }, nop];
    for (const options of [[], ["--exclude-ruling", "all"]])
      expect(await faultsOf(vectors, ...options)).toEqual([
        "3 name: an earlier vector has this name",
      ]);
    const path = scratch({ one: jsonl([nop]), other: jsonl([nop]) });
    expect((await msb0("verify", path("one"), path("other"))).out).toBe("2 of 2 vectors passed\n");
  });

  it("refuses a result whose runs of memory disagree", async () => {
    const results = jsonl([{ name: "v", final: { mem: { "0x20": "0001", "0x21": "00" } } }]);
    const path = scratch({ set: jsonl([nop]), results });
    expect(await msb0("verify", path("set"), "--results", path("results"))).toMatchObject({
      status: 1,
      out: expect.stringContaining("different bytes for 0x21"),
    });
  });

  it("does not pass a file of which every vector is excluded", async () => {
    const path = scratch({ set: jsonl([{ ...nop, rulings: ["x"] }]) });
    expect(await msb0("verify", path("set"), "--exclude-ruling", "all")).toMatchObject({
      status: 2,
      err: expect.stringContaining("no vector is left to check"),
    });
  });
});

it("tells names apart as a plain set does", () => {
  const stems = ["", "a", "a0", "a1", "a#", "0 a", "1 ", "a123456789"];
  const endings = ["", "00", "01", "1234567890", ...Array.from({ length: 130 }, (_, at) => at)];
  const all = stems.flatMap((stem) => endings.map((ending) => `${stem}${ending}`));
  const [names, plain] = [new Names(), new Set()];
  for (const name of [...all, ...all]) {
    expect(names.add(name), name).toBe(!plain.has(name));
    plain.add(name);
  }
});
