import { bits, fits, ones, slice, type Bits } from "../bits/bits.js";
import type { Machine } from "../machine/machine.js";
import { PAGE_SIZE, type Memory } from "../machine/memory.js";
import { CIA, isKeyFor, stateKeys, type StateKey } from "../spec/registers.js";
import { fail } from "../text/diagnostic.js";
import { count, hex, parseNumber } from "../text/numbers.js";
import { isRecord } from "../text/record.js";
import type { Span } from "../text/source.js";
import { suggest } from "../text/suggest.js";

/** Bytes in hexadecimal, by the address of the first. */
export type MemoryState = Record<string, string>;

/** Registers as `0x` strings by their keys, and memory under `mem`. */
export interface State {
  [key: string]: string | MemoryState | undefined;
  mem?: MemoryState;
}

/** Finds where some part of a user's data was written. */
export type Locator = (...path: string[]) => Span | undefined;

/** A machine, or something that holds a state's writes back from one. */
type StateTarget = Pick<Machine, "spec" | "write"> & { readonly memory: Pick<Memory, "setBytes"> };

export function readKey(machine: Machine, { slot, register, first, last }: StateKey): Bits {
  const { value, marks } = machine.read(slot);
  return slice(bits(register.width, value, marks), first, last);
}

function writeKey(
  machine: StateTarget,
  { slot, register, first, last }: StateKey,
  value: bigint,
): void {
  if (last - first + 1 === register.width)
    return machine.write(slot, { value, marks: 0n }, ones(register.width));
  const shift = BigInt(register.width - 1 - last);
  machine.write(slot, { value: value << shift, marks: 0n }, ones(last - first + 1) << shift);
}

/** A number from a state. A JavaScript number is taken only if it is exact. */
export function numberFrom(
  data: unknown,
  what: string,
  width: number,
  span: () => Span | undefined,
): bigint {
  const isExact =
    typeof data === "string" || typeof data === "bigint" || Number.isSafeInteger(data);
  const value = isExact ? parseNumber(String(data))?.value : undefined;
  if (value === undefined)
    fail("invalid-state", `${what} must be a whole number, such as 12, 0xc or 0b1100`, span());
  if (!fits(value, width))
    fail(
      "invalid-state",
      `${what} has ${count(width, "bit")}, which cannot hold ${hex(value)}`,
      span(),
    );
  return value < 0n ? BigInt.asUintN(width, value) : value;
}

/** Lays a state, as a user wrote it, over a machine. */
export function applyState(machine: StateTarget, state: unknown, locate: Locator): void {
  if (!isRecord(state)) fail("invalid-state", "a state is an object of keys and values", locate());
  const keys = stateKeys(machine.spec);
  for (const name of Object.keys(state)) {
    const data = state[name];
    if (name.toLowerCase() === "mem") {
      applyMemory(machine, data, (...path) => locate(name, ...path));
      continue;
    }
    const key =
      keys.get(name.toLowerCase()) ??
      fail(
        "invalid-state",
        `${name} is not part of the state`,
        locate(name),
        /^mem\W/i.test(name)
          ? 'memory goes under one key, as in "mem": {"0x2000": "01ff"}'
          : suggest(name, keys.keys()),
      );
    writeKey(
      machine,
      key,
      numberFrom(data, name, key.last - key.first + 1, () => locate(name)),
    );
  }
}

function applyMemory(machine: StateTarget, data: unknown, locate: Locator): void {
  if (!isRecord(data)) fail("invalid-state", 'mem is written {"0x2000": "deadbeef"}', locate());
  for (const [start, written] of Object.entries(data)) {
    const digits = typeof written === "string" ? written.replace(/[\s_]/g, "") : "?";
    if (digits.length % 2 !== 0 || /[^0-9a-f]/i.test(digits))
      fail(
        "invalid-state",
        "memory is written as two hexadecimal digits for each byte, with no 0x",
        locate(start),
      );
    const bytes = new Uint8Array(digits.length / 2);
    for (let at = 0; at < bytes.length; at++)
      bytes[at] = parseInt(digits.slice(2 * at, 2 * at + 2), 16);
    const { xlen } = machine.spec.widths;
    const address = numberFrom(start, "an address", xlen, () => locate(start));
    // A run may go on past the top of the space, to address 0.
    const room = Number((1n << BigInt(xlen)) - address);
    machine.memory.setBytes(address, bytes.length > room ? bytes.subarray(0, room) : bytes);
    if (bytes.length > room) machine.memory.setBytes(0n, bytes.subarray(room));
  }
}

/** A little-endian value's bytes, in rising order of address. */
export function hexBytes(value: bigint, size: number): string {
  const digits = BigInt.asUintN(8 * size, value)
    .toString(16)
    .padStart(2 * size, "0");
  let bytes = "";
  for (let at = 2 * size; at > 0; at -= 2) bytes += digits.slice(at - 2, at);
  return bytes;
}

function hexByte(byte: number): string {
  return byte.toString(16).padStart(2, "0");
}

/** What a run changed, with `pc`, and the bits that it left undefined. */
export function changesOf(before: Machine, after: Machine): { final: State; ignore?: State } {
  const [final, ignore]: [State, State] = [{}, {}];
  for (const key of stateKeys(after.spec).values()) {
    const [old, now] = [before.read(key.slot), after.read(key.slot)];
    if (old === now && key.slot !== CIA.slot) continue;
    if (!isKeyFor(key, (old.value ^ now.value) | now.marks)) continue;
    const { value, marks } = readKey(after, key);
    if (key.slot === CIA.slot || value !== readKey(before, key).value) final[key.key] = hex(value);
    if (marks !== 0n) ignore[key.key] = hex(marks);
  }
  const [changed, undefinedBytes] = [new Runs(), new Runs()];
  for (const { address, bytes, marks } of after.memory.pages()) {
    const old = before.memory.page(address);
    for (let at = 0; at < PAGE_SIZE; at++) {
      if (bytes[at] !== (old?.[at] ?? 0)) changed.add(address + BigInt(at), bytes[at] ?? 0);
      if (marks?.[at]) undefinedBytes.add(address + BigInt(at), marks[at] ?? 0);
    }
  }
  if (!changed.isEmpty) final.mem = changed.state;
  if (!undefinedBytes.isEmpty) ignore.mem = undefinedBytes.state;
  return Object.keys(ignore).length > 0 ? { final, ignore } : { final };
}

/** Gathers bytes, given in rising order, into runs of neighbours. */
export class Runs {
  readonly state: MemoryState = {};
  #start = "";
  #next: bigint | undefined;

  get isEmpty(): boolean {
    return this.#next === undefined;
  }

  add(address: bigint, byte: number): void {
    if (address !== this.#next) this.#start = hex(address);
    this.state[this.#start] = (this.state[this.#start] ?? "") + hexByte(byte);
    this.#next = address + 1n;
  }
}

/** A state as the settings that `--set` takes. */
export function settingsOf(state: State): Record<string, string> {
  const settings: Record<string, string> = {};
  eachSetting(state, (key, value) => (settings[key] = value));
  return settings;
}

/** The same, one at a time. */
export function eachSetting(state: State, visit: (key: string, value: string) => void): void {
  for (const key in state) {
    const value = state[key];
    if (typeof value === "string") visit(key, value);
  }
  for (const address in state.mem) visit(`mem[${address}]`, state.mem[address] ?? "");
}
