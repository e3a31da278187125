import { verifyTrace } from "../../api/cosim.js";
import { fail } from "../../text/diagnostic.js";
import { count, hex } from "../../text/numbers.js";
import { printable } from "../../text/printable.js";
import { printJson } from "../common.js";
import type { Terminal } from "../terminal.js";
import { listed, modelFor, type CosimOptions } from "./cosim.js";
import { formatMismatch } from "./format-mismatch.js";
import { linesIn } from "./verify-lines.js";

export function verifyTraceCommand(
  log: string,
  files: readonly string[],
  options: CosimOptions,
  terminal: Terminal,
): number {
  const [program] = files;
  if (program === undefined || files.length > 1)
    fail("usage", "verify --trace takes a log, and then the one program that the core ran");
  if (log === "-" && program === "-")
    fail("usage", "the log and the program cannot both come from standard input");
  const model = modelFor(program, { ...options, externalTime: true }, terminal);
  const verification = verifyTrace(model, linesIn(log), listed(options.ignore));
  const { total, passed, failures, ended } = verification;
  if (total === 0) fail("usage", `there are no instructions in ${log}`);
  if (failures.length === 0 && !ended)
    terminal.err(`note: the log ends before the program does, at ${hex(model.machine.pc)}\n`);
  if (options.json) printJson(terminal, verification);
  else {
    const lines = failures.flatMap(({ name, line, pc, asm, mismatches }) => [
      `FAIL ${name} at ${pc}  (${log}:${line})`,
      ...[...asm, ...mismatches.flatMap(formatMismatch)].map((each) => `  ${each}`),
    ]);
    lines.push(`${count(passed, "step")} matched`);
    terminal.out(lines.map((line) => `${printable(line)}\n`).join(""));
  }
  return failures.length > 0 ? 1 : 0;
}
