import { EMPTY_SPEC, isPage, isYaml, layer, type Layered } from "../spec/layer.js";
import { fail } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { bundledSpec } from "./bundled.js";
import { filesUnder, isFolder, readSource } from "./files.js";

/** The spec files at a path: the file itself, or those under a folder. */
export function specSources(path: string): Source[] {
  const isSpec = (name: string): boolean => isYaml(name) || isPage(name);
  if (path === "-") return [readSource(path)];
  const isMany = isFolder(path);
  const paths = (isMany ? filesUnder(path) : [path]).filter(isSpec);
  if (paths.length === 0)
    fail(
      "usage",
      `${path} ${isMany ? "holds no" : "is not a"} YAML file or markdown page`,
      undefined,
      "their names end in .yaml, .yml, .md or .mdwn",
    );
  return paths.map(readSource);
}

/** Each path is laid over the bundled specs and the paths before it. */
export function loadLayers(paths: readonly string[], hasBundled: boolean): Layered {
  let loaded: Layered = { spec: hasBundled ? bundledSpec() : EMPTY_SPEC, messages: [] };
  for (const path of paths) {
    const { spec, messages } = layer(loaded.spec, specSources(path));
    loaded = { spec, messages: [...loaded.messages, ...messages] };
  }
  return loaded;
}
