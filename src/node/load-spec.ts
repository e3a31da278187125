import { dirname } from "node:path";
import { isPage, isTable, isYaml, looksLikeSpec } from "../spec/file-kinds.js";
import { EMPTY_SPEC, layer, type Layered } from "../spec/layer.js";
import type { Spec } from "../spec/model.js";
import { isFieldsText, isOpcodeIndex } from "../spec/page/given.js";
import { fail } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { boardFiles } from "./boards.js";
import { bundledSpec, bundledSpecOn } from "./bundled.js";
import { filesUnder, isFolder, readSource } from "./files.js";
import { pathsByLayer } from "./revisions.js";

/** The spec files at a path: the file itself, or those under a folder, which may hold other things too. */
export function specSources(path: string, revision?: string): Source[] {
  return specLayers(path, revision).flat();
}

/** The same by layer: a folder's later revisions follow its own files, up to the one named. */
export function specLayers(path: string, revision?: string): Source[][] {
  if (path === "-") return [[readSource(path)]];
  const isMany = isFolder(path);
  const isSpec = isYaml(path) || isPage(path) || isTable(path);
  const layers = isMany ? folderLayers(path, revision) : [isSpec ? [readSource(path)] : []];
  if (layers.flat().length === 0) {
    fail(
      "usage",
      `${path} ${isMany ? "holds no" : "is not a"} YAML spec or markdown page`,
      undefined,
      'their names end in .yaml, .yml, .md or .mdwn, and a YAML spec has the line "format: 1"',
    );
  }
  return layers;
}

/** The same for a folder, which may hold none. */
export function folderLayers(folder: string, revision?: string): Source[][] {
  return pathsByLayer(folder, filesUnder(folder), revision).map(sourcesAmong);
}

function sourcesAmong(paths: readonly string[]): Source[] {
  const indexed = new Set(paths.filter(isOpcodeIndex).map((path) => dirname(path)));
  const isUsedTable = (path: string): boolean =>
    isFieldsText(path) || (isTable(path) && indexed.has(dirname(path)));
  return paths
    .filter((path) => isYaml(path) || isPage(path) || isUsedTable(path))
    .map((path) => readSource(path))
    .filter(({ name, text }) => !isYaml(name) || looksLikeSpec(text));
}

/** Each path is laid over the bundled specs and the paths before it. A board's own file comes last. */
export function loadLayers(
  paths: readonly string[],
  hasBundled: boolean,
  revision?: string,
  board?: string,
): Layered {
  const files = board === undefined ? undefined : boardFiles(board);
  if (files?.name !== undefined && !hasBundled)
    fail("usage", `the board ${files.name} needs the bundled specs`);
  const layers = [
    ...paths.flatMap((path) => specLayers(path, revision)),
    ...(files?.own ?? []).map((source) => [source]),
  ];
  const given = layers.flat();
  const bundled = (): Spec => (files ? bundledSpecOn(files, revision) : bundledSpec(revision));
  let loaded: Layered = { spec: hasBundled ? bundled() : EMPTY_SPEC, messages: [] };
  for (const sources of layers) {
    const { spec, messages } = layer(loaded.spec, sources, given);
    loaded = { spec, messages: [...loaded.messages, ...messages] };
  }
  if (!hasBundled && revision !== undefined && loaded.spec.revision !== revision)
    fail("usage", `without the bundled specs, nothing declares revision ${revision}`);
  return loaded;
}
