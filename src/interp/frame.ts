import type { Store } from "../machine/machine.js";
import type { Instruction, Link, Register, Spec } from "../spec/model.js";
import type { Block, Expression } from "../syntax/ast.js";
import { fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import type { Snippet, Span } from "../text/source.js";
import type { Place } from "./place.js";
import type { Numeric, Value } from "./value.js";

/** `exact` is for indices, bounds and counts. `register` also reads an operand as its number. */
export type Mode = "value" | "exact" | "register";

/** How a statement ends, if not by going on to the next. */
export interface Jump {
  readonly kind: "leave" | "continue" | "return";
  readonly span: Span;
  readonly value?: Value;
  /** It was taken on an undefined condition, so what it skips might have run. */
  readonly isDoubtful?: boolean;
}

/** The parts of the interpreter call each other through this. */
export interface Interpreter {
  evaluate(expression: Expression, frame: Frame, mode?: Mode): Value;
  locate(expression: Expression, frame: Frame): Place;
  execute(block: Block, frame: Frame): Jump | undefined;
}

export interface Write {
  readonly target: string;
  readonly value: Value;
}

export interface Observer {
  /** A statement has run. For a condition, `outcome` says which way it went. */
  statement?(
    span: Span,
    writes: readonly Write[],
    outcome: boolean | undefined,
    frame: Frame,
  ): void;
  /** A conditional expression has picked its arm. */
  choice?(span: Span, outcome: boolean): void;
  /** `element` is the number of the element that the tag is about, if it is about one. */
  note?(tag: string, element?: number): void;
}

/** A register operand. It is read before the body runs, so writing one never changes another. */
export interface Cell {
  readonly name: string;
  readonly register: Register;
  /** Two for a pair. */
  readonly size: number;
  readonly number: Numeric;
  readonly contents: Numeric;
  readonly isWritten: boolean;
}

/** What one instruction, with all that it calls, has used up. */
export interface Budget {
  work: number;
  depth: number;
}

/** How whoever runs a program steers it. */
export interface Control {
  /** The element operations that may still begin before an interrupt. */
  elements: number;
  /** A page's code is about to run in place of the spec's. */
  onPageCode?(block: Snippet, link: Link | undefined): void;
}

/** One run of an instruction's body, or of a block. */
export interface Context {
  readonly interpreter: Interpreter;
  readonly spec: Spec;
  readonly xlen: number;
  readonly instruction: Instruction | undefined;
  /** The instruction's fields, or the inputs given to a block. */
  readonly fields: ReadonlyMap<string, Value>;
  /** Under a prefix: the instruction's fields as they would be without it, for `element`. */
  readonly scalarFields?: ReadonlyMap<string, Value>;
  readonly budget: Budget;
  /** Shared by a whole run. */
  readonly control?: Control;
  operands: Map<string, Cell>;
  store: Store;
  observer: Observer | undefined;
  /** While above zero, code runs only because of an undefined bit, and marks all that it writes. */
  doubt: number;
}

/** The locals of a body or of one call. */
export class Frame {
  readonly context: Context;
  /** The block whose functions and types are in sight. */
  readonly scope: Block;
  /** Its locals can be read from here. */
  readonly parent: Frame | undefined;
  /** A function cannot assign to the instruction's operands. */
  readonly isFunction: boolean;
  locals = new Map<string, Value>();
  /** The caller's place for each parameter, which an assignment to part of it reaches. */
  origins: Map<string, Place> | undefined;
  /** The widths of locals declared with a C type. */
  widths: Map<string, number> | undefined;
  /** A jump depended on an undefined bit, so the rest of this frame's work does. */
  isInDoubt = false;

  constructor(context: Context, scope: Block, isFunction: boolean, parent?: Frame) {
    this.context = context;
    this.scope = scope;
    this.isFunction = isFunction;
    this.parent = parent;
  }

  evaluate(expression: Expression, mode?: Mode): Value {
    return this.context.interpreter.evaluate(expression, this, mode);
  }

  locate(expression: Expression): Place {
    return this.context.interpreter.locate(expression, this);
  }

  execute(block: Block): Jump | undefined {
    return this.context.interpreter.execute(block, this);
  }

  /** Counts one loop pass or call. */
  spend(span: Span): void {
    if (++this.context.budget.work <= LIMITS.work) return;
    fail("endless-loop", `this was still running after ${LIMITS.work} loop passes and calls`, span);
  }
}
