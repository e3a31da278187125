// A worker, as the page sees it.
import type { Site } from "../src/play/work.js";
import type { Answer, Given, Name, Reply } from "./calls.js";
// oxlint-disable-next-line import/default -- Vite makes this export.
import EngineWorker from "./worker.js?worker&inline";

export class Engine {
  /** Settles once the specs are read. */
  readonly ready: Promise<unknown>;
  readonly #worker = new EngineWorker();
  readonly #waiting = new Set<(answer: undefined) => void>();
  readonly #onFailure: (message: string) => void;
  #isStopped = false;

  constructor(site: Site, onFailure: (message: string) => void) {
    this.#onFailure = onFailure;
    this.#worker.onerror = ({ message }) => {
      onFailure(`the engine could not run in this browser: ${message}`);
      this.stop();
    };
    this.ready = this.ask("start", site);
  }

  /** Undefined if the engine fails or is stopped. */
  ask<Called extends Name>(
    name: Called,
    given: Given<Called>,
  ): Promise<Answer<Called> | undefined> {
    if (this.#isStopped) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      this.#waiting.add(resolve);
      port1.onmessage = ({ data }: MessageEvent<Reply<Answer<Called>>>) => {
        this.#waiting.delete(resolve);
        port1.close();
        if ("failure" in data) this.#onFailure(data.failure);
        resolve("answer" in data ? data.answer : undefined);
      };
      this.#worker.postMessage({ name, given }, [port2]);
    });
  }

  stop(): void {
    this.#isStopped = true;
    this.#worker.terminate();
    for (const resolve of this.#waiting) resolve(undefined);
  }
}
