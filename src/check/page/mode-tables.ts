import type { PageTable, TableRow } from "../../spec/page/markdown.js";
import { modeColumnsOf } from "../../spec/page/mode-table.js";
import { count } from "../../text/numbers.js";
import { fault, warning, type Finding } from "../finding.js";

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
export function checkModes(table: PageTable): Finding[] {
  const { header, rows } = table;
  const widths = modeColumnsOf(table)?.map(({ length }) => length) ?? [];
  if (widths.length < 2) return [];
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
            `"${row.cells[at]}" does not fill the ${count(width, "bit")} of column ${header.cells[at]}`,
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
