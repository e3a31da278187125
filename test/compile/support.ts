import { assemble } from "../../src/asm/assemble.js";
import { isInMode } from "../../src/machine/machine.js";
import { loadProgram, run } from "../../src/run/run.js";
import { formatDiagnostic } from "../../src/text/format-diagnostic.js";
import { DiagnosticError } from "../../src/text/diagnostic.js";
import { wholeFile } from "../../src/text/source.js";
import { snapshot } from "../specialise/support.js";

export const assembled = (machine, text) =>
  assemble(
    machine.spec,
    wholeFile({ name: "test.s", text }),
    machine.pc,
    isInMode(machine.spec, machine, "bigEndian"),
  );

/** A program of one instruction, which needs no encoding. */
export const programOf = ({ pc }, decoded) => ({
  start: pc,
  entry: pc,
  end: pc + 4n,
  bytes: new Uint8Array(4),
  instructions: [{ address: pc, decoded }],
});

/** All that a user could see of a run, and how many of its steps were compiled. */
export function runOn(engine, start, program, options = {}) {
  const machine = start.copy();
  loadProgram(machine, program);
  const [said, tally] = [[], { compiled: 0 }];
  try {
    const { steps, trap } = run(machine, {
      ...options,
      program,
      engine,
      onCompiled: (count) => (tally.compiled += count),
      onWarning: (warning) => said.push(formatDiagnostic(warning)),
    });
    said.push(`${steps} steps`, trap?.trap, trap?.reason);
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    said.push(...thrown.diagnostics.map(formatDiagnostic));
  }
  return { seen: [...said, snapshot(machine)].join("\n"), machine, ...tally };
}
