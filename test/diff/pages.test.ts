import { describe, expect, it } from "vitest";
import { compare, page, PATIENCE, verdicts } from "./support.js";

const NAME = "page.md: Page";
const blocks = async (old, recent) => (await compare(page(old), page(recent)))[NAME];
const table = (...rows) =>
  `# Page\n\n| 0-1 | 2 | 3 4 | mode |\n|-|-|-|-|\n${rows.map((row) => `| ${row} |\n`).join("")}`;

describe("bare blocks", { timeout: PATIENCE }, () => {
  it("takes free names as inputs, and gives a counterexample for eval", async () => {
    const { counterexample } = await blocks(
      "if ¬BO[2] then CTR <- CTR - 1",
      "if ¬BO[2] & ¬skip then CTR <- CTR - 1",
    );
    expect(counterexample).toMatchObject({
      inputs: { BO: "0", skip: expect.stringMatching(/1$/) },
      old: { final: { ctr: "0xffffffffffffffff" } },
      new: { final: {} },
    });
  });

  it("compares the locals that are results, and not those on the way", async () => {
    const old = "t <- BA >> 2\nfield <- 7 - t";
    expect((await blocks(old, "t <- BA / 4 + 1\nfield <- 8 - t")).verdict).toBe("equivalent");
    expect((await blocks(old, "t <- BA >> 2\nfield <- t")).verdict).toBe("different");
    expect((await blocks(old, "t <- BA >> 2\nother <- t")).verdict).toBe("unproven");
  });

  it("proves a loop for every length, or says how far it got", async () => {
    const count = "for i in range(VL):\n    CTR <- CTR + 1";
    expect((await blocks(count, "for j in range(VL):\n    CTR <- 1 + CTR")).verdict).toBe(
      "equivalent",
    );
    const late = "for i in range(VL):\n    CTR <- CTR + 1 if i < 2 else (CTR | 1) + (CTR & 1)";
    expect(await blocks(count, late)).toMatchObject({ verdict: "unproven", bound: 2 });
  });

  it("finds a difference that only a long vector shows", async () => {
    const loop = (limit) => `for i in range(min(VL, ${limit})):\n    CTR <- CTR + 1`;
    expect((await blocks(loop(127), loop(100))).counterexample.inputs.vl).toBe("0x65");
  });

  it("pairs blocks by heading and likeness, and passes over those that only moved", async () => {
    const [first, second, third] = [
      "LR <- CIA + 4\nCTR <- 0",
      "TAR <- ¬TAR",
      "if mode_is_64bit then XER[32:34] <- 0b101",
    ];
    const results = await compare(
      `${page(first, "And", second)}\n# Gone\n\n    ${third}\n`,
      `${page(second)}\n# Renamed\n\n    LR <- CIA + 8\n    CTR <- 0\n`,
    );
    expect(verdicts(results)).toEqual({
      "page.md: Renamed": "different",
      "page.md: Gone": "removed",
    });
  });

  it("runs a function that a later one of the same name hides", async () => {
    const twice = (first) =>
      page(`def f(int n):\n    return ${first}`, "Or:", "def f(int n):\n    return n");
    expect((await compare(twice("n + 1"), twice("n + 2")))[NAME].verdict).toBe("different");
  });

  it("does not take a function for part of the loop because a mode has its name", async () => {
    const [old, recent] = ["1", "2"].map((value) =>
      page(`def reduce(int n):\n    return n + ${value}`),
    );
    const results = await compare(old, recent);
    expect(verdicts(results)).toEqual({ reduce: "different" });
  });

  it("mentions what it cannot run, and an edit to a comment", async () => {
    expect(await blocks("r4 = 1\naddi 3,4,1", "r4 = 1\naddi 3,4,2")).toMatchObject({
      kind: "example",
      verdict: "not-compared",
      edits: ["- addi 3,4,1", "+ addi 3,4,2"],
    });
    expect((await blocks("some words\nof prose", "some other words\nof prose")).verdict).toBe(
      "not-compared",
    );
    expect((await blocks("CTR <- 0 # clear", "CTR <- 0 # reset")).verdict).toBe("equivalent");
  });
});

describe("tables", () => {
  const old = table("00 | 0 | dz sz | normal", "01 | inv | CR-bit | fail-first");

  it.each([
    ["00 | 0 | sz dz | normal", "different", "dz and sz change places (bit 3 and bit 4): normal"],
    ["10 | 0 | dz sz | normal", "different", "bit 0: 0 becomes 1: normal"],
    ["00 | 0 | dz / | normal", "different", "sz is dropped from bit 4: normal"],
    ["00 | 0 | zz sz | normal", "not-compared", "dz is renamed zz: normal"],
    ["00 | 0 | dz sz | simple", "not-compared", "every field keeps its bits"],
  ])("reads the row %s", async (row, verdict, note) => {
    const result = (await compare(old, table(row, "01 | inv | CR-bit | fail-first")))[NAME];
    expect([result.verdict, result.notes[0]]).toEqual([verdict, note]);
  });

  it("reports a lost row, and a table that is not of bits", async () => {
    expect((await compare(old, table("00 | 0 | dz sz | normal")))[NAME].notes).toEqual([
      "a row is removed: fail-first",
    ]);
    const [one, other] = ["x", "y"].map((cell) => `# Page\n\n| a | b |\n|-|-|\n| 1 | ${cell} |\n`);
    expect((await compare(one, other))[NAME]).toMatchObject({
      verdict: "not-compared",
      edits: ["- | 1 | x |", "+ | 1 | y |"],
    });
  });
});
