import { describe, expect, it } from "vitest";
import { long } from "../support.js";
import {
  BUNDLED,
  compareScalar as compare,
  page,
  PATIENCE,
  sharedSolver,
  verdicts,
} from "./support.js";

const solver = sharedSolver();
const draft = (body, operands = "RT,RA,RB") => page(`foo: ${operands}\n\n${body}`);
const foo = async (old, recent, operands) =>
  (await compare(draft(old, operands), draft(recent, operands), { solver })).foo;
const encoded = (xo, columns = "RT | RA | RB") =>
  `| 0-5 | 6-10 | 11-15 | 16-20 | 21-30 | 31 | name |\n|-|-|-|-|-|-|-|\n| 5 | ${columns} | ${xo} | / | foo |\n`;

describe("the ladder", { timeout: 2 * PATIENCE }, () => {
  it("sees that renamed locals and folded constants leave the same code", async () => {
    expect(
      await foo("t <- (RA) + (RB)\nRT <- t & 255", "RT <- ((RB) + (RA)) & (256 - 1)"),
    ).toMatchObject({
      verdict: "equivalent",
      method: "identical",
    });
  });

  it("tries every value of a few bits, with no solver", async () => {
    const sides = ["RT <- EXTZ((RA)[60:63] * 0b11)", "x <- EXTZ((RA)[60:63], 64)\nRT <- x + x + x"];
    expect((await compare(...sides.map((body) => draft(body)))).foo).toMatchObject({
      verdict: "equivalent",
      method: "exhaustive",
    });
  });

  it("proves with the solver, and without it says unproven", async () => {
    const sides = ["RT <- (RA) + (RB)", "RT <- ((RA) ^ (RB)) + (((RA) & (RB)) << 1)"];
    expect(await foo(...sides)).toMatchObject({ verdict: "equivalent", method: "solver" });
    expect((await compare(...sides.map((body) => draft(body)))).foo).toMatchObject({
      verdict: "unproven",
      method: "sampled",
    });
  });

  it("finds a difference on one input in 2^64", async () => {
    const rare = "RT <- 0 if ((RA) ^ ((RA) >> 7)) = 0x123456789abcdef1 else (RA)";
    const { verdict, method, counterexample } = await foo("RT <- (RA)", rare, "RT,RA");
    expect([verdict, method]).toEqual(["different", "solver"]);
    expect(counterexample.old.initial).toEqual({ r4: "0x12107695b1df6031" });
  });

  it("proves a popcount loop equal to its tree form at 32 bits", async () => {
    const loop = "n <- 0\ndo i = 32 to 63\n  if (RA)[i] = 1 then n <- n + 1\nRT <- n";
    const steps = ["55555555", "33333333", "0f0f0f0f", "00ff00ff", "0000ffff"].map(
      (mask, at) => `x <- (x & 0x${mask}) + ((x >> ${2 ** at}) & 0x${mask})`,
    );
    const tree = ["x <- (RA)[32:63]", ...steps, "RT <- EXTZ(x)"].join("\n");
    expect((await foo(loop, tree, "RT,RA")).verdict).toBe("equivalent");
  });

  it("shrinks a counterexample", async () => {
    const { counterexample } = await foo("RT <- (RA) << (RB)[58:63]", "RT <- (RA) << (RB)[59:63]");
    expect(counterexample.old).toMatchObject({
      asm: ["foo r3,r4,r5"],
      final: { r3: "0x100000000" },
    });
    expect(counterexample.old.initial).toEqual({ r4: "0x1", r5: "0x20" });
  });
});

describe("what is compared", { timeout: 2 * PATIENCE }, () => {
  it("covers operands that are one register", async () => {
    const sides = ["GPR(_RA) <- 1\nGPR(_RB) <- 2", "GPR(_RB) <- 2\nGPR(_RA) <- 1"];
    expect((await foo(...sides, "RA,RB")).counterexample.old.asm[0]).toMatch(/^foo (r\d+),\1$/);
  });

  long("covers stores that overlap, and proves those that cannot", async () => {
    const [low, high] = ["MEM((RA), 4) <- (RB)[32:63]", "MEM((RA) + 4, 4) <- (RB)[0:31]"];
    expect((await foo(`${low}\n${high}`, `${high}\n${low}`, "RA,RB")).verdict).toBe("equivalent");
    const near = high.replace("+ 4", "+ 3");
    expect((await foo(`${low}\n${near}`, `${near}\n${low}`, "RA,RB")).verdict).toBe("different");
  });

  it("covers a load whose value is not used, since it can fault", async () => {
    const { counterexample } = await foo("RT <- (RA)", "x <- MEM((RA), 1)\nRT <- (RA)", "RT,RA");
    expect([counterexample.old.trap, counterexample.new.trap]).toEqual([undefined, "storage"]);
  });

  it("covers traps, and says when the results agree", async () => {
    const { verdict, notes } = await foo(
      "RT <- (RA)",
      "if (RA) = 5 then TRAP\nRT <- (RA)",
      "RT,RA",
    );
    expect([verdict, notes]).toEqual([
      "different",
      [expect.stringContaining("results are proved the same")],
    ]);
  });

  it("compares which bits are undefined, and not their values", async () => {
    expect((await foo("RT <- undefined((RA))", "RT <- undefined((RB))")).verdict).toBe(
      "equivalent",
    );
    const { counterexample } = await foo("RT <- undefined((RA))", "RT <- (RA)");
    expect(counterexample.old.ignore).toEqual({ r3: "0xffffffffffffffff" });
  });

  it("covers the effects that follow a body", async () => {
    const results = await compare(BUNDLED, page("addc: RT,RA,RB\n\nRT <- (RA) - (-(RB))"), {
      solver,
    });
    const { old, new: recent } = results.addc.counterexample;
    expect(old.final.xer).not.toBe(recent.final.xer);
  });

  it("takes operands by their positions", async () => {
    const old = draft("RT <- (RA) - (RB)");
    expect(verdicts(await compare(old, draft("RT <- (RA) - (RC)", "RT,RA,RC")))).toEqual({
      foo: "equivalent",
    });
    expect(verdicts(await compare(old, draft("RT <- (RA) - (RB)", "RT,RB,RA")))).toEqual({
      foo: "different",
    });
  });

  it.each([
    ["opcode", encoded(13), /opcode was 14000018 .* is 1400001a/],
    ["field", encoded(12, "RA | RT | RB"), /RT moves from bits 6:10 to 11:15/],
  ])("gives a word that a changed %s makes another instruction", async (_, table, note) => {
    const body = draft("RT <- (RA) - (RB) + 1");
    const { foo: result } = await compare(`${body}\n${encoded(12)}`, `${body}\n${table}`);
    expect(result.counterexample.old).toMatchObject({ code: [expect.any(String)] });
    expect(result.notes.join()).toMatch(note);
  });

  it("does not call an operand of another width equivalent", async () => {
    const [old, recent] = ["RT,imm:5", "RT,imm:6"].map((operands) =>
      draft("RT <- EXTZ(imm)", operands),
    );
    expect((await compare(old, recent)).foo.verdict).toBe("unproven");
  });
});

describe("faults", { timeout: 2 * PATIENCE }, () => {
  it("calls a side with a new static error invalid", async () => {
    const [good, bad] = ["RT <- EXTZ((RA)[60:63])", "RT <- EXTZ((RA)[60:64])"];
    expect(await foo(good, bad)).toMatchObject({
      side: "new",
      diagnostics: [{ code: "slice-out-of-range", line: 6 }],
    });
    expect(await foo(bad, good)).toMatchObject({ verdict: "invalid", side: "old" });
    expect(await foo(bad, "RT <- nope")).toMatchObject({ verdict: "invalid", side: "both" });
  });

  it("makes a failure on some inputs a difference", async () => {
    const { counterexample } = await foo(
      "RT <- 0 if (RB) = 0 else (RA) / (RB)",
      "RT <- (RA) / (RB)",
    );
    expect(counterexample.new.error).toBe("division-by-zero");
  });

  it("takes a name that neither side defines as one input", async () => {
    const old = "RT <- (RA) if mystery else (RB)";
    expect((await foo(old, "RT <- (RB) if not mystery else (RA)")).verdict).toBe("equivalent");
    const { counterexample } = await foo(old, "RT <- (RB) if mystery else (RA)");
    expect(counterexample).toMatchObject({
      inputs: { mystery: "0x0000000000000000" },
      as: "foo r3,r4,r5",
    });
  });

  it("does not take a shared fault that hides an edit for a proof", async () => {
    const body = (step) => `RT <- (RA)\nif (RB) = 0 then RT <- missing((RA)) + ${step}`;
    expect((await foo(body(1), body(2))).verdict).toBe("unproven");
    expect(await foo("RT <- missing(1)", "RT <- missing(2)")).toMatchObject({
      verdict: "invalid",
      side: "both",
    });
  });

  it("does not prove a loop that it could not follow to its end", async () => {
    const count = (limit) =>
      `n <- (RA)[56:63]\nc <- 0\nwhile n != 0 and c < ${limit}:\n  n <- n - 1\n  c <- c + 1\nRT <- c`;
    expect((await compare(draft(count(2000)), draft(count(3000)))).foo.verdict).toBe("unproven");
  });
});

describe("matching", { timeout: 2 * PATIENCE }, () => {
  const helper = (body) => `def twice(x):\n    return ${body}`;
  const withHelper = (body) => page(helper(body), "Then:", "foo: RT,RA\n\nRT <- twice((RA))");

  it("reports a changed function under what calls it", async () => {
    const same = await compare(withHelper("(x << 1)[0:63]"), withHelper("(x << 1)[0:63] | 0"), {
      solver,
    });
    expect(verdicts(same)).toEqual({ foo: "equivalent", twice: "equivalent" });
    const changed = await compare(withHelper("x + x"), withHelper("x << 2"));
    expect(verdicts(changed)).toEqual({ foo: "different", twice: "different" });
  });

  it("does not call a function equivalent just because its callers are", async () => {
    const sides = ["n + n", "n + n if n < 100 else 0"].map((body) =>
      page(
        `def twice(int n):\n    return ${body}`,
        "Then:",
        "foo: RT,RA\n\nRT <- twice((RA)[60:63])",
      ),
    );
    expect(verdicts(await compare(...sides, { solver }))).toEqual({
      foo: "equivalent",
      twice: "different",
    });
  });

  it("finds the bundled instructions that a changed function reaches", async () => {
    const yaml = "format: 1\nfunctions:\n  population(x): return [0]*length(x)\n";
    expect(verdicts(await compare(BUNDLED, { "mine.yaml": yaml }))).toMatchObject({
      popcntb: "different",
      popcntw: "different",
      popcntd: "different",
      population: "different",
    });
  });

  it("lists what one of two paths lacks, even if the bundled set has it", async () => {
    const [one, other] = [page("add: RT,RA,RB\n\nRT <- (RA) + (RB)"), draft("RT <- (RA)")];
    expect(verdicts(await compare(one, other))).toEqual({ add: "removed", foo: "added" });
    expect(verdicts(await compare(BUNDLED, one))).toEqual({ add: "equivalent" });
  });

  it("compares an extended mnemonic by what it assembles to", async () => {
    const sides = ["RB, RA", "RA, RB"].map((order) => ({
      "a.yaml": `format: 1\naliases:\n  less RT,RA,RB: subf RT, ${order}\n`,
    }));
    expect(verdicts(await compare(...sides))).toEqual({ less: "different" });
  });

  it("compares sides whose registers lie in other slots", async () => {
    const yaml = (registers, body) => ({
      "a.yaml": `format: 1\nregisters:\n${registers.map((name) => `  ${name}: { width: 64, key: ${name.toLowerCase()} }\n`).join("")}instructions:\n  foo:\n    syntax: foo RT\n    pseudocode: RT <- ${body}\n`,
    });
    const old = yaml(["ONE", "TWO"], "ONE");
    expect((await compare(old, yaml(["TWO", "ONE"], "ONE | 0"))).foo.verdict).toBe("equivalent");
    expect((await compare(old, yaml(["TWO", "ONE"], "TWO"))).foo.verdict).toBe("different");
  });
});
