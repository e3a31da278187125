// The general code of a spec's instructions, kept on disk.
import { deserialize, serialize } from "node:v8";
import { crc32 } from "node:zlib";
import type { CodeStore } from "../compile/stepper.js";
import type { Source } from "../text/source.js";
import { readCache, writeCache } from "./cache.js";
import { compilerKey } from "./code-keys.js";

/** The file is read when code is first asked for, and written as the process ends if there is more. */
export function cachedCode(sources: readonly Source[], path: string): CodeStore {
  let loaded: { key: number; code: Map<string, Uint8Array> } | undefined;
  let hasGrown = false;
  const load = (): NonNullable<typeof loaded> => {
    const key = sources.reduce(
      (sum, { name, text }) => crc32(text, crc32(name, sum)),
      compilerKey(),
    );
    try {
      const contents = readCache(path, key);
      return {
        key,
        code: contents
          ? (deserialize(contents) as Map<string, Uint8Array>)
          : new Map<string, Uint8Array>(),
      };
    } catch {
      // A later version of Node wrote it.
      return { key, code: new Map() };
    }
  };
  return {
    get: (name) => (loaded ??= load()).code.get(name),
    set(name, bytes) {
      const { key, code } = (loaded ??= load());
      code.set(name, bytes);
      if (!hasGrown) process.once("exit", () => writeCache(path, key, () => serialize(code)));
      hasGrown = true;
    },
  };
}
