import { describe, expect, it } from "vitest";
import { bundledSpec } from "../../src/node/bundled.js";
import { Unknowns } from "../../src/ir/unknowns.js";
import { specialiseInstruction } from "../../src/specialise/specialise.js";
import { byReference, byResidual, randomFields, randomMachine, randomOf } from "./support.js";

const spec = bundledSpec();
const STATES = Number(process.env.MSB0_SAMPLES ?? 4);

describe("the residual of each bundled instruction, with its fields unknown", () => {
  const random = randomOf(1);
  const machines = Array.from({ length: 10 * STATES }, () => randomMachine(spec, random));
  const scalar = [...spec.instructions.values()].filter(({ onlyUnder }) => !onlyUnder);

  it.each(scalar)("agrees with the interpreter on $name", (instruction) => {
    const options = { unknowns: new Unknowns(), effort: 20_000 };
    const residual = specialiseInstruction(spec, instruction, new Map(), options);
    const mayBranchInDoubt = residual.exits.some(({ reason }) => reason?.includes("undefined bit"));
    for (let round = 0; round < STATES; round++) {
      const [machine, fields] = [random.pick(machines), randomFields(instruction, random)];
      const expected = byReference(machine, { instruction, fields });
      const actual = byResidual(machine, residual, fields) ?? (mayBranchInDoubt && expected);
      expect(actual, [...fields].join(" ")).toBe(expected);
    }
  });
});
