import type { Observer } from "../interp/frame.js";
import { fail } from "../text/diagnostic.js";

/** Everything is run again at each edit, so it is cut off far sooner than `msb0 run` would. */
export const MOST_STATEMENTS = 300_000;

/** Counts the statements of a run, and ends it with an error where too many have gone by. */
export class Watch {
  #statements = 0;
  #renewedAt = 0;

  readonly observer: Observer = {
    statement: (span) => {
      if (++this.#statements - this.#renewedAt <= MOST_STATEMENTS) return;
      const message = `this was still running after ${MOST_STATEMENTS} statements`;
      fail("endless-loop", message, span, "the command line goes further");
    },
  };

  /** Starts a new allowance, and gives the count so far. */
  renew(): number {
    return (this.#renewedAt = this.#statements);
  }
}
