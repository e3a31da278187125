import { Cosim, dataOf } from "../../api/cosim.js";
import { Model } from "../../cosim/model.js";
import { inputLines } from "../../node/input-lines.js";
import { requireProgramFile } from "../../node/load-program.js";
import { applySetting, parseSetting } from "../../run/settings.js";
import { diagnosticJson } from "../../text/diagnostic-json.js";
import { attempt, fail, type Diagnostic } from "../../text/diagnostic.js";
import { jsonLines } from "../../vectors/vector.js";
import { specFor } from "../common.js";
import { report } from "../report.js";
import { loadGiven, machineFor, type ProgramOptions } from "../running.js";
import type { Terminal } from "../terminal.js";

export interface CosimOptions extends ProgramOptions {
  readonly externalTime?: boolean;
  readonly ignore?: readonly string[];
}

export function modelFor(
  file: string | undefined,
  options: CosimOptions,
  terminal: Terminal,
): Model {
  requireProgramFile(file);
  const machine = machineFor(specFor(options, terminal), options.state);
  const hasProgram = file !== undefined || options.execute !== undefined;
  const program = hasProgram ? loadGiven(machine, file, options, terminal) : undefined;
  if (!hasProgram) for (const text of options.set ?? []) applySetting(machine, parseSetting(text));
  return new Model(machine, program, {
    hasExternalTime: options.externalTime,
    onWarning: (warning) => report(terminal, [warning]),
  });
}

export const listed = (names: readonly string[] = []): string[] =>
  names.flatMap((each) => each.split(","));

export function cosimCommand(
  file: string | undefined,
  options: CosimOptions,
  terminal: Terminal,
): number {
  if (file !== undefined && options.execute !== undefined)
    fail("usage", "cosim takes a file or -e, and not both");
  if ([file, options.state, options.profile, ...(options.spec ?? [])].includes("-"))
    fail(
      "usage",
      "cosim reads its requests from standard input, so nothing else can come from there",
    );
  const cosim = new Cosim(modelFor(file, options, terminal), listed(options.ignore));
  for (const text of inputLines()) {
    for (const line of jsonLines({ name: "<request>", text })) {
      const faults: Diagnostic[] = [];
      const reply = attempt(faults, () => cosim.serve(dataOf(line)));
      terminal.out(`${JSON.stringify(reply ?? { diagnostics: faults.map(diagnosticJson) })}\n`);
    }
  }
  return 0;
}
