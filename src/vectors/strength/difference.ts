// When two versions of an unprefixed instruction part, as terms.
import { byteAfter } from "../../solver/state-terms.js";
import { MAX_XLEN, type Spec } from "../../spec/model.js";
import { registersBySlot } from "../../spec/registers.js";
import type { Exit, MarkedTerm, Residual, Term } from "../../ir/ir.js";
import { constant, ZERO } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import type { Unknowns } from "../../ir/unknowns.js";
import { any } from "../generate/symbolic.js";

export function exitsAs({ exits }: Residual, kind: Exit["kind"]): Term {
  return exits.reduceRight(
    (later, exit) => t.select(exit.when, constant(Number(exit.kind === kind)), later),
    ZERO,
  );
}

/** That a vector made from the first fails under the second, or that the terms cannot tell. */
export function difference(spec: Spec, one: Residual, other: Residual, unknowns: Unknowns): Term {
  return any(differences(spec, one, other, unknowns));
}

/** The same in parts, any of which is enough: the ending, each register, and memory. */
export function differences(
  spec: Spec,
  one: Residual,
  other: Residual,
  unknowns: Unknowns,
): Term[] {
  const names = [...one.exits, ...other.exits].map((exit) =>
    exit.kind === "trap" ? exit.trap : exit.kind,
  );
  const endingOf = ({ exits }: Residual): Term =>
    exits.reduceRight(
      (later, exit) =>
        t.select(
          exit.when,
          constant(1 + names.indexOf(exit.kind === "trap" ? exit.trap : exit.kind)),
          later,
        ),
      ZERO,
    );
  const differ = (expected: MarkedTerm, actual: MarkedTerm): Term =>
    t.isNonZero(t.and(t.xor(expected.value, actual.value), t.invert(expected.marks)));
  const registers = [...new Set([...one.registers.keys(), ...other.registers.keys()])].map(
    (slot) => {
      const register = registersBySlot(spec)[slot];
      const old = {
        value: register ? unknowns.register(register, constant(slot), "value") : ZERO,
        marks: ZERO,
      };
      return differ(one.registers.get(slot) ?? old, other.registers.get(slot) ?? old);
    },
  );
  const address = unknowns.input("any address", MAX_XLEN);
  const before = { value: unknowns.load(address, 1, "value"), marks: ZERO };
  const memory = differ(
    byteAfter(one.stores, address, before),
    byteAfter(other.stores, address, before),
  );
  const isFinished = t.equal(endingOf(one), ZERO);
  return [
    t.or(exitsAs(one, "unknown"), t.not(t.equal(endingOf(one), endingOf(other)))),
    ...[...registers, memory].map((part) => t.and(isFinished, part)),
  ];
}
