// Whether a vector fails once a fault is in the pseudocode.
import type { Marked } from "../../bits/bits.js";
import { runCase, type Trial } from "../../search/trial.js";
import type { Spec } from "../../spec/model.js";
import type { Unchecked } from "../generate/record.js";

/** A mutant that runs this many times longer than the pseudocode did is taken never to end. */
const PATIENCE = 20;

/** A trial, and how many statements it ran. */
export interface Timed {
  readonly trial: Trial;
  readonly statements: number;
}

export function catches(
  { trial, statements }: Timed,
  mutated: Spec,
  unchecked?: Unchecked,
): boolean {
  const { start } = trial;
  const instruction =
    mutated.instructions.get(start.decoded.instruction.name) ?? start.decoded.instruction;
  const other = runCase(mutated, start, {
    decoded: { ...start.decoded, instruction },
    mostStatements: PATIENCE * (statements + 100),
  });
  return (
    other.error !== undefined ||
    other.trap !== trial.trap ||
    differ(trial.registers, other.registers, (slot) => start.registers.get(slot), unchecked) ||
    differ(trial.memory, other.memory, (address) => start.memory.get(address))
  );
}

/** Whether the second changes a bit that the first defines to something else. */
function differ<Place>(
  expected: ReadonlyMap<Place, Marked>,
  actual: ReadonlyMap<Place, Marked>,
  initial: (place: Place) => bigint | number | undefined,
  unchecked?: ReadonlyMap<Place, bigint>,
): boolean {
  return [...expected.keys(), ...actual.keys()].some((place) => {
    const before = BigInt(initial(place) ?? 0);
    const { value = before, marks = 0n } = expected.get(place) ?? {};
    const ignored = marks | (unchecked?.get(place) ?? 0n);
    return ((value ^ (actual.get(place)?.value ?? before)) & ~ignored) !== 0n;
  });
}
