import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { stepperFor } from "../compile/stepper.js";
import { isYaml } from "../spec/file-kinds.js";
import type { Spec } from "../spec/model.js";
import { fail } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import type { BoardFiles } from "./boards.js";
import { cachedCode } from "./code-cache.js";
import { readerKey } from "./code-keys.js";
import { filesUnder } from "./files.js";
import { packagedSource, ROOT } from "./package.js";
import { pathsByLayer, revisionsIn } from "./revisions.js";
import { cachedSpec } from "./spec-cache.js";

/** `dist`, or `src` under the tests. */
const CODE = fileURLToPath(new URL("..", import.meta.url));

const SPECS = `${ROOT}specs`;
const CACHE = join(ROOT, "dist", "cache", `specs-${basename(CODE)}`);

const loaded = new Map<string | undefined, Spec>();

/** The files of `specs/` that a revision is made of, layer by layer, named from the package's root. */
export function bundledLayers(revision?: string): Source[][] {
  return pathsByLayer(SPECS, filesUnder(SPECS).filter(isYaml), revision).map((paths) =>
    paths.map(packagedSource),
  );
}

export function bundledSources(revision?: string): Source[] {
  return bundledLayers(revision).flat();
}

/** Every revision that `specs/` declares. The first is the default. */
export function bundledRevisions(): string[] {
  return [bundledSpec().revision ?? [], revisionsIn(SPECS, filesUnder(SPECS))].flat();
}

/** The bundled specs at a revision, or at the default one. */
export function bundledSpec(revision?: string): Spec {
  const spec = loaded.get(revision) ?? load(revision);
  loaded.set(revision, spec);
  return spec;
}

/** The same with the bundled layers of a board over them. */
export function bundledSpecOn({ name = "", bundled }: BoardFiles, revision?: string): Spec {
  const layers = bundledLayers(revision);
  // It fails if there is no such revision.
  if (revision !== undefined && layers.length === 1) bundledSpec(revision);
  const key = `${layers.length > 1 ? revision : ""}-on-${name}`;
  const spec =
    loaded.get(key) ?? cachedSpec([...layers, ...bundled], `${CACHE}-${key}`, readerKey(), CACHE);
  loaded.set(key, spec);
  return spec;
}

function withCaches(layers: readonly Source[][], path: string): Spec {
  const spec = cachedSpec(layers, path, readerKey(), CACHE);
  stepperFor(spec).store = cachedCode(layers.flat(), `${path}.code`);
  return spec;
}

function load(revision: string | undefined): Spec {
  if (revision === undefined) return withCaches(bundledLayers(), CACHE);
  const layers = bundledLayers(revision);
  if (layers.length > 1) return withCaches(layers, `${CACHE}-${revision}`);
  if (revision === bundledSpec().revision) return bundledSpec();
  const hint = `the revisions are ${bundledRevisions().join(" and ")}`;
  return fail("usage", `there is no revision ${revision}`, undefined, hint);
}
