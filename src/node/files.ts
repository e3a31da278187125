import { closeSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { decodeText } from "../text/decode.js";
import { fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import type { Source } from "../text/source.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "it would be larger than the system allows",
  EROFS: "the disk is read-only",
};

export function causeOf(code: string): string {
  return CAUSES[code] ?? code;
}

export function codeOf(thrown: unknown): string | undefined {
  return thrown instanceof Error && "code" in thrown && typeof thrown.code === "string"
    ? thrown.code
    : undefined;
}

/** Turns the system's refusal into a message. Every verb but "read" is some kind of writing. */
export function touching<T>(path: string, verb: string, action: () => T): T {
  try {
    return action();
  } catch (thrown) {
    const code = codeOf(thrown);
    if (code === undefined) throw thrown;
    return fail(
      verb === "read" ? "unreadable-file" : "unwritable-file",
      `cannot ${verb} ${path}: ${causeOf(code)}`,
    );
  }
}

/** Waits a moment for a pipe that is not ready. */
export function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
}

/** `-` is standard input. */
export function readBytes(path: string): Uint8Array {
  return touching(path, "read", () => {
    const descriptor = path === "-" ? 0 : openSync(path, "r");
    try {
      return readAll(descriptor, path);
    } finally {
      if (path !== "-") closeSync(descriptor);
    }
  });
}

/** Waits for some bytes, and gives how many came, which is 0 at the end. */
export function readSome(descriptor: number, buffer: Uint8Array): number {
  for (;;) {
    try {
      return readSync(descriptor, buffer);
    } catch (thrown) {
      if (codeOf(thrown) !== "EAGAIN") throw thrown;
      pause();
    }
  }
}

function readAll(descriptor: number, path: string): Uint8Array {
  const chunks = [];
  for (let total = 0; total <= LIMITS.fileSize;) {
    const chunk = Buffer.allocUnsafe(2 ** 16);
    const size = readSome(descriptor, chunk);
    if (size === 0) return Buffer.concat(chunks);
    chunks.push(chunk.subarray(0, size));
    total += size;
  }
  return fail("limit", `${path} is larger than ${LIMITS.fileSize / 2 ** 20} MiB`);
}

export function sourceOf(path: string, bytes: Uint8Array): Source {
  return { name: path === "-" ? "<stdin>" : path, text: decodeText(bytes) };
}

export function readSource(path: string): Source {
  return sourceOf(path, readBytes(path));
}

export function isFolder(path: string): boolean {
  return path !== "-" && touching(path, "read", () => statSync(path).isDirectory());
}

/** The files under a folder, in a fixed order. Hidden ones are left out, and links are not followed. */
export function filesUnder(folder: string): string[] {
  const entries = touching(folder, "read", () => readdirSync(folder, { withFileTypes: true }));
  return entries
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .toSorted((one, other) => (one.name < other.name ? -1 : 1))
    .flatMap((entry) =>
      entry.isDirectory()
        ? filesUnder(join(folder, entry.name))
        : entry.isFile()
          ? [join(folder, entry.name)]
          : [],
    );
}
