// Keeps an engine's answer in step with the edits, however long the engine takes over one of them.
import type { Analysis } from "../src/play/view.js";
import type { Site, Work } from "../src/play/work.js";
import { Engine } from "./engine.js";

/** Milliseconds after a keystroke, and the least that stale work may go on for. */
const [PAUSE, PATIENCE] = [60, 1500];

export interface Listener {
  site(): Site;
  work(): Work;
  /** It is always of the text as it now stands. */
  onAnalysis(analysis: Analysis): void;
  onBusy(isBusy: boolean): void;
  onFailure(message: string): void;
}

export class Live {
  engine: Engine;
  readonly #listener: Listener;
  #isRunning = false;
  #isStale = false;
  #at: number | undefined;
  #pause: number | undefined;
  #patience = PATIENCE;

  constructor(listener: Listener) {
    this.#listener = listener;
    this.engine = this.#newEngine();
  }

  /** Whether the engine's offsets are those of the text on the page. */
  get isCurrent(): boolean {
    return !this.#isRunning && !this.#isStale;
  }

  /** For another program, in which the old position means nothing, `at` is the instruction to show. */
  changed(at?: number): void {
    this.#isStale = true;
    this.#at = at ?? this.#at;
    this.#listener.onBusy(true);
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => void this.#catchUp(), PAUSE);
  }

  /** Drops whatever the engine is at, and reads the specs again. */
  restart(): void {
    this.engine.stop();
    this.engine = this.#newEngine();
  }

  #newEngine(): Engine {
    const began = performance.now();
    const engine = new Engine(this.#listener.site(), (message) =>
      this.#listener.onFailure(message),
    );
    // Waiting is better than starting again for as long as a start takes.
    void engine.ready.then(() => (this.#patience = Math.max(PATIENCE, performance.now() - began)));
    return engine;
  }

  async #catchUp(): Promise<void> {
    if (this.#isRunning || !this.#isStale) return;
    this.#isRunning = true;
    while (this.#isStale) {
      const analysis = await this.#update();
      if (analysis && !this.#isStale) this.#listener.onAnalysis(analysis);
    }
    this.#isRunning = false;
    this.#listener.onBusy(false);
  }

  /** An engine that is still at work on text that has since changed is replaced. */
  async #update(): Promise<Analysis | undefined> {
    await this.engine.ready;
    const given = { work: this.#listener.work(), at: this.#at };
    [this.#isStale, this.#at] = [false, undefined];
    const watch = setInterval(() => this.#isStale && this.restart(), this.#patience);
    const analysis = await this.engine.ask("update", given);
    clearInterval(watch);
    return analysis;
  }
}
