// The IR: what some pseudocode does, as a graph of pure terms over the state before it ran.
//
// A term is a mathematical integer, and bitwise operations read it as two's complement of unlimited
// length. Nothing wraps by itself: a 64-bit sum is `and(add(a, b), 2^64-1)`. Every term has finite
// bounds that hold for all inputs, so any two's complement width that holds the bounds of a term
// and of its operands computes it exactly. Every operation is total. A condition is 0 or 1.
//
// Calls are inlined, loops unrolled and branches merged with `select`. Terms built from one
// `Unknowns` are shared, so equal structure means the same object; compare with `same`, since
// constants are the exception. Graphs can be thousands deep: walk them with `termsUnder`.
import type { Marked } from "../bits/bits.js";
import type { Range } from "../bits/integers.js";
import type { Event as Passing } from "../interp/paths.js";
import type * as state from "../interp/state.js";
import type { DiagnosticCode } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";

export interface Bounds extends Range {
  /** The bits that may be set. Negative if the term may be. */
  readonly ones: bigint;
}

/**
 * `quotient` and `remainder` round towards zero, and both give 0 for a zero divisor. The bounds of
 * a shift's count are never negative, and `shiftRight` copies the sign. `less` compares integers.
 */
export type BinaryKind =
  | "add"
  | "subtract"
  | "multiply"
  | "quotient"
  | "remainder"
  | "and"
  | "or"
  | "xor"
  | "shiftLeft"
  | "shiftRight"
  | "equal"
  | "less";

/** The contents of some state, or the mask of its undefined bits. */
export type Part = "value" | "marks";

export type Shape = Readonly<
  | { kind: "constant"; operands: readonly []; value: bigint }
  /** A free input, such as a field. */
  | { kind: "input"; operands: readonly []; name: string }
  /** The register in a slot, at the start. The slot's bounds lie within one file. */
  | { kind: "register"; operands: readonly [slot: Term]; part: Part }
  /** `size` bytes of memory at the start, as a little-endian number. Addresses wrap at 2^64. */
  | { kind: "load"; operands: readonly [address: Term]; size: number; part: Part }
  /** Whether an access raises the storage trap. */
  | { kind: "faults"; operands: readonly [address: Term]; size: number }
  /** A free table of numbers, such as a file of registers after a loop that was not unrolled. */
  | { kind: "lookup"; operands: readonly [index: Term]; name: string }
  | { kind: BinaryKind; operands: readonly [left: Term, right: Term] }
  | { kind: "select"; operands: readonly [condition: Term, ifTrue: Term, ifFalse: Term] }
  /** The low `width` bits, read as two's complement. */
  | { kind: "signed"; operands: readonly [Term]; width: number }
  /** The bits that a number needs: 0 for zero. The operand is never negative. */
  | { kind: "bitLength"; operands: readonly [Term] }
>;

interface Identity {
  /** Higher than that of any of its operands. */
  readonly id: number;
  /** Some bits that are always set. */
  readonly sure: bigint;
  /** For `make` alone: the terms whose newest operand this is. They go when it does. */
  users: Term[] | Map<string, Term> | undefined;
}

export type Term = Shape & Bounds & Identity;

/** A number, and the mask of its undefined bits. */
export type MarkedTerm = Marked<Term>;

/** A way of ending early. `Kept` is the state that a trap leaves, if it leaves any. */
export type Exit<Kept = unknown> = Readonly<
  { when: Term } &
    /** Under a prefix, the elements that were finished before a trap are kept. */
    (
      | { kind: "trap"; trap: string; reason: string | undefined; kept?: Kept }
      /** The reference interpreter fails here with this code. Run it to get the message. */
      | { kind: "fault"; code: DiagnosticCode; span: Span | undefined }
      /** The IR does not say what happens: only the reference interpreter does. */
      | { kind: "unknown"; reason: string; span: Span | undefined }
    )
>;

export type RegisterResult = state.RegisterWrite<Term>;
export type MemoryResult = state.MemoryWrite<Term>;

/** Something that a run passes, if `when` holds and none of the first `exitsBefore` exits does. */
export type Event = Passing<Term> & Readonly<{ when: Term; exitsBefore: number }>;

export interface Writes extends state.Writes<Term> {
  /** Only if `isIndexed` was asked for: registers whose slots are computed. No two share a file. */
  readonly indexed?: ReadonlyMap<Term, RegisterResult>;
}

/** The slot of CIA holds the next address, and that of NIA is absent. */
export interface Residual extends Writes {
  /** In order: the first whose `when` holds is taken. The results count only if none does. */
  readonly exits: readonly Exit[];
  /** Whether any path assigns to NIA. */
  readonly jumps: boolean;
  /** Empty unless they were asked for. */
  readonly events: readonly Event[];
}

/** The input that holds one entry of a `lookup`'s table. */
export const entryName = (name: string, index: bigint): string => `${name}[${index}]`;

export function isBinary(term: Term): term is Extract<Term, { kind: BinaryKind }> {
  return term.operands.length === 2;
}

/** The terms that `roots` depend on, and the roots, with every operand before its users. */
export function termsUnder(roots: Iterable<Term>): Term[] {
  const found = new Set(roots);
  for (const term of found) for (const operand of term.operands) found.add(operand);
  return [...found].toSorted((one, other) => one.id - other.id);
}
