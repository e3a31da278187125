// What the commands that run something share.
import type { Program } from "../asm/assemble.js";
import type { Machine } from "../machine/machine.js";
import { readSource } from "../node/files.js";
import { loadInto } from "../node/load-program.js";
import { newMachine } from "../run/board/board-machine.js";
import { requireConsistent } from "../run/consistent.js";
import { applySetting, parseSetting } from "../run/settings.js";
import { applyState, settingsOf, type Locator, type State } from "../run/state.js";
import type { Trap } from "../machine/trap.js";
import { Tracer, type TraceFormat } from "../run/trace.js";
import type { Spec } from "../spec/model.js";
import { YamlDocument } from "../spec/yaml/document.js";
import { fail } from "../text/diagnostic.js";
import { isRecord } from "../text/record.js";
import type { CommonOptions } from "./common.js";
import { report } from "./report.js";
import type { Terminal } from "./terminal.js";

export interface ProgramOptions extends CommonOptions {
  readonly include?: readonly string[];
  readonly execute?: string;
  readonly set?: readonly string[];
  readonly state?: string;
}

export interface RunningOptions extends ProgramOptions {
  readonly trace?: boolean;
  readonly traceFormat?: TraceFormat;
}

export function tracerFor(
  spec: Spec,
  { traceFormat = "text", json }: RunningOptions,
  terminal: Terminal,
): Tracer {
  return new Tracer(spec, traceFormat, (line) => terminal[json ? "err" : "out"](`${line}\n`));
}

/** A machine in the state that a JSON or YAML file gives. */
export function machineFor(spec: Spec, stateFile: string | undefined): Machine {
  const machine = newMachine(spec);
  if (stateFile === undefined) return machine;
  const document = new YamlDocument(readSource(stateFile));
  if (isRecord(document.data) && isRecord(document.data["final"]))
    fail(
      "invalid-state",
      "this is the result of a run, or a vector, and not a state",
      document.keySpan("final"),
      'pass the object under "final", as `jq .final` gives it',
    );
  const locate: Locator = (...path) => document.keySpan(...path);
  requireConsistent(document.data, locate);
  applyState(machine, document.data, locate);
  return machine;
}

/** Puts the program in memory, and applies `--set`. An ELF file has no bounds, so it gives no program. */
export function loadGiven(
  machine: Machine,
  file: string | undefined,
  options: ProgramOptions,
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

export function noteUnset(terminal: Terminal, lengths: readonly string[]): void {
  for (const name of lengths)
    terminal.err(`note: ${name} is 0; give it with --set ${name}=VALUE\n`);
}

/** A line for each key, with its undefined bits beside it. */
export function formatState(state: State, ignore: State = {}): string {
  const [values, marks] = [settingsOf(state), settingsOf(ignore)];
  return Object.keys({ ...values, ...marks })
    .map((key) => {
      const parts = [
        key,
        values[key] && `= ${values[key]}`,
        marks[key] && `(undefined: ${marks[key]})`,
      ];
      return `${parts.filter(Boolean).join(" ")}\n`;
    })
    .join("");
}

export function formatTrap({ trap, reason }: Trap): string {
  return `trap: ${trap}${reason ? ` (${reason})` : ""}\n`;
}
