import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { json, msb0, scratch, set } from "../support.js";
import { jsonl, pageWith, vectorsOf } from "./support.js";

const profile = (choices) =>
  scratch({ "core.yaml": `format: 1\nchoices: { ${choices} }\n` })("core.yaml");

async function judged(vectors, results) {
  const path = scratch({ "set.jsonl": jsonl(vectors), "results.jsonl": jsonl(results) });
  return msb0("verify", path("set.jsonl"), "--results", path("results.jsonl"));
}

describe("a core's choices", () => {
  it("are followed and named", async () => {
    const blocks = async (...options) =>
      (await vectorsOf("dcbz", "--count", "20", ...options)).filter(({ trap }) => !trap);
    for (const [size, vectors] of [
      [128, await blocks()],
      [64, await blocks("--profile", profile("cache_block_size: 64"))],
    ] as const) {
      expect(vectors.length).toBeGreaterThan(10);
      for (const { final, choices } of vectors) {
        expect(choices).toEqual({ cache_block_size: size });
        expect(Object.values(final.mem)).toEqual(["00".repeat(size)]);
      }
      const { out } = await judged(vectors.slice(0, 1), [{ name: vectors[0].name, final: {} }]);
      expect(out).toContain(`made for a core with cache_block_size=${size}`);
    }
  });

  it("say whether FPSCR has DRN", async () => {
    const hasDrn = ({ initial, final }) =>
      [initial, final].some(({ fpscr = 0 }) => BigInt(fpscr) >> 32n);
    const order = ["mffs", "mffscdrni", "--count", "40"];
    const usual = await vectorsOf(...order);
    expect(usual.filter(hasDrn).length).toBeGreaterThan(10);
    expect(usual.filter((each) => hasDrn(each) && each.choices?.has_drn !== 1)).toEqual([]);
    expect((await vectorsOf(...order, "--profile", profile("has_drn: 0"))).filter(hasDrn)).toEqual(
      [],
    );
  });

  it.each([
    ["cache_block_size: 48", "must be one of 16, 32, 64"],
    ["cache_block_size: [64]", "expected text"],
    ["cache_blok_size: 64", "cache_block_size"],
  ])("cannot be %s", async (choices, message) => {
    const { status, err } = await msb0("vectors", "dcbz", "--profile", profile(choices));
    expect([status === 0, err]).toEqual([false, expect.stringContaining("core.yaml:2:")]);
    expect(err).toContain(message);
  });
});

describe("several legal outcomes", () => {
  it("let stwcx. lose its reservation, but not half of it", async () => {
    const all = await vectorsOf("stwcx.");
    const stores = all.filter(({ final }) => final.mem);
    const ending = (vector, eq) => ({
      name: vector.name,
      final: {
        pc: "0x10004",
        reserve: 0,
        cr0: eq | Number(BigInt(vector.initial.xer ?? 0) >> 31n),
      },
    });
    expect(stores.length).toBeGreaterThan(3);
    expect(
      (
        await judged(
          stores,
          stores.map((each) => ending(each, 0)),
        )
      ).status,
    ).toBe(0);
    expect(
      (
        await judged(
          stores,
          stores.map((each) => ending(each, 2)),
        )
      ).status,
    ).toBe(1);
  });

  it("are checked like a vector's own", async () => {
    const vector = { name: "v", asm: ["li 3,1"], final: { r3: 2 } };
    const verified = (alternatives) =>
      msb0("verify", scratch({ "v.jsonl": jsonl([{ ...vector, alternatives }]) })("v.jsonl"));
    expect((await verified([{ final: { r3: 3 } }, { final: { r3: 1 } }])).status).toBe(0);
    expect((await verified([{ final: { r3: 3 } }])).out).toContain("r3  expected 0x2  got 0x1");
    expect((await verified([{ r3: 1 }])).out).toContain("alternatives must be a list of objects");
    expect((await verified([{ final: { r333: 1 } }])).out).toContain("r333");
  });
});

describe("what the architecture leaves open", () => {
  const FAULT = ["def fault(x):", '    trap("trap", "odd")', "    return x"];

  it.each([
    [['if undefined((RA)[63]) then trap("trap", "odd")']],
    [["if undefined((RA)[63]) then stop", 'trap("trap", "even")']],
    [[...FAULT, "x <- fault(1) if undefined((RA)[63]) else 0"]],
    [[...FAULT, "x <- undefined((RA)[63]) and fault(0b1)"]],
    [["x <- MEM(undefined((RA)), 1)"]],
  ])("gets no vector from %j", async (lines) => {
    const open = lines.map((line) => `    ${line}`);
    const page = pageWith(
      "RT <- 1",
      ...(lines[0] === FAULT[0]
        ? [...FAULT, "if (RB)[63] then", open[3]]
        : ["if (RB)[63] then", ...open]),
    );
    const vectors = await vectorsOf(
      "pick",
      "--count",
      "30",
      "--spec",
      scratch({ "p.md": page })("p.md"),
    );
    const isOdd = ({ asm, initial }) => BigInt(initial[asm[0].split(",")[2]] ?? 0) & 1n;
    expect([vectors.length, vectors.filter(isOdd)]).toEqual([30, []]);
  });

  it("has an access wrap at the last short address, and no vector demand it", async () => {
    for (const engine of ["reference", "compiled"]) {
      const program = ["-e", "stw 3,-2(0); lhz 4,0(0); lwz 5,-2(0)", "--engine", engine];
      const { final } = await json("run", ...program, ...set("r3=0x11223344 mode32=1 bigendian=1"));
      expect(final).toMatchObject({ r4: "0x3344", r5: "0x11223344" });
    }
    const vectors = await vectorsOf("stw", "--count", "600", "--set", "mode32=1");
    const wraps = ({ final: { mem = {} } }) =>
      Object.entries(mem).some(
        ([at, bytes]) => String(bytes).length < 8 || Number(at) > 2 ** 32 - 4,
      );
    expect(vectors.filter(wraps)).toEqual([]);
  });
});

it.each(["pick", "sv.pick"])(
  "leaves no partial set behind when %s always fails",
  async (broken) => {
    const path = scratch({ "pick.md": pageWith("RT <- (RA)[60:64]"), "set.jsonl": "old" });
    const order = ["vectors", "neg", broken, "--count", "3", "--spec", path("pick.md")];
    const { status, err } = await msb0(...order, "-o", path("set.jsonl"));
    expect([status, err]).toEqual([
      1,
      expect.stringContaining(`pseudocode of ${broken} always fails`),
    ]);
    expect(readdirSync(path()).toSorted()).toEqual(["pick.md", "set.jsonl"]);
    expect(readFileSync(path("set.jsonl"), "utf8")).toBe("old");
  },
);
