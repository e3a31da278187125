import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";
import { readCache, writeCache } from "./cache.js";

type Wrapped = (module: object, exports: object, require: NodeJS.Require, path: string) => void;

/** Runs a CommonJS bundle that is ASCII and wrapped as a function, with V8's bytecode for it kept from the first run. */
export function launch(path: string): void {
  // Nearly all that start-up makes is kept, so collecting a small young generation again and again is waste.
  setFlagsFromString("--semi-space-growth-factor=16");
  const has = (option: string): boolean => process.argv.some((word) => word.startsWith(option));
  // A traced run spends its time in JavaScript, as other commands do.
  const isRun = process.argv[2] === "run" && !has("--trace");
  // What is hot in a run becomes WebAssembly, so optimising the JavaScript early seldom pays.
  // Later versions of Node have no such flag.
  if (isRun && process.version.startsWith("v20.")) setFlagsFromString("--interrupt-budget=1000000");
  const source = readFileSync(path);
  // Loading bytecode takes time too, so a plain run has a file without the rest.
  const isPlain = isRun && !has("--spec");
  // V8 refuses bytecode that was made under other flags.
  const name = isPlain ? "bytecode-run" : isRun ? "bytecode-page" : "bytecode";
  const [cache, key] = [join(dirname(path), "cache", name), crc32(source)];
  const cachedData = readCache(cache, key);
  const script = new Script(source.toString("latin1"), { filename: path, cachedData });
  // By the end, the functions that a run needs have been compiled.
  if (!cachedData || script.cachedDataRejected)
    process.once("exit", () => writeCache(cache, key, () => script.createCachedData()));
  const exports = {};
  (script.runInThisContext() as Wrapped)({ exports }, exports, createRequire(path), path);
}
