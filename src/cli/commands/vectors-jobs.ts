// The threads of `vectors --jobs`.
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { Worker, type ResourceLimits } from "node:worker_threads";
import type { Helper } from "../../api/vectors.js";
import { ROOT } from "../../node/package.js";
import { DiagnosticError } from "../../text/diagnostic.js";
import type { Chunk } from "../../vectors/generate/chunks.js";
import type { ChunkResult } from "../../vectors/generate/chunk-writer.js";
import type { Proof } from "../../vectors/strength/prover.js";
import type { Answer, Job, Request } from "./vectors-worker.js";

class Thread implements Helper {
  readonly #worker: Worker;
  readonly #owed: { resolve(result: unknown): void; reject(reason: unknown): void }[] = [];
  #failure: Error | undefined;

  constructor(job: Job, resourceLimits: ResourceLimits) {
    const env = { ...process.env, MSB0_THREAD: "vectors" };
    this.#worker = new Worker(join(ROOT, "bin/msb0.js"), { workerData: job, env, resourceLimits })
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
    return this.#ask({ chunk });
  }

  prove(mutant: number): Promise<Proof> {
    return this.#ask({ mutant });
  }

  #ask<Result>(request: Request): Promise<Result> {
    if (this.#failure) return Promise.reject(this.#failure);
    this.#worker.postMessage(request);
    return new Promise((resolve, reject) => this.#owed.push({ resolve, reject }));
  }

  async close(): Promise<void> {
    await this.#worker.terminate();
  }
}

/** With this many mnemonics, the searches take far longer than starting a thread does. */
const MANY_MNEMONICS = 16;
/** Each may load a solver of its own, which takes some hundreds of MB. */
const MOST_USUAL_JOBS = 4;

/** A search makes garbage so fast that, with the usual room for it, collecting takes a sixth of the time. */
const SEARCHING = { maxYoungGenerationSizeMb: 192 };

function isMostlySearch({ mnemonics, options: { spec = [], shrink, length } }: Job): boolean {
  const isEverything = mnemonics.length === 0 && spec.length === 0;
  return (shrink ?? length) === undefined && (isEverything || mnemonics.length >= MANY_MNEMONICS);
}

export class WorkerPool {
  readonly helpers: readonly Thread[];
  /** This thread cannot deal during a long search, nor be given more room once it has started. */
  readonly onlyDeals: boolean;
  readonly listen = setImmediate;

  constructor(job: Job) {
    const isSearch = isMostlySearch(job);
    const usual = isSearch ? Math.min(availableParallelism(), MOST_USUAL_JOBS) : 1;
    // More threads than processors would only use more memory.
    const jobs = Math.min(job.options.jobs ?? usual, Math.max(availableParallelism(), 2));
    this.onlyDeals = isSearch && jobs > 1;
    this.helpers = Array.from(
      { length: this.onlyDeals ? jobs : jobs - 1 },
      () => new Thread(job, isSearch ? SEARCHING : {}),
    );
  }

  async close(): Promise<void> {
    await Promise.all(this.helpers.map((thread) => thread.close()));
  }
}
