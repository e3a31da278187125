import type { Marked } from "../bits/bits.js";
import type { Routine } from "../spec/functions.js";
import type { Instruction, Link, Takeover, Register, Spec } from "../spec/model.js";
import type { Block, Expression, Loop } from "../syntax/ast.js";
import { fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import type { Snippet, Span } from "../text/source.js";
import type { Numbers } from "./numbers.js";
import type { Ending, Passes, Paths, Variables } from "./paths.js";
import type { Place } from "./place.js";
import type { State, Writes } from "./state.js";
import type { Held, Members, Numeric, Sized, Table, Value } from "./value.js";

/** `exact` is for indices, bounds and counts. `register` also reads an operand as its number. */
export type Mode = "value" | "exact" | "register";

/** A node that is ready to run. */
export type Code<N, Result> = (frame: Frame<N>) => Result;

/** What a kind of run decides about its code. */
export interface Style<N> {
  readonly math: Numbers<N>;
  /** Whether there is one path, so that nothing has to be merged. */
  readonly isSingle: boolean;
  /** Whether an observer hears each value. It may tell them apart by identity, so none is reused. */
  readonly isWatched: boolean;
}

/** Prepares nodes for one kind of run. The parts of the interpreter call each other through this. */
export interface Preparer<N> extends Style<N> {
  evaluate(expression: Expression, mode?: Mode): Code<N, Value<N>>;
  hold(expression: Expression): Code<N, Held<N>>;
  locate(expression: Expression): Code<N, Place<N>>;
  execute(block: Block): Code<N, Ending<N>>;
}

/** For runs whose observer hears values, and for the rest. */
export type Preparers<N> = Readonly<Record<"plain" | "watched", Preparer<N>>>;

export interface Write<N = bigint> {
  readonly target: string;
  readonly value: Held<N>;
}

export interface Observer<N = bigint> {
  /** A statement has run. For a condition, `outcome` says which way it went. */
  statement?(
    span: Span,
    writes: readonly Write<N>[],
    outcome: boolean | undefined,
    frame: Frame<N>,
  ): void;
  /** An expression has been evaluated, after its parts. */
  value?(expression: Expression, value: Held<N>, frame: Frame<N>): void;
  /** A conditional expression has picked its arm. */
  choice?(span: Span, outcome: boolean): void;
  /** `element` is the number of the element that the tag is about, if it is about one. */
  note?(tag: string, element?: number): void;
  /** Code has read a register by its name or number, and not through an operand. */
  read?(register: Register, number: N, contents: Sized<N>): void;
  /** Code has read some bits of a value, the lowest of which is `shift` places up. */
  part?(whole: Sized<N>, shift: N, part: Sized<N>): void;
  /** Code has assigned the bits of a register under `mask`. */
  write?(register: Register, number: N, mask: N): void;
  /** A load or a store is about to be tried. */
  access?(address: N, size: number, isStore: boolean): void;
  /** A load has given these bytes, the first lowest. */
  load?(address: N, size: number, contents: Marked<N>): void;
  /** Code has called `synchronise_clock`. */
  synchronise?(): void;
  /** Code has called `warn_user`. */
  warn?(message: string): void;
  /** `element` is about to run the body in this context, on these sources. */
  element?(sources: readonly Numeric<N>[], context: Context<N>): void;
  /** The body has run, and `element` gives this. */
  outcome?(outcome: Table<N>): void;
  /** `commit` has made the writes that an outcome held back. */
  commit?(writes: Writes<N>): void;
}

/** A register operand. It is read before the body runs, so writing one never changes another. */
export interface Cell<N = bigint> {
  readonly name: string;
  readonly register: Register;
  /** Two for a pair. */
  readonly size: number;
  readonly number: Numeric<N>;
  readonly contents: Sized<N>;
  readonly isWritten: N;
}

/** What one instruction, with all that it calls, has used up. */
export interface Budget {
  work: number;
  /** The work on arms that were not taken. It has a limit of its own, for it is no sign of an endless loop. */
  rehearsed?: number;
  isRehearsing?: boolean;
  depth: number;
  /** It rises whenever code reaches state or an operand, or has any effect beyond its locals. */
  contacts: number;
}

/** How whoever runs a program steers it. */
export interface Control {
  /** The element operations that may still begin before an interrupt. */
  elements: number;
  /** A page's code is about to run in place of the spec's. */
  onPageCode?(block: Snippet, link: Link | undefined): void;
  /** The spec's code is about to run, for this case lies outside what a page's block covers. */
  onOutside?(missed: Takeover): void;
}

/** Rule undefined-condition: the value picks the arm, and what any arm writes becomes undefined. */
export interface Doubt<N> {
  branch(taken: Block, others: readonly Block[], frame: Frame<N>): Ending<N>;
  /** Marks what some statements would have written, had an undefined bit not skipped them. */
  skip(block: Block, frame: Frame<N>): void;
}

/** A loop that is about to run. */
export interface Looping<N> {
  readonly statement: Loop;
  readonly frame: Frame<N>;
  readonly start: () => Passes<N>;
  readonly body: () => Ending<N>;
}

/** A value for a parameter, and the caller's place that it came from. */
export interface Argument<N> {
  readonly value: Held<N>;
  readonly origin?: { update(value: Value<N>): void };
}

export interface Invocation<N> {
  readonly routine: Routine;
  readonly args: readonly Argument<N>[];
  readonly caller: Frame<N>;
  readonly span: Span;
}

/** One run of an instruction's body, on values in place of its register operands. */
export interface ElementOperation<N> {
  readonly context: Context<N>;
  readonly sources: readonly Numeric<N>[];
  readonly xlen: number;
  /** What its results held. */
  readonly previous: readonly Numeric<N>[];
  /** These replace the instruction's own. */
  readonly fields: Members<N>;
  readonly span: Span;
}

/** The places at which a proof may cut a run short, and put unknowns in place of what follows. Undefined runs it. */
export interface Cuts<N> {
  call(invocation: Invocation<N>): Held<N> | undefined;
  element(operation: ElementOperation<N>): Value<N> | undefined;
  checkpoint(): void;
}

/** What the interpreter asks of a run about whole frames, and not just values. */
export interface FramePaths<N> extends Paths<N> {
  /** Present if a condition with these marks is undefined. The specialiser gives such paths up. */
  doubt(marks: N, span: Span, condition?: N): Doubt<N> | undefined;
  cells(): Variables<Cell<N>>;
  loop(loop: Looping<N>): Ending<N>;
  readonly cuts?: Cuts<N>;
}

/** One run of an instruction's body, or of a block. */
export interface Context<N = bigint> {
  readonly preparers: Preparers<N>;
  readonly paths: FramePaths<N>;
  readonly spec: Spec;
  readonly xlen: number;
  readonly instruction: Instruction | undefined;
  /** The instruction's fields, or the inputs given to a block. */
  readonly fields: ReadonlyMap<string, Value<N>>;
  /** Under a prefix: the instruction's fields as they would be without it, for `element`. */
  readonly scalarFields?: ReadonlyMap<string, Value<N>>;
  readonly budget: Budget;
  /** Shared by a whole run. */
  readonly control?: Control;
  operands: Variables<Cell<N>>;
  state: State<N>;
  observer: Observer<N> | undefined;
  /** While above zero, code runs only because of an undefined bit, and marks all that it writes. */
  doubt: number;
}

/** A context for other fields. It has `scalarFields` and `control` only if they are given. It is spelt out, for a spread copy is slow to read. */
export function contextWith<N>(
  outer: Context<N>,
  fields: Context<N>["fields"],
  changes: Partial<Context<N>>,
): Context<N> {
  return {
    preparers: outer.preparers,
    paths: outer.paths,
    spec: outer.spec,
    xlen: changes.xlen ?? outer.xlen,
    instruction: outer.instruction,
    fields,
    scalarFields: changes.scalarFields,
    budget: changes.budget ?? outer.budget,
    control: changes.control,
    operands: changes.operands ?? outer.operands,
    state: changes.state ?? outer.state,
    observer: outer.observer,
    doubt: outer.doubt,
  };
}

/** The locals of a body or of one call. */
export class Frame<N = bigint> {
  readonly context: Context<N>;
  readonly paths: FramePaths<N>;
  readonly math: Numbers<N>;
  /** The block whose functions and types are in sight. */
  readonly scope: Block;
  /** Its locals can be read from here. */
  readonly parent: Frame<N> | undefined;
  /** A function cannot assign to the instruction's operands. */
  readonly isFunction: boolean;
  locals: Variables<Held<N>>;
  /** The call that made it, unless its arguments are out of reach. */
  invocation: Invocation<N> | undefined;
  /** The parameters that have been assigned whole, and so no longer reach their origins. */
  detached: Variables<Held<N>> | undefined;
  /** For each local that is declared with a C type: zero, at that type's width. */
  types: Variables<Held<N>> | undefined;
  /** It rises whenever a jump depends on an undefined bit. Above zero, the rest of this frame's work does. */
  doubts: number;

  constructor(context: Context<N>, scope: Block, isFunction: boolean, parent?: Frame<N>) {
    this.context = context;
    this.paths = context.paths;
    this.math = context.paths.math;
    this.scope = scope;
    this.isFunction = isFunction;
    this.parent = parent;
    this.locals = context.paths.variables();
    this.invocation = undefined;
    this.detached = undefined;
    this.types = undefined;
    this.doubts = 0;
  }

  get preparer(): Preparer<N> {
    const { preparers, observer } = this.context;
    return observer?.value ? preparers.watched : preparers.plain;
  }

  evaluate(expression: Expression, mode?: Mode): Value<N> {
    return this.preparer.evaluate(expression, mode)(this);
  }

  hold(expression: Expression): Held<N> {
    return this.preparer.hold(expression)(this);
  }

  locate(expression: Expression): Place<N> {
    return this.preparer.locate(expression)(this);
  }

  execute(block: Block): Ending<N> {
    return this.preparer.execute(block)(this);
  }

  local(name: string): Held<N> | undefined {
    return this.locals.get(name) ?? this.parent?.local(name);
  }

  /** Rule name-lookup, as far as it goes without state: locals, then operands, then fields. */
  variable(name: string): Held<N> | undefined {
    const local = this.local(name);
    if (local) return local;
    const { operands, fields, budget } = this.context;
    const cell = operands.get(name);
    if (!cell) return fields.get(name);
    budget.contacts++;
    return cell.contents;
  }

  /** The caller's place for a parameter, which an assignment to part of it reaches. */
  originOf(name: string): Argument<N>["origin"] {
    if (!this.invocation) return undefined;
    const {
      routine: { parameters },
      args,
    } = this.invocation;
    for (let at = parameters.length - 1; at >= 0; at--)
      if (parameters[at]?.name === name)
        return parameters[at]?.takes === "rest" ? undefined : args[at]?.origin;
    return undefined;
  }

  /** Counts one loop pass or call. */
  spend(span: Span): void {
    if (++this.context.budget.work <= LIMITS.work) return;
    fail("endless-loop", `this was still running after ${LIMITS.work} loop passes and calls`, span);
  }

  /** Says that nothing will read its locals again. */
  close(): void {
    this.locals.close?.();
    this.detached?.close?.();
    this.types?.close?.();
  }
}
