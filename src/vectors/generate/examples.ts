// An instruction's own examples, as cases. They hold what its author knows to be hard, and no search can.
import { assembleOne } from "../../asm/assemble.js";
import { Machine, startOf } from "../../machine/machine.js";
import { applyState } from "../../run/state.js";
import { legalised } from "../../search/advice.js";
import { asDecoded } from "../../search/forms.js";
import type { Random } from "../../search/random.js";
import type { Draft, Sampler } from "../../search/sampler.js";
import { emptyCase } from "../../search/trial.js";
import type { Example } from "../../spec/model.js";
import { registersBySlot } from "../../spec/registers.js";
import { attempt } from "../../text/diagnostic.js";
import { wholeFile } from "../../text/source.js";
import { readVector } from "../vector.js";

/** Those that are one instruction of the target's. A faulty example is for `verify` to report. */
export function exampleDrafts(sampler: Sampler, random: Random): Draft[] {
  return sampler.target.instruction.examples.flatMap(
    (example) => attempt([], () => draftOf(sampler, example, random)) ?? [],
  );
}

function draftOf(sampler: Sampler, example: Example, random: Random): Draft | undefined {
  const { spec, target, pinned } = sampler;
  const { asm, initial, locate } = readVector({ ...example, name: "example" });
  if (!asm) return undefined;
  const written = assembleOne(
    spec,
    wholeFile({ name: "example", text: asm.join("\n") }),
    startOf(spec),
  );
  const decoded = asDecoded(spec, written);
  if (decoded?.instruction !== target.instruction || decoded.under?.prefix !== target.prefix)
    return undefined;
  if ([...(target.fixed ?? [])].some(([name, value]) => decoded.fields.get(name) !== value))
    return undefined;
  const machine = new Machine(spec);
  applyState(machine, initial, locate);
  const drawn = sampler.plainFiller(random);
  return {
    start: emptyCase(decoded),
    filler: {
      register: (slot) => {
        const register = registersBySlot(spec)[slot];
        return pinned.has(slot) || !register
          ? drawn.register(slot)
          : legalised(spec, register, machine.read(slot).value);
      },
      memory: (address, size) => machine.load(address, size).value,
      faults: () => false,
    },
  };
}
