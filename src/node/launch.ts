import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";
import { readCache, writeCache } from "./cache.js";

type Wrapped = (module: object, exports: object, require: NodeJS.Require, path: string) => void;

/** Runs a CommonJS bundle, with V8's bytecode for it kept from the first run. */
export function launch(path: string): void {
  const source = readFileSync(path);
  const [cache, key] = [join(dirname(path), "cache", "bytecode"), crc32(source)];
  const cachedData = readCache(cache, key);
  const wrapped = `(function (module, exports, require, __filename) {${source.toString()}\n})`;
  const script = new Script(wrapped, { filename: path, cachedData });
  // By the end, the functions that a run needs have been compiled.
  if (!cachedData || script.cachedDataRejected)
    process.once("exit", () => writeCache(cache, key, () => script.createCachedData()));
  const exports = {};
  (script.runInThisContext() as Wrapped)({ exports }, exports, createRequire(path), path);
}
