import type { Machine } from "../machine/machine.js";
import type { Register } from "../spec/model.js";

/** What all compiled code takes for granted. When it changes, that code is dropped. */
export interface Assumptions {
  /** The contents of the registers that select modes, by slot. */
  readonly modes: ReadonlyMap<number, bigint>;
  /** The registers and files that may hold undefined bits. */
  readonly marked: ReadonlySet<Register>;
  readonly mayMemoryBeMarked: boolean;
  readonly mayFault: boolean;
  /** Equal for equal assumptions. */
  readonly key: string;
}

export function assumptionsFor(machine: Machine, marked: ReadonlySet<Register>): Assumptions {
  const { spec, memory } = machine;
  const modes = new Map<number, bigint>();
  for (const name of [spec.modes.shortAddresses, spec.modes.bigEndian]) {
    const register = spec.registers.get(name ?? "");
    if (register) modes.set(register.slot, machine.read(register.slot).value);
  }
  const [mayMemoryBeMarked, mayFault] = [memory.hasMarks, memory.faults.length > 0];
  const slots = [...marked].map(({ slot }) => slot).toSorted((one, other) => one - other);
  const key = [[...modes.values()], slots, mayMemoryBeMarked, mayFault].join(" ");
  return { modes, marked, mayMemoryBeMarked, mayFault, key };
}
