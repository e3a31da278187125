// Encodings that are drawn inside a block of code, as RFCs and the book's text have them.
import { spanOfLine, type SnippetLine, type Source, type Span } from "../../text/source.js";
import { MAX_WORD } from "../model.js";
import { parseRange } from "../pieces.js";

export interface TableRow {
  readonly cells: readonly string[];
  readonly span: Span;
}

export interface DrawnTable {
  readonly header: TableRow;
  readonly rows: readonly TableRow[];
  /** Every line that draws it, borders included. */
  readonly lines: readonly SnippetLine[];
}

const BAR = /[|│]/;
const STARTS_WITH_BAR = /^\s*[|│]/;
const BORDER = /^\s*[-+=|:\u2500-\u257f][-+=|:\s\u2500-\u257f]{7,}$/;
/** No row of a word's fields is longer. */
const LONGEST = 400;

function cellsOf({ text }: SnippetLine): string[] {
  const inner = text.trim().replace(/^[|│]|[|│]$/g, "");
  return inner.split(BAR.test(text) ? BAR : /\s+/).map((cell) => cell.trim());
}

/** Whether cells number the bits of a word, from 0 upwards. Columns of text may follow. */
export function isRuler(cells: readonly string[]): boolean {
  const end = cells.findIndex((cell) => !parseRange(cell) || /^0\d/.test(cell));
  const ranges = cells
    .slice(0, end < 0 ? undefined : end)
    .flatMap((cell) => parseRange(cell) ?? []);
  return (
    ranges.length >= 3 &&
    (ranges.at(-1)?.last ?? 0) >= MAX_WORD / 2 &&
    ranges.every(({ first }, at) => (at === 0 ? first === 0 : first > (ranges[at - 1]?.first ?? 0)))
  );
}

/** The numbers of the bits stand above the fields or, as in the book, below them. */
export function drawnTablesIn(source: Source, lines: readonly SnippetLine[]): DrawnTable[] {
  const taken = new Set<SnippetLine>();
  const isFree = (line: SnippetLine | undefined): line is SnippetLine =>
    line !== undefined && !taken.has(line) && line.text.length < LONGEST;
  const isNumbers = (line: SnippetLine): boolean =>
    /^[\s|│]*0/.test(line.text) && isRuler(cellsOf(line));
  return lines.flatMap((ruler, at) => {
    if (!isFree(ruler) || !isNumbers(ruler)) return [];
    const beside = (step: number): SnippetLine[] => {
      const found: SnippetLine[] = [];
      for (let next = at + step, line = lines[next]; isFree(line); line = lines[(next += step)]) {
        const isDrawn = STARTS_WITH_BAR.test(line.text) || BORDER.test(line.text);
        const isPlainRow = found.length === 0 && /^[\w\s/]+$/.test(line.text);
        if (isNumbers(line) || !(isDrawn || (isPlainRow && headerOver(line, ruler)))) break;
        found.push(line);
      }
      return found;
    };
    const [above, below] = [beside(-1).toReversed(), beside(1)];
    const rowsAmong = (some: SnippetLine[]) => some.filter(({ text }) => !BORDER.test(text));
    const rows = rowsAmong(rowsAmong(above).length > 0 ? above : below);
    const [first] = rows;
    const cells = first && headerOver(first, ruler);
    if (!cells || rows.some((row) => cellsOf(row).length !== cells.length)) return [];
    const after =
      rowsAmong(above).length > 0 ? below.filter(({ text }) => BORDER.test(text)) : below;
    const own = [...above, ruler, ...after];
    for (const line of own) taken.add(line);
    return {
      header: { cells, span: spanOfLine(source, ruler) },
      rows: rows.map((row) => ({ cells: cellsOf(row), span: spanOfLine(source, row) })),
      lines: own,
    };
  });
}

/** The ruler's cells, if there is one for each of a row's. The book also numbers the word's last bit. */
function headerOver(row: SnippetLine, ruler: SnippetLine): string[] | undefined {
  const [numbers, { length }] = [cellsOf(ruler), cellsOf(row)];
  const hasEnd = numbers.length === length + 1 && numbers.at(-1) === String(MAX_WORD - 1);
  return numbers.length === length || hasEnd ? numbers.slice(0, length) : undefined;
}
