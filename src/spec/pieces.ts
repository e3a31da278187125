import { fail } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import { WORD, type BitRange, type Encoding, type Pieces } from "./model.js";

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

/** The value of a field in an instruction word. */
export function extract(word: number, pieces: Pieces): bigint {
  let value = 0;
  for (const { first, last } of pieces) {
    const size = 2 ** (last - first + 1);
    value = value * size + ((word >>> (WORD - 1 - last)) % size);
  }
  return BigInt(value);
}

/** A word that is zero apart from one field. */
export function deposit(value: bigint, pieces: Pieces): number {
  let [word, rest] = [0, value];
  for (const { first, last } of pieces.toReversed()) {
    const width = last - first + 1;
    word |= Number(BigInt.asUintN(width, rest)) << (WORD - 1 - last);
    rest >>= BigInt(width);
  }
  return word >>> 0;
}

export function maskOf(pieces: Pieces): number {
  return deposit(-1n, pieces);
}
