import { ones } from "../bits/bits.js";
import { memoise } from "../text/memoise.js";
import { MAX_XLEN, type BitRange, type Register, type Spec } from "./model.js";

function counter(name: string, slot: number, key: string | undefined): Register {
  const none = new Map<string, never>();
  return {
    name,
    span: undefined,
    width: MAX_XLEN,
    count: undefined,
    slot,
    key,
    keys: none,
    fields: none,
    holdsNumbers: false,
    isComparedOnRequest: key !== undefined,
    lanes: none,
    parts: undefined,
  };
}

/** The current and next instruction addresses belong to the notation, so every spec has them. */
export const CIA = counter("CIA", 0, "pc");
export const NIA = counter("NIA", 1, undefined);

/** The bits of a register that a field takes. */
export function maskOf({
  register,
  first,
  last,
}: BitRange & { readonly register: Register }): bigint {
  return ones(last - first + 1) << BigInt(register.width - 1 - last);
}

export function slotCount({ registers }: Pick<Spec, "registers">): number {
  return Math.max(0, ...[...registers.values()].map(({ slot, count }) => slot + (count ?? 1)));
}

/** The register, or the file, that holds each slot. */
export const registersBySlot = memoise((spec: Spec): readonly Register[] => {
  const registers: Register[] = [];
  for (const register of spec.registers.values())
    for (let at = 0; at < (register.count ?? 1); at++) registers[register.slot + at] = register;
  return registers;
});

export function registerAt(spec: Spec, slot: number): Register | undefined {
  return registersBySlot(spec)[slot];
}

/** The bits that one key of a state holds. */
export interface StateKey extends BitRange {
  readonly key: string;
  readonly register: Register;
  readonly slot: number;
}

/** Every key of a state, in the order of declaration, with `pc` last. */
export const stateKeys = memoise((spec: Spec): ReadonlyMap<string, StateKey> => {
  const registers = [...spec.registers.values()].filter((register) => register.slot !== CIA.slot);
  const counter = registerAt(spec, CIA.slot) ?? CIA;
  return new Map([...registers, counter].flatMap(keysOf).map((entry) => [entry.key, entry]));
});

const keysBySlot = memoise((spec: Spec) => {
  const bySlot: { key: StateKey; position: number }[][] = [];
  for (const [position, key] of [...stateKeys(spec).values()].entries())
    (bySlot[key.slot] ??= []).push({ key, position });
  return bySlot;
});

/** The keys for some slots, in the order of `stateKeys`. */
export function keysAt(spec: Spec, slots: Iterable<number>): StateKey[] {
  const bySlot = keysBySlot(spec);
  const found = [];
  for (const slot of slots) for (const each of bySlot[slot] ?? []) found.push(each);
  if (found.length > 1) found.sort((one, other) => one.position - other.position);
  return found.map(({ key }) => key);
}

function keysOf(register: Register): StateKey[] {
  const { key, count, slot, width } = register;
  const parts = [...register.keys].map(([part, range]) => ({
    ...range,
    key: part,
    register,
    slot,
  }));
  if (key === undefined) return parts;
  const whole = { register, first: 0, last: width - 1 };
  if (count === undefined) return [...parts, { ...whole, key, slot }];
  return Array.from({ length: count }, (_, n) => ({ ...whole, key: `${key}${n}`, slot: slot + n }));
}

/**
 * Whether a state that gives some bits of a register names this key. Where a register has keys for
 * its parts and one for the whole, the parts serve unless they leave out some of those bits.
 */
export function isKeyFor({ key, register }: StateKey, bits: bigint): boolean {
  if (register.key === undefined || register.keys.size === 0) return true;
  const inParts = [...register.keys.values()].reduce(
    (mask, field) => mask | maskOf({ ...field, register }),
    0n,
  );
  return (key === register.key) === ((bits & ~inParts) !== 0n);
}

export function isState({ registers, views }: Spec, name: string): boolean {
  return registers.has(name) || views.has(name);
}
