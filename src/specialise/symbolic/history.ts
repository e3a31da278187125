// A state, as the writes that led to it. It never changes, so taking one costs nothing, and a write
// to a register whose number is not known costs no more than any other.
import { moved, overlaid } from "../../bits/arrange.js";
import { ones } from "../../bits/bits.js";
import { TERMS } from "../../ir/integers.js";
import type { MarkedTerm, MemoryResult, RegisterResult, Term, Writes } from "../../ir/ir.js";
import { constant, keyOf, same, ONE, ZERO } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import type { Unknowns } from "../../ir/unknowns.js";
import { MAX_XLEN, type Register } from "../../spec/model.js";
import { mergeMarked, mergeRegisters } from "./merge.js";

/** What lies beneath a layer. Its terms hold on every path. */
export interface Ground {
  readonly unknowns: Unknowns;
  contentsOf(register: Register, number: Term): MarkedTerm;
  load(address: Term, size: number): MarkedTerm;
  /** Whether an access raises the storage trap. */
  faults(address: Term, size: number): Term;
}

/** Contents of which only a name is known. */
export interface Unknown {
  readonly name: string;
  readonly mayMark: boolean;
  /** Whether they replace everything, and not just some unknown bits. */
  readonly isWhole: boolean;
  /** If only these bits are replaced. */
  readonly bits?: bigint;
  /** Present if two sides that share the contents may have assigned different bits. */
  readonly assigner?: string;
}

type Change = Readonly<
  /** `bits` are those that it may assign. */
  | { kind: "write"; beneath: History; number: Term; result: RegisterResult; bits: bigint }
  | { kind: "choice"; condition: Term; ifTrue: History; ifFalse: History }
  | { kind: "unknown"; beneath: History; contents: Unknown }
>;

/** The writes to one register or file. Undefined while there are none. */
export type History =
  (Change & { readonly id: number; reads?: Map<string, RegisterResult> }) | undefined;

/** A store, or with `contents` any number of them. */
export type Store = MemoryResult & { readonly contents?: Unknown };

export function unknownMemory(contents: Unknown, when = ONE): Store {
  return { when, address: ZERO, size: 0, value: ZERO, marks: ZERO, contents };
}

export interface Snapshot {
  readonly ground: Ground;
  /** By the register's first slot. */
  readonly registers: ReadonlyMap<number, readonly [Register, History]>;
  readonly stores: readonly Store[];
}

/** Stands for memory among the slots of registers. */
export const MEMORY = -1;

let count = 0;

export function after(change: Change): History {
  return Object.assign(change, { id: count++ });
}

export function mergeHistories(condition: Term, ifTrue: History, ifFalse: History): History {
  if (ifTrue === ifFalse || condition === ONE) return ifTrue;
  return condition === ZERO ? ifFalse : after({ kind: "choice", condition, ifTrue, ifFalse });
}

function unknownAt(
  { unknowns }: Ground,
  { name, mayMark, isWhole, bits, assigner = "" }: Unknown,
  index: Term,
  width: number,
  beneath: () => RegisterResult,
): RegisterResult {
  const part = (suffix: string): Term =>
    index === ZERO && name.endsWith("!")
      ? unknowns.input(name + suffix, width)
      : unknowns.lookup(name + suffix, index, width);
  const [value, marks, mask] = [
    part(" value"),
    mayMark ? part(" marks") : ZERO,
    part(` mask${assigner}`),
  ];
  if (isWhole) return { value, marks, mask };
  const old = beneath();
  const replaced = bits === undefined ? mask : constant(bits);
  return { ...overlaid(TERMS, old, { value, marks }, replaced), mask: t.or(old.mask, mask) };
}

/** A register's contents, and the bits of it that have been assigned. */
export function readAt(
  ground: Ground,
  register: Register,
  history: History,
  number: Term,
): RegisterResult {
  if (!history) return { ...ground.contentsOf(register, number), mask: ZERO };
  const key = keyOf(number);
  const known = history.reads?.get(key);
  if (known) return known;
  const from = (earlier: History): RegisterResult => readAt(ground, register, earlier, number);
  let result;
  if (history.kind === "choice")
    result = mergeRegisters(history.condition, from(history.ifTrue), from(history.ifFalse));
  else if (history.kind === "unknown") {
    const { contents, beneath } = history;
    // A lone register needs no table.
    const own =
      register.count === undefined ? { ...contents, name: `${contents.name}!` } : contents;
    result = unknownAt(ground, own, number, register.width, () => from(beneath));
  } else {
    const isIt = t.equal(number, history.number);
    result =
      isIt === ONE ? history.result : mergeRegisters(isIt, history.result, from(history.beneath));
  }
  (history.reads ??= new Map()).set(key, result);
  return result;
}

export function readIn(
  { ground, registers }: Snapshot,
  register: Register,
  number: Term,
): RegisterResult {
  return readAt(ground, register, registers.get(register.slot)?.[1], number);
}

const marked = new WeakMap<NonNullable<History>, boolean>();

function hasMarks(history: History): boolean {
  if (!history) return false;
  let found = marked.get(history);
  if (found !== undefined) return found;
  if (history.kind === "choice") found = hasMarks(history.ifTrue) || hasMarks(history.ifFalse);
  else if (history.kind === "write")
    found = history.result.marks !== ZERO || hasMarks(history.beneath);
  else found = history.contents.mayMark || (!history.contents.isWhole && hasMarks(history.beneath));
  marked.set(history, found);
  return found;
}

/** Whether undefined bits may have been written to the register or file at a slot, or to `MEMORY`. */
export function mayBeMarked({ registers, stores }: Snapshot, slot: number): boolean {
  if (slot !== MEMORY) return hasMarks(registers.get(slot)?.[1]);
  return stores.some(({ marks, contents }) => marks !== ZERO || contents?.mayMark);
}

/** The numbers that were written since some histories parted. Undefined if they are not known. */
export function numbersWritten(...histories: readonly History[]): Term[] | undefined {
  const [open, numbers] = [new Set(histories), new Map<string, Term>()];
  while (open.size > 1) {
    const latest = [...open].reduce((one, other) =>
      (one?.id ?? -1) > (other?.id ?? -1) ? one : other,
    );
    open.delete(latest);
    if (latest?.kind === "unknown") return undefined;
    if (latest?.kind === "choice") open.add(latest.ifTrue).add(latest.ifFalse);
    else if (latest) {
      numbers.set(keyOf(latest.number), latest.number);
      open.add(latest.beneath);
    }
  }
  return [...numbers.values()].toReversed();
}

/** The bits of a register that may have been assigned since an earlier history. */
export function bitsAssigned(history: History, since: History): bigint {
  let bits = 0n;
  const open = new Set([history]);
  for (const each of open) {
    if (each === since) continue;
    if (each?.kind === "choice") open.add(each.ifTrue).add(each.ifFalse);
    else if (each) {
      bits |= (each.kind === "write" ? each.bits : each.contents.bits) ?? -1n;
      open.add(each.beneath);
    }
  }
  return bits;
}

/** The first slots of the registers that were written on the way from one state to another, and `MEMORY`. */
export function changedBetween(start: Snapshot, end: Snapshot): number[] {
  const slots = [...end.registers].flatMap(([slot, [, history]]) =>
    history === start.registers.get(slot)?.[1] ? [] : slot,
  );
  return end.stores === start.stores ? slots : [...slots, MEMORY];
}

export function loadIn(
  { ground, stores }: Pick<Snapshot, "ground" | "stores">,
  address: Term,
  size: number,
): MarkedTerm {
  return stores.reduce(
    (loaded, store) =>
      mergeMarked(store.when, loadAfter(ground, store, address, size, loaded), loaded),
    ground.load(address, size),
  );
}

function loadAfter(
  ground: Ground,
  store: Store,
  address: Term,
  size: number,
  old: MarkedTerm,
): MarkedTerm {
  const { contents } = store;
  if (contents) {
    const bytes = Array.from({ length: size }, (_, at) => {
      const shift = constant(8 * at);
      const beneath = () => ({
        ...moved(TERMS, old, (term) => t.extract(term, shift, 8)),
        mask: ZERO,
      });
      const byte = unknownAt(
        ground,
        contents,
        t.wrap(t.add(address, constant(at)), MAX_XLEN),
        8,
        beneath,
      );
      return moved(TERMS, byte, (term) => t.shiftLeft(term, shift));
    });
    const part = (name: keyof MarkedTerm): Term => bytes.map((byte) => byte[name]).reduce(t.or);
    return { value: part("value"), marks: part("marks") };
  }
  if (store.size === size && same(store.address, address)) return store;
  // In a window with room for the store on either side of the bytes that are loaded.
  const distance = t.signed(t.subtract(store.address, address), MAX_XLEN);
  const start = t.clamp(t.add(distance, constant(store.size)), 0, store.size + size);
  const place = (term: Term): Term =>
    t.extract(
      t.shiftLeft(term, t.multiply(start, constant(8))),
      constant(8 * store.size),
      8 * size,
    );
  return overlaid(TERMS, old, moved(TERMS, store, place), place(constant(ones(8 * store.size))));
}

/**
 * What has been written, slot by slot. With `isIndexed`, a file that was written by just one
 * number that is not known is listed under that number, and not under each that it may be.
 */
export function writesIn(state: Snapshot, isIndexed = false): Writes {
  const [registers, indexed] = [new Map<number, RegisterResult>(), new Map<Term, RegisterResult>()];
  for (const [register, history] of state.registers.values()) {
    const numbers = numbersWritten(history, undefined) ?? [];
    const [only] = numbers;
    if (isIndexed && numbers.length === 1 && only && only.kind !== "constant") {
      indexed.set(t.add(only, constant(register.slot)), readIn(state, register, only));
      continue;
    }
    for (const { low, high } of numbers) {
      for (let number = Number(low); number <= high; number++) {
        const result = readIn(state, register, constant(number));
        if (result.mask !== ZERO) registers.set(register.slot + number, result);
      }
    }
  }
  return { registers, stores: state.stores, ...(isIndexed && { indexed }) };
}
