// A trial in the terms of the vector format: state keys and runs of bytes.
import { ones, type Marked } from "../../bits/bits.js";
import { startOf } from "../../machine/machine.js";
import { RULING } from "../../run/retired.js";
import { Runs, type MemoryState } from "../../run/state.js";
import { choiceOf, legaliserOf, notesOn } from "../../search/advice.js";
import { expressionsOf } from "../../search/reach.js";
import type { Trial } from "../../search/trial.js";
import type { Register, Spec } from "../../spec/model.js";
import { CIA, stateKeys, type StateKey, registersBySlot } from "../../spec/registers.js";
import { memoise } from "../../text/memoise.js";

export interface Key extends StateKey {
  readonly width: number;
  /** Its bits, out of its whole register. */
  readonly of: (whole: bigint) => bigint;
}

export const keysBySlot = memoise((spec: Spec): readonly (readonly Key[] | undefined)[] => {
  const slots: Key[][] = [];
  for (const key of stateKeys(spec).values()) {
    const [width, shift] = [key.last - key.first + 1, BigInt(key.register.width - 1 - key.last)];
    const mask = ones(width);
    const of =
      width === key.register.width
        ? (whole: bigint) => whole
        : (whole: bigint) => (whole >> shift) & mask;
    (slots[key.slot] ??= []).push({ ...key, width, of });
  }
  return slots;
});

/** One register that a case touches. */
export interface Entry {
  readonly slot: number;
  readonly before: bigint;
  readonly after: bigint;
  /** The bits that are not compared. */
  readonly ignored: bigint;
  readonly isWritten: boolean;
}

/** Bits that the user asks not to be compared, by slot. */
export type Unchecked = ReadonlyMap<number, bigint>;

/** The registers that a trial touches or that are unchecked, in the order of their slots, with CIA last. */
export function entriesOf(spec: Spec, { start, registers }: Trial, unchecked: Unchecked): Entry[] {
  const slots = [...start.registers.keys()];
  for (const slot of registers.keys())
    if (slot !== CIA.slot && !start.registers.has(slot)) slots.push(slot);
  for (const slot of unchecked.keys())
    if (slot !== CIA.slot && !slots.includes(slot)) slots.push(slot);
  slots.sort((one, other) => one - other).push(CIA.slot);
  const bySlot = registersBySlot(spec);
  return slots
    .filter((slot) => !bySlot[slot]?.isHidden)
    .map((slot) => {
      const before = slot === CIA.slot ? startOf(spec) : (start.registers.get(slot) ?? 0n);
      const written = registers.get(slot);
      const ignored = (written?.marks ?? 0n) | (unchecked.get(slot) ?? 0n);
      return {
        slot,
        before,
        after: written?.value ?? before,
        ignored,
        isWritten: written !== undefined,
      };
    });
}

/** What a vector's `initial` gives for its keys, and some zeros. */
export function initialValues(spec: Spec, entries: Iterable<Entry>): bigint[] {
  return [...entries].flatMap(({ slot, before }) =>
    (keysBySlot(spec)[slot] ?? []).flatMap(({ key, of }) => (key === "pc" ? [] : of(before))),
  );
}

export function byAddress<Item>(bytes: ReadonlyMap<bigint, Item>): [bigint, Item][] {
  return [...bytes].toSorted(([one], [other]) => (one < other ? -1 : 1));
}

function runsOf(bytes: readonly (readonly [bigint, number])[]): MemoryState | undefined {
  const runs = new Runs();
  for (const [address, byte] of bytes) runs.add(address, byte);
  return runs.isEmpty ? undefined : runs.state;
}

/** Memory before, the bytes that were written, and their undefined bits. Each is absent if it is empty. */
export function memoryOf({
  start,
  memory,
}: Trial): Partial<Record<"before" | "after" | "ignored", MemoryState>> {
  if (start.memory.size === 0 && memory.size === 0) return {};
  const written = byAddress(memory);
  const part = (name: keyof Marked): [bigint, number][] =>
    written.map(([address, byte]) => [address, Number(byte[name])]);
  return {
    before: runsOf(byAddress(start.memory)),
    after: runsOf(part("value")),
    ignored: runsOf(part("marks").filter(([, marks]) => marks !== 0)),
  };
}

export function rulingsOf({ notes }: Trial): string[] {
  return notes
    .filter((note) => note.startsWith(RULING))
    .map((note) => note.slice(RULING.length))
    .toSorted();
}

/** By this note, and the name of a function, pseudocode says that a result rests on a core's choice. */
const CHOICE = "choice:";

/** The registers whose `legal` hooks may make such a note. */
const choosersOf = memoise((spec: Spec): readonly Register[] =>
  [...spec.registers.values()].filter((register) => {
    const code = legaliserOf(spec, register)?.body.code;
    return code && expressionsOf(code).some((each) => each.kind === "text");
  }),
);

/** The choices that a trial rests on, with what was chosen. */
export function choicesOf(spec: Spec, { start, notes }: Trial): [string, number][] {
  const all = [...notes];
  for (const register of choosersOf(spec)) {
    const value = start.registers.get(register.slot);
    if (value) all.push(...notesOn(spec, register, value));
  }
  if (all.length === 0) return [];
  return [...spec.choices.keys()]
    .filter((name) => all.includes(CHOICE + name))
    .map((name) => [name, Number(choiceOf(spec, name))]);
}
