import { swapBytes } from "../bits/arrange.js";
import { BIGINTS } from "../bits/integers.js";
import type { Machine } from "../machine/machine.js";
import { after, type AddressRange } from "../machine/memory.js";
import { fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { hex } from "../text/numbers.js";
import { STACK } from "./process.js";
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

export function isElf(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, at) => bytes[at] === byte);
}

/**
 * Loads a static 64-bit Power executable, and gives its segments. It sets the registers that Linux
 * would, or on a board only `pc` and the byte order.
 */
export function loadElf(machine: Machine, bytes: Uint8Array, name: string): AddressRange[] {
  const refuse = (cause: string, hint?: string): never =>
    fail("invalid-elf", `${name} ${cause}`, undefined, hint);
  const need = (end: bigint | number, what: string): void => {
    if (end > bytes.length)
      refuse(`is truncated: ${what} ends at byte ${end}, and the file has ${bytes.length}`);
  };
  need(20, "the start of its header");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes[5] !== 1 && bytes[5] !== 2) refuse("is damaged: its header names no byte order");
  const isLittle = bytes[5] === 1;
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
  const entry = double(24);
  const segments: AddressRange[] = [];
  let loaded = 0n;
  let start: bigint | undefined;
  for (let number = 0; number < half(56); number++) {
    const at = Number(double(32)) + number * half(54);
    const type = view.getUint32(at, isLittle);
    if (type === INTERPRETER) refuse("is dynamically linked", "link it with -static");
    if (type !== LOADABLE) continue;
    // With no translation, a segment goes to its physical address.
    const [offset, address] = [double(at + 8), double(at + (machine.spec.board ? 24 : 16))];
    const [size, sizeInMemory] = [double(at + 32), double(at + 40)];
    if (size > 0n) need(offset + size, `segment ${number}`);
    if (size > sizeInMemory) refuse(`has more bytes for segment ${number} than the segment holds`);
    if (address + sizeInMemory > 1n << 64n) refuse(`has segment ${number} past the end of memory`);
    loaded += size;
    if (loaded > LIMITS.memory)
      fail("limit", `${name} loads more than ${LIMITS.memory / 2 ** 20} MiB`);
    if (sizeInMemory > 0n) segments.push([address, address + sizeInMemory - 1n]);
    const intoSegment = entry - double(at + 16);
    if (intoSegment >= 0n && intoSegment < size) start ??= address + intoSegment;
    machine.memory.setBytes(address, bytes.subarray(Number(offset), Number(offset + size)));
  }
  if (start === undefined)
    return refuse(`has its entry point, ${hex(entry)}, outside every segment`);
  const abi = view.getUint32(48, isLittle) & 3;
  const state = machine.spec.board
    ? { pc: start, bigendian: isLittle ? 0n : 1n }
    : {
        r1: STACK,
        ...entryState(machine, entry, abi, isLittle),
        ...(!isLittle && { bigendian: 1n }),
      };
  applyState(machine, state, () => undefined);
  return segments;
}

/**
 * Under the first ABI the entry point names a descriptor, which holds the address and the TOC.
 * A file that names no ABI has the usual one for its byte order.
 */
function entryState(
  machine: Machine,
  entry: bigint,
  abi: number,
  isLittle: boolean,
): Record<string, bigint> {
  if (abi === 2 || (abi === 0 && isLittle)) return { pc: entry, r12: entry };
  const doubleAt = (address: bigint): bigint => {
    const stored = machine.load(address, 8);
    return (isLittle ? stored : swapBytes(BIGINTS, stored, 8)).value;
  };
  return { pc: doubleAt(entry), r2: doubleAt(after(entry, 8)) };
}
