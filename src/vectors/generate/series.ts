import type { Target } from "../../search/reach.js";
import type { Trial } from "../../search/trial.js";
import type { Solver } from "../../solver/solver.js";
import type { Diagnostic } from "../../text/diagnostic.js";
import type { Habits } from "../formats/format.js";

/** Vectors that share a name: those of one mnemonic, or programs. */
export interface Series {
  /** Each is called this, with `#` and a number. */
  readonly name: string;
  readonly count: number;
  /** Any block of this many can be made without those before it. */
  readonly blockSize: number;
  /** Absent for programs. */
  readonly target?: Target;
  open(): CaseSource;
}

export interface CaseSource {
  readonly habits: Habits;
  /** The cases of a block, in order. There are fewer than its size only if no more can be found. */
  block(number: number, solver?: Solver): Promise<Iterable<Trial>>;
  /** How the pseudocode itself has failed in the latest block, by the code. */
  readonly errors: ReadonlyMap<string, Diagnostic>;
  /** Known once the first block has been asked for, as are the next. */
  readonly alwaysFails: boolean;
  /** Cases that are left out, and that reach what they alone may reach. */
  readonly open: readonly Trial[];
}
