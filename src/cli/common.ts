import { readSource } from "../node/files.js";
import { loadLayers, specSources } from "../node/load-spec.js";
import { refuseOverwriting } from "../node/overwriting.js";
import type { Spec } from "../spec/model.js";
import { withProfile } from "../spec/yaml/core-profile.js";
import { fail } from "../text/diagnostic.js";
import { wholeFile, type Snippet } from "../text/source.js";
import { report } from "./report.js";
import type { Terminal } from "./terminal.js";

/** The options that every command takes. */
export interface CommonOptions {
  readonly spec?: readonly string[];
  readonly revision?: string;
  readonly profile?: string;
  /** Only some commands take it. */
  readonly board?: string;
  readonly bundled: boolean;
  readonly json?: boolean;
}

/** Beyond this many, the blocks that took over are listed by file. */
const MOST_NOTES = 40;

export function printJson(terminal: Terminal, document: unknown): void {
  terminal.out(`${JSON.stringify(document, undefined, 2)}\n`);
}

/** Loads the specs, and says on standard error what the pages took over and what in them is faulty. */
export function specFor(options: CommonOptions, terminal: Terminal): Spec {
  const { spec, messages } = loadLayers(
    options.spec ?? [],
    options.bundled,
    options.revision,
    options.board,
  );
  const notes = messages.filter(({ severity }) => severity === "note");
  if (notes.length <= MOST_NOTES)
    for (const { message } of notes) terminal.err(`note: ${message}\n`);
  else {
    for (const file of new Set(notes.map(({ span }) => span?.source.name))) {
      const names = notes
        .filter(({ span }) => span?.source.name === file)
        .map(({ message }) => message.split(" ")[0]);
      terminal.err(`note: these run from ${file}: ${[...new Set(names)].join(" ")}\n`);
    }
  }
  report(
    terminal,
    messages.filter(({ severity }) => severity !== "note"),
  );
  return options.profile === undefined ? spec : withProfile(spec, readSource(options.profile));
}

/** Refuses to write over a spec, the profile, one of the other inputs, or another output. */
export function protectInputs(
  { spec = [], revision, profile, board }: CommonOptions,
  outputs: readonly (string | undefined)[],
  others: readonly (string | undefined)[] = [],
): void {
  if (outputs.every((path) => path === undefined)) return;
  const specs = spec.filter((path) => path !== "-").flatMap((path) => specSources(path, revision));
  refuseOverwriting(outputs, [...specs.map(({ name }) => name), profile, board, ...others]);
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
