import type { Term } from "../ir/ir.js";
import type { Witness } from "./witness.js";

/** `never` is a proof. A witness has been checked by evaluating the condition on it. */
export type Answer = Witness | "never" | "unknown";

export interface Solver {
  /** The steps that it has taken, over all questions. */
  readonly spent: number;
  /** Loads it, if that is still to do. A caller that counts its time may ask for this first. */
  start(): Promise<void>;
  /**
   * Finds inputs that make a condition true, or proves that none do. Ask one thing at a time.
   * `effort` is a second limit, in the solver's own steps, which is the same on every machine.
   */
  solve(condition: Term, milliseconds: number, effort?: number): Promise<Answer>;
  /** Ends its threads, which would keep a process alive. It starts again if it is asked more. */
  close(): Promise<void>;
}
