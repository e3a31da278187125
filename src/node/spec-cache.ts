// A linked spec, kept on disk.
import { deserialize, serialize } from "node:v8";
import { EMPTY_SPEC, layer } from "../spec/layer.js";
import type { Spec } from "../spec/model.js";
import { throwIfAny } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { readCache, writeCache } from "./cache.js";

interface Stored {
  readonly sources: readonly Source[];
  readonly spec: Spec;
}

const isSame = (one: Source, other: Source | undefined): boolean =>
  one.name === other?.name && one.text === other.text;

/** The spec that some files define. `key` must change whenever the code that reads specs does. */
export function cachedSpec(sources: readonly Source[], path: string, key: number): Spec {
  const old = readStored(path, key);
  if (
    old?.sources.length === sources.length &&
    sources.every((one, at) => isSame(one, old.sources[at]))
  ) {
    // The notation's own registers are known by identity.
    return { ...old.spec, registers: new Map([...old.spec.registers, ...EMPTY_SPEC.registers]) };
  }
  const { spec, messages } = layer(EMPTY_SPEC, sources);
  throwIfAny(messages);
  writeCache(path, key, () => serialize({ sources, spec } satisfies Stored));
  return spec;
}

function readStored(path: string, key: number): Stored | undefined {
  const contents = readCache(path, key);
  try {
    return contents && (deserialize(contents) as Stored);
  } catch {
    // A later version of Node wrote it.
    return undefined;
  }
}
