import { expect, it } from "vitest";
import { bundledSpec } from "../../src/node/bundled.js";
import { Unknowns } from "../../src/ir/unknowns.js";
import { specialiseFragment, specialiseInstruction } from "../../src/specialise/specialise.js";
import { parseRunnable } from "../../src/syntax/parse.js";
import { wholeFile } from "../../src/text/source.js";
import { randomSpec, specWithBody } from "./random-pseudocode.js";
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

it("claims no fault for a test that an undefined bit may excuse", () => {
  const { spec, instruction } = specWithBody(["RT <- EXTZ(undefined((RA)[0]) and (RB)[SH + 64])"]);
  const options = { unknowns: new Unknowns() };
  const residual = specialiseInstruction(spec, instruction, new Map([["RA", 4n]]), options);
  const outcomes = [0n, -1n].map((value) => {
    const machine = randomMachine(spec, randomOf(1));
    machine.write(spec.registers.get("GPR").slot + 4, { value, marks: 0n }, 2n ** 64n - 1n);
    return byResidual(machine, residual, new Map());
  });
  expect(outcomes).toEqual([undefined, expect.stringMatching(/^index-out-of-range/)]);
});

it("leaves open a function that stops a block it was not given", () => {
  const statements = parseRunnable(wholeFile({ name: "f", text: "if CA then stop" }));
  const fragment = { statements, parameters: new Map() };
  const { exits } = specialiseFragment(bundledSpec(), fragment, { unknowns: new Unknowns() });
  expect(exits).toMatchObject([{ kind: "unknown", reason: "there is no block to stop" }]);
});
