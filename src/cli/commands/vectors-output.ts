import { join } from "node:path";
import { replaceFiles, type Replacement } from "../../node/write.js";
import type { Terminal } from "../terminal.js";

/** Somewhere that a set's text goes as it is made. */
export type Sink = Pick<Replacement, "write">;

export function terminalSink(terminal: Terminal): Sink {
  return { write: (content) => terminal.out(content) };
}

/** Turns JSON Lines into the items of a JSON list. */
export function listSink(terminal: Terminal): Sink {
  let separator = "";
  const write = (content: string | Uint8Array): void => {
    const text = (
      typeof content === "string" ? content : new TextDecoder().decode(content)
    ).trimEnd();
    if (text === "") return;
    terminal.out(`${separator}\n    ${text.replaceAll("\n", ",\n    ")}`);
    separator = ",";
  };
  return { write };
}

/** Runs `action` with the file at `path` or, given `names`, with those files in the folder there. */
export function withFiles<Result>(
  path: string,
  names: readonly string[] | undefined,
  action: (sinks: readonly Sink[]) => Promise<Result>,
): Promise<Result> {
  if (!names) return replaceFiles([path], action);
  return replaceFiles(
    names.map((name) => join(path, name)),
    action,
    path,
  );
}

const BAR = 30;

/** Replaces the last line on a terminal, and shows nothing elsewhere. */
export function showStatus(terminal: Terminal, text: string): void {
  if (terminal.isInteractive) terminal.err(`\r\u001b[K${text}`);
}

export function progressBar(done: number, total: number, label: string): string {
  const full = Math.floor((BAR * done) / Math.max(total, 1));
  return `[${"#".repeat(full).padEnd(BAR)}] ${done}/${total} ${label}`;
}
