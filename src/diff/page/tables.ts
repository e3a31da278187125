// Compares two tables whose columns are bits, as those of modes and of encodings are.
import type { PageTable, TableRow } from "../../spec/page/markdown.js";
import { parseRange } from "../../spec/pieces.js";
import { both, SIDES, unionOf, type Pair, type SideName } from "../../text/pair.js";
import { listed, type Judgement } from "../result.js";
import { editsBetween } from "./likeness.js";

const RESERVED = "/";
/** No word or prefix has so many bits: a column with this number is about something else. */
const MOST_BITS = 128;

/** What each bit of a row is: `0`, `1`, reserved, or the name of a field. */
interface Layout {
  readonly label: string;
  readonly bits: ReadonlyMap<number, string>;
}

export function linesOf({ header, rows }: PageTable): string[] {
  return [header, ...rows].map(({ cells }) => `| ${cells.join(" | ").replace(/\s+/g, " ")} |`);
}

/** A heading such as `19`, `6-10` or `22 23`. */
function bitsUnder(heading: string): number[] | undefined {
  const whole = parseRange(heading);
  const ranges = whole ? [whole] : heading.split(/\s+/).map(parseRange);
  if (ranges.some((range) => !range || range.last >= MOST_BITS || range.first > range.last))
    return undefined;
  return ranges.flatMap((range) =>
    range ? Array.from({ length: range.last - range.first + 1 }, (_, at) => range.first + at) : [],
  );
}

/** A meaning for each of a cell's bits. A cell that cannot be taken apart is one field. */
function meaningsOf(cell: string, width: number): string[] {
  const tokens = (cell.replace(/\b0b/g, "") || RESERVED).split(/\s+/);
  const isBits = (token: string): boolean => /^([01]+|\/+)$/.test(token);
  const fill = (meaning: string, count: number): string[] => Array<string>(count).fill(meaning);
  if (tokens.every((token) => /^\/+$/.test(token))) return fill(RESERVED, width);
  const names = tokens.filter((token) => !isBits(token));
  const spare = width - tokens.filter(isBits).join("").length;
  const each = names.length === spare ? 1 : names.length === 1 && spare > 0 ? spare : 0;
  if (each === 0) return fill(tokens.join(" "), width);
  return tokens.flatMap((token) => (isBits(token) ? token.split("") : fill(token, each)));
}

/** Undefined if the table is not one of bits. */
function layoutsOf({ header, rows }: PageTable): Layout[] | undefined {
  const columns = header.cells.map(bitsUnder);
  if (columns.filter(Boolean).length < 2) return undefined;
  const layoutOf = ({ cells }: TableRow, index: number): Layout => {
    const bits = columns.flatMap((numbers = [], at) => {
      const meanings = meaningsOf(cells[at] ?? "", numbers.length);
      return numbers.map((number, place) => [number, meanings[place] ?? RESERVED] as const);
    });
    const label = cells.find((cell, at) => !columns[at] && cell !== "");
    return { label: label?.replace(/\s+/g, " ") ?? `row ${index + 1}`, bits: new Map(bits) };
  };
  return rows.map(layoutOf);
}

const isFixed = (meaning: string): boolean => meaning === "0" || meaning === "1";
/** A number that is not binary, such as an opcode in decimal, is no name. */
const isField = (meaning: string): boolean => meaning !== RESERVED && !/^\d/.test(meaning);
const patternOf = ({ bits }: Layout): string =>
  [...bits].filter(([, bit]) => isFixed(bit)).join(" ");

/** Rows go by their labels, and then by the bits that select them. */
function pairedRows(layouts: Pair<readonly Layout[]>): Pair<Layout | undefined>[] {
  const [left, counterparts] = [new Set(layouts.old), new Map<Layout, Layout>()];
  const byLabel = ({ label }: Layout): string => label;
  for (const keyOf of [(row: Layout) => byLabel(row) + patternOf(row), byLabel, patternOf]) {
    for (const row of layouts.new.filter((each) => !counterparts.has(each))) {
      const old = [...left].find((each) => keyOf(each) === keyOf(row));
      if (old && left.delete(old)) counterparts.set(row, old);
    }
  }
  return [
    ...layouts.new.map((row) => ({ old: counterparts.get(row), new: row })),
    ...[...left].map((old) => ({ old, new: undefined })),
  ];
}

function describeBits(numbers: readonly number[]): string {
  const [first = 0, last = 0] = [numbers[0], numbers.at(-1)];
  if (numbers.length === 1) return `bit ${first}`;
  return `bits ${last - first + 1 === numbers.length ? `${first}:${last}` : numbers.join(",")}`;
}

interface Remark {
  readonly text: string;
  /** The same bits would be read in another way. A new name for a field is not that. */
  readonly isMaterial: boolean;
}

function remarksOn(rows: Pair<Layout>): Remark[] {
  const places = both((side) => {
    const found = new Map<string, number[]>();
    for (const [number, meaning] of rows[side].bits)
      if (isField(meaning)) found.set(meaning, [...(found.get(meaning) ?? []), number]);
    return new Map([...found].map(([name, numbers]) => [name, describeBits(numbers)]));
  });
  const holderOf = (side: SideName, place: string | undefined): string | undefined =>
    [...places[side]].find(([, each]) => each === place)?.[0];
  const told = new Set<string | undefined>();
  const fields = unionOf(both((side) => places[side].keys())).flatMap((name): Remark | [] => {
    const { old: from, new: to } = both((side) => places[side].get(name));
    if (from === to || told.has(name)) return [];
    const other = holderOf("new", from);
    if (other !== undefined && places.old.get(other) === to) {
      told.add(other);
      return to === undefined
        ? { text: `${name} is renamed ${other}`, isMaterial: false }
        : { text: `${name} and ${other} change places (${from} and ${to})`, isMaterial: true };
    }
    const text = !from
      ? `${name} is added at ${to}`
      : !to
        ? `${name} is dropped from ${from}`
        : `${name} moves from ${from} to ${to}`;
    return { text, isMaterial: true };
  });
  const meanings = (number: number): Pair<string> =>
    both((side) => rows[side].bits.get(number) ?? RESERVED);
  const fixed = unionOf(both((side) => rows[side].bits.keys())).filter((number) => {
    const { old, new: recent } = meanings(number);
    return old !== recent && !isField(old) && !isField(recent);
  });
  if (fixed.length === 0) return fields;
  const shown = both((side) => {
    const all = fixed.map((number) => meanings(number)[side]);
    return all.every(({ length }) => length === 1) ? all.join("") : [...new Set(all)].join(" ");
  });
  return [
    ...fields,
    { text: `${describeBits(fixed)}: ${shown.old} becomes ${shown.new}`, isMaterial: true },
  ];
}

export function compareTables(tables: Pair<PageTable>): Judgement {
  const edits = editsBetween(both((side) => linesOf(tables[side])));
  if (edits.length === 0) return { verdict: "equivalent", method: "identical" };
  const { old, new: recent } = both((side) => layoutsOf(tables[side]));
  if (!old || !recent)
    return { verdict: "not-compared", edits, notes: ["it is not a table of bits"] };
  const rows = pairedRows({ old, new: recent });
  const remarks = new Map<string, { labels: string[]; isMaterial: boolean }>();
  for (const pair of rows) {
    const lacking = SIDES.find((side) => !pair[side]);
    const own =
      pair.old && pair.new
        ? remarksOn({ old: pair.old, new: pair.new })
        : [{ text: lacking === "old" ? "a row is added" : "a row is removed", isMaterial: true }];
    for (const { text, isMaterial } of own) {
      const labels = [...(remarks.get(text)?.labels ?? []), (pair.new ?? pair.old)?.label ?? ""];
      remarks.set(text, { labels, isMaterial });
    }
  }
  const notes = [...remarks].map(([text, { labels }]) =>
    labels.length === rows.length && rows.length > 1
      ? `${text}, in every row`
      : `${text}: ${listed(labels)}`,
  );
  if ([...remarks.values()].some(({ isMaterial }) => isMaterial))
    return { verdict: "different", notes };
  return { verdict: "not-compared", edits, notes: [...notes, "every field keeps its bits"] };
}
