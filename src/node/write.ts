// Output takes the place of a file only once it is whole.
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fstatSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { touching } from "./files.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** A file's next contents, held in a scratch file beside it. A device or a pipe is written directly. */
export class Replacement {
  readonly #path: string;
  #target: string;
  #scratch: string | undefined;
  #descriptor: number | undefined;

  constructor(path: string) {
    this.#path = path;
    this.#target = path;
  }

  write(contents: string | Uint8Array): void {
    touching(this.#path, "write", () => writeFileSync(this.#descriptor ?? this.#open(), contents));
  }

  /** Ends the writing. A network disk may say only now that it is full. */
  close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    if (descriptor !== undefined) touching(this.#path, "write", () => closeSync(descriptor));
  }

  finish(): void {
    this.close();
    const scratch = this.#scratch;
    if (scratch) touching(this.#path, "write", () => renameSync(scratch, this.#target));
  }

  /** Leaves what was there before. It does nothing after `finish`. */
  abandon(): void {
    try {
      this.close();
    } finally {
      if (this.#scratch) rmSync(this.#scratch, { force: true });
    }
  }

  #open(): number {
    const old = statSync(this.#path, { throwIfNoEntry: false });
    if (old && !old.isFile()) return (this.#descriptor = openSync(this.#path, "w"));
    if (old) {
      // Renaming would pass over a file's own protection.
      accessSync(this.#path, constants.W_OK);
      // A link stays a link, and the file that it names is the one replaced.
      this.#target = realpathSync(this.#path);
    }
    const scratch = `${this.#target}.${process.pid}.tmp`;
    const descriptor = openSync(scratch, "w", old?.mode);
    [this.#scratch, this.#descriptor] = [scratch, descriptor];
    // The umask has taken bits from that mode, such as a shared file's group write.
    if (old && fstatSync(descriptor).mode !== old.mode) fchmodSync(descriptor, old.mode);
    return descriptor;
  }
}

/**
 * Replaces all of some files with what `action` writes or, after a failure or a signal, none.
 * `folder` is made if it is missing, and stays only if the files do.
 */
export async function replaceFiles<Result>(
  paths: readonly string[],
  action: (files: readonly Replacement[]) => Result | Promise<Result>,
  folder?: string,
): Promise<Result> {
  const files = paths.map((path) => new Replacement(path));
  const made = folder === undefined ? [] : makeFolder(folder);
  const abandon = (): void => {
    for (const file of files) file.abandon();
    made.forEach(removeIfEmpty);
  };
  const interrupt = (signal: NodeJS.Signals): void => {
    abandon();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    const result = await action(files);
    for (const file of files) file.close();
    await hearSignals();
    for (const file of files) file.finish();
    await hearSignals();
    return result;
  } finally {
    abandon();
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}

/** A signal waits for the event loop to poll, which it does between one immediate and the next. */
async function hearSignals(): Promise<void> {
  await setImmediate();
  await setImmediate();
}

export function writeFiles(
  ...all: readonly (readonly [path: string, contents: string | Uint8Array])[]
): Promise<void> {
  return replaceFiles(
    all.map(([path]) => path),
    (files) => {
      for (const [at, [, contents]] of all.entries()) {
        files[at]?.write(contents);
        files[at]?.close();
      }
    },
  );
}

/** Gives the folders that it had to make, the deepest first. */
export function makeFolder(path: string): string[] {
  const missing: string[] = [];
  for (let at = resolve(path); !existsSync(at) && at !== dirname(at); at = dirname(at))
    missing.push(at);
  touching(path, "make the folder", () => mkdirSync(path, { recursive: true }));
  return missing;
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It holds something, or has gone already.
  }
}
