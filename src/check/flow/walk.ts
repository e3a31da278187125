import type { Mode } from "../../interp/frame.js";
import type { OperandKind, Register, Spec } from "../../spec/model.js";
import type { Block, Expression, Name } from "../../syntax/ast.js";
import type { Finding } from "../finding.js";
import type { Unit } from "../unit.js";
import type { Path } from "./path.js";
import type { Shape } from "./shape.js";

/** What an expression names: its value, and what an assignment to it would do. */
export interface Spot {
  readonly shape: Shape;
  /**
   * - `local` takes the value's own width; `cut` cuts or zero-extends; `exact` needs its own.
   * - `count` takes any value that fits; `any` is not known; `never` cannot be assigned.
   */
  readonly takes: "local" | "cut" | "exact" | "count" | "any" | "never";
  /** The local, or else the register or operand, that an assignment changes. */
  readonly local?: string;
  readonly state?: string;
  /** The number of its first bit. */
  readonly origin?: number;
  /** It is one such register, a whole file of them, or the first of a file side by side. */
  readonly register?: Register;
  readonly file?: Register;
  readonly packs?: Register;
  /** It is a row of lanes, which an index picks from. */
  readonly isLanes?: boolean;
}

/** The paths that leave a block, by how they leave it. */
export interface Exits {
  next: readonly Path[];
  readonly leave: Path[];
  readonly continue: Path[];
}

/** The parts of the analysis call each other through this. */
export interface Walker {
  infer(expression: Expression, walk: Walk, path: Path, mode?: Mode): Shape;
  locate(expression: Expression, walk: Walk, path: Path): Spot;
  execute(block: Block, walk: Walk, paths: readonly Path[]): Exits;
}

/** What the paths that reach one use of a name have shown. */
export interface Read {
  /** It has a value on some path. */
  isSet: boolean;
  /** It has none on some path that the author is unlikely to have ruled out. */
  isUnset: boolean;
  /** It has none on any path through the first pass of a loop. */
  isUnsetAtFirst: boolean;
}

/** The analysis of one unit, or of one call. */
export interface Walk {
  readonly walker: Walker;
  readonly spec: Spec;
  readonly xlen: number;
  readonly unit: Unit;
  /** The block whose functions and types are in sight. */
  readonly scope: Block;
  readonly fields: ReadonlyMap<string, OperandKind> | undefined;
  /** The functions and views that it is inside. */
  readonly callers: readonly string[];
  /** Statements and expressions that may still be looked at. Past that, nothing more is reported. */
  readonly budget: { left: number };
  readonly findings: Finding[];
  readonly returns: [Shape, Path][];

  readonly reads: Map<Name, Read>;
  /** The locals whose types were given up because a line that used them is faulty. */
  readonly forgotten: Set<string>;
  readonly observe: ((expression: Expression, shape: Shape) => void) | undefined;
}

/** What a walk has learnt, before it starts. */
export function nothingLearnt(): Pick<Walk, "findings" | "returns" | "reads" | "forgotten"> {
  return { findings: [], returns: [], reads: new Map(), forgotten: new Set() };
}

/** A walk that starts afresh inside another, for a function or a view. */
export function inside(walk: Walk, name: string, scope: Block): Walk {
  return {
    ...walk,
    scope,
    callers: [...walk.callers, name],
    ...nothingLearnt(),
    observe: undefined,
  };
}
