import {
  closeSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { touching } from "../../node/files.js";
import type { Terminal } from "../terminal.js";

/** Somewhere that a set's text goes as it is made. */
export interface Sink {
  write(content: string | Uint8Array): void;
  finish(): void;
  /** Leaves what was there before. It does nothing after `finish`. */
  abandon(): void;
}

/** The file appears only once it is whole. A device or a pipe is written directly. */
function fileSink(path: string): Sink {
  const guarded = <Result>(action: () => Result): Result => touching(path, "write", action);
  const old = guarded(() => statSync(path, { throwIfNoEntry: false }));
  const target = old?.isFile() ? realpathSync(path) : path;
  const scratch = old && !old.isFile() ? undefined : `${target}.${process.pid}.tmp`;
  let descriptor: number | undefined = guarded(() => openSync(scratch ?? path, "w", old?.mode));
  const close = (): void => {
    if (descriptor !== undefined) closeSync(descriptor);
    descriptor = undefined;
  };
  return {
    write: (content) =>
      guarded(() => descriptor !== undefined && writeFileSync(descriptor, content)),
    finish: () =>
      guarded(() => {
        close();
        if (scratch) renameSync(scratch, target);
      }),
    abandon() {
      close();
      if (scratch) rmSync(scratch, { force: true });
    },
  };
}

export function terminalSink(terminal: Terminal): Sink {
  return { write: (content) => terminal.out(content), finish() {}, abandon() {} };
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
  return { ...terminalSink(terminal), write };
}

/** Runs `action` with the file at `path` or, given `names`, with those files in the folder there. */
export async function withFiles<Result>(
  path: string,
  names: readonly string[] | undefined,
  action: (sinks: readonly Sink[]) => Promise<Result>,
): Promise<Result> {
  const sinks: Sink[] = [];
  const abandon = (): void => sinks.forEach((sink) => sink.abandon());
  const interrupt = (signal: NodeJS.Signals): void => {
    abandon();
    process.kill(process.pid, signal);
  };
  process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
  try {
    if (names) touching(path, "make the folder", () => mkdirSync(path, { recursive: true }));
    for (const each of names?.map((name) => join(path, name)) ?? [path]) sinks.push(fileSink(each));
    const result = await action(sinks);
    for (const sink of sinks) sink.finish();
    return result;
  } finally {
    abandon();
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
}

const BAR = 30;

/** A bar on a terminal, and nothing elsewhere. */
export class Progress {
  readonly #terminal: Terminal;
  readonly #total: number;
  #done = 0;

  constructor(terminal: Terminal, total: number) {
    this.#terminal = terminal;
    this.#total = total;
  }

  advance(amount: number, label: string): void {
    this.#done += amount;
    const full = Math.floor((BAR * this.#done) / Math.max(this.#total, 1));
    this.say(`[${"#".repeat(full).padEnd(BAR)}] ${this.#done}/${this.#total} ${label}`);
  }

  /** Replaces the line. */
  say(text: string): void {
    if (this.#terminal.isInteractive) this.#terminal.err(`\r\u001b[K${text}`);
  }
}
