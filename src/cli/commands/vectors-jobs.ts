import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { DiagnosticError, type Diagnostic } from "../../text/diagnostic.js";
import type { Unit } from "../../vectors/generate/plan.js";
import type { Product } from "../../vectors/generate/workshop.js";
import { PACKAGE, type VectorsOptions } from "./vectors-order.js";

export interface Job {
  readonly mnemonics: readonly string[];
  readonly options: VectorsOptions;
}

export type Answer =
  { readonly product: Product } | { readonly diagnostics: readonly Diagnostic[] };

/** Units that each thread may run ahead of the one that is due. It bounds the memory that is held. */
const AHEAD = 6;

/** Threads are started as they are needed. */
class Pool {
  readonly #job: Job;
  readonly #size: number;
  readonly #workers: Worker[] = [];
  readonly #idle: Worker[] = [];
  readonly #waiting: ((worker: Worker) => void)[] = [];

  constructor(job: Job, size: number) {
    this.#job = job;
    this.#size = size;
  }

  async make(unit: Unit): Promise<Product> {
    const worker =
      this.#idle.pop() ??
      this.#start() ??
      (await new Promise<Worker>((take) => this.#waiting.push(take)));
    const answer = await new Promise<Answer>((resolve, reject) => {
      worker
        .removeAllListeners("error")
        .once("error", reject)
        .once("message", resolve)
        .postMessage(unit);
    });
    const next = this.#waiting.shift();
    if (next) next(worker);
    else this.#idle.push(worker);
    if ("diagnostics" in answer) throw new DiagnosticError(answer.diagnostics);
    return answer.product;
  }

  #start(): Worker | undefined {
    if (this.#workers.length === this.#size) return undefined;
    const worker = new Worker(new URL("dist/cli/commands/vectors-worker.js", PACKAGE), {
      workerData: this.#job,
    });
    this.#workers.push(worker);
    return worker;
  }

  async close(): Promise<void> {
    await Promise.all(this.#workers.map((worker) => worker.terminate()));
  }
}

/** The products of some units, in their order, whichever thread makes each. */
export async function* madeByThreads(
  units: Iterable<Unit>,
  job: Job,
  jobs: number,
): AsyncGenerator<Product> {
  // More threads than processors would only use more memory.
  const size = Math.min(jobs, Math.max(availableParallelism(), 2));
  const pool = new Pool(job, size);
  const pending: Promise<Product>[] = [];
  try {
    for (const unit of units) {
      const product = pool.make(unit);
      // A failure is met when its turn comes.
      product.catch(() => undefined);
      pending.push(product);
      for (const due of pending.splice(0, pending.length - AHEAD * size)) yield await due;
    }
    for (const due of pending) yield await due;
  } finally {
    await pool.close();
  }
}
