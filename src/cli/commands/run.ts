import type { Program } from "../../asm/assemble.js";
import type { Machine } from "../../machine/machine.js";
import { loadInto, requireProgramFile } from "../../node/load-program.js";
import { BoardMachine } from "../../run/board/board-machine.js";
import { LinuxHost } from "../../run/linux.js";
import { Runner, type Engine, type Taken } from "../../run/run.js";
import { applySetting, parseSetting } from "../../run/settings.js";
import { changesOf } from "../../run/state.js";
import { unsetLengths } from "../../run/unset-lengths.js";
import { hex } from "../../text/numbers.js";
import { printJson, requireOne, specFor } from "../common.js";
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
  requireProgramFile(file);
  const spec = specFor(options, terminal);
  const machine = machineFor(spec, options.state);
  const program = load(machine, file, options, terminal);
  const start = machine.copy();

  const output: Uint8Array[] = [];
  const print = (bytes: Uint8Array): void =>
    options.json ? void output.push(bytes) : terminal.out(bytes);
  const host = new LinuxHost((descriptor, bytes) =>
    descriptor === 2 ? terminal.err(bytes) : print(bytes),
  );
  const isTraced =
    options.trace === true || options.traceStatements === true || options.traceFormat !== undefined;
  const tracer = isTraced ? tracerFor(spec, options, terminal) : undefined;
  const onStep = tracer && ((step: Taken) => tracer.instruction(step));
  const board = machine instanceof BoardMachine ? machine : undefined;
  // A trace on standard output would be broken up by the console's bytes.
  const printConsole = tracer && !options.json ? (bytes: Uint8Array) => terminal.err(bytes) : print;
  if (board) board.onConsole = (byte) => printConsole(Uint8Array.of(byte));
  const runner = new Runner(machine, {
    program,
    engine: options.engine,
    elements: options.maxElements,
    onWarning: (warning) => report(terminal, [warning]),
    host: host.serve,
    observer: tracer?.observer(options.traceStatements ?? false),
    onStep,
    onInterrupt: onStep,
  });
  const { steps, trap } = runner.run(options.maxSteps, options.maxElements);
  runner.interrupts?.clock.flush();

  if (program?.instructions.some(({ decoded }) => decoded.under) && keepsLengths(start, machine))
    noteUnset(
      terminal,
      unsetLengths(
        start,
        (options.set ?? []).map((text) => parseSetting(text)),
      ),
    );
  if (options.json) {
    const stdout =
      program && !board && output.length === 0 ? undefined : Buffer.concat(output).toString();
    printJson(terminal, { steps, ...changesOf(start, machine), trap: trap?.trap, stdout });
  } else if (program && !board && host.status === undefined && options.traceFormat !== "jsonl") {
    const { final, ignore } = changesOf(start, machine);
    terminal.out(formatState(final, ignore));
  }
  const address = runner.interrupts?.failure?.address ?? machine.pc;
  if (trap) terminal.err(formatTrap(host.explain(trap)).replace("\n", ` at ${hex(address)}\n`));
  return trap ? 1 : (host.status ?? board?.status ?? 0);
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
  const program = loadInto(machine, file ?? { name: "-e", text: options.execute ?? "" }, {
    include: options.include,
    adjust() {
      for (const setting of options.set ?? []) applySetting(machine, parseSetting(setting));
    },
    onWarning: (warning) => report(terminal, [warning]),
  });
  const { name, isInDoubt } = program?.startup ?? {};
  if (isInDoubt)
    terminal.err(
      `note: there is no _start, so the run starts at ${name ?? "the first instruction"}\n`,
    );
  return program;
}
