import type { Machine } from "../../machine/machine.js";
import { requireProgramFile } from "../../node/load-program.js";
import { BoardMachine } from "../../run/board/board-machine.js";
import { LinuxHost } from "../../run/linux.js";
import { Runner, type Engine, type Taken } from "../../run/run.js";
import { parseSetting } from "../../run/settings.js";
import { changesOf } from "../../run/state.js";
import { unsetLengths } from "../../run/unset-lengths.js";
import { hex } from "../../text/numbers.js";
import { printJson, requireOne, specFor } from "../common.js";
import { report } from "../report.js";
import {
  formatState,
  formatTrap,
  loadGiven,
  machineFor,
  noteUnset,
  tracerFor,
  type RunningOptions,
} from "../running.js";
import { type Terminal, withBuffer } from "../terminal.js";

export interface RunCommandOptions extends RunningOptions {
  readonly traceStatements?: boolean;
  readonly engine?: Engine;
  readonly maxSteps?: number;
  readonly maxElements?: number;
}

export function runCommand(
  file: string | undefined,
  options: RunCommandOptions,
  terminal: Terminal,
): number {
  return isTraced(options)
    ? withBuffer(terminal, (buffered) => runProgram(file, options, buffered))
    : runProgram(file, options, terminal);
}

function isTraced({ trace, traceStatements, traceFormat }: RunCommandOptions): boolean {
  return trace === true || traceStatements === true || traceFormat !== undefined;
}

function runProgram(
  file: string | undefined,
  options: RunCommandOptions,
  terminal: Terminal,
): number {
  requireOne("run", file, options.execute);
  requireProgramFile(file);
  const spec = specFor(options, terminal);
  const machine = machineFor(spec, options.state);
  const program = loadGiven(machine, file, options, terminal);
  const start = machine.copy();

  const output: Uint8Array[] = [];
  const print = (bytes: Uint8Array): void =>
    options.json ? void output.push(bytes) : terminal.out(bytes);
  const host = new LinuxHost((descriptor, bytes) =>
    descriptor === 2 ? terminal.err(bytes) : print(bytes),
  );
  const tracer = isTraced(options) ? tracerFor(spec, options, terminal) : undefined;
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
