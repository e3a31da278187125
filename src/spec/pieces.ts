import { fail } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import { LONGEST, MAX_WORD, type BitRange, type Encoding, type Pieces } from "./model.js";

/** `6:10`, `6-10`, `6..10` or `31`. */
export function parseRange(text: string): BitRange | undefined {
  const [, first, last] = /^(\d+)(?:\s*(?:[:\p{Pd}−]|\.+)\s*(\d+))?$/u.exec(text.trim()) ?? [];
  return first === undefined ? undefined : { first: Number(first), last: Number(last ?? first) };
}

/** A range that must lie inside `width` bits. */
export function requireRange(text: string, width: number, span: Span): BitRange {
  const range = parseRange(text);
  if (!range || range.first > range.last || range.last >= width) {
    fail("invalid-spec", `${text} is not a range of bits within 0:${width - 1}`, span);
  }
  return range;
}

export function widthOf(pieces: Pieces): number {
  return pieces.reduce((sum, { first, last }) => sum + last - first + 1, 0);
}

/** The bits that all of an encoding's fields hold, as a prefix's one field does. */
export function freeWidthOf({ fields }: Encoding): number {
  return widthOf([...fields.values()].flat());
}

export function formatRange({ first, last }: BitRange): string {
  return first === last ? `${first}` : `${first}:${last}`;
}

/** One word or two, as masks have them: in the high bits. */
export function joinWords(words: readonly number[], width: number): bigint {
  return words.reduce(
    (all, word, at) => all | (BigInt(word) << BigInt(LONGEST - width * (at + 1))),
    0n,
  );
}

/** The inverse of `joinWords`. */
export function splitWords(
  all: bigint,
  { isLong }: Pick<Encoding, "isLong">,
  width = MAX_WORD,
): number[] {
  const wordAt = (at: number): number =>
    Number(BigInt.asUintN(width, all >> BigInt(LONGEST - width * at)));
  return isLong ? [wordAt(1), wordAt(2)] : [wordAt(1)];
}

/** The value of a field in an instruction's words. */
export function extract(all: bigint, pieces: Pieces): bigint {
  let value = 0n;
  for (const { first, last } of pieces) {
    const width = last - first + 1;
    value = (value << BigInt(width)) | BigInt.asUintN(width, all >> BigInt(LONGEST - 1 - last));
  }
  return value;
}

/** Words that are zero apart from one field. */
export function deposit(value: bigint, pieces: Pieces): bigint {
  let [all, rest] = [0n, value];
  for (const { first, last } of pieces.toReversed()) {
    const width = last - first + 1;
    all |= BigInt.asUintN(width, rest) << BigInt(LONGEST - 1 - last);
    rest >>= BigInt(width);
  }
  return all;
}

export function maskOf(pieces: Pieces): bigint {
  return deposit(-1n, pieces);
}

/** Whether an encoding fixes its first bit, as one with an opcode does. */
export function fixesFirstBit({ mask }: Pick<Encoding, "mask">): boolean {
  return mask >> BigInt(LONGEST - 1) === 1n;
}
