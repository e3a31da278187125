import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder that holds package.json. */
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export function packageVersion(): string {
  return /"version": "(.*?)"/.exec(readFileSync(join(ROOT, "package.json"), "utf8"))?.[1] ?? "";
}
