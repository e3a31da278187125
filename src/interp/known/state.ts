import type { Marked } from "../../bits/bits.js";
import type { Store } from "../../machine/machine.js";
import { Overlay } from "../../machine/overlay.js";
import type { Register } from "../../spec/model.js";
import type { MemoryWrite, RegisterWrite, State, Writes } from "../state.js";

export class KnownState implements State {
  readonly store: Store;
  private readonly overlay: Overlay | undefined;

  constructor(store: Store) {
    this.store = store;
    this.overlay = store instanceof Overlay ? store : undefined;
  }

  read({ slot }: Register, number: bigint): Marked {
    return this.store.read(slot + Number(number));
  }

  write({ slot }: Register, number: bigint, contents: Marked, mask: bigint): void {
    this.store.write(slot + Number(number), contents, mask);
  }

  assigned({ slot }: Register, number: bigint): bigint {
    return this.overlay?.registers.get(slot + Number(number))?.mask ?? 0n;
  }

  check(address: bigint, size: number): void {
    this.store.check(address, size);
  }

  load(address: bigint, size: number): Marked {
    return this.store.load(address, size);
  }

  save({ address, size, value, marks }: MemoryWrite<bigint>): void {
    this.store.save(address, size, { value, marks });
  }

  layer(): State {
    return new KnownState(new Overlay(this.store));
  }

  writes(): Writes<bigint> {
    const registers = new Map<number, RegisterWrite<bigint>>();
    this.overlay?.registers.forEach(({ contents, mask }, slot) =>
      registers.set(slot, { value: contents.value, marks: contents.marks, mask }),
    );
    const stores = (this.overlay?.stores ?? []).map(
      ({ address, size, contents: { value, marks } }) => ({
        when: 1n,
        address,
        size,
        value,
        marks,
      }),
    );
    return { registers, stores };
  }
}
