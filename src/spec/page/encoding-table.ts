import { ones } from "../../bits/bits.js";
import { fail } from "../../text/diagnostic.js";
import { memoise } from "../../text/memoise.js";
import { count, parseNumber } from "../../text/numbers.js";
import type { Span } from "../../text/source.js";
import { MAX_WORD, type BitRange, type Encoding, type Spec, type SyntaxOperand } from "../model.js";
import { deposit, formatRange, maskOf, parseRange, widthOf } from "../pieces.js";
import type { Page, PageTable, TableRow } from "./markdown.js";
import { splitFieldLike } from "./split-forms.js";

/** A row of a table whose columns are ranges of a word's bits. */
export interface EncodingRow {
  /** The first name in the column of names, without a final dot. Empty if there is no such column. */
  readonly name: string;
  /** That name as it is written, apart from optional letters. */
  readonly spelt: string;
  readonly table: PageTable;
  readonly row: TableRow;
  readonly columns: readonly Column[];
}

interface Column extends BitRange {
  readonly index: number;
  readonly heading: string;
}

const rowsOf = memoise((_page: Page) => new Map<number, readonly EncodingRow[]>());

/** `word` is the bits of an instruction word. */
export function encodingRowsOf(page: Page, word = MAX_WORD): readonly EncodingRow[] {
  const rows =
    rowsOf(page).get(word) ??
    page.tables.flatMap((table) => {
      const columns = columnsOf(table, word);
      const [first, last] = [columns[0]?.first, columns.at(-1)?.last ?? 0];
      const names = nameColumnOf(table);
      if (first !== 0 || last < (names < 0 ? word - 1 : word / 2)) return [];
      return table.rows.map((row) => {
        const spelt = /^[\w.]*/.exec(row.cells[names] ?? "")?.[0] ?? "";
        return { name: spelt.replace(/\.$/, ""), spelt, table, row, columns };
      });
    });
  rowsOf(page).set(word, rows);
  return rows;
}

/** A heading is a range of bits or, if every one is a single number as in the book, its first bit. */
function columnsOf({ header }: PageTable, word: number): Column[] {
  const columns = header.cells.flatMap((heading, index) => {
    const range = parseRange(heading);
    return range ? [{ ...range, index, heading }] : [];
  });
  const isByFirstBit =
    columns.every(({ first, last }) => first === last) && (columns.at(-1)?.first ?? 0) >= word / 2;
  if (!isByFirstBit) return columns;
  const end = (columns.at(-1)?.first ?? 0) > word ? 2 * word : word;
  return columns.map((column, at) => ({ ...column, last: (columns[at + 1]?.first ?? end) - 1 }));
}

/** The column that is headed as one of names, or else the first that is headed as nothing we know. */
function nameColumnOf({ header: { cells } }: PageTable): number {
  const named = cells.findIndex((cell) => /^(name|mnemonic|instruction|insn)/i.test(cell));
  if (named >= 0) return named;
  return cells.findIndex((cell) => !parseRange(cell) && !/^(form|desc|note|comm)/i.test(cell));
}

/** Whether a row's first bits are given as a number, and not by a placeholder. */
export function hasOpcode({ columns, row }: EncodingRow): boolean {
  return /^(\w+ ?= ?)?\d/.test(row.cells[columns[0]?.index ?? 0] ?? "");
}

function cellsOf({ columns, row }: EncodingRow): string[] {
  return columns.map(({ index }) => row.cells[index] ?? "");
}

/** The fields of a row from left to right, and whether each is given in numbered pieces. */
export function namesInRow(row: EncodingRow): { name: string; isPiece: boolean }[] {
  return cellsOf(row)
    .flatMap((cell) => cell.split(/\s+/))
    .flatMap((token) => {
      const { name, order } = readToken(token) ?? {};
      return name === undefined ? [] : { name, isPiece: order !== undefined };
    });
}

/** Gives a part its field's name: beside `sh0-4`, `sh5` is a piece too, and `im0-7` may be one of `imm`. */
function namerFor(row: EncodingRow, operands: readonly SyntaxOperand[]): (part: Part) => Part {
  const names = namesInRow(row);
  const isOperand = (name: string): boolean => operands.some((each) => each.name === name);
  const unplaced = operands.filter((each) => names.every(({ name }) => name !== each.name));
  return (part) => {
    const [, stem = "", bit] = /^(\D+)(\d+)$/.exec(part.name ?? "") ?? [];
    const isBit =
      !isOperand(part.name ?? "") && names.some(({ name, isPiece }) => isPiece && name === stem);
    const { name, ...rest } = isBit ? { name: stem, width: 1, order: Number(bit) } : part;
    if (name === undefined || rest.order === undefined) return part;
    const longer = isOperand(name)
      ? undefined
      : unplaced.find((each) => each.name.startsWith(name));
    return { ...rest, name: longer?.name ?? name };
  };
}

/** The spec, and the operands of the definition that the row is for, give the widths in a cell of several fields. */
export function readEncodingRow(
  encodingRow: EncodingRow,
  spec: Spec,
  operands: readonly SyntaxOperand[] = [],
): Encoding {
  const { table, row, columns } = encodingRow;
  const { word } = spec.widths;
  const named = namerFor(encodingRow, operands);
  const widthFor = (name: string): number | undefined => {
    if ([...spec.suffixes.values()].includes(name)) return 1;
    const { annotation } = operands.find((operand) => operand.name === name) ?? {};
    return annotation?.width ?? spec.operands.get(name)?.width;
  };
  const fields = new Map<string, Piece[]>();
  let [mask, match, next] = [0n, 0n, 0];
  // A table that runs only a little past one word has a slip in it.
  const isLong = (columns.at(-1)?.last ?? 0) >= (3 * word) / 2;
  const width = isLong ? 2 * word : word;
  for (const column of columns) {
    const { index, heading } = column;
    if (column.first !== next || column.last < next || column.last >= width) {
      fail(
        "invalid-table",
        `column ${heading} should begin at bit ${next} and end by bit ${width - 1}`,
        table.header.span,
      );
    }
    for (const part of readCell(row.cells[index] ?? "", column, { named, widthFor }, row.span)) {
      const range = { first: next, last: next + part.width - 1 };
      next += part.width;
      if (part.value !== undefined) {
        mask |= maskOf([range]);
        match |= deposit(part.value, [range]);
      } else if (part.name !== undefined) {
        fields.set(part.name, [...(fields.get(part.name) ?? []), { range, order: part.order }]);
      }
    }
  }
  if (next !== width)
    fail(
      "invalid-table",
      `the columns end at bit ${next - 1}, not ${width - 1}`,
      table.header.span,
    );
  const ordered = [...fields].map(([name, pieces]) => {
    const ranges = inOrder(name, pieces, row.span);
    const isOpen = pieces.length > 1 && pieces.every(({ order }) => order === undefined);
    return [name, (isOpen && splitFieldLike(spec, name, ranges)) || ranges] as const;
  });
  return { span: row.span, form: undefined, isLong, mask, match, fields: new Map(ordered) };
}

interface Piece {
  readonly range: BitRange;
  readonly order: number | undefined;
}

/** Pieces that are numbered must make up the whole field. Others are taken from left to right. */
function inOrder(name: string, pieces: readonly Piece[], span: Span): BitRange[] {
  const ranges: BitRange[] = [];
  for (const { range, order } of pieces.toSorted((a, b) => (a.order ?? 0) - (b.order ?? 0))) {
    const next = widthOf(ranges);
    if (order !== undefined && order !== next) {
      fail(
        "invalid-table",
        `this row has no bit ${Math.min(order, next)} of ${name}, or has it twice`,
        span,
      );
    }
    ranges.push(range);
  }
  return ranges;
}

/** Fixed bits, a field or a piece of one, or, with neither `value` nor `name`, reserved bits. */
interface Part {
  readonly width: number;
  readonly value?: bigint;
  readonly name?: string;
  /** The first bit of the field that a piece such as `imm[0:4]` holds. */
  readonly order?: number;
}

function readCell(
  cell: string,
  column: BitRange,
  {
    named,
    widthFor,
  }: { named: (part: Part) => Part; widthFor: (name: string) => number | undefined },
  span: Span,
): Part[] {
  const width = widthOf([column]);
  const wrong = (): never =>
    fail(
      "invalid-table",
      `"${cell}" does not fill the ${count(width, "bit")} of column ${formatRange(column)}`,
      span,
    );
  if (/^[/\s]*$/.test(cell)) return [{ width }];
  const digits = cell.replace(/^[A-Za-z_]\w* ?= ?/, "");
  const number = parseNumber(digits);
  // Digits are binary if there is one for each bit. A leading zero says that they were meant to be.
  if (
    number &&
    !(
      /^[01_]+$/.test(digits) &&
      (digits.replaceAll("_", "").length === width || /^0./.test(digits))
    )
  ) {
    return number.value >= 0n && number.value <= ones(width)
      ? [{ width, value: number.value }]
      : wrong();
  }
  const parts = digits.split(/\s+/).map((token) => named(readToken(token) ?? wrong()));
  if (parts.length > width) wrong();
  const unsized = parts.filter((part) => part.width === 0);
  const spare = width - parts.reduce((sum, part) => sum + part.width, 0);
  const usual = (part: Part): number | undefined =>
    spare === unsized.length ? 1 : widthFor(part.name ?? "");
  const open = unsized.length === 1 ? unsized : unsized.filter((part) => usual(part) === undefined);
  const rest =
    spare -
    unsized
      .filter((part) => !open.includes(part))
      .reduce((sum, part) => sum + (usual(part) ?? 0), 0);
  if (open.length > 1 || (open.length === 1 ? rest < 1 : rest !== 0)) wrong();
  return parts.map((part) => ({
    ...part,
    width: part.width || (open.includes(part) ? rest : (usual(part) ?? 0)),
  }));
}

/** A whole field has width 0 here, until the rest of its cell is known. */
function readToken(token: string): Part | undefined {
  const digits = /^(?:0b)?([01]+)$/.exec(token.replaceAll("_", ""))?.[1];
  if (digits !== undefined) return { width: digits.length, value: BigInt(`0b${digits}`) };
  if (/^\/+$/.test(token)) return { width: token.length };
  // A piece is written `imm[0:4]` or `imm0-4`.
  const [, name, bits] =
    /^([A-Za-z_]\w*)(?:\[(.+)\])?$/.exec(token) ?? /^([A-Za-z_]+)(\d+[-:]\d+)$/.exec(token) ?? [];
  const range = bits === undefined ? undefined : parseRange(bits);
  if (name === undefined || (bits !== undefined && (!range || range.first > range.last)))
    return undefined;
  return range ? { name, width: widthOf([range]), order: range.first } : { name, width: 0 };
}
