import { ones, swapBytes } from "../bits/bits.js";
import { contextFor } from "../interp/context.js";
import type { Observer } from "../interp/frame.js";
import { runInstruction } from "../interp/instruction.js";
import { fieldValues, readOperands } from "../interp/operands.js";
import { effectiveAddress } from "../interp/state-places.js";
import { integer, vector, type Value } from "../interp/value.js";
import { isInMode, type Machine } from "../machine/machine.js";
import { Overlay } from "../machine/overlay.js";
import { Trap } from "../machine/trap.js";
import type { Decoded } from "../spec/codec.js";
import { WORD, XLEN } from "../spec/model.js";
import { CIA, NIA } from "../spec/registers.js";
import { memoise } from "../text/memoise.js";

/** What one instruction did. */
export interface Step {
  /** What it changed, already committed. */
  readonly writes: Overlay;
  /** If it trapped, `pc` still points at it. */
  readonly trap: Trap | undefined;
}

export function fetchWord(machine: Machine, address: bigint): number {
  const word = vector(WORD, machine.load(address, WORD / 8));
  return Number((isInMode(machine.spec, machine, "bigEndian") ? swapBytes(word) : word).value);
}

const valuesOf = memoise(({ instruction, fields }: Decoded): ReadonlyMap<string, Value> =>
  fieldValues(instruction, fields),
);

/** Runs one instruction on the reference interpreter. Rule precise-traps: one that traps changes nothing. */
export function step(machine: Machine, decoded: Decoded, observer?: Observer): Step {
  const { instruction } = decoded;
  const writes = new Overlay(machine);
  const context = contextFor(machine.spec, writes, valuesOf(decoded), instruction, observer);
  const current = machine.read(CIA.slot);
  machine.write(NIA.slot, effectiveAddress(context, integer(current.value + 4n)), ones(XLEN));
  try {
    readOperands(context, instruction.fields);
    runInstruction(context, instruction);
  } catch (thrown) {
    if (thrown instanceof Trap) return { writes: new Overlay(machine), trap: thrown };
    throw thrown;
  }
  writes.commit();
  // After a branch on an undefined bit, it is undefined whether anything that follows runs at all.
  if (current.marks !== 0n) writes.markIn(machine);
  const next = machine.read(NIA.slot);
  machine.write(CIA.slot, { value: next.value, marks: next.marks | current.marks }, ones(XLEN));
  return { writes, trap: undefined };
}
