// A linked spec and the syntax trees of its code, kept on disk.
import { deserialize, serialize } from "node:v8";
import { EMPTY_SPEC, layer } from "../spec/layer.js";
import type { Spec } from "../spec/model.js";
import type { Expression, Program } from "../syntax/ast.js";
import { parseExpression, parsePseudocode } from "../syntax/parse.js";
import { syntaxErrorsIn } from "../syntax/walk.js";
import { attempt, throwIfAny } from "../text/diagnostic.js";
import type { Snippet, Source } from "../text/source.js";
import { readCache, writeCache } from "./cache.js";

/** A snippet's trees as JSON, for each way in which it can be read. */
interface Trees {
  readonly snippet: Snippet;
  readonly program: string | undefined;
  readonly expression: string | undefined;
}

interface Stored {
  readonly sources: readonly Source[];
  readonly spec: Spec;
  readonly trees: readonly Trees[];
}

const isSame = (one: Source, other: Source | undefined): boolean =>
  one.name === other?.name && one.text === other.text;

/**
 * The spec that some layers of files define. `key` must change whenever the code that reads specs
 * does. A first run takes what layers and trees it can from the cache at `similar`.
 */
export function cachedSpec(
  layers: readonly (readonly Source[])[],
  path: string,
  key: number,
  similar = path,
): Spec {
  const sources = layers.flat();
  const old = readStored(path, key);
  if (
    old?.sources.length === sources.length &&
    sources.every((one, at) => isSame(one, old.sources[at]))
  ) {
    old.trees.forEach(prime);
    return old.spec;
  }
  const near = readStored(similar, key);
  const done = layersIn(near, layers);
  if (done > 0) near?.trees.forEach(prime);
  const spec = layers.slice(done).reduce(
    (beneath, files) => {
      const layered = layer(beneath, files);
      throwIfAny(layered.messages);
      return layered.spec;
    },
    (done > 0 && near?.spec) || EMPTY_SPEC,
  );
  writeCache(path, key, () =>
    serialize({
      sources,
      spec,
      trees: treesOf(spec, old ?? near),
    } satisfies Stored),
  );
  return spec;
}

/** How many of the first layers a stored spec is made of, or 0 if it is made of others. */
function layersIn(stored: Stored | undefined, layers: readonly (readonly Source[])[]): number {
  const ends = layers.map((_, at) => layers.slice(0, at + 1).flat().length);
  const isStart = stored?.sources.every((one, at) => isSame(one, layers.flat()[at]));
  return stored && isStart ? ends.indexOf(stored.sources.length) + 1 : 0;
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

/** Parses every snippet, apart from those in files that have not changed since `old`. */
function treesOf(spec: Spec, old: Stored | undefined): Trees[] {
  const placeOf = ({ span }: Snippet): string => `${span.start} ${span.end} ${span.source.name}`;
  const known = new Map(old?.trees.map((trees) => [placeOf(trees.snippet), trees]));
  return snippetsIn(spec).map((snippet) => {
    const earlier = known.get(placeOf(snippet));
    if (earlier && isSame(snippet.span.source, earlier.snippet.span.source))
      return { ...earlier, snippet };
    const program = parsePseudocode(snippet);
    const expression = snippet.lines.length === 1 && attempt([], () => parseExpression(snippet));
    return {
      snippet,
      program: syntaxErrorsIn(program.statements).length === 0 ? frozen(program) : undefined,
      expression: expression ? frozen(expression) : undefined,
    };
  });
}

function snippetsIn(spec: Spec): Snippet[] {
  const found = new Set<unknown>([spec]);
  for (const part of found) {
    if (typeof part !== "object" || part === null || isSnippet(part)) continue;
    for (const inner of part instanceof Map ? part.values() : Object.values(part)) found.add(inner);
  }
  return [...found].filter(isSnippet);
}

function isSnippet(part: unknown): part is Snippet {
  return typeof part === "object" && part !== null && "lines" in part && "span" in part;
}

function frozen(tree: Program | Expression): string {
  return JSON.stringify(tree, (key, part: unknown) =>
    key === "source" ? 0 : typeof part === "bigint" ? String(part) : part,
  );
}

function thawed(json: string, source: Source): unknown {
  const tree: unknown = JSON.parse(json);
  const parts = [tree];
  for (const part of parts) {
    if (typeof part !== "object" || part === null) continue;
    if ("source" in part) part.source = source;
    else if ("value" in part && typeof part.value === "string") part.value = BigInt(part.value);
    if (!("source" in part)) parts.push(...(Object.values(part) as unknown[]));
  }
  return tree;
}

function prime({ snippet, program, expression }: Trees): void {
  const { source } = snippet.span;
  if (expression) parseExpression.prime(snippet, () => thawed(expression, source) as Expression);
  if (program) parsePseudocode.prime(snippet, () => thawed(program, source) as Program);
}
