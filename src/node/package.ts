import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Source } from "../text/source.js";
import { sourceOf } from "./files.js";

/** The folder that holds package.json. */
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A file of the package, named from its root. */
export function packagedSource(path: string): Source {
  const name = path.slice(ROOT.length).replaceAll("\\", "/");
  return { ...sourceOf(name, readFileSync(path)), isBundled: true };
}

export function packageVersion(): string {
  return /"version": "(.*?)"/.exec(readFileSync(join(ROOT, "package.json"), "utf8"))?.[1] ?? "";
}
