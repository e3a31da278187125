import { describe, expect, it } from "vitest";
import { bytesOf } from "../../src/asm/directives.js";
import { formatInstruction } from "../../src/asm/disassemble.js";
import { isInMode } from "../../src/machine/machine.js";
import { Trap } from "../../src/machine/trap.js";
import { bundledSpec } from "../../src/node/bundled.js";
import { prefixedOf } from "../../src/prefix/prefixed.js";
import { applyState } from "../../src/run/state.js";
import { decodeWords, encode, wordsFor } from "../../src/spec/codec.js";
import { splitWords } from "../../src/spec/pieces.js";
import { randomSpec } from "../specialise/random-pseudocode.js";
import { randomFields, randomMachine, randomOf } from "../specialise/support.js";
import { assembled, programOf, runOn } from "./support.js";

const spec = bundledSpec();
const SAMPLES = Number(process.env.MSB0_SAMPLES ?? 4);

function randomWords(
  instruction,
  random,
  free = encode(instruction.encoding, randomFields(instruction, random)),
) {
  const { encoding } = instruction;
  return splitWords(encoding.match | (free & ~encoding.mask), encoding);
}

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
      const words = randomWords(instruction, random, round % 4 ? undefined : random.uniform(64));
      for (const machine of [random.pick(machines), random.pick(machines)]) {
        const bytes = Uint8Array.from(
          words.flatMap((word) => bytesOf(BigInt(word), 4, isInMode(spec, machine, "bigEndian"))),
        );
        const program = { ...programOf(machine), bytes, instructions: [] };
        compiled += expectAgreement(
          machine,
          program,
          `${instruction.name} ${words.map((word) => word.toString(16)).join()}`,
          {
            steps: 1,
          },
        );
        runs++;
      }
    }
    expect(compiled / runs).toBeGreaterThan(0.6);
  });

  it("on random programs that branch and loop", () => {
    const random = randomOf(4);
    const names =
      "addi add addc subfe xor rldicl srad mullw divw cmpi cmpl crxor lwz ld stb stdx lfd fadd fmul fcmpu mfcr".split(
        " ",
      );
    let [steps, compiled] = [0, 0];
    for (let round = 0; round < 2 * SAMPLES; round++) {
      const machine = randomMachine(spec, random);
      const lines = Array.from({ length: 12 }, (_, at) => {
        const jump = `bc ${random.pick([4, 12, 16])},${random.below(32)},l${random.below(12)}`;
        const plain = `.long ${randomWords(spec.instructions.get(random.pick(names)), random).join()}`;
        return `l${at}: ${random.below(4) ? plain : jump}`;
      });
      const text = [...lines, "b l0"].join("\n");
      const options = { steps: 150 + random.below(100) };
      compiled += expectAgreement(machine, assembled(machine, text), text, options);
      steps += options.steps;
    }
    expect(compiled / steps).toBeGreaterThan(0.4);
  });

  it("on random prefixes", () => {
    const random = randomOf(3);
    const [prefix] = spec.prefixes.values();
    const names =
      "add addi adde mulld rlwinm cmp ld lbz stw ldu fadd fmr crand mcrf bc crrweird".split(" ");
    let [runs, compiled] = [0, 0];
    while (runs < 15 * SAMPLES) {
      const instruction = spec.instructions.get(random.pick(names));
      const own = randomWords(instruction, random);
      const under = { prefix, bits: random.uniform(24) & random.uniform(24) };
      const decoded = { ...decodeWords(spec, own), under };
      if (prefixedOf(spec, decoded) instanceof Trap) continue;
      const machine = randomMachine(spec, random, { marks: runs % 10 === 0 });
      const [vl, step] = [random.below(5), random.below(4) === 0 ? 1 : 0];
      const state = {
        vl,
        maxvl: 4,
        srcstep: step,
        dststep: step,
        substep: 0,
        vfirst: Number(runs % 8 === 7),
      };
      applyState(machine, { ...state, bigendian: 0 }, () => undefined);
      const words = wordsFor(spec, decoded);
      const bytes = Uint8Array.from(words.flatMap((each) => bytesOf(BigInt(each), 4, false)));
      const program = { ...programOf(machine), end: machine.pc + 8n, bytes, instructions: [] };
      compiled += expectAgreement(machine, program, formatInstruction(spec, decoded), { steps: 1 });
      runs++;
    }
    expect(compiled / runs).toBeGreaterThan(0.5);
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
