import { expect, test } from "vitest";
import { bundledSpec } from "../../src/node/bundled.js";
import { Machine } from "../../src/machine/machine.js";
import { applyState } from "../../src/run/state.js";
import { Unknowns } from "../../src/ir/unknowns.js";
import { specialiseInstruction } from "../../src/specialise/specialise.js";
import { byReference, byResidual } from "../specialise/support.js";
import { Cases, SCALE } from "./float-cases.js";
import { INSTRUCTIONS } from "./float-oracle.js";

const spec = bundledSpec();
const REGISTERS = { FRT: 1n, FRA: 2n, FRC: 3n, FRB: 4n, Rc: 1n };

test.each(Object.keys(INSTRUCTIONS))("%s specialises whole, and agrees on hard cases", (name) => {
  const instruction = spec.instructions.get(name);
  const fields = new Map([...instruction.fields.keys()].map((key) => [key, REGISTERS[key] ?? 0n]));
  const residual = specialiseInstruction(spec, instruction, fields, { unknowns: new Unknowns() });
  expect(residual.exits).toEqual([]);
  const keys = instruction.syntax.operands.slice(1).map((each) => `f${REGISTERS[each.name]}`);
  const cases = new Cases(`residual ${name}`);
  for (let count = 0; count < 10 * SCALE; count++) {
    const machine = new Machine(spec);
    const operands = cases.operands(name, 64).map((bits, at) => [keys[at], bits]);
    const state = { ...Object.fromEntries(operands), fpscr: cases.status({ enables: true }) };
    applyState(machine, state, () => undefined);
    expect(byResidual(machine, residual, fields)).toBe(
      byReference(machine, { instruction, fields }),
    );
  }
});
