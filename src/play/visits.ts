// What a prefix's loop does for each element, as an observer hears it.
import type { Context, Frame, Observer } from "../interp/frame.js";
import { isZeroTest } from "../interp/shapes.js";
import type { Writes } from "../interp/state.js";
import { isNumeric, type Numeric, type Table, type Value } from "../interp/value.js";
import type { RegisterWrite } from "../machine/overlay.js";
import { isPage } from "../spec/file-kinds.js";
import { nameIn } from "../spec/mentions.js";
import type { Register } from "../spec/model.js";
import { isState, NIA } from "../spec/registers.js";
import type { Expression } from "../syntax/ast.js";
import { rootOf } from "../syntax/walk.js";
import { Origins, type Origin } from "./origins.js";

/** What the instruction has written so far. */
export interface Pending {
  readonly registers: ReadonlyMap<number, RegisterWrite>;
  readonly stores: number;
}

/** `stop` is the first stop at which it has happened. */
export interface Timed {
  readonly stop: number;
}

/** One call of `element`. */
export interface Call extends Timed {
  readonly pending: Pending;
  readonly width: number;
  readonly sources: readonly { readonly value: Numeric; readonly origins: readonly Origin[] }[];
  /** The sources that the body took as 0, because they name register 0. */
  readonly zeros: Set<string>;
  readonly accesses: (Timed & { readonly address: bigint })[];
  /** Absent if the body failed. */
  outcome?: Timed & { results: readonly Numeric[]; trap: string; writes: Writes<bigint> };
  commit?: Timed;
}

export interface LoopWrite extends Timed {
  readonly register: Register;
  readonly number: number;
  readonly mask: bigint;
}

/** The work on one element, from its note to the stop that ends it. */
export interface Visit extends Timed {
  /** Undefined for a pass of a page's own loop, which makes no notes. */
  readonly tag: string | undefined;
  readonly element: number;
  readonly pending: Pending;
  end: number;
  readonly calls: Call[];
  /** The rest are by the loop itself, and not by the instruction's body. These are of files. */
  readonly reads: (Timed & Origin)[];
  readonly writes: LoopWrite[];
  /** Those that it read before it wrote them. */
  readonly registersRead: Set<Register>;
}

interface Clock {
  stop(): number;
  pending(): Pending;
}

export class Visits {
  readonly all: Visit[] = [];
  /** A branch calls `element` after its last element, only to find the target. */
  conclusion: Call | undefined;
  readonly #clock: Clock;
  readonly #origins = new Origins();
  #readsBefore = 0;
  /** The calls that are under way. A body may itself call `element`. */
  readonly #running: Call[] = [];

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  readonly observer: Observer = {
    read: (register, number, contents) => {
      this.#origins.hearRead(register, number, contents);
      const visit = this.#inLoop;
      // A trace reads a register again after each assignment to it.
      if (!visit?.writes.some((write) => write.register === register))
        visit?.registersRead.add(register);
    },
    part: (whole, shift, part) => this.#origins.hearPart(whole, shift, part),
    write: (register, number, mask) =>
      this.#inLoop?.writes.push({ ...this.#now, register, number: Number(number), mask }),
    value: (expression, value, frame) => this.#hearValue(expression, value, frame),
    access: (address) => this.#running[0]?.accesses.push({ ...this.#now, address }),
    element: (sources, context) => this.#begin(sources, context),
    outcome: (outcome) => this.#end(outcome),
    commit: (writes) => {
      const call = this.#inLoop?.calls.find(({ outcome }) => outcome?.writes === writes);
      if (call) call.commit = this.#now;
    },
  };

  open(tag: string | undefined, element: number): void {
    this.#readsBefore = this.#origins.reads;
    this.all.push({
      ...this.#now,
      tag,
      element,
      pending: this.#clock.pending(),
      end: Infinity,
      calls: [],
      reads: [],
      writes: [],
      registersRead: new Set(),
    });
  }

  get #now(): Timed {
    return { stop: this.#clock.stop() };
  }

  /** The current visit, unless a body is running. */
  get #inLoop(): Visit | undefined {
    return this.#running.length === 0 ? this.all.at(-1) : undefined;
  }

  #hearValue(expression: Expression, value: Value, frame: Frame): void {
    const [call] = this.#running;
    if (call) {
      const name = zeroTestedBy(expression);
      if (name && frame.context.operands.get(name)?.number.value === 0n) call.zeros.add(name);
      return;
    }
    this.#origins.hearValue(expression, value, frame);
    const [[origin], visit] = [this.#origins.of(value), this.#inLoop];
    if (!origin || !visit || !isState(frame.context.spec, nameIn(rootOf(expression)) ?? "")) return;
    // A page's loop reads its mask again at each pass, through the specs' functions.
    if (visit.tag !== undefined || isPage(expression.span.source.name))
      visit.reads.push({ ...this.#now, ...origin });
  }

  #begin(values: readonly Numeric[], { xlen }: Context): void {
    // What was read before this element began, such as a mask, is none of its sources.
    const sources = values.map((value) => ({
      value,
      origins: this.#origins.of(value).filter(({ serial }) => serial >= this.#readsBefore),
    }));
    const pending = this.#clock.pending();
    const call: Call = {
      ...this.#now,
      pending,
      width: xlen,
      sources,
      zeros: new Set(),
      accesses: [],
    };
    this.#inLoop?.calls.push(call);
    this.#running.push(call);
  }

  #end({ members, pending: writes }: Table): void {
    const call = this.#running.pop();
    const [results, trap] = [members.get("results"), members.get("trap")];
    if (!call || !writes || results?.kind !== "list" || trap?.kind !== "text") return;
    const numbers = results.items.filter(isNumeric);
    call.outcome = { ...this.#now, results: numbers, trap: trap.text, writes };
    const hasSources = call.sources.some(({ origins }) => origins.length > 0);
    if (hasSources || !writes.registers.has(NIA.slot) || this.#running.length > 0) return;
    this.conclusion = call;
    this.#inLoop?.calls.pop();
  }
}

/** `RA`, for `(RA|0)` or `RA = 0`. */
function zeroTestedBy(expression: Expression): string | undefined {
  const tested =
    expression.kind === "contentsOrZero"
      ? expression.operand
      : expression.kind === "binary" && isZeroTest(expression.operator, expression.right)
        ? expression.left
        : undefined;
  return tested?.kind === "name" ? tested.name : undefined;
}
