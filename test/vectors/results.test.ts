import { describe, expect, it } from "vitest";
import { msb0, scratch } from "../support.js";
import { jsonl } from "./support.js";

const VECTORS = [
  {
    name: "carry",
    asm: ["li 4,-1", "addic 3,4,1"],
    initial: { r3: 9 },
    final: { r3: 0, r4: -1, xer: 0x20040000 },
  },
  {
    name: "half",
    asm: ["mulhw 3,4,5"],
    initial: { r3: 1 },
    final: { r3: 0 },
    ignore: { r3: "0xffffffff00000000" },
  },
  {
    name: "store",
    asm: ["stb 3,0(4)"],
    initial: { r3: 7, r4: 0x2000 },
    final: { mem: { "0x2000": "07" } },
  },
  {
    name: "test",
    asm: ["crrweird 3,0,0,0,0"],
    initial: { r3: 6 },
    final: { r3: 1 },
    rulings: ["result-fills-register"],
  },
  { name: "stop", asm: ["trap"], trap: "trap" },
];
const RIGHT = VECTORS.map(({ name, final = {}, trap }) => ({ name, final, trap }));

async function judge(results, ...options) {
  const path = scratch({
    "set.jsonl": jsonl(VECTORS),
    "results.jsonl": typeof results === "string" ? results : jsonl(results),
  });
  return msb0("verify", path("set.jsonl"), "--results", path("results.jsonl"), ...options);
}

const withFinal = (name, final) =>
  RIGHT.map((result) => (result.name === name ? { name, final } : result));

async function failuresOf(results) {
  const { status, out } = await judge(results, "--json");
  expect(status).toBe(1);
  return JSON.parse(out).failures;
}

describe("verify --results", () => {
  it("needs no final state beside a trap, and one everywhere else", async () => {
    const without = (wanted) =>
      RIGHT.map(({ name, final, trap }) =>
        name === wanted ? { name, trap } : { name, final, trap },
      );
    expect((await judge(without("stop"))).status).toBe(0);
    expect((await judge(without("half"))).out).toContain("a result is written");
  });

  it("takes changes or whole states, in any order, and passes over undefined bits", async () => {
    const whole = VECTORS.map(({ name, initial, final, trap }) => ({
      name,
      trap,
      final: { r9: 0, ...initial, ...final },
    }));
    for (const results of [RIGHT, whole.toReversed(), withFinal("half", { r3: "0xabc00000000" })])
      expect(await judge(results)).toMatchObject({ status: 0, out: "5 of 5 vectors passed\n" });
  });

  it("names the element and the instruction's own line, under a prefix", async () => {
    const vector = {
      name: "v",
      asm: ["sv.add/m=r3/dz r4.v,r8.v,r8.v"],
      initial: { maxvl: 3, vl: 3, r3: 0b011, r6: 1, r8: 1, r9: 2 },
      final: { r4: 2, r5: 4, r6: 0 },
    };
    const path = scratch({
      set: jsonl([vector]),
      results: jsonl([{ name: "v", final: { r4: 2 } }]),
    });
    const command = ["verify", path("set"), "--results", path("results")];
    const [{ mismatches }] = JSON.parse((await msb0(...command, "--json")).out).failures;
    expect(
      mismatches.map(({ key, element, computedAt }) => [key, element, computedAt?.code]),
    ).toEqual([
      ["r5", 1, "RT <- (RA) + (RB)"],
      ["r6", 2, undefined],
    ]);
    expect((await msb0(...command)).out).toMatch(
      /computed at specs.scalar.add.*\n +set for element 1 at/,
    );
  });

  it("shows the wrong bits of memory, from the top of the first byte", async () => {
    const [{ mismatches }] = await failuresOf(withFinal("store", { mem: { "0x2000": "06c0" } }));
    expect(mismatches).toMatchObject([{ key: "mem[0x2000]", bits: ["7:9"] }]);
  });

  it("shows the register, the bits and the line that set the expected value", async () => {
    const [{ mismatches }] = await failuresOf(withFinal("carry", { r3: 3, r4: -1, xer: 0x40000 }));
    expect(mismatches).toMatchObject([
      {
        key: "r3",
        expected: "0x0",
        actual: "0x3",
        bits: ["62:63"],
        setAt: { file: "specs/scalar/add.yaml", code: expect.stringMatching(/^RT <- \(RA\) \+/) },
      },
      { key: "xer", bits: ["34 (CA)"], setAt: { code: expect.stringMatching(/^CA <- /) } },
    ]);
    const [store] = await failuresOf(withFinal("store", {}));
    expect(store.mismatches).toMatchObject([
      { key: "mem[0x2000]", setAt: { code: expect.stringMatching(/^MEM\(/) } },
    ]);
  });

  it("fails a change that the vector does not name, and a missing trap", async () => {
    const [stray] = await failuresOf(withFinal("half", { r3: 0, ctr: 1 }));
    expect(stray.mismatches).toEqual([
      { key: "ctr", expected: "0x0", actual: "0x1", bits: ["63"] },
    ]);
    const [stop] = await failuresOf(withFinal("stop", {}));
    expect(stop.mismatches).toEqual([{ key: "trap", expected: "trap", actual: "none" }]);
  });

  it("names the ruling that a mismatch rests on, and can pass over it", async () => {
    const results = withFinal("test", { r3: 7 });
    expect((await judge(results)).out).toMatch(
      /r3 {2}expected 0x1 {2}got 0x7 {2}wrong bits 61:62\n.*set at .*\n {2}rests on: result-fills-register/,
    );
    expect(await judge(results, "--exclude-ruling", "all")).toMatchObject({
      status: 0,
      out: "4 of 4 vectors passed\n",
    });
  });

  it.each([
    ["a missing name", RIGHT.slice(1), "carry", "there is no result for it"],
    ["a repeated name", [...RIGHT, RIGHT[1]], "half", "it has more than one result"],
    [
      "an unknown name",
      [...RIGHT, { name: "other", final: {} }],
      "other",
      "no vector has this name",
    ],
    ["an unknown key", withFinal("half", { r333: 0 }), "half", "r333 is not part of the state"],
    [
      "a line that is not JSON",
      `${jsonl(RIGHT)}{"name"`,
      expect.stringMatching(/results\.jsonl:6$/),
      "this line is not JSON",
    ],
  ])("fails %s", async (_, results, name, message) => {
    expect(await failuresOf(results)).toMatchObject([{ name, diagnostics: [{ message }] }]);
  });
});

describe("verify", () => {
  it.each([
    ['{"name":"a","asm":["li 3,1"],"final":{"r3":2,"r3":1}}', "gives a key twice"],
    ['{"name":"a","asm":[],"final":{}}', "needs asm or code"],
    ['{"name":"a","asm":["nop"],"final":{},"faults":[[9,8]]}', "end before they start"],
    ["not JSON", "is not JSON"],
  ])("fails %s, and goes on to the next", async (line, message) => {
    const path = scratch({ "set.jsonl": `${line}\n${jsonl(VECTORS)}` });
    const { status, out } = await msb0("verify", path("set.jsonl"));
    expect([status, out]).toEqual([
      1,
      expect.stringMatching(`${message}[^]*5 of 6 vectors passed`),
    ]);
  });

  it("reads # expected as # expect, where a setting follows", async () => {
    const path = scratch({
      "page.md": "# Page\n\n    li 6,8  # expected to load\n    # expected r6=9\n",
    });
    expect((await msb0("verify", path("page.md"))).out).toContain("r6  expected 0x9  got 0x8");
  });
});
