// Reading a table whose columns are bits of a prefix, and whose last column says what each row is.
import { fail } from "../../text/diagnostic.js";
import { count } from "../../text/numbers.js";
import type { BitRange, Row } from "../model.js";
import { formatRange, parseRange, widthOf } from "../pieces.js";
import type { PageTable, TableRow } from "./markdown.js";

/** The bits of each column, from left to right. Undefined if the table is of another kind. */
export function modeColumnsOf({ header: { cells } }: PageTable): number[][] | undefined {
  if (cells.length < 2 || parseRange(cells.at(-1) ?? "")) return undefined;
  const columns = cells.slice(0, -1).map((cell) => {
    const ranges = (parseRange(cell) ? [cell] : cell.split(/\s+/)).map(parseRange);
    if (!ranges.every((range) => range !== undefined)) return [];
    return ranges.every(({ first, last }) => first <= last && last - first < 32)
      ? ranges.flatMap(bitsOf)
      : [];
  });
  return columns.every((bits) => bits.length > 0) ? columns : undefined;
}

function bitsOf(range: BitRange): number[] {
  return Array.from({ length: widthOf([range]) }, (_, at) => range.first + at);
}

/** What a table's rows are read against. */
export interface ModeLayout {
  readonly columns: readonly (readonly number[])[];
  readonly headings: readonly string[];
  /** The prefix's bit that the table numbers 0. */
  readonly first: number;
  readonly width: number;
  /** The field that a word stands for, if the prefix has one. */
  readonly fieldNamed: (word: string) => { name: string; width: number } | undefined;
}

const NAME = /^[A-Za-z_][\w-]*$/;
const DIGITS = /^(?:0b)?([01]+)$/;
const RESERVED = /^(\/+|-+|rsvd|reserved)?$/i;

/** Reserved bits are left out, so they must be zero. */
export function readModeRow(
  { cells, span }: TableRow,
  { columns, headings, first, width, fieldNamed }: ModeLayout,
): Pick<Row, "mask" | "match" | "fields"> {
  const fields = new Map<string, BitRange>();
  let [mask, match] = [0n, 0n];
  for (const [at, column] of columns.entries()) {
    const cell = cells[at] ?? "";
    const refuse = (reason: string): never => fail("invalid-table", `"${cell}" ${reason}`, span);
    const words = cell.split(/\s+/);
    const stated = words.map((word) =>
      RESERVED.test(word)
        ? words.length > 1 && /^\W/.test(word)
          ? word.length
          : undefined
        : NAME.test(word)
          ? fieldNamed(word)?.width
          : (DIGITS.exec(word)?.[1]?.length ?? refuse("is not made of bits, names and /")),
    );
    // One word of unknown width takes the bits that the others leave.
    const spare = stated.reduce((left: number, size) => left - (size ?? 1), column.length);
    const isElastic = stated.filter((size) => size === undefined).length === 1;
    if (spare < 0 || (spare > 0 && !isElastic))
      refuse(`does not fill the ${count(column.length, "bit")} of column ${headings[at]}`);
    const left = column.map((bit) => bit + first);
    for (const [index, word] of words.entries()) {
      const bits = left.splice(0, stated[index] ?? 1 + spare);
      const digits = DIGITS.exec(word)?.[1];
      if (digits !== undefined) {
        for (const [place, bit] of bits.entries()) {
          mask |= 1n << BigInt(width - 1 - bit);
          match |= BigInt(digits[place] ?? 0) << BigInt(width - 1 - bit);
        }
      } else if (!RESERVED.test(word)) {
        const name = fieldNamed(word)?.name ?? word.replaceAll("-", "");
        const range = { first: bits[0] ?? 0, last: bits.at(-1) ?? 0 };
        if (widthOf([range]) !== bits.length) refuse(`splits ${word}, whose bits must be adjacent`);
        const earlier = fields.get(name);
        if (earlier) refuse(`repeats ${word}, which is already at bit ${formatRange(earlier)}`);
        fields.set(name, range);
      }
    }
  }
  return { mask, match, fields };
}
