import { overlaid } from "../../bits/arrange.js";
import type { Patch, State } from "../../interp/state.js";
import { TERMS } from "../../ir/integers.js";
import type { MarkedTerm, RegisterResult, Term, Writes } from "../../ir/ir.js";
import { ZERO } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import type { Unknowns } from "../../ir/unknowns.js";
import { STORAGE, Trap } from "../../machine/trap.js";
import type { Register } from "../../spec/model.js";
import type { Explorer } from "./explorer.js";
import {
  after,
  loadIn,
  mergeHistories,
  readAt,
  writesIn,
  MEMORY,
  unknownMemory,
} from "./history.js";
import type { Ground, History, Snapshot, Store } from "./history.js";
import type { Variable } from "./journal.js";
import { mergeStores } from "./merge.js";

interface Entry extends Variable<History> {
  readonly register: Register;
}

/** Writes held back from the state beneath, which must not change while they are made. */
export class Layer implements Ground, State<Term> {
  isClosed = false;
  readonly unknowns: Unknowns;
  /** The first slots of the registers that any path has read or written, and `MEMORY`. */
  readonly touched = new Set<number>();
  /** Those of the registers of which code has asked whether they were assigned. */
  asked = new Set<number>();
  readonly #beneath: Ground;
  readonly #explorer: Explorer;
  readonly #entries = new Map<number, Entry>();
  readonly #stores: Variable<readonly Store[]>;

  /** It starts with the writes of a snapshot, or with none. */
  constructor(start: Ground | Snapshot, explorer: Explorer) {
    const { ground, registers = [], stores = [] } = "ground" in start ? start : { ground: start };
    this.#beneath = ground;
    this.unknowns = ground.unknowns;
    this.#explorer = explorer;
    this.#stores = { content: stores, owner: this, merge: mergeStores };
    for (const [, [register, content]] of registers)
      this.#entries.set(register.slot, { register, content, owner: this, merge: mergeHistories });
  }

  contentsOf(register: Register, number: Term): RegisterResult {
    this.touched.add(register.slot);
    return readAt(this.#beneath, register, this.#entries.get(register.slot)?.content, number);
  }

  /** A register's contents, in a form that may hold only on the current path. */
  read(register: Register, number: Term): MarkedTerm {
    return this.#onThisPath(this.contentsOf(register, number));
  }

  assigned(register: Register, number: Term): Term {
    this.asked.add(register.slot);
    return this.contentsOf(register, number).mask;
  }

  write(register: Register, number: Term, contents: MarkedTerm, mask: Term): void {
    if (mask === ZERO) return;
    const old = this.contentsOf(register, number);
    const result = {
      ...overlaid(TERMS, this.#onThisPath(old), contents, mask),
      mask: t.or(old.mask, mask),
    };
    this.change(register, (beneath) =>
      after({ kind: "write", beneath, number, result, bits: mask.ones }),
    );
  }

  patch({ when, register, name, mayMark }: Patch<Term>): void {
    const contents = { name, mayMark, isWhole: false };
    if (!register) return this.save(unknownMemory(contents, when));
    this.change(register, (beneath) =>
      mergeHistories(when, after({ kind: "unknown", beneath, contents }), beneath),
    );
  }

  change(register: Register, change: (history: History) => History): void {
    const { slot } = register;
    const entry = this.#entries.get(slot) ?? {
      register,
      content: undefined,
      owner: this,
      merge: mergeHistories,
    };
    this.#entries.set(slot, entry);
    this.touched.add(slot);
    this.#explorer.journal.set(entry, change(entry.content));
  }

  faults(address: Term, size: number): Term {
    return this.#beneath.faults(address, size);
  }

  check(address: Term, size: number): void {
    if (this.#explorer.decide(this.faults(address, size))) throw new Trap(STORAGE);
  }

  load(address: Term, size: number): MarkedTerm {
    this.touched.add(MEMORY);
    return loadIn({ ground: this.#beneath, stores: this.#stores.content }, address, size);
  }

  save(store: Store): void {
    this.setStores([...this.#stores.content, store]);
  }

  setStores(stores: readonly Store[]): void {
    this.touched.add(MEMORY);
    this.#explorer.journal.set(this.#stores, stores);
  }

  snapshot(): Snapshot {
    const registers = new Map<number, readonly [Register, History]>();
    for (const [slot, { register, content }] of this.#entries)
      if (content) registers.set(slot, [register, content]);
    return { ground: this.#beneath, registers, stores: this.#stores.content };
  }

  writes(): Writes {
    return writesIn(this.snapshot());
  }

  layer(): Layer {
    return new Layer(this, this.#explorer);
  }

  close(): void {
    this.isClosed = true;
  }

  /** Drops a choice that the current path has already made. */
  #onThisPath({ value, marks }: MarkedTerm): MarkedTerm {
    if (value.kind !== "select") return { value, marks };
    const [condition, ifTrue, ifFalse] = value.operands;
    const holds = this.#explorer.truthOf(condition);
    return { value: holds === undefined ? value : holds ? ifTrue : ifFalse, marks };
  }
}
