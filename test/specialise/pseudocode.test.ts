import { expect, it } from "vitest";
import { bundledSpec } from "../../src/node/bundled.js";
import { Unknowns } from "../../src/specialise/ir/unknowns.js";
import { specialiseInstruction } from "../../src/specialise/specialise.js";
import { randomSpec } from "./random-pseudocode.js";
import { byReference, byResidual, randomFields, randomMachine, randomOf } from "./support.js";

const PROGRAMS = 25 * Number(process.env.MSB0_SAMPLES ?? 4);

it("gives residuals that agree with the interpreter on random pseudocode", () => {
  const tally = { finished: 0, ended: 0, unknown: 0 };
  for (let seed = 0; seed < PROGRAMS; seed++) {
    const random = randomOf(seed);
    const { spec, instruction, text } = randomSpec(random);
    const [marks, fixed] = [
      seed % 3 === 0,
      seed % 4 ? randomFields(instruction, random) : undefined,
    ];
    const residual = specialiseInstruction(spec, instruction, fixed ?? new Map(), {
      unknowns: new Unknowns(),
      mayBeMarked: (slot) => marks && slot < bundledSpec().registers.get("MODE32").slot,
      mayMemoryBeMarked: marks,
      mayFault: true,
      effort: 3000,
    });
    for (let round = 0; round < 6; round++) {
      const machine = randomMachine(spec, random, { marks });
      if (round === 0) machine.memory.faults = [[0n, 2n ** 32n]];
      const fields = fixed ?? randomFields(instruction, random);
      const actual = byResidual(machine, residual, fields);
      tally[actual === undefined ? "unknown" : actual.includes("=") ? "finished" : "ended"]++;
      const expected = byReference(machine, { instruction, fields });
      expect(actual ?? expected, `seed ${seed}, ${[...fields].join(" ")}\n${text}\n`).toBe(
        expected,
      );
    }
  }
  expect(tally.finished).toBeGreaterThan(2 * PROGRAMS);
  expect(tally.ended).toBeGreaterThan(PROGRAMS / 4);
  expect(tally.unknown).toBeLessThan(PROGRAMS);
});
