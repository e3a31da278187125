import { ones } from "../../bits/bits.js";
import type { Register } from "../../spec/model.js";
import type { MarkedTerm, MemoryResult, RegisterResult, Term } from "../ir/ir.js";
import { constant, ONE, same, ZERO } from "../ir/make.js";
import * as t from "../ir/terms.js";
import type { Variable } from "./journal.js";
import { concatenate, moved, overlaid } from "./marked.js";
import { mergeMarked, mergeRegisters, mergeStores } from "./merge.js";
import type { Paths } from "./paths.js";
import { defined, type Writes } from "./value.js";

/** The state that code starts from. A register's number always lies inside its file. */
export interface State {
  read(register: Register, number: Term): MarkedTerm;
  load(address: Term, size: number): MarkedTerm;
  /** Whether an access raises the storage trap. */
  faults(address: Term, size: number): Term;
}

interface Entry extends Variable<RegisterResult> {
  readonly register: Register;
}

/** Writes held back from the state beneath, which must not change while they are made. */
export class Layer implements State {
  /** Set when nothing will use it again. */
  isClosed = false;
  readonly #beneath: State;
  readonly #paths: Paths;
  readonly #entries = new Map<number, Entry>();
  readonly #stores: Variable<readonly MemoryResult[]> = {
    content: [],
    owner: this,
    merge: mergeStores,
  };

  constructor(beneath: State, paths: Paths) {
    this.#beneath = beneath;
    this.#paths = paths;
  }

  read(register: Register, number: Term): MarkedTerm {
    if (number.kind === "constant") {
      const entry = this.#entries.get(register.slot + Number(number.value));
      return entry?.content ?? this.#beneath.read(register, number);
    }
    return this.#written(register, number).reduce(
      (others, [isIt, written]) => mergeMarked(isIt, written, others),
      this.#beneath.read(register, number),
    );
  }

  /** The bits of a register that have been assigned here. */
  assigned(register: Register, number: Term): Term {
    return this.#written(register, number).reduce(
      (others, [isIt, { mask }]) => t.select(isIt, mask, others),
      ZERO,
    );
  }

  write(register: Register, number: Term, contents: MarkedTerm, mask: Term): void {
    if (mask === ZERO) return;
    for (let each = number.low; each <= number.high; each++) {
      const isIt = t.equal(number, constant(each));
      if (isIt === ZERO) continue;
      const entry = this.#entry(register, Number(each));
      const old = entry.content;
      const written = { ...overlaid(old, contents, mask), mask: t.or(old.mask, mask) };
      this.#paths.journal.set(entry, isIt === ONE ? written : mergeRegisters(isIt, written, old));
    }
  }

  faults(address: Term, size: number): Term {
    return this.#beneath.faults(address, size);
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
      const after = overlaid(loaded, moved(store, place), place(constant(ones(8 * store.size))));
      loaded = mergeMarked(store.when, after, loaded);
    }
    return loaded;
  }

  save(store: MemoryResult): void {
    this.#paths.journal.set(this.#stores, [...this.#stores.content, store]);
  }

  writes(): Writes {
    const registers = [...this.#entries]
      .filter(([, { content }]) => content.mask !== ZERO)
      .map(([slot, { content }]) => [slot, content] as const);
    return { registers: new Map(registers), stores: this.#stores.content };
  }

  /** Several registers of a file side by side, the first highest. */
  readMany(register: Register, first: Term, count: number): MarkedTerm {
    let all = defined(ZERO);
    for (let at = 0; at < count; at++)
      all = concatenate(all, this.read(register, t.add(first, constant(at))), register.width);
    return all;
  }

  #written(register: Register, number: Term): (readonly [isIt: Term, RegisterResult])[] {
    return [...this.#entries]
      .filter(([, entry]) => entry.register === register && entry.content.mask !== ZERO)
      .map(([slot, { content }]) => [t.equal(number, constant(slot - register.slot)), content]);
  }

  #entry(register: Register, number: number): Entry {
    const entry = this.#entries.get(register.slot + number) ?? {
      register,
      content: { ...this.#beneath.read(register, constant(number)), mask: ZERO },
      owner: this,
      merge: mergeRegisters,
    };
    this.#entries.set(register.slot + number, entry);
    return entry;
  }
}
