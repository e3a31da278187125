import { shareAWord } from "../../spec/codec.js";
import type { Spec } from "../../spec/model.js";
import { definitionsOf, type PageDefinition } from "../../spec/page/definitions.js";
import {
  encodingRowsOf,
  readEncodingRow,
  type EncodingRow,
} from "../../spec/page/encoding-table.js";
import { baseName } from "../../spec/page/instruction.js";
import { nameInHeading } from "../../spec/page/introductions.js";
import { pointsAt } from "../../spec/page/links.js";
import type { Page } from "../../spec/page/markdown.js";
import { parseRange, fixesFirstBit } from "../../spec/pieces.js";
import { attempt } from "../../text/diagnostic.js";
import { nearest } from "../../text/suggest.js";
import { overlapping } from "../encodings.js";
import { respelling, warning, wordIn, type Finding } from "../finding.js";
import { checkModes } from "./mode-tables.js";

export function checkTables(page: Page, spec: Spec): Finding[] {
  const rows = encodingRowsOf(page, spec.widths.word);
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
  const named = new Set([...definitions.map(nameOf), ...page.blocks.map(nameInHeading)]);
  const strangers = rows.map(({ name }) => name).filter((name) => name !== "" && !named.has(name));
  const flags = new Set(spec.suffixes.values());
  const findings: Finding[] = [];
  const read = rows.flatMap((row) => {
    const near = strangers.includes(row.name) ? nearest(row.name, rowless) : undefined;
    const meant = near !== undefined && nearest(near, strangers) === row.name ? near : undefined;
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
    // Where the loader uses a faulty row, its error stands in place of this warning.
    const faults: Finding[] = [];
    const encoding = attempt(faults, () => readEncodingRow(row, spec, definition?.operands));
    const isLegend = row.name === "" && row.table.rows.length > 1;
    for (const each of faults)
      if (each.span !== row.row.span || (!isLegend && isPlain(row)))
        findings.push({ ...each, severity: "warning" });
    if (row.name === "" || !encoding) return [];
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
    return isComplete && fixesFirstBit(encoding) ? [{ row, encoding, isLoaded }] : [];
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
        ...overlapping(spec, { name: row.name, encoding }, { ...other, encoding: other.encoding }),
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
