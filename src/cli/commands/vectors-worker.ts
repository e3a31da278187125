// One thread of `vectors --jobs`. It is sent chunks to make and mutants to prove, and answers each in turn.
import { on } from "node:events";
import { parentPort, workerData } from "node:worker_threads";
import { planVectors } from "../../api/vectors.js";
import { Z3Solver } from "../../solver/z3.js";
import { DiagnosticError, type Diagnostic } from "../../text/diagnostic.js";
import type { Chunk } from "../../vectors/generate/chunks.js";
import { ChunkWriter, type ChunkResult, type Plan } from "../../vectors/generate/chunk-writer.js";
import { Prover, type Proof } from "../../vectors/strength/prover.js";
import { jobFor, type VectorsCommandOptions } from "./vectors-options.js";

export interface Job {
  readonly mnemonics: readonly string[];
  readonly options: VectorsCommandOptions;
}

export type Request = { readonly chunk: Chunk } | { readonly mutant: number };

export type Answer =
  { readonly result: ChunkResult | Proof } | { readonly diagnostics: readonly Diagnostic[] };

export async function serveChunks(): Promise<void> {
  if (!parentPort) return;
  const { mnemonics, options } = workerData as Job;
  const silence = { out() {}, err() {}, isInteractive: false };
  const solver = new Z3Solver();
  let plan: Plan | undefined;
  let writer: ChunkWriter | undefined;
  let prover: Prover | undefined;
  for await (const [request] of on(parentPort, "message") as AsyncIterable<[Request]>) {
    try {
      plan ??= await planVectors(jobFor(mnemonics, options, solver, silence));
      if ("chunk" in request) {
        const result = await (writer ??= new ChunkWriter(plan)).make(request.chunk);
        const handedOver = result.texts.map(({ buffer }) => buffer);
        parentPort.postMessage({ result } satisfies Answer, handedOver);
      } else {
        const mutant = plan.scope?.mutants[request.mutant];
        prover ??= new Prover(plan.spec, plan.targets, solver);
        const result = mutant ? await prover.equivalent(mutant) : "none";
        parentPort.postMessage({ result } satisfies Answer);
      }
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      parentPort.postMessage({ diagnostics: thrown.diagnostics } satisfies Answer);
    }
  }
}
