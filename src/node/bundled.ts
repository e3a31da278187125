import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { EMPTY_SPEC, isYaml, layer } from "../spec/layer.js";
import type { Spec } from "../spec/model.js";
import { throwIfAny } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { filesUnder, readSource } from "./files.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

let bundled: Spec | undefined;

/** The files of `specs/`, named from the package's root. */
export function bundledSources(): Source[] {
  return filesUnder(`${ROOT}specs`)
    .filter(isYaml)
    .map((path) => ({ ...readSource(path), name: relative(ROOT, path).replaceAll("\\", "/") }));
}

export function bundledSpec(): Spec {
  if (bundled) return bundled;
  const { spec, messages } = layer(EMPTY_SPEC, bundledSources());
  throwIfAny(messages);
  bundled = spec;
  return spec;
}
