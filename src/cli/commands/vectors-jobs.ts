// Shares the units of a set among this thread and others.
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { ROOT } from "../../node/package.js";
import { DiagnosticError } from "../../text/diagnostic.js";
import type { Unit } from "../../vectors/generate/plan.js";
import { Workshop, type Order, type Product } from "../../vectors/generate/workshop.js";
import type { Answer, Job } from "./vectors-worker.js";

/** Units that each thread may run ahead of the one that is due. It bounds the memory that is held. */
const AHEAD = 8;
/** Units that a thread holds, so that it has work while the main thread is busy with its own. */
const IN_HAND = 3;

class Thread {
  readonly #worker: Worker;
  readonly #owed: { resolve(product: Product): void; reject(reason: unknown): void }[] = [];
  #failure: Error | undefined;

  constructor(job: Job) {
    const env = { ...process.env, MSB0_THREAD: "vectors" };
    this.#worker = new Worker(join(ROOT, "bin/msb0.js"), { workerData: job, env })
      .on("message", (answer: Answer) => {
        const owed = this.#owed.shift();
        if ("product" in answer) owed?.resolve(answer.product);
        else owed?.reject(new DiagnosticError(answer.diagnostics));
      })
      .on("error", (failure: Error) => {
        this.#failure = failure;
        for (const owed of this.#owed.splice(0)) owed.reject(failure);
      });
  }

  get load(): number {
    return this.#owed.length;
  }

  make(unit: Unit): Promise<Product> {
    if (this.#failure) return Promise.reject(this.#failure);
    this.#worker.postMessage(unit);
    return new Promise((resolve, reject) => this.#owed.push({ resolve, reject }));
  }

  async close(): Promise<void> {
    await this.#worker.terminate();
  }
}

/** A product that is on its way. A failure is met when its turn comes. */
class Pending {
  isReady = false;
  readonly product: Promise<Product>;
  readonly settled: Promise<unknown>;

  constructor(product: Promise<Product>) {
    const settle = (): boolean => (this.isReady = true);
    this.product = product;
    this.settled = product.then(settle, settle);
  }
}

/** Each item, with how many follow it, counting no further than `most`. */
function* lookingAhead<Item>(items: Iterable<Item>, most: number): Generator<[Item, number]> {
  const waiting: Item[] = [];
  for (const item of items) {
    waiting.push(item);
    for (const due of waiting.splice(0, waiting.length - most)) yield [due, most];
  }
  for (const [at, due] of waiting.entries()) yield [due, waiting.length - 1 - at];
}

export class Crew {
  readonly #threads: readonly Thread[];

  constructor(job: Job) {
    // More threads than processors would only use more memory.
    const size = Math.min(job.options.jobs ?? 1, Math.max(availableParallelism(), 2));
    this.#threads = Array.from({ length: size - 1 }, () => new Thread(job));
  }

  /** The products of some units, in their order, whichever thread makes each. */
  async *make(units: Iterable<Unit>, order: Order): AsyncGenerator<Product> {
    const workshop = new Workshop(order);
    const size = this.#threads.length + 1;
    const pending: Pending[] = [];
    for (const [unit, following] of lookingAhead(units, IN_HAND * size)) {
      const thread = this.#threads.toSorted((one, other) => one.load - other.load)[0];
      // Near the end no thread takes more than its share, or the others would stand idle.
      const maker = thread && thread.load < following / size ? thread : workshop;
      const made = new Pending(maker.make(unit));
      pending.push(made);
      if (maker === workshop) await made.settled;
      // Lets a signal be heard, and the threads' answers.
      await setImmediate();
      while (pending[0] && (pending[0].isReady || pending.length >= AHEAD * size)) {
        yield await pending[0].product;
        pending.shift();
      }
    }
    for (const { product } of pending) yield await product;
  }

  async close(): Promise<void> {
    await Promise.all(this.#threads.map((thread) => thread.close()));
  }
}
