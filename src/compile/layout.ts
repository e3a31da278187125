// What lies where in the linear memory of compiled code, and what that code can call.
import type { Part } from "../ir/ir.js";
import { TYPE, type Signature } from "./wasm.js";

/** The marks of a byte lie this far after it. */
export const MARKS = 0x10000;

/** In place of a pointer: the access faults, or the interpreter must make it. Both can be read from. */
export const [FAULTS, NOT_NOW] = [0, 1];
/** A page of zeros. */
export const BLANK = 0x1000;
/** Copies of bytes that cannot be reached where they are. They are used in turn. */
export const COPIES = { start: 0x2000, size: 64, count: 896 } as const;

/** What an instruction did: a count, and then from the second entry on, a kind and three words in each. */
export const LOG = { start: 0x20000, size: 32, count: 2048 } as const;
export const ENTRY = { register: 0, store: 1, load: 2 } as const;

/** A hash table of the addresses that have code: each with its place in the table of functions, and its label. */
export const JUMPS = { start: 0x30000, size: 16, count: 4096, place: 8, label: 12 } as const;

/** A hash table of pages: the last address if it can be read, the same if it can be written, and what makes an address a pointer. */
export const LINES = {
  start: 0x40000,
  size: 32,
  count: 16384,
  read: 0,
  write: 8,
  distance: 16,
} as const;

const REGISTERS = LINES.start + LINES.size * LINES.count;

/** Each slot has its value and then its marks. */
export const SLOT_SIZE = 16;
export const wordAt = (slot: number, part: Part = "value"): number =>
  REGISTERS + SLOT_SIZE * slot + (part === "marks" ? 8 : 0);

const { i32, i64, reference } = TYPE;

/** Gives the pointer for an address, a size, and whether it is to be written. */
export const LOCATE = { name: "locate", takes: [i64, i32, i32], gives: i64 } as const;
/** Runs the unit at a place in the table of functions. */
export const RUN_UNIT = { name: "runUnit", takes: [i32], gives: i32 } as const;
/** A region runs from a label for at most some instructions, sets CIA, and gives how many are left. */
export const REGION = { takes: [i32, i32], gives: i32 } as const;

/** A unit runs the instruction at CIA on some inputs and gives 1, or changes nothing and gives 0. */
export const unitOf = (inputs: number): Signature => ({
  takes: Array.from({ length: inputs }, () => i32),
  gives: i32,
});

/** For numbers that are held as BigInts. */
export const BIG = {
  /** From a word, which is signed or not. */
  of: { name: "bigOf", takes: [i64, i64], gives: reference },
  /** Puts a word below it. */
  append: { name: "bigAppend", takes: [reference, i64], gives: reference },
  word: { name: "bigWord", takes: [reference, i64], gives: i64 },
  /** The first operand is a place in `BIG_OPERATIONS`. */
  apply: { name: "bigApply", takes: [i64, reference, reference], gives: reference },
} as const;

// prettier-ignore
export const BIG_OPERATIONS = [
  "add", "subtract", "multiply", "quotient", "remainder", "and", "or", "xor", "shiftLeft", "shiftRight",
  "equal", "less", "signed", "bitLength",
] as const;
