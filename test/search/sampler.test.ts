import { describe, expect, it } from "vitest";
import { formatInstruction } from "../../src/asm/disassemble.js";
import { bundledSpec } from "../../src/node/bundled.js";
import { step } from "../../src/step/step.js";
import { Coverage } from "../../src/search/coverage.js";
import { Random } from "../../src/search/random.js";
import { codeReachedBy } from "../../src/search/reach.js";
import { isTidy, Sampler } from "../../src/search/sampler.js";
import { Values } from "../../src/search/states.js";
import { machineOf, runCase } from "../../src/search/trial.js";
import { stateKeys } from "../../src/spec/registers.js";

const spec = bundledSpec();
const values = new Values(spec, 1);

function targetOf(mnemonic) {
  const prefix = mnemonic.startsWith("sv.") ? spec.prefixes.get("sv.") : undefined;
  return { instruction: spec.instructions.get(mnemonic.replace(/^sv\./, "")), prefix };
}

function trials(mnemonic, count, observer, seed = 1) {
  const [sampler, random] = [new Sampler(values, targetOf(mnemonic)), new Random(seed)];
  return Array.from({ length: count }, () => {
    const { start, filler } = sampler.draft(sampler.form(random), random);
    const isTestable = sampler.isTestable({ start, filler });
    return { ...runCase(spec, start, { filler, observer }), isTestable };
  });
}

const textOf = ({ start }) => formatInstruction(spec, start.decoded);

describe("the sampler", () => {
  it("repeats itself for a seed, and not for another", () => {
    const starts = (seed) =>
      trials("adde", 20, undefined, seed).map(({ start }) => start.registers);
    expect(starts(1)).toEqual(starts(1));
    expect(starts(1)).not.toEqual(starts(2));
  });

  it.each(["addc", "lwzux", "stdcx.", "fmadds", "bclr", "sv.add", "sv.stw", "sv.bc"])(
    "records all the state that %s depends on",
    (mnemonic) => {
      for (const trial of trials(mnemonic, 25)) {
        const machine = machineOf(spec, trial.start);
        expect(trial.error?.message).toBeUndefined();
        expect(step(machine, trial.start.decoded).trap?.trap).toBe(trial.trap);
        for (const [slot, contents] of trial.registers)
          expect(machine.read(slot)).toEqual(contents);
        for (const [address, byte] of trial.memory) expect(machine.load(address, 1)).toEqual(byte);
      }
    },
  );

  it("varies a prefix's modes, masks, widths, sub-vectors, operands and length", () => {
    const drawn = trials("sv.add", 120);
    const all = drawn.map(textOf).join("\n");
    for (const part of ["/satu", "/mr", "/ff=", "/pr=", "/m=r", "/m=~", "/ew=8", "/sw=16", "/vec3"])
      expect(all).toContain(part);
    expect(all).toMatch(/ r\d+,r\d+\.v,r\d+$/m);
    const { slot } = stateKeys(spec).get("vl");
    const lengths = drawn.map(({ start }) => Number((start.registers.get(slot) >> 50n) & 127n));
    expect(lengths).toEqual(expect.arrayContaining([0, 1, 4]));
  });

  it("knows an invalid form, and aims accesses at the data area", () => {
    const drawn = trials("lbzu", 100);
    for (const { isTestable, trap } of drawn)
      expect(isTestable).toBe(trap !== "illegal-instruction");
    expect(drawn.filter(({ isTestable }) => !isTestable).length).toBeGreaterThan(0);
    expect(drawn.filter((trial) => isTidy(spec, trial)).length).toBeGreaterThan(80);
  });

  it("counts both ways of a condition", () => {
    const coverage = new Coverage(codeReachedBy(spec, targetOf("bc")));
    const missed = () =>
      coverage.missed().filter(({ span }) => span.source.text.startsWith("if", span.start));
    expect(missed().length).toBe(6);
    trials("bc", 50, coverage.observer);
    expect(missed()).toEqual([]);
  });
});
