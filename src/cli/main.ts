import { Command, CommanderError } from "commander";
import { packageVersion } from "../node/package.js";
import { DiagnosticError, error, type DiagnosticCode } from "../text/diagnostic.js";
import { diagnosticJson } from "../text/diagnostic-json.js";
import { declareCommands } from "./program.js";
import { report, wasReported } from "./report.js";
import type { Terminal } from "./terminal.js";

/** These mean that the command could not be carried out, and not that its input has a fault. */
const MISUSE: ReadonlySet<DiagnosticCode> = new Set([
  "usage",
  "unreadable-file",
  "unwritable-file",
  "limit",
  "invalid-elf",
]);
/** More errors than this are counted and not shown. */
const MOST_SHOWN = 20;

/** Runs one command line, and gives its exit status. */
export async function main(argv: readonly string[], terminal: Terminal): Promise<number> {
  let status = 0;
  const program = new Command("msb0")
    .description("Runs the pseudocode of Power ISA and SVP64 documents")
    .version(packageVersion())
    .exitOverride()
    .configureOutput({
      writeOut: (text) => terminal.out(text),
      writeErr: (text) => terminal.err(text),
    });
  declareCommands(program, terminal, (result) => (status = result));
  try {
    await program.parseAsync(argv, { from: "user" });
    return status;
  } catch (thrown) {
    if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? 0 : 2;
    const { diagnostics } = thrown instanceof DiagnosticError ? thrown : unexpected(thrown);
    const fresh = diagnostics.filter((diagnostic) => !wasReported(terminal, diagnostic));
    report(terminal, fresh.slice(0, MOST_SHOWN));
    if (fresh.length > MOST_SHOWN) terminal.err(`and ${fresh.length - MOST_SHOWN} more\n`);
    if (argv.includes("--json"))
      terminal.out(
        `${JSON.stringify({ diagnostics: diagnostics.map(diagnosticJson) }, undefined, 2)}\n`,
      );
    return diagnostics.some(({ code }) => MISUSE.has(code) || code === "internal") ? 2 : 1;
  }
}

function unexpected(thrown: unknown): DiagnosticError {
  if (process.env.MSB0_DEBUG) throw thrown;
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  if (thrown instanceof RangeError)
    return new DiagnosticError([
      error("limit", `the input is too large or nests too deeply: ${message}`),
    ]);
  return new DiagnosticError([
    error("internal", `msb0 itself failed: ${message}`, undefined, "MSB0_DEBUG=1 shows where"),
  ]);
}
