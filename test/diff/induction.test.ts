import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { wholeFile } from "../../src/text/source.js";
import { ROOT, long } from "../support.js";
import { REWRITES } from "./rewrites.js";
import { compare, PATIENCE, sharedSolver } from "./support.js";

const solver = sharedSolver();

async function afterEdit([name, from, to], mnemonic, options = {}) {
  const [file, text] = [
    `${name}.yaml`,
    readFileSync(join(ROOT, `specs/svp64/${name}.yaml`), "utf8"),
  ];
  expect(text).toContain(from);
  const only = mnemonic && [mnemonic];
  const results = await compare(
    { [file]: text },
    { [file]: text.replace(from, to) },
    { solver, only, ...options },
  );
  return mnemonic ? results[mnemonic] : results;
}

const assuming = (text) => ({ assumption: wholeFile({ name: "--assume", text }) });
const LATE = [
  "masks",
  "return mask.bits[63 - element_at(step)]",
  "return mask.bits[63 - element_at(step) % 61]",
];

describe("an edit to the vector loop", { timeout: PATIENCE }, () => {
  it.each([
    ["De Morgan's law", "sv.bc"],
    ["a for loop as a while loop", "sv.ld"],
    ["a continue as an else", "sv.bc"],
    ["a branch's stop split in two", "sv.bc"],
    ["a register number regrouped", "sv.add"],
  ])("is proved harmless: %s, for %s", async (name, mnemonic) => {
    expect((await afterEdit(REWRITES[name], mnemonic)).verdict).toBe("equivalent");
  });

  long(
    "is proved for a body that ignores what has changed, and refuted for one that does not",
    async () => {
      const edit = [
        "element",
        "operand = 0 and not operand.isvec",
        "operand = 1 and not operand.isvec",
      ];
      expect((await afterEdit(edit, "sv.add")).verdict).toBe("equivalent");
      expect((await afterEdit(edit, "sv.addi")).verdict).toBe("different");
    },
  );

  it("is refuted where only the last three elements go wrong", async () => {
    const { verdict, counterexample } = await afterEdit(LATE, "sv.bc");
    expect(verdict).toBe("different");
    expect(Number(counterexample.old.initial.vl)).toBeGreaterThan(61);
  });

  it("is refuted where one value of one register goes wrong", async () => {
    const rare = [
      "branch",
      "counter <- CTR - 1 if counts else CTR",
      "counter <- CTR - 1 if counts and CTR != 0x000000123456789a else CTR",
    ];
    const { counterexample } = await afterEdit(rare, "sv.bc");
    expect(BigInt(counterexample.old.initial.ctr) >> 8n).toBe(0x12345678n);
  });

  it.each([
    [
      "looks at why an element trapped",
      "    if taken then commit(",
      '    if element([0b0000], 64, [], {}).reason = "" and CTR = 123456789 then CTR <- 0\n    if taken then commit(',
    ],
    [
      "branches on an undefined bit",
      "    if taken then commit(",
      "    if CTR = 123456789 and undefined(0b0) then TAR <- TAR\n    if taken then commit(",
    ],
  ])("is not proved if it %s", async (_, from, to) => {
    expect(
      (await afterEdit(["branch", from, to], "sv.bc", { solver: undefined })).verdict,
    ).not.toBe("equivalent");
  });

  it("is refuted if only the arm that an undefined bit does not take calls it", async () => {
    const calling = readFileSync(join(ROOT, "specs/svp64/branch.yaml"), "utf8").replace(
      "    if taken then commit(",
      "    if CTR = 123456789 and undefined(0b0) then spoil()\n    if taken then commit(",
    );
    const [old, recent] = ["TAR", "LR"].map((register) => ({
      "branch.yaml": `${calling}\n  spoil(): ${register} <- 0\n`,
    }));
    const results = await compare(old, recent, { solver, only: ["sv.bc"] });
    expect(results["sv.bc"].verdict).toBe("different");
  });

  it("differs if it drops a checkpoint", async () => {
    const dropped = [
      "branch",
      "        dststep <- step\n        checkpoint()\n",
      "        dststep <- step\n",
    ];
    const { verdict, counterexample } = await afterEdit(dropped, "sv.bc");
    expect([verdict, counterexample.old.elements]).toEqual(["different", 1]);
  });

  it("is given once, under its cause, from a state that a program can reach", async () => {
    const results = await afterEdit(["tests", "] != SVRMmode.inv", "] = SVRMmode.inv"]);
    const { verdict, notes, counterexample } = results.passes;
    expect([verdict, notes[0]]).toEqual(["different", expect.stringMatching(/^affects sv\./)]);
    expect(Object.keys(counterexample.old.initial)).not.toContain("substep");
  });

  long("says why it is unproven if the solver cannot be loaded", async () => {
    const broken = { spent: 0, start: () => Promise.reject(new Error("no WebAssembly")) };
    const { verdict, notes } = await afterEdit(REWRITES["a for loop as a while loop"], "sv.ld", {
      solver: broken,
    });
    expect([verdict, notes[0]]).toEqual([
      "unproven",
      expect.stringContaining("the solver could not be loaded: no WebAssembly"),
    ]);
  });
});

describe("an assumption", { timeout: PATIENCE }, () => {
  it("leaves out the inputs that do not meet it, and is repeated", async () => {
    expect(await afterEdit(LATE, "sv.bc", assuming("VL <= 8"))).toMatchObject({
      verdict: "equivalent",
      assuming: "VL <= 8",
    });
  });

  long("holds of a counterexample", async () => {
    const { counterexample } = await afterEdit(
      LATE,
      "sv.bc",
      assuming("SVRMmode.ALL = 1 and VL = 63"),
    );
    expect([counterexample.old.asm[0], counterexample.old.initial.vl]).toEqual([
      expect.stringContaining("/all"),
      "0x3f",
    ]);
  });

  it("proves nothing if it never holds", async () => {
    expect(await afterEdit(LATE, "sv.bc", assuming("VL > 3 and VL < 2"))).toMatchObject({
      verdict: "unproven",
      notes: [expect.stringContaining("never holds")],
    });
  });

  it("is refused if a name in it is misspelt", async () => {
    await expect(afterEdit(LATE, "sv.bc", assuming("SVRMmode.SW = 0"))).rejects.toMatchObject({
      diagnostics: [{ code: "unknown-name" }],
    });
  });
});
