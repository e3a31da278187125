import { assemble, type Program } from "../../asm/assemble.js";
import { isInMode, type Machine } from "../../machine/machine.js";
import { readBytes, sourceOf } from "../../node/files.js";
import { Includes } from "../../node/include.js";
import { isElf, loadElf } from "../../run/elf.js";
import { LinuxHost } from "../../run/linux.js";
import { enterProgram, unmapAllBut } from "../../run/process.js";
import { loadProgram, run, type Engine } from "../../run/run.js";
import { applySetting, parseSetting } from "../../run/settings.js";
import { changesOf } from "../../run/state.js";
import { unsetLengths } from "../../run/unset-lengths.js";
import { isPage, isYaml } from "../../spec/file-kinds.js";
import { fail } from "../../text/diagnostic.js";
import { hex } from "../../text/numbers.js";
import { wholeFile } from "../../text/source.js";
import { inline, printJson, requireOne, specFor } from "../common.js";
import { report } from "../report.js";
import {
  formatState,
  formatTrap,
  machineFor,
  noteUnset,
  tracerFor,
  type RunningOptions,
} from "../running.js";
import type { Terminal } from "../terminal.js";

export interface RunCommandOptions extends RunningOptions {
  readonly traceStatements?: boolean;
  readonly include?: readonly string[];
  readonly engine?: Engine;
  readonly maxSteps?: number;
  readonly maxElements?: number;
}

export function runCommand(
  file: string | undefined,
  options: RunCommandOptions,
  terminal: Terminal,
): number {
  requireOne("run", file, options.execute);
  if (file !== undefined && (isPage(file) || isYaml(file)))
    fail(
      "usage",
      `${file} is a spec, and not a program`,
      undefined,
      "give it with --spec, and the program with -e; or run its examples with msb0 verify",
    );
  const spec = specFor(options, terminal);
  const machine = machineFor(spec, options.state);
  const program = load(machine, file, options, terminal);
  const start = machine.copy();

  const output: Uint8Array[] = [];
  const host = new LinuxHost((descriptor, bytes) =>
    descriptor === 2
      ? terminal.err(bytes)
      : options.json
        ? void output.push(bytes)
        : terminal.out(bytes),
  );
  const isTraced =
    options.trace === true || options.traceStatements === true || options.traceFormat !== undefined;
  const tracer = isTraced ? tracerFor(spec, options, terminal) : undefined;
  const { steps, trap } = run(machine, {
    program,
    engine: options.engine,
    steps: options.maxSteps,
    elements: options.maxElements,
    onWarning: (warning) => report(terminal, [warning]),
    host: host.serve,
    observer: tracer?.observer(options.traceStatements ?? false),
    onStep: tracer && ((executed) => tracer.instruction(executed)),
  });

  if (program?.instructions.some(({ decoded }) => decoded.under) && keepsLengths(start, machine))
    noteUnset(
      terminal,
      unsetLengths(
        start,
        (options.set ?? []).map((text) => parseSetting(text)),
      ),
    );
  if (options.json) {
    const stdout = program && output.length === 0 ? undefined : Buffer.concat(output).toString();
    printJson(terminal, { steps, ...changesOf(start, machine), trap: trap?.trap, stdout });
  } else if (program && host.status === undefined && options.traceFormat !== "jsonl") {
    const { final, ignore } = changesOf(start, machine);
    terminal.out(formatState(final, ignore));
  }
  if (trap) terminal.err(formatTrap(trap).replace("\n", ` at ${hex(machine.pc)}\n`));
  return trap ? 1 : (host.status ?? 0);
}

/** A program that never changes the register that holds a length cannot have meant it to be 0. */
function keepsLengths(before: Machine, after: Machine): boolean {
  return [...before.spec.registers.values()].every(
    ({ keys, slot }) => keys.size === 0 || before.read(slot).value === after.read(slot).value,
  );
}

/** Puts the program in memory, and applies `--set`. An ELF file has no bounds, so it gives no program. */
function load(
  machine: Machine,
  file: string | undefined,
  options: RunCommandOptions,
  terminal: Terminal,
): Program | undefined {
  const bytes = file === undefined ? undefined : readBytes(file);
  const isExecutable = file !== undefined && bytes !== undefined && isElf(bytes);
  const segments = isExecutable ? loadElf(machine, bytes, file) : undefined;
  for (const setting of options.set ?? []) applySetting(machine, parseSetting(setting));
  if (segments) {
    unmapAllBut(machine, segments);
    return undefined;
  }
  const source = file !== undefined && bytes ? sourceOf(file, bytes) : undefined;
  if (source?.text.includes("\0"))
    fail("unreadable-file", `${source.name} is neither assembly nor an ELF file`);
  const program = assemble(
    machine.spec,
    source ? wholeFile(source) : inline("-e", options.execute ?? ""),
    machine.pc,
    isInMode(machine.spec, machine, "bigEndian"),
    {
      include: new Includes(file, options.include).read,
      onWarning: (warning) => report(terminal, [warning]),
    },
  );
  loadProgram(machine, program);
  enterProgram(machine, program);
  const { name, isInDoubt } = program.startup ?? {};
  if (isInDoubt)
    terminal.err(
      `note: there is no _start, so the run starts at ${name ?? "the first instruction"}\n`,
    );
  return program;
}
