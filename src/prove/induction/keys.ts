// Short keys that are equal for values, and for histories, that are built alike.
import { hasWidth, isNumeric } from "../../interp/value.js";
import type { MarkedTerm, Term, Writes } from "../../ir/ir.js";
import { keyOf } from "../../ir/make.js";
import {
  MEMORY,
  type History,
  type Snapshot,
  type Store,
} from "../../specialise/symbolic/history.js";
import type { Held, Members, Value } from "../../specialise/symbolic/value.js";

const bitsKey = ({ value, marks }: MarkedTerm): string => `${keyOf(value)}~${keyOf(marks)}`;

export class Keys {
  readonly #numbers = new Map<string, number>();
  readonly #known = new WeakMap<object, number>();
  readonly #anyIndex: Term;

  constructor(anyIndex: Term) {
    this.#anyIndex = anyIndex;
  }

  ofHeld(held: Held | undefined): number {
    if (!held) return -1;
    return this.#of(held, () =>
      held.kind === "choice"
        ? `choice ${held.options.map(({ when, value }) => `${keyOf(when)}:${this.ofHeld(value)}`).join()}`
        : `${held.kind} ${this.#spell(held)}`,
    );
  }

  /** Of one register or file of a state, or of its `MEMORY`. */
  ofPart({ registers, stores }: Snapshot, slot: number): number {
    return slot === MEMORY ? this.#ofStores(stores) : this.#ofHistory(registers.get(slot)?.[1]);
  }

  #spell(value: Value): string {
    if (isNumeric(value)) {
      const { number, attributes, lanes = [] } = value.tag ?? {};
      const width = hasWidth(value) ? value.width : keyOf(value.nominal);
      return `${width} ${bitsKey(value)} ${this.ofHeld(number)} ${attributes ? this.#ofMembers(attributes) : ""} ${[...lanes].join()}`;
    }
    if (value.kind === "list")
      return value.open
        ? `open ${keyOf(value.open.length)} ${this.ofHeld(value.open.itemAt(this.#anyIndex))}`
        : value.items.map((item) => this.ofHeld(item)).join();
    if (value.kind === "table")
      return `${this.#ofMembers(value.members)} ${value.pending ? this.#ofWrites(value.pending) : ""}`;
    return value.kind === "text" ? value.text : "";
  }

  #ofMembers(members: Members): number {
    return this.#of(members, () =>
      JSON.stringify([...members].map(([name, held]) => `${name} ${this.ofHeld(held)}`).toSorted()),
    );
  }

  #ofWrites({ registers, stores, patches = [] }: Writes): string {
    const written = [...registers].map(
      ([slot, write]) => `${slot} ${bitsKey(write)} ${keyOf(write.mask)}`,
    );
    return [
      ...written,
      this.#ofStores(stores),
      ...patches.map(({ name, when }) => `${name} ${keyOf(when)}`),
    ].join();
  }

  #ofStores(stores: readonly Store[]): number {
    const spell = (store: Store): string =>
      [
        keyOf(store.when),
        keyOf(store.address),
        store.size,
        bitsKey(store),
        store.contents?.name,
      ].join(" ");
    return this.#of(stores, () => `stores ${stores.map(spell).join()}`);
  }

  #ofHistory(history: History): number {
    if (!history) return -1;
    return this.#of(history, () => {
      if (history.kind === "choice")
        return `either ${keyOf(history.condition)} ${this.#ofHistory(history.ifTrue)} ${this.#ofHistory(history.ifFalse)}`;
      if (history.kind === "write")
        return `write ${this.#ofHistory(history.beneath)} ${keyOf(history.number)} ${bitsKey(history.result)} ${keyOf(history.result.mask)}`;
      const { name, mayMark, isWhole } = history.contents;
      return `unknown ${isWhole ? "" : this.#ofHistory(history.beneath)} ${mayMark} ${name}`;
    });
  }

  #of(thing: object, spell: () => string): number {
    const known = this.#known.get(thing);
    if (known !== undefined) return known;
    const spelling = spell();
    const number = this.#numbers.get(spelling) ?? this.#numbers.size;
    this.#numbers.set(spelling, number);
    this.#known.set(thing, number);
    return number;
  }
}
