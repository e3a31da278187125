import { ones } from "../../bits/bits.js";
import { parseNumber } from "../../text/numbers.js";
import { linesOf, spanOfLine, type Source, type Span } from "../../text/source.js";
import { MAX_WORD, type BitRange } from "../model.js";
import { deposit, maskOf, parseRange, widthOf } from "../pieces.js";

/** The bits of a word that one row of upstream's tables fixes. */
export interface Opcode {
  readonly span: Span;
  readonly mask: bigint;
  readonly match: bigint;
  readonly form: string | undefined;
}

interface CsvRow {
  readonly span: Span;
  readonly cells: ReadonlyMap<string, string>;
}

const PRIMARY: BitRange = { first: 0, last: 5 };

/**
 * The rows for each mnemonic. `index` names the tables, and gives each one's primary opcode and the
 * bits that its rows fix. A row that cannot be read gives no opcode.
 */
export function readOpcodes(
  index: Source,
  tableNamed: (name: string) => Source | undefined,
): Map<string, Opcode[]> {
  const opcodes = new Map<string, Opcode[]>();
  for (const { cells: entry } of rowsOf(index)) {
    const table = tableNamed(entry.get("path") ?? "");
    const range = parseRange(entry.get("bitsel") ?? "");
    if (!table || !range || range.first > range.last || range.last >= MAX_WORD) continue;
    const primary = fixedBy(entry.get("opcode") ?? "", PRIMARY, false);
    for (const { cells, span } of rowsOf(table)) {
      const own = fixedBy(cells.get("opcode") ?? "", range, entry.get("mode") === "pattern");
      if (!own) continue;
      const opcode = {
        span,
        mask: own.mask | (primary?.mask ?? 0n),
        match: own.match | (primary?.match ?? 0n),
        form: cells.get("form"),
      };
      // The mnemonic is in the comment column, as `name`, `name/other` or `2/0=name`.
      for (const name of (cells.get("comment") ?? "").replace(/^.*=/, "").split("/")) {
        opcodes.set(name, [...(opcodes.get(name) ?? []), opcode]);
      }
    }
  }
  return opcodes;
}

/** A pattern has a character for each bit, and `-` where either value will do. */
function fixedBy(
  text: string,
  range: BitRange,
  isPattern: boolean,
): Pick<Opcode, "mask" | "match"> | undefined {
  const width = widthOf([range]);
  if (!isPattern) {
    const value = parseNumber(text)?.value ?? -1n;
    if (value < 0n || value > ones(width)) return undefined;
    return { mask: maskOf([range]), match: deposit(value, [range]) };
  }
  const pattern = text.replace(/^0b/, "");
  if (pattern.length !== width || !/^[01-]+$/.test(pattern)) return undefined;
  const place = (digits: string): bigint => deposit(BigInt(`0b${digits}`), [range]);
  return {
    mask: place(pattern.replaceAll("0", "1").replaceAll("-", "0")),
    match: place(pattern.replaceAll("-", "0")),
  };
}

/** Only the last column of these tables is ever free text, so a comma always ends a cell that we read. */
function rowsOf(source: Source): CsvRow[] {
  const split = (text: string): string[] =>
    text.split(",").map((cell) => cell.replaceAll('"', "").trim());
  const [header, ...lines] = linesOf(source).filter(({ text }) => /^\s*[^#\s]/.test(text));
  const columns = split(header?.text ?? "");
  return lines.map((line) => ({
    span: spanOfLine(source, line),
    cells: new Map(split(line.text).map((cell, at) => [columns[at] ?? "", cell])),
  }));
}
