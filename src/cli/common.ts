import { Machine } from "../machine/machine.js";
import { readSource } from "../node/files.js";
import { loadLayers } from "../node/load-spec.js";
import { applyState, isRecord, type State } from "../run/state.js";
import type { Trap } from "../machine/trap.js";
import type { Spec } from "../spec/model.js";
import { YamlDocument } from "../spec/yaml/document.js";
import { withProfile } from "../spec/yaml/core-profile.js";
import { fail } from "../text/diagnostic.js";
import { wholeFile, type Snippet } from "../text/source.js";
import { report } from "./report.js";
import type { Terminal } from "./terminal.js";

/** The options that every command takes. */
export interface CommonOptions {
  readonly spec?: readonly string[];
  readonly profile?: string;
  readonly bundled: boolean;
  readonly json?: boolean;
}

/** Beyond this many, the blocks that took over are listed by file. */
const MOST_NOTES = 40;

export { report };

export function noteUnset(terminal: Terminal, lengths: readonly string[]): void {
  for (const name of lengths)
    terminal.err(`note: ${name} is 0; give it with --set ${name}=VALUE\n`);
}

export function printJson(terminal: Terminal, document: unknown): void {
  terminal.out(`${JSON.stringify(document, undefined, 2)}\n`);
}

/** Loads the specs, and says on standard error what the pages took over and what in them is faulty. */
export function specFor(options: CommonOptions, terminal: Terminal): Spec {
  const { spec, messages } = loadLayers(options.spec ?? [], options.bundled);
  const notes = messages.filter(({ severity }) => severity === "note");
  if (notes.length <= MOST_NOTES)
    for (const { message } of notes) terminal.err(`note: ${message}\n`);
  else {
    for (const file of new Set(notes.map(({ span }) => span?.source.name))) {
      const names = notes
        .filter(({ span }) => span?.source.name === file)
        .map(({ message }) => message.split(" ")[0]);
      terminal.err(`note: these run from ${file}: ${names.join(" ")}\n`);
    }
  }
  report(
    terminal,
    messages.filter(({ severity }) => severity !== "note"),
  );
  return options.profile === undefined ? spec : withProfile(spec, readSource(options.profile));
}

/** A machine in the state that a JSON or YAML file gives. */
export function machineFor(spec: Spec, stateFile: string | undefined): Machine {
  const machine = new Machine(spec);
  if (stateFile === undefined) return machine;
  const document = new YamlDocument(readSource(stateFile));
  if (isRecord(document.data) && isRecord(document.data["final"]))
    fail(
      "invalid-state",
      "this is the result of a run, or a vector, and not a state",
      document.keySpan("final"),
      'pass the object under "final", as `jq .final` gives it',
    );
  applyState(machine, document.data, (...path) => document.keySpan(...path));
  return machine;
}

export function requireOne(
  command: string,
  file: string | undefined,
  text: string | undefined,
): void {
  if ((file === undefined) === (text === undefined))
    fail(
      "usage",
      `${command} ${file === undefined ? "needs a file or -e" : "takes a file or -e, and not both"}`,
      undefined,
      `see msb0 ${command} --help`,
    );
}

export function inline(flag: string, text: string): Snippet {
  return wholeFile({ name: flag, text });
}

/** A line for each key, with its undefined bits beside it. */
export function formatState(state: State, ignore: State = {}): string {
  const rows = ({ mem = {}, ...registers }: State): Map<string, unknown> =>
    new Map([
      ...Object.entries(registers),
      ...Object.entries(mem).map(([address, bytes]) => [`mem[${address}]`, bytes] as const),
    ]);
  const [values, marks] = [rows(state), rows(ignore)];
  return [...new Set([...values.keys(), ...marks.keys()])]
    .map((key) => {
      const [value, mask] = [values.get(key), marks.get(key)];
      const shown = typeof value === "string" ? `= ${value}` : "";
      return `${[key, shown, typeof mask === "string" ? `(undefined: ${mask})` : ""].filter(Boolean).join(" ")}\n`;
    })
    .join("");
}

export function formatTrap({ trap, reason }: Trap): string {
  return `trap: ${trap}${reason ? ` (${reason})` : ""}\n`;
}
