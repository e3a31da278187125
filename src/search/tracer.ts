import type { Observer } from "../interp/frame.js";
import type { Snippet } from "../text/source.js";
import { Coverage } from "./coverage.js";
import { Facts } from "./facts.js";

/** What one run did inside some code. */
export interface Trace {
  /** Positions among the coverage's goals. */
  readonly goals: readonly number[];
  readonly facts: readonly number[];
  /** How many it ran, in that code or any other. */
  readonly statements: number;
}

/** Watches runs of the reference interpreter, one after another. */
export class Tracer {
  readonly coverage: Coverage;
  readonly facts: Facts;
  readonly observer: Observer;
  #statements = 0;

  constructor(code: readonly Snippet[]) {
    this.coverage = new Coverage(code);
    this.facts = new Facts(code);
    const { observer } = this.coverage;
    this.observer = {
      ...observer,
      value: this.facts.observe,
      statement: (span, writes, outcome, frame) => {
        this.#statements++;
        observer.statement?.(span, writes, outcome, frame);
      },
    };
  }

  /** What has run since the last call. */
  take(): Trace {
    const statements = this.#statements;
    this.#statements = 0;
    return { goals: [...this.coverage.take()], facts: this.facts.take(), statements };
  }
}
