// A linker decides where a program's code and data go, so addresses in a vector must become symbols.
// The case is run again at other addresses, to see which values move with the code or with the data.
import { START } from "../../machine/machine.js";
import { DATA } from "../../search/states.js";
import { runCase, type Trial } from "../../search/trial.js";
import { lengthOf } from "../../spec/codec.js";
import { MAX_XLEN, type Spec } from "../../spec/model.js";
import { CIA, registersBySlot } from "../../spec/registers.js";
import { LIMITS } from "../../text/limits.js";
import type { Habits } from "./format.js";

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
/** In bytes: the longest program. */
const LONGEST = BigInt(8 * LIMITS.programLength);
const UNMOVED: Relocation = {
  before: () => "nothing",
  after: (slot) => (slot === CIA.slot ? "code" : "nothing"),
};

const wrapped = (value: bigint): bigint => BigInt.asUintN(MAX_XLEN, value);

export function isInData(address: bigint): boolean {
  return address >= DATA.start && address < DATA.end;
}

/** What a register's first value is taken to be measured from. */
export function baseOf(
  { accesses, branches }: Habits,
  spec: Spec,
  slot: number,
  value: bigint,
): Base {
  // Flags may happen to look like an address.
  if (registersBySlot(spec)[slot]?.fields.size) return "nothing";
  if (accesses && isInData(value)) return "data";
  return branches && value > START - NEAR_CODE && value < START + LONGEST + NEAR_CODE
    ? "code"
    : "nothing";
}

/** Undefined if the result depends on an address in some way that a symbol and an offset cannot say. */
export function relocationOf(
  spec: Spec,
  habits: Habits,
  trial: Trial,
  before = (slot: number): Base =>
    baseOf(habits, spec, slot, trial.start.registers.get(slot) ?? 0n),
): Relocation | undefined {
  const { start, accesses } = trial;
  if (!habits.accesses && !habits.branches && !habits.readsOwnAddress) return UNMOVED;
  // Longer code keeps its place in a block, which no eight-byte instruction may cross.
  const isLong =
    start.following !== undefined || lengthOf(spec, start.decoded) > spec.widths.word / 8;
  const probes = SHIFTS.map((moves) => {
    const shift = isLong ? { ...moves, code: moves.code & ~63n } : moves;
    const registers = new Map(
      [...start.registers].map(([slot, value]) => [slot, wrapped(value + shift[before(slot)])]),
    );
    const memory = new Map(
      [...start.memory].map(([address, byte]) => [address + shift.data, byte]),
    );
    registers.set(CIA.slot, (start.registers.get(CIA.slot) ?? START) + shift.code);
    const elsewhere = { ...start, registers, memory };
    const moved = runCase(spec, elsewhere);
    const probed = habits.examine?.({ start: elsewhere }).accesses ?? [];
    return { shift, moved, reached: [...probed, ...moved.accesses] };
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
        return (
          other && ((other.marks | (other.value ^ wrapped(value + shift[each]))) & ~marks) === 0n
        );
      }),
    );
    if (!base) return undefined;
    bases.set(slot, base);
  }
  return { before, after: (slot) => bases.get(slot) ?? before(slot) };
}
