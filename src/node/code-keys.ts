// A cache is stored under a key of the code that filled it. The bundle has these worked out already.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { crc32 } from "node:zlib";
import { filesUnder } from "./files.js";

/** `dist`, or `src` under the tests. */
const CODE = fileURLToPath(new URL("..", import.meta.url));

function keyOf(...folders: string[]): number {
  return folders
    .flatMap((folder) => filesUnder(join(CODE, folder)))
    .filter((path) => !path.endsWith(".d.ts"))
    .reduce((key, path) => crc32(readFileSync(path), key), 0);
}

/** Of the code that reads a spec. */
export function readerKey(): number {
  return keyOf("bits", "text", "syntax", "spec", "node", "../generated");
}

/** Of the code that compiles one. */
export function compilerKey(): number {
  return keyOf(
    "bits",
    "text",
    "syntax",
    "spec",
    "machine",
    "interp",
    "step",
    "ir",
    "specialise",
    "compile",
    "../generated",
  );
}
