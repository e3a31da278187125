import { Machine } from "../machine/machine.js";
import { after } from "../machine/memory.js";
import { Overlay } from "../machine/overlay.js";
import { requireConsistent } from "../run/consistent.js";
import { applyState, type Locator } from "../run/state.js";
import type { Spec } from "../spec/model.js";

/** A state that has been checked, and not yet applied. */
export type Changes = Overlay;

/** Memory goes in pieces of this many bytes, since a long number is slow to take apart. */
const PIECE = 16;

export function changesFrom(spec: Spec, state: unknown, locate: Locator): Changes {
  requireConsistent(state, locate);
  const changes = new Overlay(new Machine(spec, []));
  const memory = {
    setBytes(address: bigint, bytes: Uint8Array): void {
      for (let at = 0; at < bytes.length; at += PIECE) {
        const piece = bytes.subarray(at, at + PIECE);
        const value = piece.reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n);
        changes.save(after(address, at), piece.length, { value, marks: 0n });
      }
    },
  };
  applyState({ spec, write: changes.write.bind(changes), memory }, state, locate);
  return changes;
}
