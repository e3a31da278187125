import { routineNamed } from "../../interp/call.js";
import { contextFor } from "../../interp/context.js";
import type { Mode } from "../../interp/frame.js";
import { Machine } from "../../machine/machine.js";
import type { Routine } from "../../spec/functions.js";
import type { Instruction, Register, Spec } from "../../spec/model.js";
import type { Block, Expression } from "../../syntax/ast.js";
import { memoise } from "../../text/memoise.js";
import type { Span } from "../../text/source.js";
import type { Term } from "../ir/ir.js";
import type { Variable } from "./journal.js";
import { mergeHeld } from "./merge.js";
import type { Jump, Paths } from "./paths.js";
import type { Place } from "./place.js";
import { Site } from "./site.js";
import type { Layer } from "./store.js";
import {
  ABSENT,
  isPresent,
  resolve,
  type Held,
  type Numeric,
  type Sized,
  type Value,
} from "./value.js";

/** The parts of the specialiser call each other through this. */
export interface Specialiser {
  evaluate(expression: Expression, frame: Frame, mode?: Mode): Value;
  locate(expression: Expression, frame: Frame): Place;
  execute(block: Block, frame: Frame, jumps: Jumps): void;
}

/** Where each kind of jump goes. */
export interface Jumps {
  readonly return: Jump<Held>;
  readonly leave?: Jump<void>;
  readonly continue?: Jump<void>;
}

export interface Raised {
  readonly trap: string;
  readonly reason: string | undefined;
}

/** A register operand. */
export interface Cell {
  readonly register: Register;
  readonly size: number;
  readonly number: Numeric;
  readonly contents: Variable<Sized>;
  readonly isWritten: Variable<Term>;
}

/** Ways for a caller to follow the work. Either may throw to abandon it. */
export interface Hooks {
  /** Hears of each register number that is not a constant. */
  readonly onComputedRegister?: (number: Term) => void;
  /** Whether a prefix's code may be a page's. If not, reaching one exits as `unknown`. */
  readonly allowsPageCode?: () => boolean;
}

export interface Context {
  readonly specialiser: Specialiser;
  readonly paths: Paths;
  readonly spec: Spec;
  readonly xlen: number;
  readonly instruction: Instruction | undefined;
  readonly fields: ReadonlyMap<string, Value>;
  /** Under a prefix, outside any element: the instruction's fields as they would be without it. */
  readonly scalarFields?: ReadonlyMap<string, Value>;
  readonly hooks: Hooks;
  readonly operands: Map<string, Cell>;
  readonly store: Layer;
  /** How deep calls now nest. */
  readonly calls: { depth: number };
  /** The most passes of one loop that may each depend on an unknown. */
  readonly passes: number;
  /** Where `stop` goes. */
  stop?: Jump<Held>;
  /** Where a trap goes, inside an element. */
  readonly catch?: Jump<Raised>;
}

/** For asking the interpreter about things that depend on the text alone. */
export const referenceContext = memoise((spec: Spec) =>
  contextFor(spec, new Machine(spec), new Map()),
);

export function raise(context: Context, raised: Raised): never {
  if (context.catch) return context.catch(raised);
  const kept = context.scalarFields && context.store.writes();
  return context.paths.end({ kind: "trap", ...raised, kept });
}

export function enterPageCode({ scalarFields, hooks, paths }: Context, span: Span): void {
  if (scalarFields && hooks.allowsPageCode?.() === false)
    paths.end({ kind: "unknown", reason: "it runs a page's code", span });
}

/** The caller's place for a parameter, for as long as the parameter is not assigned whole. */
export interface Origin {
  readonly place: Place;
  readonly isAttached: Variable<Term>;
}

/** The locals of a body or of one call. */
export class Frame {
  readonly context: Context;
  readonly scope: Block;
  readonly parent: Frame | undefined;
  readonly isFunction: boolean;
  isClosed = false;
  origins: Map<string, Origin> | undefined;
  /** The widths of locals declared with a C type. */
  widths: Map<string, Variable<Term>> | undefined;
  readonly #locals = new Map<string, Variable<Held>>();

  constructor(context: Context, scope: Block, isFunction: boolean, parent?: Frame) {
    this.context = context;
    this.scope = scope;
    this.isFunction = isFunction;
    this.parent = parent;
  }

  at(span: Span): Site {
    return new Site(this.context.paths, span);
  }

  routine(name: string): Routine | undefined {
    return routineNamed(name, { scope: this.scope, context: referenceContext(this.context.spec) });
  }

  resolve(held: Held): Value {
    return resolve(held, this.context.paths);
  }

  /** A local of this frame itself. */
  own(name: string): Held | undefined {
    const held = this.#locals.get(name)?.content;
    return isPresent(held, this.context.paths) ? held : undefined;
  }

  local(name: string): Held | undefined {
    return this.own(name) ?? this.parent?.local(name);
  }

  set(name: string, value: Held): void {
    const variable = this.#locals.get(name) ?? { content: ABSENT, owner: this, merge: mergeHeld };
    this.#locals.set(name, variable);
    this.context.paths.journal.set(variable, value);
  }

  /** The names that some path has assigned. */
  locals(): Map<string, Held> {
    const all = [...this.#locals].map(([name, { content }]) => [name, content] as const);
    return new Map(all.filter(([, held]) => held !== ABSENT));
  }

  evaluate(expression: Expression, mode?: Mode): Value {
    return this.context.specialiser.evaluate(expression, this, mode);
  }

  /** The value of an expression, without a path for each shape that it may have. */
  hold(expression: Expression): Held {
    const isPlace = ["name", "call", "member", "index"].includes(expression.kind);
    return this.context.paths.gather(
      () => (isPlace ? this.locate(expression).held() : this.evaluate(expression)),
      mergeHeld,
    );
  }

  locate(expression: Expression): Place {
    return this.context.specialiser.locate(expression, this);
  }

  execute(block: Block, jumps: Jumps): void {
    this.context.specialiser.execute(block, this, jumps);
  }
}
