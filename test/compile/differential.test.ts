import { describe, expect, it } from "vitest";
import { bytesOf } from "../../src/asm/directives.js";
import { isInMode } from "../../src/machine/machine.js";
import { bundledSpec } from "../../src/node/bundled.js";
import { encode } from "../../src/spec/codec.js";
import { randomSpec } from "../specialise/random-pseudocode.js";
import { randomFields, randomMachine, randomOf } from "../specialise/support.js";
import { programOf, runOn } from "./support.js";

const spec = bundledSpec();
const SAMPLES = Number(process.env.MSB0_SAMPLES ?? 4);

/** Gives how many steps were compiled. */
function expectAgreement(machine, program, what, options) {
  const { seen, compiled } = runOn("compiled", machine, program, options);
  expect(seen, what).toBe(runOn("reference", machine, program, options).seen);
  return compiled;
}

describe("compiled code and the interpreter agree", () => {
  it("on random words and states", () => {
    const random = randomOf(2);
    const machines = Array.from({ length: 8 * SAMPLES }, (_, at) =>
      randomMachine(spec, random, { marks: at % 8 === 0 }),
    );
    const encoded = [...spec.instructions.values()].filter(
      (each) => each.encoding && !each.onlyUnder,
    );
    let [runs, compiled] = [0, 0];
    for (let round = 0; round < 50 * SAMPLES; round++) {
      const instruction = random.pick(encoded);
      const { mask, match } = instruction.encoding;
      const free =
        round % 4
          ? encode(instruction.encoding, randomFields(instruction, random))
          : Number(random.uniform(32));
      const word = (match | (free & ~mask)) >>> 0;
      for (const machine of [random.pick(machines), random.pick(machines)]) {
        const bytes = Uint8Array.from(
          bytesOf(BigInt(word), 4, isInMode(spec, machine, "bigEndian")),
        );
        const program = { ...programOf(machine), bytes, instructions: [] };
        compiled += expectAgreement(machine, program, `${instruction.name} ${word.toString(16)}`, {
          steps: 1,
        });
        runs++;
      }
    }
    expect(compiled / runs).toBeGreaterThan(0.6);
  });

  it("on random pseudocode", () => {
    let [runs, compiled] = [0, 0];
    for (let seed = 0; seed < 15 * SAMPLES; seed++) {
      const random = randomOf(1e6 + seed);
      const { spec: own, instruction, text } = randomSpec(random);
      const decoded = { instruction, fields: randomFields(instruction, random) };
      for (let round = 0; round < 6; round++, runs++) {
        const machine = randomMachine(own, random, { marks: seed % 3 === 0 });
        if (seed % 5 === 0) machine.memory.faults = [[0n, 2n ** 32n]];
        const what = `seed ${seed}, ${[...decoded.fields].join(" ")}\n${text}\n`;
        compiled += expectAgreement(machine, programOf(machine, decoded), what, { steps: 1 });
      }
    }
    expect(compiled / runs).toBeGreaterThan(0.3);
  });
});
