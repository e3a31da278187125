// One thread of `vectors --jobs`. It is sent chunks, and answers each with its result, in their order.
import { on } from "node:events";
import { parentPort, workerData } from "node:worker_threads";
import { planVectors } from "../../api/vectors.js";
import { Z3Solver } from "../../solver/z3.js";
import { DiagnosticError, type Diagnostic } from "../../text/diagnostic.js";
import type { Chunk } from "../../vectors/generate/chunks.js";
import { ChunkWriter, type ChunkResult } from "../../vectors/generate/chunk-writer.js";
import { jobFor, type VectorsCommandOptions } from "./vectors-options.js";

export interface Job {
  readonly mnemonics: readonly string[];
  readonly options: VectorsCommandOptions;
}

export type Answer =
  { readonly result: ChunkResult } | { readonly diagnostics: readonly Diagnostic[] };

export async function serveChunks(): Promise<void> {
  if (!parentPort) return;
  const { mnemonics, options } = workerData as Job;
  const silence = { out() {}, err() {}, isInteractive: false };
  let writer: ChunkWriter | undefined;
  for await (const [chunk] of on(parentPort, "message") as AsyncIterable<[Chunk]>) {
    try {
      writer ??= new ChunkWriter(
        await planVectors(jobFor(mnemonics, options, new Z3Solver(), silence)),
      );
      const result = await writer.make(chunk);
      const handedOver = result.texts.map(({ buffer }) => buffer);
      parentPort.postMessage({ result } satisfies Answer, handedOver);
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      parentPort.postMessage({ diagnostics: thrown.diagnostics } satisfies Answer);
    }
  }
}
