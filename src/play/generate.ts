// Conformance vectors for the work, as `msb0 vectors` makes them without its solver.
import { count } from "../text/numbers.js";
import { fail } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { jsonlFormat } from "../vectors/formats/jsonl.js";
import { chunksOf } from "../vectors/generate/chunks.js";
import { targetsNamed, targetsUsing } from "../vectors/generate/targets.js";
import { ChunkWriter } from "../vectors/generate/chunk-writer.js";
import type { Session } from "./session.js";

export interface VectorsRequest {
  readonly files: readonly Source[];
  /** With none, every instruction that runs code from the files. */
  readonly mnemonics: readonly string[];
  /** For each. */
  readonly count: number;
  readonly seed: number;
}

export interface Generated {
  readonly text: string;
  readonly written: number;
  readonly notes: readonly string[];
}

/** `hash` stands for the text of all the specs. */
export async function generateVectors(
  session: Session,
  request: VectorsRequest,
  hash: string,
): Promise<Generated> {
  const { files, mnemonics, seed } = request;
  const { spec } = session.revise(files);
  const targets =
    mnemonics.length > 0
      ? targetsNamed(spec, mnemonics)
      : targetsUsing(spec, new Set(files.map(({ name }) => name)));
  if (targets.length === 0)
    fail("usage", "no instruction runs any code from the open files, so name some");
  const format = jsonlFormat(spec, { version: session.site.version, seed, spec: hash }, new Map());
  const writer = new ChunkWriter({ spec, targets, seed, count: request.count, format });
  const [texts, notes]: [string[], Set<string>] = [[...format.begin()], new Set()];
  let written = 0;
  for (const chunk of chunksOf(targets, request.count, { index: 1, parts: 1 })) {
    const product = await writer.make(chunk);
    texts.push(...product.texts.map((bytes) => new TextDecoder().decode(bytes)));
    written += product.written;
    for (const error of product.errors.values()) notes.add(error);
    for (const [reason, amount] of product.leftOut)
      notes.add(
        `${targets[chunk.target]?.name}: ${count(amount, "vector")} left out, because each ${reason}`,
      );
  }
  return { text: [...texts, ...format.end(new Map())].join(""), written, notes: [...notes] };
}
