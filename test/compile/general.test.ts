import { describe, expect, it } from "vitest";
import { bytesOf } from "../../src/asm/directives.js";
import { MarksNeeded } from "../../src/compile/forgetting.js";
import { stepperFor } from "../../src/compile/stepper.js";
import { isInMode, Machine } from "../../src/machine/machine.js";
import { bundledSpec } from "../../src/node/bundled.js";
import { applyState } from "../../src/run/state.js";
import { Tracer } from "../../src/run/trace.js";
import { wordsFor } from "../../src/spec/codec.js";
import { verifyAll } from "../../src/vectors/verify.js";
import { randomFields, randomMachine, randomOf } from "../specialise/support.js";
import { assembled, programOf, runOn } from "./support.js";

const spec = bundledSpec();
const SAMPLES = Number(process.env.MSB0_SAMPLES ?? 4);

function traced(engine, machine, program) {
  const lines = [];
  const tracer = new Tracer(spec, "jsonl", (line) => lines.push(line));
  const options = {
    steps: 8,
    observer: tracer.observer(false),
    onStep: (step) => tracer.instruction(step),
  };
  const { seen, compiled } = runOn(engine, machine, program, options);
  return { seen: [...lines, seen].join("\n"), compiled };
}

describe("general code", () => {
  it("does what the interpreter does, traced or not, for any operands and state", () => {
    const random = randomOf(5);
    const machines = Array.from({ length: 16 }, (_, at) =>
      randomMachine(spec, random, { marks: at % 4 === 0 }),
    );
    const all = [...spec.instructions.values()].filter((each) => each.encoding && !each.onlyUnder);
    const chosen = all.filter(
      (_, at) => at % Math.ceil(32 / SAMPLES) === 0 && stepperFor(spec).prepare(all[at]),
    );
    const counts = { plain: 0, traced: 0 };
    const rounds = 3 * chosen.length;
    for (let round = 0; round < rounds; round++) {
      const machine = random.pick(machines);
      const instructions = [
        chosen[round % chosen.length],
        random.pick(chosen),
        random.pick(chosen),
      ];
      const words = instructions.flatMap((instruction) =>
        wordsFor(spec, { instruction, fields: randomFields(instruction, random) }),
      );
      const bytes = Uint8Array.from(
        words.flatMap((word) => bytesOf(BigInt(word), 4, isInMode(spec, machine, "bigEndian"))),
      );
      const program = { ...programOf(machine), end: machine.pc + 12n, bytes, instructions: [] };
      const what = instructions.map(({ name }) => name).join();
      const [plain, trace] = [
        runOn(undefined, machine, program, { steps: 8 }),
        traced(undefined, machine, program),
      ];
      expect(plain.seen, what).toBe(runOn("reference", machine, program, { steps: 8 }).seen);
      expect(trace.seen, what).toBe(traced("reference", machine, program).seen);
      counts.plain += plain.compiled;
      counts.traced += trace.compiled;
    }
    expect(Math.min(counts.plain, counts.traced)).toBeGreaterThan(rounds / 2);
  });

  it("sees a store into the next instruction", () => {
    for (const name of ["addi", "addis", "stw"])
      stepperFor(spec).prepare(spec.instructions.get(name));
    const machine = new Machine(spec);
    const program = assembled(machine, "lis 4,0x3860; addi 4,4,7; lis 5,1; stw 4,16(5); li 3,1");
    const { seen, compiled } = runOn(undefined, machine, program);
    expect([seen, compiled]).toEqual([runOn("reference", machine, program).seen, 5]);
  });
});

describe("a run that forgets undefined bits", () => {
  const UNDEFINED_COUNT = "divd 3,4,5; mtxer 3; lswx 8,0,6";

  it("is given up where they could bring a warning", () => {
    const machine = new Machine(spec);
    applyState(machine, { bigendian: 1 }, () => undefined);
    const run = (text) =>
      runOn(undefined, machine, assembled(machine, text), { forgetsMarks: true });
    expect(run("divd 3,4,5; add. 6,3,3; popcntd 7,6").machine.read(2 + 7).marks).toBe(0n);
    expect(() => run(UNDEFINED_COUNT)).toThrow(MarksNeeded);
  });

  it("leaves verify with the same warnings", () => {
    const warningsUnder = (engine) => {
      const warnings = [];
      const data = {
        name: "open",
        asm: UNDEFINED_COUNT.split("; "),
        initial: { bigendian: 1 },
        final: {},
      };
      verifyAll(spec, [{ data }], { engine, onWarning: ({ message }) => warnings.push(message) });
      return warnings;
    };
    expect(warningsUnder("reference")).toHaveLength(1);
    expect(warningsUnder(undefined)).toEqual(warningsUnder("reference"));
  });
});
