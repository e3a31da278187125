import { vector } from "../interp/known/values.js";
import { list } from "../interp/value.js";
import type { Machine } from "../machine/machine.js";
import { Overlay } from "../machine/overlay.js";
import { ILLEGAL_INSTRUCTION, STORAGE, Trap } from "../machine/trap.js";
import { hexWords } from "../spec/codec.js";
import { hex } from "../text/numbers.js";
import { callHook } from "./hooks.js";
import { isReadable } from "./process.js";

/** The trap for the words at `pc`, which are no instruction. `isPlaced` says that memory holds them. */
export function undecodedTrap(machine: Machine, words: readonly number[], isPlaced: boolean): Trap {
  const { pc, spec } = machine;
  if (!isPlaced && !isReadable(machine, pc, 1n))
    return new Trap(STORAGE, spec.board && `the board has no memory at ${hex(pc)}`, pc);
  const values = words.map((word) => vector(spec.widths.word, { value: BigInt(word), marks: 0n }));
  try {
    callHook(machine, new Overlay(machine), "undecoded", [list(values)]);
  } catch (thrown) {
    if (thrown instanceof Trap) return thrown;
    throw thrown;
  }
  return new Trap(
    ILLEGAL_INSTRUCTION,
    `no instruction is encoded as ${hexWords(spec, words).join(" ")}`,
  );
}
