import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { InstructionSubject } from "../../src/diff/subject/instruction.js";
import { Random } from "../../src/search/random.js";
import { Values } from "../../src/search/states.js";
import { machineOf } from "../../src/search/trial.js";
import { Valuation } from "../../src/ir/evaluate.js";
import { constant } from "../../src/ir/make.js";
import { Unknowns } from "../../src/ir/unknowns.js";
import { ROOT } from "../support.js";
import { BUNDLED, compare, page, PATIENCE, side } from "./support.js";

function edited(file, from, to) {
  const text = readFileSync(join(ROOT, "specs/svp64", file), "utf8");
  expect(text).toContain(from);
  return { [file]: text.replace(from, to) };
}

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

  it("compares a scalar edit under the prefix when it is asked to", async () => {
    const fixed = page("xor: RA,RS,RB\n\nRA <- (RS)[0:63] ^ (RB)[0:63]");
    const results = await compare(BUNDLED, fixed, { only: ["xor", "sv.xor"] });
    expect([results.xor.verdict, results["sv.xor"].verdict]).toEqual(["equivalent", "different"]);
  });

  it("gives the bound to which a page's own loop is proved", async () => {
    const sides = ["iregs[RA+i] + 1", "iregs[RA+i] + 1 if i < 3 else ¬(-iregs[RA+i] - 2)"];
    const results = await compare(...sides.map((value) => vectorForm(`iregs[RT+i] = ${value}`)));
    expect(results["sv.foo"]).toMatchObject({ verdict: "unproven", bound: 3 });
  });

  it("finds a difference in a page's own loop", async () => {
    const results = await compare(
      ...["RA+i", "RA"].map((index) => vectorForm(`iregs[RT+i] = iregs[${index}] + 1`)),
    );
    expect(Number(results["sv.foo"].counterexample.old.initial.vl)).toBeGreaterThan(1);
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
    const [{ old }] = subject.behaviours({ unknowns: new Unknowns(), given });
    const random = new Random(name);
    const ends = new Set();
    for (let tries = 0; tries < 80; tries++) {
      const { point, filler } = subject.draw(random);
      point.registers.set(slot, state);
      if (random.oneIn(3)) point.inputs.set("prefix bits", random.bits(24));
      const run = subject.run("old", point, { filler });
      const valuation = new Valuation(machineOf(spec, point), point.inputs);
      const exit = old.residual.exits.find(({ when }) => valuation.of(when));
      expect(exit?.trap ?? exit?.code ?? exit?.reason).toBe(run.trap ?? run.error?.code);
      ends.add(run.trap);
      for (const [each, { value }] of exit ? [] : run.registers)
        expect(valuation.of(old.residual.registers.get(each).value)).toBe(value);
    }
    expect([ends.has(undefined), ends.has("illegal-instruction")]).toEqual([true, name === "bc"]);
  });
});
