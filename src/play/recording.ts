// One instruction, with every point inside it at which a user can stop.
import type { Program } from "../asm/assemble.js";
import type { Frame, Observer, Write } from "../interp/frame.js";
import type { Value } from "../interp/value.js";
import type { Machine } from "../machine/machine.js";
import { Overlay, type RegisterWrite } from "../machine/overlay.js";
import { finderFor, type Found } from "../run/find.js";
import { ELEMENT, RULING } from "../run/trace.js";
import { WORD } from "../spec/model.js";
import { CIA, stateKeys } from "../spec/registers.js";
import { attempt } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import { resume } from "./history.js";

export const MASKED = "masked";
/** The notes with which a spec takes up an element. */
const OPENING_NOTES = [ELEMENT, MASKED, "zeroed"];
/** Later statements of one instruction still run, but are no stops. */
const MOST_STOPS = 50_000;

/** What the instruction has written so far. */
interface Pending {
  readonly registers: ReadonlyMap<number, RegisterWrite>;
  readonly stores: number;
}

export interface StatementStop {
  readonly kind: "statement";
  readonly span: Span;
  readonly writes: readonly Write[];
  readonly outcome: boolean | undefined;
  readonly locals: ReadonlyMap<string, Value>;
  readonly pending: Pending;
}

/** A statement's stop comes after it has run, and so does an element's. */
export type Stop =
  | StatementStop
  | { readonly kind: "before" | "element"; readonly pending: Pending }
  | { readonly kind: "after" };

export interface Note {
  readonly tag: string;
  readonly element: number;
  /** The first stop at which it has been made. */
  readonly stop: number;
}

/** The work on one element, from its note to the stop that ends it. */
export interface Visit extends Note {
  readonly pending: Pending;
  end: number;
}

class TooLong extends Error {}

export class Recording {
  readonly before: Machine;
  readonly after: Machine;
  readonly found: Found | undefined;
  readonly stops: Stop[] = [{ kind: "before", pending: { registers: new Map(), stores: 0 } }];
  readonly notes: Note[] = [];
  readonly visits: Visit[] = [];
  /** It neither trapped nor failed. */
  readonly isComplete: boolean = false;
  #writes: Overlay | undefined;

  /** `fails` says that the instruction is known to end in an error, perhaps after a very long time. */
  constructor(before: Machine, program: Program, fails: boolean) {
    this.before = before;
    this.after = before.copy();
    this.found = finderFor(before, program)(before.pc);
    const observer: Observer = {
      statement: (span, writes, outcome, frame) => {
        if (this.stops.length < MOST_STOPS) this.#addStatement({ span, writes, outcome }, frame);
        else if (fails) throw new TooLong();
      },
      note: (tag, element) => this.#addNote(tag, element),
    };
    try {
      const outcome = attempt([], () => resume(this.after, program, { steps: 1, observer }));
      this.isComplete = outcome !== undefined && !outcome.trap;
    } catch (thrown) {
      if (!(thrown instanceof TooLong)) throw thrown;
    }
    this.#endVisit();
    this.stops.push({ kind: "after" });
  }

  stateAt(index: number): Machine {
    const stop = this.stops[index];
    return stop && stop.kind !== "after" ? this.stateWith(stop.pending) : this.after;
  }

  stateWith({ registers, stores }: Pending): Machine {
    const machine = this.before.copy();
    for (const [slot, { contents, mask }] of registers) machine.write(slot, contents, mask);
    for (const { address, size, contents } of this.#writes?.stores.slice(0, stores) ?? [])
      machine.save(address, size, contents);
    return machine;
  }

  /** The slots of register files that have been written by a stop, and that of `pc` after a jump. */
  writtenAt(index: number): Set<number> {
    const stop = this.stops[index];
    const isOver = !stop || stop.kind === "after";
    const { spec, pc } = this.before;
    if (isOver && !this.isComplete) return new Set();
    const { registers } = isOver ? this.#pending() : stop.pending;
    const files = [...stateKeys(spec).values()].filter(
      ({ register }) => register.count !== undefined,
    );
    const next = pc + BigInt((WORD / 8) * (this.found?.decoded?.under ? 2 : 1));
    return new Set([
      ...files.map(({ slot }) => slot).filter((slot) => registers.has(slot)),
      ...(isOver && this.after.pc !== next ? [CIA.slot] : []),
    ]);
  }

  visitAt(stop: number): Visit | undefined {
    return this.visits.find((visit) => visit.stop <= stop && stop <= visit.end);
  }

  #pending(): Pending {
    return {
      registers: new Map(this.#writes?.registers),
      stores: this.#writes?.stores.length ?? 0,
    };
  }

  #addStatement(statement: Pick<StatementStop, "span" | "writes" | "outcome">, frame: Frame): void {
    // The first statement writes to the instruction's own overlay, and an element's to another.
    const { store } = frame.context.state;
    if (store instanceof Overlay) this.#writes ??= store;
    const locals = localsOf(frame);
    this.stops.push({ kind: "statement", ...statement, locals, pending: this.#pending() });
  }

  #addNote(tag: string, element: number | undefined): void {
    if (element === undefined || tag.startsWith(RULING) || this.notes.length >= MOST_STOPS) return;
    if (OPENING_NOTES.includes(tag)) {
      const pending = this.#pending();
      if (this.#endVisit()) this.stops.push({ kind: "element", pending });
      this.visits.push({ tag, element, stop: this.stops.length, end: Infinity, pending });
    }
    this.notes.push({ tag, element, stop: this.stops.length });
  }

  /** The next stop to be added ends the current element, if there is one. */
  #endVisit(): boolean {
    const visit = this.visits.at(-1);
    if (visit) visit.end = this.stops.length;
    return visit !== undefined;
  }
}

/** The operands, where they are in sight, and then the locals. */
function localsOf({ context, isFunction, parent, locals }: Frame): Map<string, Value> {
  const operands = isFunction ? [] : (context.instruction?.syntax.operands ?? []);
  return new Map([
    ...operands.flatMap(({ name }) => {
      const value = context.operands.get(name)?.contents ?? context.fields.get(name);
      return value ? [[name, value] as const] : [];
    }),
    ...(parent?.locals ?? []),
    ...locals,
  ]);
}
