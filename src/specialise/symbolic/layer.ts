import { moved, overlaid } from "../../bits/arrange.js";
import { ones } from "../../bits/bits.js";
import type { State } from "../../interp/state.js";
import { STORAGE, Trap } from "../../machine/trap.js";
import type { Register } from "../../spec/model.js";
import { TERMS } from "../../ir/integers.js";
import type { MarkedTerm, MemoryResult, RegisterResult, Term, Writes } from "../../ir/ir.js";
import { constant, ONE, same, ZERO } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import type { Explorer } from "./explorer.js";
import type { Variable } from "./journal.js";
import { mergeMarked, mergeRegisters, mergeStores } from "./merge.js";

/** What lies beneath a layer. Its terms hold on every path. */
export interface Ground {
  contentsOf(register: Register, number: Term): MarkedTerm;
  load(address: Term, size: number): MarkedTerm;
  /** Whether an access raises the storage trap. */
  faults(address: Term, size: number): Term;
}

interface Entry extends Variable<RegisterResult> {
  readonly register: Register;
  readonly number: Term;
}

/** Writes held back from the state beneath, which must not change while they are made. */
export class Layer implements Ground, State<Term> {
  isClosed = false;
  readonly #beneath: Ground;
  readonly #explorer: Explorer;
  readonly #isIndexed: boolean;
  /** By slot, or in an indexed layer by a number that is not known. */
  readonly #entries = new Map<number | Term, Entry>();
  readonly #stores: Variable<readonly MemoryResult[]> = {
    content: [],
    owner: this,
    merge: mergeStores,
  };

  constructor(beneath: Ground, explorer: Explorer, isIndexed = false) {
    this.#isIndexed = isIndexed;
    this.#beneath = beneath;
    this.#explorer = explorer;
  }

  contentsOf(register: Register, number: Term): MarkedTerm {
    if (number.kind === "constant" && !this.#isIndexed) {
      const entry = this.#entries.get(register.slot + Number(number.value));
      return entry?.content ?? this.#beneath.contentsOf(register, number);
    }
    return this.#written(register, number).reduce(
      (others, [isIt, written]) => mergeMarked(isIt, written, others),
      this.#beneath.contentsOf(register, number),
    );
  }

  /** A register's contents, in a form that may hold only on the current path. */
  read(register: Register, number: Term): MarkedTerm {
    return this.#onThisPath(this.contentsOf(register, number));
  }

  assigned(register: Register, number: Term): Term {
    return this.#written(register, number).reduce(
      (others, [isIt, { mask }]) => t.select(isIt, mask, others),
      ZERO,
    );
  }

  write(register: Register, number: Term, contents: MarkedTerm, mask: Term): void {
    if (mask === ZERO) return;
    for (const each of this.#candidates(register, number)) {
      const isIt = t.equal(number, each);
      if (isIt === ZERO) continue;
      const entry = this.#entry(register, each);
      const old = entry.content;
      const written = {
        ...overlaid(TERMS, this.#onThisPath(old), contents, mask),
        mask: t.or(old.mask, mask),
      };
      this.#explorer.journal.set(
        entry,
        isIt === ONE ? written : mergeRegisters(isIt, written, old),
      );
    }
  }

  faults(address: Term, size: number): Term {
    return this.#beneath.faults(address, size);
  }

  check(address: Term, size: number): void {
    if (this.#explorer.decide(this.faults(address, size))) throw new Trap(STORAGE);
  }

  load(address: Term, size: number): MarkedTerm {
    let loaded = this.#beneath.load(address, size);
    for (const store of this.#stores.content) {
      if (store.size === size && same(store.address, address)) {
        loaded = mergeMarked(store.when, store, loaded);
        continue;
      }
      // In a window with room for the store on either side of the bytes that are loaded.
      const distance = t.signed(t.subtract(store.address, address), 64);
      const start = t.clamp(t.add(distance, constant(store.size)), 0, store.size + size);
      const place = (term: Term): Term =>
        t.extract(
          t.shiftLeft(term, t.multiply(start, constant(8))),
          constant(8 * store.size),
          8 * size,
        );
      const after = overlaid(
        TERMS,
        loaded,
        moved(TERMS, store, place),
        place(constant(ones(8 * store.size))),
      );
      loaded = mergeMarked(store.when, after, loaded);
    }
    return loaded;
  }

  save(store: MemoryResult): void {
    this.#explorer.journal.set(this.#stores, [...this.#stores.content, store]);
  }

  writes(): Writes {
    const [registers, indexed] = [
      new Map<number, RegisterResult>(),
      new Map<Term, RegisterResult>(),
    ];
    for (const [key, { register, content }] of this.#entries) {
      if (content.mask === ZERO) continue;
      if (typeof key === "number") registers.set(key, content);
      else indexed.set(t.add(key, constant(register.slot)), content);
    }
    return { registers, stores: this.#stores.content, ...(this.#isIndexed && { indexed }) };
  }

  layer(): Layer {
    return new Layer(this, this.#explorer);
  }

  close(): void {
    this.isClosed = true;
  }

  #written(register: Register, number: Term): (readonly [isIt: Term, RegisterResult])[] {
    return [...this.#entries.values()]
      .filter((entry) => entry.register === register && entry.content.mask !== ZERO)
      .map((entry) => [t.equal(number, entry.number), entry.content]);
  }

  /** Drops a choice that the current path has already made. */
  #onThisPath({ value, marks }: MarkedTerm): MarkedTerm {
    if (value.kind !== "select") return { value, marks };
    const [condition, ifTrue, ifFalse] = value.operands;
    const holds = this.#explorer.truthOf(condition);
    return { value: holds === undefined ? value : holds ? ifTrue : ifFalse, marks };
  }

  /** The numbers of the entries that a write may change. */
  #candidates(register: Register, number: Term): Term[] {
    const [low, high] = [Number(number.low), Number(number.high)];
    if (!this.#isIndexed)
      return Array.from({ length: high - low + 1 }, (_, at) => constant(low + at));
    for (const other of this.#entries.values()) {
      if (other.register !== register || same(other.number, number)) continue;
      if (other.number.kind !== "constant" || number.kind !== "constant")
        this.#explorer.end({
          kind: "unknown",
          reason: "two writes may be to one register",
          span: undefined,
        });
    }
    return [number];
  }

  #entry(register: Register, number: Term): Entry {
    const key = number.kind === "constant" ? register.slot + Number(number.value) : number;
    const entry = this.#entries.get(key) ?? {
      register,
      number,
      content: { ...this.#beneath.contentsOf(register, number), mask: ZERO },
      owner: this,
      merge: mergeRegisters,
    };
    this.#entries.set(key, entry);
    return entry;
  }
}
