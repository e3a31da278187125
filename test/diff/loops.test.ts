import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { InstructionSubject } from "../../src/diff/subject/instruction.js";
import { unrolled } from "../../src/prove/unroll.js";
import { Random } from "../../src/search/random.js";
import { Values } from "../../src/search/states.js";
import { machineOf } from "../../src/search/trial.js";
import { Valuation } from "../../src/ir/evaluate.js";
import { constant } from "../../src/ir/make.js";
import { Unknowns } from "../../src/ir/unknowns.js";
import { CIA, NIA, registerAt } from "../../src/spec/registers.js";
import { readIn } from "../../src/specialise/symbolic/history.js";
import { msb0, ROOT, long } from "../support.js";
import { BUNDLED, compare, page, PATIENCE, sharedSolver, side } from "./support.js";

function edited(file, from, to) {
  const text = readFileSync(join(ROOT, "specs/svp64", file), "utf8");
  expect(text).toContain(from);
  return { [file]: text.replace(from, to) };
}

const solver = sharedSolver();

const vectorForm = (loop) =>
  page(
    "foo: RT,RA\n\nRT <- (RA) + 1",
    "Its loop:",
    `sv.foo: RT,RA\n\nfor i in range(VL):\n    ${loop}`,
  );

describe("changes under a prefix", { timeout: PATIENCE }, () => {
  it("reports a change to the loop under the instructions that it affects", async () => {
    const inverted = edited("tests.yaml", "] != SVRMmode.inv", "] = SVRMmode.inv");
    const results = await compare(BUNDLED, inverted, { only: ["add", "xor"] });
    for (const name of ["sv.add", "sv.xor"])
      expect(results[name].counterexample.old.asm[0]).toMatch(/\/(ff|pr)=/);
    expect(results.add).toBeUndefined();
  });

  it("compares a scalar edit under the prefix too", async () => {
    const fixed = page("xor: RA,RS,RB\n\nRA <- (RS)[0:63] ^ (RB)[0:63]");
    const results = await compare(BUNDLED, fixed, { solver });
    expect([results.xor.verdict, results["sv.xor"].verdict]).toEqual(["equivalent", "different"]);
  });

  it("proves a page's own loop for every length, and without a solver gives a bound", async () => {
    const values = ["iregs[RA+i] + 1", "iregs[RA+i] + 1 if i < 3 else ¬(-iregs[RA+i] - 2)"];
    const sides = values.map((value) => vectorForm(`iregs[RT+i] = ${value}`));
    expect((await compare(...sides))["sv.foo"]).toMatchObject({ verdict: "unproven", bound: 3 });
    expect((await compare(...sides, { solver }))["sv.foo"].verdict).toBe("equivalent");
  });

  it("finds a difference in a page's own loop", async () => {
    const results = await compare(
      ...["RA+i", "RA"].map((index) => vectorForm(`iregs[RT+i] = iregs[${index}] + 1`)),
    );
    expect(Number(results["sv.foo"].counterexample.old.initial.vl)).toBeGreaterThan(1);
  });

  long("puts the same assembly to two revisions", async () => {
    const { out } = await msb0(
      "diff",
      "bundled@2022",
      "bundled@2024",
      "--only",
      "sv.xor",
      "--json",
    );
    const [{ name, counterexample }] = JSON.parse(out).results;
    expect([name, counterexample.new.asm]).toEqual(["sv.xor", counterexample.old.asm]);
    expect(counterexample.new.final).not.toEqual(counterexample.old.final);
  });

  it.each([
    ["bc", BUNDLED],
    [
      "foo",
      vectorForm(
        'iregs[RT + i*RT.isvec] = iregs[RA] + RA.elwidth + SVRMmode.dz + (SVRMmode.mode = "reduce")',
      ),
    ],
  ])("reads every prefix of %s as the interpreter reads each", (name, files) => {
    const { spec } = side(files);
    const twice = (value) => ({ old: value, new: value });
    const subject = new InstructionSubject(
      {
        specs: twice(spec),
        instructions: twice(spec.instructions.get(name)),
        prefixes: twice(spec.prefixes.get("sv.")),
      },
      twice(new Values(spec, 0)),
    );
    const [{ slot }, state] = [spec.registers.get("SVSTATE"), (2n << 57n) | (2n << 50n)];
    const given = (each) => (each === slot ? constant(state) : undefined);
    const { old } = unrolled(subject.steps, { unknowns: new Unknowns(), given }, 100_000);
    const random = new Random(name);
    const ends = new Set();
    for (let tries = 0; tries < 80; tries++) {
      const { point, filler } = subject.draw(random);
      point.registers.set(slot, state);
      point.inputs.delete("elements");
      if (random.oneIn(3)) point.inputs.set("prefix bits", random.bits(24));
      const run = subject.run("old", point, { filler });
      const valuation = new Valuation(
        machineOf(spec, point),
        new Map([...point.inputs, ["elements", 9n]]),
      );
      const exit = old.exits.find(({ when }) => valuation.of(when));
      expect(exit?.trap ?? exit?.code ?? exit?.reason).toBe(run.trap ?? run.error?.code);
      ends.add(run.trap);
      for (const [each, { value }] of exit ? [] : run.registers) {
        const register = each === CIA.slot ? NIA : registerAt(spec, each);
        const number = constant(each === CIA.slot ? 0 : each - register.slot);
        expect(valuation.of(readIn(old.state, register, number).value)).toBe(value);
      }
    }
    expect([ends.has(undefined), ends.has("illegal-instruction")]).toEqual([true, name === "bc"]);
  });
});
