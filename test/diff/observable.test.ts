import { describe, expect, it } from "vitest";
import { diff } from "../../src/diff/diff.js";
import { compare, page, PATIENCE, sharedSolver, side, verdicts } from "./support.js";

const solver = sharedSolver();
const draft = (body, operands = "RT,RA,RB") => page(`foo: ${operands}\n\n${body}`);

const encoded = (one, other) =>
  `| 0-5 | 6-10 | 11-15 | 16-20 | 21-31 | name |\n|-|-|-|-|-|-|\n| 5 | RT | ${one} | ${other} | 00000000110 | foo |\n\n` +
  draft(`RT <- (${one}) & ¬(${other})`, `RT,${one},${other}`);

describe("equivalence covers all that a user can observe", { timeout: PATIENCE }, () => {
  it("when only the prefixed form is asked for", async () => {
    const results = await compare(draft("RT <- (RA) & (RB)"), draft("RT <- (RA) | (RB)"), {
      only: ["sv.foo"],
    });
    expect(verdicts(results)).toEqual({ "sv.foo": "different" });
  });

  it("at every element width, and lists the prefixed form only where it fares otherwise", async () => {
    const top = (bit) => draft(`RT <- (RA) | (1 << ${bit})`, "RT,RA");
    expect(verdicts(await compare(top("(XLEN-1)"), top("63"), { solver }))).toEqual({
      foo: "equivalent",
      "sv.foo": "different",
    });
    expect(verdicts(await compare(top("(XLEN-1)"), top("(XLEN+1-2)"), { solver }))).toEqual({
      foo: "equivalent",
    });
    expect(verdicts(await compare(top("1"), top("2"), { solver }))).toEqual({ foo: "different" });
  });

  it("in the bits of the prefix that extend each operand", async () => {
    const results = await compare(encoded("RA", "RB"), encoded("RB", "RA"), {
      solver,
      only: ["sv.foo"],
    });
    expect(results["sv.foo"].counterexample.old.code).toHaveLength(2);
  });

  it("in the numbers that assemble", async () => {
    const { foo } = await compare(
      ...["k:s4", "k:4"].map((k) => draft("RT <- (RA) ^ EXTZ(k)", `RT,RA,${k}`)),
      { solver },
    );
    expect(foo.verdict).toBe("different");
    expect([foo.counterexample.old.error, foo.counterexample.new.error]).toContain("wrong-operand");
  });

  it("in the file that an operand is taken from", async () => {
    const { foo } = await compare(draft("RT <- (RB)", "RT,RB"), draft("RT <- (FRB)", "RT,FRB"), {
      solver,
    });
    expect(foo.counterexample.old.asm[0]).toMatch(/^foo \d+,\d+$/);
  });

  it("and rests on no guess at what a name is", async () => {
    const pick = (value) => page(`def pick(v):\n    return ${value}`);
    expect(
      (await compare(pick("min(v[0], v[1])"), pick("v[0] & v[1]"), { solver })).pick.verdict,
    ).toBe("different");
    expect((await compare(pick("v + v"), pick("v + v + 0"), { solver })).pick.verdict).toBe(
      "unproven",
    );
  });

  it("and a difference is laid at a line that changed", async () => {
    const sides = ["(RA)", "(RB)"].map((operand) =>
      side(draft(`x <- (RA)\ny <- ${operand}\nRT <- x + y`)),
    );
    const [{ counterexamples }] = await diff({ old: sides[0], new: sides[1] }, { only: ["foo"] });
    const { source, start, end } = counterexamples[0].parting.new.span;
    expect(source.text.slice(start, end)).toBe("y <- (RB)");
  });
});
