// One instruction, with every point inside it at which a user can stop.
import type { Program } from "../asm/assemble.js";
import type { Marked } from "../bits/bits.js";
import type { Context, Frame, Observer, Write } from "../interp/frame.js";
import { isNumeric, type Value } from "../interp/value.js";
import type { Machine } from "../machine/machine.js";
import { Overlay } from "../machine/overlay.js";
import { finderFor, type Found } from "../run/find.js";
import { ELEMENT, RULING } from "../run/retired.js";
import { lengthOf } from "../spec/codec.js";
import { isPage } from "../spec/file-kinds.js";
import { CIA, stateKeys } from "../spec/registers.js";
import { attempt } from "../text/diagnostic.js";
import { textOf, type Span } from "../text/source.js";
import { resume } from "./history.js";
import { Visits, type Pending, type Visit } from "./visits.js";

export const MASKED = "masked";
/** The notes with which a spec takes up an element. */
const OPENING_NOTES = [ELEMENT, MASKED, "zeroed"];
/** Later statements of one instruction still run, but are no stops. */
const MOST_STOPS = 50_000;

export interface StatementStop {
  readonly kind: "statement";
  readonly span: Span;
  readonly writes: readonly Write[];
  readonly outcome: boolean | undefined;
  readonly locals: ReadonlyMap<string, Value>;
  /** The instruction's own value of each field for which the loop has given the element another. */
  readonly replaced: ReadonlyMap<string, Value>;
  /** The width at which it ran. */
  readonly xlen: number;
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

class TooLong extends Error {}

export class Recording {
  readonly before: Machine;
  readonly after: Machine;
  readonly found: Found | undefined;
  readonly stops: Stop[] = [{ kind: "before", pending: { registers: new Map(), stores: 0 } }];
  readonly notes: Note[] = [];
  /** It neither trapped nor failed. */
  readonly isComplete: boolean = false;
  readonly #visits = new Visits({ stop: () => this.stops.length, pending: () => this.#pending() });
  #writes: Overlay | undefined;
  #fields: Context["fields"] = new Map();

  /** `fails` says that the instruction is known to end in an error, perhaps after a very long time. */
  constructor(before: Machine, program: Program, fails: boolean) {
    this.before = before;
    this.after = before.copy();
    this.found = finderFor(before, program)(before.pc);
    const observer: Observer = {
      ...(this.found?.decoded?.under && this.#visits.observer),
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

  get visits(): readonly Visit[] {
    return this.#visits.all;
  }

  pendingAt(index: number): Pending {
    const stop = this.stops[index];
    return stop && stop.kind !== "after" ? stop.pending : this.#pending();
  }

  read({ registers }: Pending, slot: number): Marked {
    return registers.get(slot)?.contents ?? this.before.read(slot);
  }

  stateAt(index: number): Machine {
    const stop = this.stops[index];
    if (!stop || stop.kind === "after") return this.after;
    const { registers, stores } = stop.pending;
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
    const { registers } = this.pendingAt(index);
    const files = [...stateKeys(spec).values()].filter(
      ({ register }) => register.count !== undefined,
    );
    const next = pc + BigInt(lengthOf(this.before.spec, this.found?.decoded ?? {}));
    return new Set([
      ...files.map(({ slot }) => slot).filter((slot) => registers.has(slot)),
      ...(isOver && this.after.pc !== next ? [CIA.slot] : []),
    ]);
  }

  visitAt(stop: number): Visit | undefined {
    if (stop >= (this.#visits.conclusion?.stop ?? Infinity)) return undefined;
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
    const { state, fields, xlen } = frame.context;
    if (state.store instanceof Overlay && !this.#writes)
      [this.#writes, this.#fields] = [state.store, fields];
    const element = this.#passBegunBy(statement);
    if (element !== undefined) this.#openVisit(undefined, element);
    const [locals, pending] = [localsOf(frame), this.#pending()];
    const replaced = new Map(
      [...this.#fields].filter(([name, own]) => {
        const given = locals.get(name);
        return given === fields.get(name) && given && differ(own, given);
      }),
    );
    this.stops.push({ kind: "statement", ...statement, locals, replaced, xlen, pending });
  }

  /** A page's loop makes no notes, so each pass of its `for i in range(VL)` stands for an element. */
  #passBegunBy({ span, writes }: Pick<StatementStop, "span" | "writes">): number | undefined {
    const [length, counter] = [this.found?.decoded?.under?.prefix.length, writes[0]?.value];
    if (!length || !counter || !isNumeric(counter) || !isPage(span.source.name)) return undefined;
    const [first = "", ...words] = textOf(span).split("\n")[0]?.match(/\w+/g) ?? [];
    return /^(for|do)$/i.test(first) && words.includes(length) ? Number(counter.value) : undefined;
  }

  #addNote(tag: string, element: number | undefined): void {
    if (element === undefined || tag.startsWith(RULING) || this.notes.length >= MOST_STOPS) return;
    if (OPENING_NOTES.includes(tag)) this.#openVisit(tag, element);
    this.notes.push({ tag, element, stop: this.stops.length });
  }

  #openVisit(tag: string | undefined, element: number): void {
    const last = this.visits.at(-1);
    // A page's loop may make notes after all.
    if (tag && last && !last.tag && last.calls.length === 0) this.#visits.all.pop();
    else if (this.#endVisit()) this.stops.push({ kind: "element", pending: this.#pending() });
    this.#visits.open(tag, element);
  }

  /** The next stop to be added ends the current element, if there is one. */
  #endVisit(): boolean {
    const visit = this.visits.at(-1);
    if (visit) visit.end = this.stops.length;
    return visit !== undefined;
  }
}

function differ(one: Value, other: Value): boolean {
  return isNumeric(one) && isNumeric(other) && one.value !== other.value;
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
