import type { Spec } from "../../spec/model.js";
import { pointsAt } from "../../spec/page/add-page.js";
import { definitionsOf, type PageDefinition } from "../../spec/page/definitions.js";
import {
  encodingRowsOf,
  readEncodingRow,
  type EncodingRow,
} from "../../spec/page/encoding-table.js";
import { baseName } from "../../spec/page/instruction.js";
import type { Page, PageTable, TableRow } from "../../spec/page/markdown.js";
import { formatRange, parseRange } from "../../spec/pieces.js";
import { attempt } from "../../text/diagnostic.js";
import { count } from "../../text/numbers.js";
import { nearest } from "../../text/suggest.js";
import { overlapping, shareAWord } from "../encodings.js";
import { fault, respelling, warning, wordIn, type Finding } from "../finding.js";

export function checkTables(page: Page, spec: Spec): Finding[] {
  const rows = encodingRowsOf(page);
  const encodings = new Set(rows.map(({ table }) => table));
  return [
    ...checkRows(page, rows, spec),
    ...page.tables.filter((table) => !encodings.has(table)).flatMap(checkModes),
  ];
}

/** Rows of an encoding table against the definitions beside them, and against each other. */
function checkRows(page: Page, rows: readonly EncodingRow[], spec: Spec): Finding[] {
  const definitions = definitionsOf(page);
  const nameOf = (definition: PageDefinition): string => baseName(definition).replace(/\.$/, "");
  const rowless = definitions.map(nameOf).filter((name) => rows.every((row) => row.name !== name));
  const flags = new Set(spec.suffixes.values());
  const findings: Finding[] = [];
  const read = rows.flatMap((row) => {
    const meant =
      row.name === "" || definitions.some((each) => nameOf(each) === row.name)
        ? undefined
        : nearest(row.name, rowless);
    const definition = definitions.find((each) => nameOf(each) === (meant ?? row.name));
    if (meant !== undefined && definition) {
      const at = wordIn(row.row.span, row.name);
      findings.push(
        warning(
          "unmatched-row",
          `this row is named ${row.name}, but the page defines ${meant}`,
          at,
          {
            ...respelling(at, meant),
            related: [{ span: definition.span, message: "the definition is at" }],
          },
        ),
      );
    }
    const widthFor = (name: string): number | undefined =>
      flags.has(name)
        ? 1
        : (definition?.operands.find((operand) => operand.name === name)?.annotation.width ??
          spec.operands.get(name)?.width);
    // Where the loader uses a faulty row, its error stands in place of this warning.
    const faults: Finding[] = [];
    const encoding = attempt(faults, () => readEncodingRow(row, widthFor));
    const isLegend = row.name === "" && row.table.rows.length > 1;
    for (const each of faults)
      if (each.span !== row.row.span || (!isLegend && isPlain(row)))
        findings.push({ ...each, severity: "warning" });
    if (row.name === "") return [];
    if (!encoding) return [];
    const words = new Set(
      definition?.block.snippet.lines.flatMap(
        ({ text }) => text.replace(/#.*/, "").match(/\w+/g) ?? [],
      ),
    );
    // A field in the place of a missing operand is one mistake, which the loader reports.
    const isRefused =
      definition &&
      spec.broken.get(baseName(definition))?.some(({ span }) => span?.start === row.row.span.start);
    const idle = [...encoding.fields.keys()].filter(
      (name) =>
        definition &&
        !isRefused &&
        spec.operands.has(name) &&
        !flags.has(name) &&
        !words.has(name) &&
        definition.operands.every((operand) => operand.name !== name),
    );
    for (const name of idle)
      findings.push(
        warning(
          "unused-field",
          `${name} has bits in this row, but ${meant ?? row.name} has no such operand and never reads it`,
          wordIn(row.row.span, name),
        ),
      );
    const isLoaded =
      definition ||
      spec.instructions.has(row.spelt) ||
      [...spec.instructions.values()].some(({ body }) =>
        body.links.some((link) => link.row === row.name && pointsAt(link, page)),
      );
    const isComplete = [...encoding.fields.keys()].every((name) => !/^(PO|XO)/.test(name));
    return isComplete && encoding.mask >>> 31 ? [{ row, encoding, isLoaded }] : [];
  });
  // Rows that became instructions are compared with the whole instruction set elsewhere.
  for (const [at, { row, encoding, isLoaded }] of read.entries()) {
    const earlier = read
      .slice(0, at)
      .filter((each) => each.row.name !== row.name && !(isLoaded && each.isLoaded));
    const rivals = [
      ...earlier.map((each) => ({ name: each.row.name, encoding: each.encoding })),
      ...(isLoaded ? [] : spec.instructions.values()),
    ];
    const other = rivals.find((each) => each.encoding && shareAWord(encoding, each.encoding));
    if (other?.encoding)
      findings.push({
        ...overlapping({ name: row.name, encoding }, { ...other, encoding: other.encoding }),
        severity: "warning",
      });
  }
  return findings;
}

/** Whether its cells hold only digits, names and reserved bits, so that it is meant as an encoding and not a sketch. */
function isPlain({ row, table }: EncodingRow): boolean {
  const cells = row.cells.filter((_, at) => parseRange(table.header.cells[at] ?? ""));
  return cells
    .flatMap((cell) => cell.split(/\s+/))
    .every((token) => /^(\w*|\/+|\w+\[.*\])$/.test(token));
}

/** A row of a mode table: a `0`, a `1` or nothing for each bit, and the cases that its text names. */
interface ModeRow {
  readonly row: TableRow;
  readonly bits: readonly (string | undefined)[];
  readonly description: string;
}

/** Digits, among which `-` or `x` stands for either. */
function isBinary(token: string): boolean {
  return /^[-x01]+$/.test(token) && /[01]/.test(token);
}

/** A table whose columns are bit numbers, with a last column of text. */
function checkModes({ header, rows }: PageTable): Finding[] {
  const columns = header.cells.slice(0, -1).map((cell) => {
    const ranges = (parseRange(cell) ? [cell] : cell.split(/\s+/)).map(parseRange);
    return ranges.every((range) => range !== undefined) ? ranges : undefined;
  });
  if (columns.length < 2 || parseRange(header.cells.at(-1) ?? "")) return [];
  if (!columns.every((column) => column !== undefined)) return [];
  const widths = columns.map((ranges) =>
    ranges.reduce((sum, { first, last }) => sum + last - first + 1, 0),
  );
  if (widths.some((width) => width < 1 || width > 32)) return [];
  const findings: Finding[] = [];
  const modes = rows.flatMap((row): ModeRow[] => {
    const cells = widths.map((width, at) => {
      const tokens = (row.cells[at] ?? "").split(/\s+/);
      // A choice such as `01/10` is not followed.
      if (tokens.some((token) => /^\d+\W\d+$/.test(token) && !isBinary(token))) return undefined;
      const bits = tokens.flatMap((token) =>
        isBinary(token)
          ? token.split("").map((bit) => (/[01]/.test(bit) ? bit : undefined))
          : [undefined],
      );
      if (bits.length === width) return bits;
      if (bits.length < width && !tokens.every(isBinary))
        return Array.from({ length: width }, (_, bit) =>
          bits.slice(0, bit + 1).every(Boolean) ? bits[bit] : undefined,
        );
      if (tokens.every(isBinary))
        findings.push(
          fault(
            "invalid-table",
            `"${row.cells[at]}" does not fill the ${count(width, "bit")} of column ${columns[at]?.map(formatRange).join(" ")}`,
            row.span,
          ),
        );
      return undefined;
    });
    return cells.every((cell) => cell !== undefined)
      ? [{ row, bits: cells.flat(), description: row.cells.at(-1) ?? "" }]
      : [];
  });
  const fixing = modes.filter(({ bits }) => bits.some(Boolean));
  for (const [at, mode] of fixing.entries()) {
    const other = fixing.slice(0, at).find((earlier) => canBothMatch(earlier, mode));
    if (!other) continue;
    const value = mode.bits.map((bit, index) => bit ?? other.bits[index] ?? "0").join("");
    findings.push(
      warning(
        "mode-overlap",
        `0b${value} selects both "${mode.description}" and "${other.description}"`,
        mode.row.span,
        {
          hints: ["rows that share their bits can name their cases, such as Rc=0 and Rc=1"],
          related: [{ span: other.row.span, message: "the other row is at" }],
        },
      ),
    );
  }
  return findings;
}

function canBothMatch(one: ModeRow, other: ModeRow): boolean {
  if (one.bits.some((bit, at) => bit && other.bits[at] && bit !== other.bits[at])) return false;
  const casesOf = ({ description }: ModeRow) =>
    [
      ...description.replace(/(\d+)-bit/g, "bits=$1").matchAll(/(\w+) ?(=|!=|>=|<=|>|<) ?(\d+)/g),
    ].map(([, name, operator = "", bound]) => ({ name, operator, bound: Number(bound) }));
  const holds = (
    value: number,
    { operator, bound }: { operator: string; bound: number },
  ): boolean =>
    value === bound
      ? operator.includes("=") && operator !== "!="
      : operator === "!=" || operator.startsWith(value < bound ? "<" : ">");
  const cases = [...casesOf(one), ...casesOf(other)];
  return cases.every(({ name }) => {
    const tests = cases.filter((each) => each.name === name);
    return tests
      .flatMap(({ bound }) => [bound - 1, bound, bound + 1])
      .some((value) => tests.every((test) => holds(value, test)));
  });
}
