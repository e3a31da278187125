import type { Register } from "../spec/model.js";
import { CIA } from "../spec/registers.js";
import type { MarkedTerm, Term } from "../ir/ir.js";
import { constant, ZERO } from "../ir/make.js";
import { add, equal, select } from "../ir/terms.js";
import type { Unknowns } from "../ir/unknowns.js";
import type { Ground } from "./symbolic/history.js";

/** What is known of the state that code starts from. All the rest is free. */
export interface Start {
  readonly unknowns: Unknowns;
  /** What a register holds, by its slot, if that is a constant or some term of the caller's. */
  readonly given?: (slot: number) => Term | undefined;
  /** Whether a register may hold undefined bits. By default none does, and CIA never does. */
  readonly mayBeMarked?: (slot: number) => boolean;
  readonly mayMemoryBeMarked?: boolean;
  /** Whether an access may raise the storage trap. By default none does. */
  readonly mayFault?: boolean;
}

export function groundOf(start: Start): Ground {
  const { unknowns, given, mayBeMarked } = start;
  return {
    unknowns,
    contentsOf(register: Register, number: Term): MarkedTerm {
      const slot = add(number, constant(register.slot));
      let [value, isMarked] = [unknowns.register(register, slot, "value"), false];
      for (let each = Number(slot.low); (given || mayBeMarked) && each <= slot.high; each++) {
        const known = given?.(each);
        if (known) value = select(equal(slot, constant(each)), known, value);
        isMarked ||= register.slot !== CIA.slot && mayBeMarked?.(each) === true;
      }
      return { value, marks: isMarked ? unknowns.register(register, slot, "marks") : ZERO };
    },
    load: (address, size) => ({
      value: unknowns.load(address, size, "value"),
      marks: start.mayMemoryBeMarked ? unknowns.load(address, size, "marks") : ZERO,
    }),
    faults: (address, size) => (start.mayFault ? unknowns.faults(address, size) : ZERO),
  };
}
