// Finds the line of pseudocode that gave some state its value.
import type { Marked } from "../bits/bits.js";
import type { Observer } from "../interp/frame.js";
import type { Machine } from "../machine/machine.js";
import { after } from "../machine/memory.js";
import { Overlay } from "../machine/overlay.js";
import { Trap } from "../machine/trap.js";
import { runOn } from "../step/step.js";
import { codeOf, statementsOf } from "../search/reach.js";
import type { Decoded } from "../spec/codec.js";
import { CIA, NIA, registerAt } from "../spec/registers.js";
import { allStatements } from "../syntax/walk.js";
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

export interface Culprit {
  /** The last statement to write the spot. */
  readonly span: Span;
  /** Under a prefix that is a line of its loop, so these tell which element it wrote, and what computed it. */
  readonly element?: number;
  readonly computedAt?: Span;
}

/** What writes a spot when an instruction runs on a machine, which is left as it was. */
export function blame(start: Machine, decoded: Decoded, spot: Spot): Culprit | undefined {
  const machine = start.copy();
  const store = new Watched(machine);
  const isData = "address" in spot || registerAt(start.spec, spot.slot)?.count !== undefined;
  const body = codeOf(decoded.instruction.body).flatMap((each) =>
    allStatements(statementsOf(each)),
  );
  let culprit: Culprit | undefined;
  let previous: Span | undefined;
  let current: Omit<Culprit, "span"> = {};
  // An assignment is told of after it has written, and a call before.
  const settle = (span: Span | undefined): void => {
    if (isWrittenBy(store.latest, spot)) culprit = span && { span, ...(isData && current) };
    store.latest = new Overlay(store);
  };
  const observer: Observer = {
    statement(span, writes) {
      const isAssignment = writes.length > 0 && writes[0]?.target !== "return";
      settle(isAssignment ? span : previous);
      previous = span;
      if (decoded.under && isAssignment && body.some((each) => each.span === span))
        current = { ...current, computedAt: span };
    },
    note(_tag, element) {
      if (element !== undefined && element !== current.element) current = { element };
    },
  };
  try {
    runOn(machine, store, decoded, observer);
  } catch (thrown) {
    if (!(thrown instanceof Trap)) throw thrown;
  }
  settle(previous);
  return culprit;
}
