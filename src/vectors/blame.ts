// Finds the line of pseudocode that gave some state its value.
import type { Marked } from "../bits/bits.js";
import type { Observer } from "../interp/frame.js";
import type { Machine } from "../machine/machine.js";
import { after } from "../machine/memory.js";
import { Overlay } from "../machine/overlay.js";
import { Trap } from "../machine/trap.js";
import { runOn } from "../run/step.js";
import type { Decoded } from "../spec/codec.js";
import { CIA, NIA } from "../spec/registers.js";
import type { Span } from "../text/source.js";

/** Some bits of a register, or a byte of memory. */
export type Spot = { readonly slot: number; readonly mask: bigint } | { readonly address: bigint };

export function isWrittenBy({ registers, stores }: Overlay, spot: Spot): boolean {
  if ("address" in spot)
    return stores.some(({ address, size }) => after(spot.address - address, 0) < size);
  return (
    ((registers.get(spot.slot === CIA.slot ? NIA.slot : spot.slot)?.mask ?? 0n) & spot.mask) !== 0n
  );
}

/** Keeps the writes of the current statement apart too. */
class Watched extends Overlay {
  latest = new Overlay(this);

  override write(slot: number, contents: Marked, mask: bigint): void {
    this.latest.write(slot, contents, mask);
    super.write(slot, contents, mask);
  }

  override save(address: bigint, size: number, contents: Marked): void {
    this.latest.save(address, size, contents);
    super.save(address, size, contents);
  }
}

/** The last statement to write a spot when an instruction runs on a machine, which is left as it was. */
export function blame(start: Machine, decoded: Decoded, spot: Spot): Span | undefined {
  const machine = start.copy();
  const store = new Watched(machine);
  let [culprit, previous]: (Span | undefined)[] = [];
  // An assignment is told of after it has written, and a call before.
  const settle = (span: Span | undefined): void => {
    if (isWrittenBy(store.latest, spot)) culprit = span;
    store.latest = new Overlay(store);
  };
  const statement: Observer["statement"] = (span, writes) => {
    settle(writes.length > 0 && writes[0]?.target !== "return" ? span : previous);
    previous = span;
  };
  try {
    runOn(machine, store, decoded, { statement });
  } catch (thrown) {
    if (!(thrown instanceof Trap)) throw thrown;
  }
  settle(previous);
  return culprit;
}
