import { Machine } from "../machine/machine.js";
import { after } from "../machine/memory.js";
import { Overlay } from "../machine/overlay.js";
import { requireConsistent } from "../run/consistent.js";
import { applyState, type Locator } from "../run/state.js";
import type { Spec } from "../spec/model.js";

/** A state that has been checked, and not yet applied. */
export interface CheckedState {
  readonly writes: Overlay;
  readonly runs: readonly { readonly address: bigint; readonly bytes: Uint8Array }[];
}

/** The same with its memory among the writes, as a step has it. */
export type Changes = Overlay;

/** Memory goes in pieces of this many bytes, since a long number is slow to take apart. */
const PIECE = 16;

export function checkedState(spec: Spec, state: unknown, locate: Locator): CheckedState {
  requireConsistent(state, locate);
  const writes = new Overlay(new Machine(spec, []));
  const runs: { address: bigint; bytes: Uint8Array }[] = [];
  const setBytes = (address: bigint, bytes: Uint8Array): void => void runs.push({ address, bytes });
  applyState({ spec, write: writes.write.bind(writes), memory: { setBytes } }, state, locate);
  return { writes, runs };
}

export function changesFrom(spec: Spec, state: unknown, locate: Locator): Changes {
  const { writes, runs } = checkedState(spec, state, locate);
  for (const { address, bytes } of runs) {
    for (let at = 0; at < bytes.length; at += PIECE) {
      const piece = bytes.subarray(at, at + PIECE);
      const value = piece.reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n);
      writes.save(after(address, at), piece.length, { value, marks: 0n });
    }
  }
  return writes;
}
