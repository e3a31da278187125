import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { crc32 } from "node:zlib";
import { isYaml } from "../spec/file-kinds.js";
import type { Spec } from "../spec/model.js";
import type { Source } from "../text/source.js";
import { filesUnder, sourceOf } from "./files.js";
import { ROOT } from "./package.js";
import { cachedSpec } from "./spec-cache.js";

/** `dist`, or `src` under the tests. */
const CODE = fileURLToPath(new URL("..", import.meta.url));
/** The folders of the code that reads a spec. */
const READERS = ["bits", "text", "syntax", "spec", "node"];

let bundled: Spec | undefined;

/** The files of `specs/`, named from the package's root. */
export function bundledSources(): Source[] {
  return filesUnder(`${ROOT}specs`)
    .filter(isYaml)
    .map((path) => sourceOf(path.slice(ROOT.length).replaceAll("\\", "/"), readFileSync(path)));
}

export function bundledSpec(): Spec {
  const path = join(ROOT, "dist", "cache", `specs-${basename(CODE)}`);
  return (bundled ??= cachedSpec(bundledSources(), path, readerKey()));
}

function readerKey(): number {
  return [...READERS.map((folder) => join(CODE, folder)), join(ROOT, "generated")]
    .flatMap(filesUnder)
    .filter((path) => !path.endsWith(".d.ts"))
    .reduce((key, path) => crc32(readFileSync(path), key), 0);
}
