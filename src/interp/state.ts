import type { Bits, Marked } from "../bits/bits.js";
import type { Integers } from "../bits/integers.js";
import { concatenate } from "../bits/arrange.js";
import type { Store } from "../machine/machine.js";
import type { Register } from "../spec/model.js";

/** The whole register afterwards, which is its old contents wherever `mask` is 0. */
export interface RegisterWrite<N> extends Marked<N> {
  /** The bits that were assigned. */
  readonly mask: N;
}

/** Little-endian, like `load`: big-endian mode is already applied to the value. */
export interface MemoryWrite<N> extends Marked<N> {
  readonly when: N;
  readonly address: N;
  readonly size: number;
}

/** Writes to a register, a file or else memory, of which a proof knows only a name. */
export interface Patch<N> {
  readonly when: N;
  readonly register: Register | undefined;
  readonly name: string;
  /** Whether they may leave undefined bits. */
  readonly mayMark: boolean;
}

export interface Writes<N> {
  /** By slot. */
  readonly registers: ReadonlyMap<number, RegisterWrite<N>>;
  /** In order, so a later store wins. */
  readonly stores: readonly MemoryWrite<N>[];
  readonly patches?: readonly Patch<N>[];
}

/** A register's number always lies inside its file. */
interface Accesses<N> {
  read(register: Register, number: N): Marked<N>;
  /** Replaces the bits under `mask`. */
  write(register: Register, number: N, contents: Marked<N>, mask: N): void;
  /** The bits of a register that have been assigned in this layer. */
  assigned(register: Register, number: N): N;
  /** Raises the storage trap if the access would fault. */
  check(address: N, size: number): void;
  load(address: N, size: number): Marked<N>;
  save(write: MemoryWrite<N>): void;
  patch?(patch: Patch<N>): void;
  /** A layer above this one, which holds its writes back. */
  layer(): State<N>;
  /** What this layer holds back. */
  writes(): Writes<N>;
  /** Says that nothing will use it again. */
  close?(): void;
}

/** Registers and memory, as pseudocode sees them. Known numbers are kept in a `Store`. */
export type State<N = bigint> = Accesses<N> &
  ([N] extends [bigint] ? { readonly store: Store } : unknown);

/** Several registers of a file side by side, the first highest. */
export function readMany<N>(
  math: Integers<N>,
  state: State<N>,
  register: Register,
  first: N,
  count: number,
): Bits<N> {
  const { width } = register;
  const head = state.read(register, first);
  let all: Bits<N> = { width, value: head.value, marks: head.marks };
  for (let at = 1; at < count; at++) {
    const { value, marks } = state.read(register, math.add(first, math.of(at)));
    all = concatenate(math, all, { width, value, marks });
  }
  return all;
}
