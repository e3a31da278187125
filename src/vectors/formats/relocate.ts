// A linker decides where a program's code and data go, so addresses in a vector must become symbols.
// The case is run again at other addresses, to see which values move with the code or with the data.
import { START } from "../../machine/machine.js";
import type { Sampler } from "../../search/sampler.js";
import { DATA } from "../../search/states.js";
import { runCase, type Trial } from "../../search/trial.js";
import { lengthOf } from "../../spec/codec.js";
import { MAX_XLEN } from "../../spec/model.js";
import { CIA, registersBySlot } from "../../spec/registers.js";

/** What a value is measured from. */
export type Base = "nothing" | "code" | "data";

export interface Relocation {
  before(slot: number): Base;
  after(slot: number): Base;
}

type Shift = Readonly<Record<Base, bigint>>;

/** Data moves by whole pages and code by words. Between them they flip every bit below 2^31. */
const SHIFTS: readonly Shift[] = [
  { nothing: 0n, data: 0x7ff7f000n - DATA.middle, code: 0x7ffefffcn - START },
  { nothing: 0n, data: 0x7ff81000n - DATA.middle, code: 0x2aaaaaa8n - START },
];
const NEAR_CODE = 0x100n;
const UNMOVED: Relocation = {
  before: () => "nothing",
  after: (slot) => (slot === CIA.slot ? "code" : "nothing"),
};

const wrapped = (value: bigint): bigint => BigInt.asUintN(MAX_XLEN, value);

export function isInData(address: bigint): boolean {
  return address >= DATA.start && address < DATA.end;
}

/** Undefined if the result depends on an address in some way that a symbol and an offset cannot say. */
export function relocationOf(sampler: Sampler, trial: Trial): Relocation | undefined {
  const { start, accesses } = trial;
  if (!sampler.accesses && !sampler.branches && !sampler.readsOwnAddress) return UNMOVED;
  const before = (slot: number): Base => {
    const value = start.registers.get(slot) ?? 0n;
    // Flags may happen to look like an address.
    if (registersBySlot(sampler.spec)[slot]?.fields.size) return "nothing";
    if (sampler.accesses && isInData(value)) return "data";
    return sampler.branches && value > START - NEAR_CODE && value < START + NEAR_CODE
      ? "code"
      : "nothing";
  };
  // A program keeps an instruction of two words aligned.
  const step = BigInt(lengthOf(sampler.spec, { instruction: start.decoded.instruction }));
  const probes = SHIFTS.map((widest) => {
    const shift = { ...widest, code: widest.code - (widest.code % step) };
    const registers = new Map(
      [...start.registers].map(([slot, value]) => [slot, value + shift[before(slot)]]),
    );
    const memory = new Map(
      [...start.memory].map(([address, byte]) => [address + shift.data, byte]),
    );
    registers.set(CIA.slot, START + shift.code);
    const elsewhere = { ...start, registers, memory };
    const moved = runCase(sampler.spec, elsewhere);
    return {
      shift,
      moved,
      reached: [...sampler.examine({ start: elsewhere }).accesses, ...moved.accesses],
    };
  });
  const isSameRun = probes.every(
    ({ shift, moved, reached }) =>
      !moved.error &&
      moved.trap === trial.trap &&
      [...moved.registers.keys()].every((slot) => trial.registers.has(slot)) &&
      reached.every(({ address }) =>
        accesses.some((each) => each.address + shift.data === address),
      ) &&
      moved.memory.size === trial.memory.size &&
      [...trial.memory].every(
        ([address, { value }]) => moved.memory.get(address + shift.data)?.value === value,
      ),
  );
  if (!isSameRun) return undefined;
  const bases = new Map<number, Base>();
  for (const [slot, { value, marks }] of trial.registers) {
    const base = (["nothing", "code", "data"] as const).find((each) =>
      probes.every(({ shift, moved }) => {
        const other = moved.registers.get(slot);
        return other?.marks === marks && other.value === wrapped(value + shift[each]);
      }),
    );
    if (!base) return undefined;
    bases.set(slot, base);
  }
  return { before, after: (slot) => bases.get(slot) ?? before(slot) };
}
