// States as vectors hold them, and the differences that a user would see between two.
import { Machine, startOf } from "../../machine/machine.js";
import type { Point } from "../../prove/question.js";
import { changesOf, type State } from "../../run/state.js";
import type { Spec } from "../../spec/model.js";
import { stateKeys } from "../../spec/registers.js";
import { hex } from "../../text/numbers.js";
import { both, SIDES, unionOf, type Pair } from "../../text/pair.js";
import type { Difference, EvaluationJson } from "../result.js";
import { describeBits, OUTCOME } from "./aspects.js";

/** A point's state, in the keys that both sides know. */
export function stateOf(specs: Pair<Spec>, point: Point): State {
  const machine = new Machine(specs.old);
  for (const [slot, value] of point.registers) machine.write(slot, { value, marks: 0n }, -1n);
  for (const [address, byte] of point.memory) machine.memory.setBytes(address, Uint8Array.of(byte));
  const { final } = changesOf(new Machine(specs.old), machine);
  if (final.pc === hex(startOf(specs.old))) delete final.pc;
  const isKnown = (key: string): boolean => key === "mem" || stateKeys(specs.new).has(key);
  return Object.fromEntries(Object.entries(final).filter(([key]) => isKnown(key)));
}

/** Registers by key, and bytes by address. */
function cellsOf({ mem = {}, ...registers }: State = {}): Map<string | bigint, bigint> {
  const cells = new Map<string | bigint, bigint>();
  for (const [key, value] of Object.entries(registers))
    if (typeof value === "string") cells.set(key, BigInt(value));
  for (const [start, digits] of Object.entries(mem))
    for (const [at, byte] of (digits.match(/../g) ?? []).entries())
      cells.set(BigInt(start) + BigInt(at), BigInt(`0x${byte}`));
  return cells;
}

function describeOutcome({ error, trap }: EvaluationJson): string {
  return error ? `error ${error}` : trap ? `trap ${trap}` : "completes";
}

/** Two sides that both fail do not differ, whatever their messages. */
export function differencesOf(initial: State, ends: Pair<EvaluationJson>): Difference[] {
  if (SIDES.every((side) => ends[side].error)) return [];
  const outcome = both((side) => describeOutcome(ends[side]));
  if (outcome.old !== outcome.new) return [{ key: OUTCOME, ...outcome }];
  const before = cellsOf(initial);
  const [values, marks] = [
    both((side) => cellsOf(ends[side].final)),
    both((side) => cellsOf(ends[side].ignore)),
  ];
  return unionOf(both((side) => [...values[side].keys(), ...marks[side].keys()]))
    .map((cell) => ({
      key: typeof cell === "string" ? cell : `mem[${hex(cell)}]`,
      ...both((side) =>
        describeBits({
          value: values[side].get(cell) ?? before.get(cell) ?? 0n,
          marks: marks[side].get(cell) ?? 0n,
        }),
      ),
    }))
    .filter((difference) => difference.old !== difference.new);
}
