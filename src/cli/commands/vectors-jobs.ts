// The threads of `vectors --jobs`.
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { ROOT } from "../../node/package.js";
import { DiagnosticError } from "../../text/diagnostic.js";
import type { Chunk } from "../../vectors/generate/chunks.js";
import type { ChunkResult } from "../../vectors/generate/chunk-writer.js";
import type { Answer, Job } from "./vectors-worker.js";

class Thread {
  readonly #worker: Worker;
  readonly #owed: { resolve(result: ChunkResult): void; reject(reason: unknown): void }[] = [];
  #failure: Error | undefined;

  constructor(job: Job) {
    const env = { ...process.env, MSB0_THREAD: "vectors" };
    this.#worker = new Worker(join(ROOT, "bin/msb0.js"), { workerData: job, env })
      .on("message", (answer: Answer) => {
        const owed = this.#owed.shift();
        if ("result" in answer) owed?.resolve(answer.result);
        else owed?.reject(new DiagnosticError(answer.diagnostics));
      })
      .on("error", (failure: Error) => {
        this.#failure = failure;
        for (const owed of this.#owed.splice(0)) owed.reject(failure);
      });
  }

  make(chunk: Chunk): Promise<ChunkResult> {
    if (this.#failure) return Promise.reject(this.#failure);
    this.#worker.postMessage(chunk);
    return new Promise((resolve, reject) => this.#owed.push({ resolve, reject }));
  }

  async close(): Promise<void> {
    await this.#worker.terminate();
  }
}

export class WorkerPool {
  readonly helpers: readonly Thread[];
  readonly listen = setImmediate;

  constructor(job: Job) {
    // More threads than processors would only use more memory.
    const size = Math.min(job.options.jobs ?? 1, Math.max(availableParallelism(), 2));
    this.helpers = Array.from({ length: size - 1 }, () => new Thread(job));
  }

  async close(): Promise<void> {
    await Promise.all(this.helpers.map((thread) => thread.close()));
  }
}
