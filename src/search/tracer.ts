import type { Observer } from "../interp/frame.js";
import type { Snippet } from "../text/source.js";
import { Coverage } from "./coverage.js";
import { Facts } from "./facts.js";
import type { Trial } from "./trial.js";

/** What one run did inside some code. */
export interface Trace {
  /** Positions among the coverage's goals. */
  readonly goals: readonly number[];
  readonly facts: readonly number[];
  /** How many it ran, in that code or any other. */
  readonly statements: number;
}

export interface TracedTrial extends Trace {
  readonly trial: Trial;
}

/** Watches runs of the reference interpreter, one after another. */
export class Tracer {
  readonly coverage: Coverage;
  readonly facts: Facts;
  readonly observer: Observer;
  /** How many have run in all. */
  statements = 0;
  #taken = 0;

  /** Runs are quicker without facts. */
  constructor(code: readonly Snippet[], hasFacts = true) {
    this.coverage = new Coverage(code);
    this.facts = new Facts(hasFacts ? code : []);
    const { observer } = this.coverage;
    this.observer = {
      ...observer,
      value: hasFacts ? this.facts.observe : undefined,
      statement: (span, writes, outcome, frame) => {
        this.statements++;
        observer.statement?.(span, writes, outcome, frame);
      },
    };
  }

  /** What has run since the last call. */
  take(): Trace {
    const statements = this.statements - this.#taken;
    this.#taken = this.statements;
    return { goals: [...this.coverage.take()], facts: this.facts.take(), statements };
  }
}
