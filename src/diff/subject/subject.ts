import type { Observer } from "../../interp/frame.js";
import type { Value } from "../../interp/value.js";
import type { Point, Question } from "../../prove/question.js";
import type { Random } from "../../search/random.js";
import type { Filler, Trial } from "../../search/trial.js";
import type { Pair, SideName } from "../../text/pair.js";
import type { Counterexample, Parting } from "../result.js";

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

/** The registers from `slot` on that an input names. */
export interface Operand {
  readonly input: string;
  readonly slot: number;
  readonly count: number;
}

/** Two pieces of code with one set of inputs, which can be run, specialised and replayed. */
export interface Subject extends Omit<Question, "showNear" | "isOfResults"> {
  readonly name: string;
  /** Whether a point meets the assumption, if there is one. */
  readonly isAssumed?: (point: Point) => boolean;
  /** Whether a program can come to a point, if the spec says. */
  readonly isReachable?: (point: Point) => boolean;
  /** The runs that shrinking one point may take. */
  readonly shrinking: number;
  /** A fresh point, or a neighbour of `parent`. */
  draw(random: Random, parent?: Point): Drawn | undefined;
  run(side: SideName, point: Point, options?: RunOptions): Run;
  operandsOf(inputs: Point["inputs"]): readonly Operand[];
  /** Where the sides part before either runs, if they do. */
  misreadingAt?(point: Point): Pair<Parting | undefined> | undefined;
  /** Runs a point as a user would replay it. Undefined unless the two sides then differ. */
  confirm(point: Point): Counterexample | undefined;
}
