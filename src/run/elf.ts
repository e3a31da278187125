import type { Machine } from "../machine/machine.js";
import { fail } from "../text/diagnostic.js";
import { applyState } from "./state.js";

const MAGIC = [0x7f, 0x45, 0x4c, 0x46];
const [HEADER_SIZE, SEGMENT_HEADER_SIZE] = [64, 56];
const [PPC64, EXECUTABLE] = [21, 2];
const [LOADABLE, INTERPRETER] = [1, 3];
const MACHINES = new Map([
  [3, "x86"],
  [20, "32-bit PowerPC"],
  [40, "Arm"],
  [62, "x86-64"],
  [183, "AArch64"],
  [243, "RISC-V"],
]);
const FILE_TYPES = new Map([
  [1, "an object file that has not been linked"],
  [3, "position-independent or a shared library"],
  [4, "a core dump"],
]);
/** Above it lie zeros: no arguments, no environment and no auxiliary vector. */
const STACK = 0x7fff_ffff_0000n;

export function isElf(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, at) => bytes[at] === byte);
}

/** Loads a static 64-bit Power executable, and sets the registers that Linux would. */
export function loadElf(machine: Machine, bytes: Uint8Array, name: string): void {
  const refuse = (cause: string, hint?: string): never =>
    fail("invalid-elf", `${name} ${cause}`, undefined, hint);
  const need = (end: bigint | number, what: string): void => {
    if (end > bytes.length)
      refuse(`is truncated: ${what} ends at byte ${end}, and the file has ${bytes.length}`);
  };
  need(20, "the start of its header");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittle = bytes[5] !== 2;
  const half = (at: number): number => view.getUint16(at, isLittle);
  const double = (at: number): bigint => view.getBigUint64(at, isLittle);
  if (half(18) !== PPC64)
    refuse(`is for ${MACHINES.get(half(18)) ?? `machine ${half(18)}`}, not 64-bit Power`);
  if (bytes[4] !== 2) refuse("is a 32-bit ELF file, not a 64-bit one");
  need(HEADER_SIZE, "its header");
  if (half(16) !== EXECUTABLE)
    refuse(`is ${FILE_TYPES.get(half(16)) ?? "not an executable"}`, "link it with -static");
  if (half(54) < SEGMENT_HEADER_SIZE || half(56) === 0) refuse("has no segments to load");
  need(double(32) + BigInt(half(54) * half(56)), "its table of segments");
  for (let number = 0; number < half(56); number++) {
    const at = Number(double(32)) + number * half(54);
    const [type, offset, size] = [view.getUint32(at, isLittle), double(at + 8), double(at + 32)];
    if (type === INTERPRETER) refuse("is dynamically linked", "link it with -static");
    if (type !== LOADABLE || size === 0n) continue;
    need(offset + size, `segment ${number}`);
    machine.memory.setBytes(double(at + 16), bytes.subarray(Number(offset), Number(offset + size)));
  }
  applyState(
    machine,
    { r1: STACK, ...entryState(machine, double(24), view.getUint32(48, isLittle) & 3, isLittle) },
    () => undefined,
  );
}

/** Under the first ABI the entry point names a descriptor, which holds the address and the TOC. */
function entryState(
  machine: Machine,
  entry: bigint,
  abi: number,
  isLittle: boolean,
): Record<string, bigint> {
  if (isLittle) return { pc: entry, r12: entry };
  if (abi === 2) return { pc: entry, r12: entry, bigendian: 1n };
  const bytes = Uint8Array.from({ length: 16 }, (_, at) =>
    Number(machine.load(entry + BigInt(at), 1).value),
  );
  const descriptor = new DataView(bytes.buffer);
  return { pc: descriptor.getBigUint64(0), r2: descriptor.getBigUint64(8), bigendian: 1n };
}
