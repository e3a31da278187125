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

/** A snippet's trees as JSON, for each way in which it can be read. One that it lacks is empty. */
interface Trees {
  readonly snippet: Snippet;
  readonly program: Buffer;
  readonly expression: Buffer;
}

/** Few trees are used by any one run, so they stay as bytes until they are. */
interface Stored {
  readonly sources: readonly Source[];
  readonly spec: Spec;
  readonly snippets: readonly Snippet[];
  readonly trees: Buffer;
  /** Where each snippet's program and expression start among the trees, and then their end. */
  readonly starts: Uint32Array;
}

function treeAt({ trees, starts }: Stored, at: number): Buffer {
  return trees.subarray(starts[at], starts[at + 1]);
}

function stored(sources: readonly Source[], spec: Spec, all: readonly Trees[]): Stored {
  const parts = all.flatMap(({ program, expression }) => [program, expression]);
  let end = 0;
  const starts = Uint32Array.from([0, ...parts.map(({ length }) => (end += length))]);
  return {
    sources,
    spec,
    snippets: all.map(({ snippet }) => snippet),
    trees: Buffer.concat(parts),
    starts,
  };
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
    prime(old);
    return old.spec;
  }
  const near = readStored(similar, key);
  const done = layersIn(near, layers);
  if (done > 0) if (near) prime(near);
  const spec = layers.slice(done).reduce(
    (beneath, files) => {
      const layered = layer(beneath, files);
      throwIfAny(layered.messages);
      return layered.spec;
    },
    (done > 0 && near?.spec) || EMPTY_SPEC,
  );
  writeCache(path, key, () =>
    serialize(stored(sources, spec, treesOf(spec, old ?? readStored(similar, key)))),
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
  const known = new Map(
    old?.snippets.map((snippet, at) => [
      placeOf(snippet),
      { snippet, program: treeAt(old, 2 * at), expression: treeAt(old, 2 * at + 1) },
    ]),
  );
  return snippetsIn(spec).map((snippet) => {
    const earlier = known.get(placeOf(snippet));
    if (earlier && isSame(snippet.span.source, earlier.snippet.span.source))
      return { ...earlier, snippet };
    const program = parsePseudocode(snippet);
    const expression = snippet.lines.length === 1 && attempt([], () => parseExpression(snippet));
    return {
      snippet,
      program: Buffer.from(syntaxErrorsIn(program.statements).length === 0 ? frozen(program) : ""),
      expression: Buffer.from(expression ? frozen(expression) : ""),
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

function prime(old: Stored): void {
  const { snippets, starts } = old;
  snippets.forEach((snippet, number) => {
    const at = 2 * number;
    const thaw = (tree: number): unknown =>
      thawed(treeAt(old, tree).toString(), snippet.span.source);
    if (starts[at] !== starts[at + 1]) parsePseudocode.prime(snippet, () => thaw(at) as Program);
    if (starts[at + 1] !== starts[at + 2])
      parseExpression.prime(snippet, () => thaw(at + 1) as Expression);
  });
}
