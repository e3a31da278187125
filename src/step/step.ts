import { swapBytes } from "../bits/arrange.js";
import { ones } from "../bits/bits.js";
import { Interrupt } from "../interp/body.js";
import { contextFor } from "../interp/known/context.js";
import type { Context, Control, Observer } from "../interp/frame.js";
import { KnownState } from "../interp/known/state.js";
import { fieldValues } from "../interp/operands.js";
import { KNOWN } from "../interp/known/values.js";
import type { Value } from "../interp/value.js";
import { isInMode, type Machine, type Store } from "../machine/machine.js";
import { after } from "../machine/memory.js";
import { Overlay } from "../machine/overlay.js";
import { Trap } from "../machine/trap.js";
import { requirePrefixed } from "../prefix/prefixed.js";
import { decodeFrom, type Decoded } from "../spec/codec.js";
import { MAX_XLEN } from "../spec/model.js";
import { CIA, NIA } from "../spec/registers.js";
import { memoise } from "../text/memoise.js";
import { execute, setNext, underPrefix } from "./execute.js";

/** What one instruction did. */
export interface Step {
  /** What it changed, already committed. */
  readonly writes: Overlay;
  /** If it trapped, `pc` still points at it. */
  readonly trap: Trap | undefined;
  /** It stopped between two elements, with `pc` still pointing at it. */
  readonly isInterrupted?: boolean;
}

export function fetchWord(machine: Machine, address: bigint): number {
  const size = machine.spec.widths.word / 8;
  const word = machine.load(address, size);
  const isSwapped = isInMode(machine.spec, machine, "bigEndian");
  return Number((isSwapped ? swapBytes(KNOWN, word, size) : word).value);
}

const valuesOf = memoise(({ instruction, fields }: Decoded): ReadonlyMap<string, Value> =>
  fieldValues(KNOWN, instruction, fields),
);

/** The instruction at an address, and its words. Undefined if they are no instruction. */
export function fetchInstruction(
  machine: Machine,
  address: bigint,
): { words: number[]; decoded: Decoded | undefined } {
  const { spec } = machine;
  return decodeFrom(spec, fetchWord(machine, address), () =>
    fetchWord(machine, after(address, spec.widths.word / 8)),
  );
}

/** The context in which an instruction's code runs, with NIA set. Its operands are not yet read. */
export function contextOf(
  machine: Machine,
  store: Store,
  decoded: Decoded,
  observer?: Observer,
  control?: Control,
): Context {
  const { spec } = machine;
  const plain = contextFor(spec, store, valuesOf(decoded), decoded.instruction, observer);
  setNext(plain, new KnownState(machine), decoded.under);
  if (!decoded.under) return plain;
  return underPrefix(plain, requirePrefixed(spec, decoded), control);
}

/** Runs an instruction's code, which writes to `store`. A trap is thrown. */
export function runOn(
  machine: Machine,
  store: Store,
  decoded: Decoded,
  observer?: Observer,
  control?: Control,
): void {
  const context = contextOf(machine, store, decoded, observer, control);
  const { instruction, under } = decoded;
  const choice = under ? requirePrefixed(machine.spec, decoded).choice : 0n;
  execute(context, instruction, under && { prefix: under.prefix, choice });
}

/**
 * Runs one instruction on the reference interpreter. Rule precise-traps: one that traps changes
 * nothing, apart from the elements that a prefix has already finished.
 */
export function step(
  machine: Machine,
  decoded: Decoded,
  observer?: Observer,
  control?: Control,
): Step {
  const { under } = decoded;
  const current = machine.read(CIA.slot);
  const writes = new Overlay(machine);
  let stopped: Trap | Interrupt | undefined;
  try {
    runOn(machine, writes, decoded, observer, control);
  } catch (thrown) {
    if (!(thrown instanceof Trap || thrown instanceof Interrupt)) throw thrown;
    if (!under)
      return { writes: new Overlay(machine), trap: thrown instanceof Trap ? thrown : undefined };
    stopped = thrown;
  }
  writes.commit();
  // After a branch on an undefined bit, it is undefined whether anything that follows runs at all.
  if (current.marks !== 0n) writes.markIn(machine);
  if (stopped)
    return stopped instanceof Trap
      ? { writes, trap: stopped }
      : { writes, trap: undefined, isInterrupted: true };
  const next = machine.read(NIA.slot);
  machine.write(CIA.slot, { value: next.value, marks: next.marks | current.marks }, ones(MAX_XLEN));
  return { writes, trap: undefined };
}
