import { memoise } from "../../text/memoise.js";
import { linesOf, type Source } from "../../text/source.js";
import { MAX_WORD, type BitRange, type Pieces } from "../model.js";
import { maskOf, parseRange } from "../pieces.js";

export type Form = ReadonlyMap<string, Pieces>;

/** What upstream's `fields.text` says about each form. It says most things twice. */
export interface FieldsText {
  /** From the list of fields, which puts the pieces of a split field in order. */
  readonly listed: ReadonlyMap<string, Form>;
  /** From the diagrams, which show some fields that the list leaves out. */
  readonly drawn: ReadonlyMap<string, Form>;
}

const FORM_HEADING = /^#.*\s(\w+)-FORM\s*$/i;
const ENTRY = /^\s+(\w+(?:,\w+)*)\s+\(([\d:, ]+)\)\s*$/;
const FORMATS = /^\s+Formats:(.*)$/;

/** Any text can be read. A line that is neither a diagram nor an entry is prose. */
export const readFieldsText = memoise((source: Source): FieldsText => {
  const lines = linesOf(source).map(({ text }) => text);
  const { listed, wholes } = readList(lines);
  const drawn = readDiagrams(lines);
  // A diagram shows pieces from left to right. An entry such as `d0,d1,d2` has their true order.
  for (const [name, form] of drawn) {
    for (const [field, pieces] of form) {
      form.set(field, wholes.get(`${name} ${maskOf(pieces)}`) ?? pieces);
    }
  }
  return { listed, drawn };
});

/** `wholes` has the entries that name several fields, by form and mask. */
function readList(lines: readonly string[]): {
  listed: Map<string, Form>;
  wholes: Map<string, Pieces>;
} {
  const listed = new Map<string, Map<string, Pieces>>();
  const wholes = new Map<string, Pieces>();
  let entry: { names: string[]; pieces: Pieces } | undefined;
  for (const line of lines) {
    const [, names, ranges] = ENTRY.exec(line) ?? [];
    if (names !== undefined && ranges !== undefined) {
      const pieces = ranges.split(",").map(parseRange);
      entry = pieces.every(isInWord) ? { names: names.split(","), pieces } : undefined;
    }
    const forms = FORMATS.exec(line)?.[1]?.match(/\w+/g);
    if (!entry || !forms) continue;
    for (const name of forms) {
      const form = listed.get(name) ?? new Map<string, Pieces>();
      listed.set(name, form);
      const isSeveral = entry.names.length > 1;
      if (isSeveral) wholes.set(`${name} ${maskOf(entry.pieces)}`, entry.pieces);
      for (const [at, field] of entry.names.entries()) {
        const pieces = isSeveral ? entry.pieces.slice(at, at + 1) : entry.pieces;
        if (pieces.length > 0) form.set(field, pieces);
      }
    }
    entry = undefined;
  }
  return { listed, wholes };
}

function isInWord(range: BitRange | undefined): range is BitRange {
  return range !== undefined && range.first <= range.last && range.last < MAX_WORD;
}

/** A diagram's first line numbers the bit at each bar. Each line below it is one use of the form. */
function readDiagrams(lines: readonly string[]): Map<string, Map<string, Pieces>> {
  const drawn = new Map<string, Map<string, Pieces>>();
  let form: Map<string, Pieces> | undefined;
  let bitAt: Map<number, number> | undefined;
  for (const line of lines) {
    if (line.startsWith("#")) {
      const name = FORM_HEADING.exec(line)?.[1];
      [form, bitAt] = [name === undefined ? undefined : new Map(), undefined];
      if (name !== undefined && form) drawn.set(name, form);
    } else if (form && line.trimStart().startsWith("|")) {
      if (!bitAt) {
        const bars = [...line.matchAll(/\|\s*(\d+)/g)];
        bitAt = new Map(bars.map((bar) => [bar.index, Number(bar[1])]));
      } else {
        for (const [field, pieces] of readRow(line, bitAt)) {
          if (!form.has(field)) form.set(field, pieces);
        }
      }
    }
  }
  return drawn;
}

/** A cell whose bars do not stand under those of the first line is left out. */
function readRow(line: string, bitAt: ReadonlyMap<number, number>): Form {
  const cells = [...line.trimEnd().matchAll(/\|([^|]+)/g)];
  const row = new Map<string, BitRange[]>();
  for (const [at, { 1: label = "", index }] of cells.entries()) {
    const next = cells[at + 1];
    const [first, end] = [bitAt.get(index), next ? bitAt.get(next.index) : MAX_WORD];
    const range = first === undefined || end === undefined ? undefined : { first, last: end - 1 };
    const name = label.trim();
    if (isInWord(range) && /^[A-Za-z]\w*$/.test(name)) {
      row.set(name, [...(row.get(name) ?? []), range]);
    }
  }
  return row;
}
