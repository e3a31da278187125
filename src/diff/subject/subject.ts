import type { Observer } from "../../interp/frame.js";
import type { Value } from "../../interp/value.js";
import type { Random } from "../../search/random.js";
import type { Case, Filler, Trial } from "../../search/trial.js";
import type { Spec } from "../../spec/model.js";
import type { Term } from "../../ir/ir.js";
import { type Options, type Specialised } from "../../specialise/specialise.js";
import type { Members } from "../../specialise/symbolic/value.js";
import type { Snippet } from "../../text/source.js";
import { both, otherThan, SIDES, type Pair, type SideName } from "../../text/pair.js";
import type { Counterexample } from "../result.js";

/** One input for both sides. Whatever it leaves out is zero. */
export interface Point extends Omit<Case, "decoded"> {
  /** Fields, or the free names of a block. */
  readonly inputs: ReadonlyMap<string, bigint>;
}

export function pointOf(inputs: Point["inputs"]): Point {
  return { inputs, registers: new Map(), memory: new Map(), faults: [] };
}

/** A point, and what will supply the state that a run asks of it. */
export interface Drawn {
  readonly point: Point;
  readonly filler: Filler;
}

/** What one side did on the reference interpreter. */
export interface Run extends Omit<Trial, "start" | "notes"> {
  /** A block's results that are not state. */
  readonly values?: ReadonlyMap<string, Value>;
}

export interface RunOptions {
  readonly filler?: Filler;
  readonly observer?: Observer;
}

/** What one side does, for every input. */
export interface Behaviour {
  readonly residual: Specialised;
  readonly values?: Members;
}

export interface Behaviours extends Pair<Behaviour> {
  /** Those inputs of a point that are not simply the IR's inputs of the same name. */
  readonly inputs?: ReadonlyMap<string, Term>;
}

/** The registers from `slot` on that an input names. */
export interface Operand {
  readonly input: string;
  readonly slot: number;
  readonly count: number;
}

/** Two pieces of code with one set of inputs, which can be run, specialised and replayed. */
export interface Subject {
  readonly name: string;
  readonly specs: Pair<Spec>;
  /** All that a run may pass through. */
  readonly code: Pair<readonly Snippet[]>;
  /** Whether a replay could be given a range of addresses that fault. */
  readonly mayFault: boolean;
  /** The runs that shrinking one point may take. */
  readonly shrinking: number;
  /** A fresh point, or a neighbour of `parent`. */
  draw(random: Random, parent?: Point): Drawn | undefined;
  run(side: SideName, point: Point, options?: RunOptions): Run;
  operandsOf(inputs: Point["inputs"]): readonly Operand[];
  /** Between them, these cover every input. */
  behaviours(options: Options): Iterable<Behaviours>;
  /** Runs a point as a user would replay it. Undefined unless the two sides then differ. */
  confirm(point: Point): Counterexample | undefined;
}

/**
 * Both sides, specialised. Where each writes just one register of a file, and by the same number,
 * that is one result to compare and not one for every register that it may be.
 */
export function specialisedPair(
  options: Options,
  specialise: (side: SideName, options: Options) => Behaviour,
): Pair<Behaviour> {
  const brief = both((side) => specialise(side, { ...options, isIndexed: true }));
  const isBrief = SIDES.every((side) => {
    const { exits, indexed = new Map<Term, unknown>() } = brief[side].residual;
    const others = brief[otherThan(side)].residual.indexed;
    return (
      exits.every(({ kind }) => kind !== "unknown") &&
      [...indexed.keys()].every((slot) => others?.has(slot))
    );
  });
  return isBrief ? brief : both((side) => specialise(side, options));
}
