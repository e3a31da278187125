// What Linux gives a program as it starts: a stack, some registers, and no memory but its own.
import type { Program } from "../asm/assemble.js";
import { Machine } from "../machine/machine.js";
import { gapsBetween, PAGE_SIZE, type AddressRange } from "../machine/memory.js";
import { stateKeys } from "../spec/registers.js";
import { applyState, readKey } from "./state.js";

/** Above it lie zeros: no arguments, no environment and no auxiliary vector. */
export const STACK = 0x7fff_ffff_0000n;
const [BELOW_STACK, ABOVE_STACK] = [8n << 20n, 0xffffn];
const IN_PAGE = BigInt(PAGE_SIZE - 1);

/** Gives assembly that follows the ABI its stack and entry address, unless the user set those registers. */
export function enterProgram(machine: Machine, { entry, startup }: Program): void {
  if (!startup?.followsAbi) return;
  const blank = new Machine(machine.spec);
  for (const [name, value] of Object.entries({ r1: STACK, r12: entry })) {
    const slot = stateKeys(machine.spec).get(name)?.slot;
    // Any write, even of 0, replaces a register's contents with a new object.
    if (slot !== undefined && machine.read(slot) === blank.read(slot))
      applyState(machine, { [name]: value }, () => undefined);
  }
}

/** Makes every page fault but those of the segments, the stack, and any memory that the user gave. */
export function unmapAllBut(machine: Machine, segments: readonly AddressRange[]): void {
  const key = stateKeys(machine.spec).get("r1");
  const stack = key ? readKey(machine, key).value : STACK;
  const mapped: AddressRange[] = [
    ...segments,
    [stack - BELOW_STACK, stack + ABOVE_STACK],
    ...machine.memory.pages().map(({ address }) => [address, address] as const),
  ];
  machine.memory.faults = gapsBetween(
    mapped.map(([first, last]) => [first & ~IN_PAGE, last | IN_PAGE]),
  );
}

/** No buffer has a negative length, or runs off the end of memory. */
export function isReadable({ memory }: Machine, start: bigint, length: bigint): boolean {
  if (length === 0n) return true;
  const end = start + length;
  if (length >> 63n !== 0n || end > 1n << 64n) return false;
  return memory.faults.every(([first, last]) => start > last || end <= first);
}
