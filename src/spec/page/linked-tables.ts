// A page's table of modes takes the place of some rows of a prefix.
import { attempt, fail, type Diagnostic } from "../../text/diagnostic.js";
import { placeOf, snippetText, wholeFile, type Snippet } from "../../text/source.js";
import type { Draft, Prefix, Qualifier, Row, TableLink } from "../model.js";
import { freeWidthOf, widthOf } from "../pieces.js";
import { isState } from "../registers.js";
import { lostLink, offsetOf, pointsAt } from "./links.js";
import type { Page, PageTable, TableRow } from "./markdown.js";
import { modeColumnsOf, readModeRow, type ModeLayout } from "./mode-table.js";

/** A new field has a qualifier for each of its values. */
const WIDEST_FIELD = 8;

/** A page's only table of modes, or else the first after the link's anchor. */
export function linkedTable(link: TableLink, page: Page): PageTable | undefined {
  const tables = pointsAt(link, page) ? page.tables.filter(modeColumnsOf) : [];
  if (tables.length < 2) return tables[0];
  const anchor = offsetOf(link, page);
  return anchor < 0 ? undefined : tables.find(({ header }) => header.span.end > anchor);
}

/** A faulty row is reported and left out. No row of ours stays in its place. */
export function addLinkedTables(draft: Draft, page: Page, messages: Diagnostic[]): void {
  for (const { name, links } of draft.prefixes.values()) {
    for (const link of links.filter((each) => pointsAt(each, page))) {
      const [table, prefix] = [linkedTable(link, page), draft.prefixes.get(name)];
      if (!table || !prefix) {
        const why = lostLink(link.title, link, page, "table");
        messages.push(why);
        draft.leftOut = [...draft.leftOut, { name: link.title, why }];
        continue;
      }
      const layout = attempt(messages, () => layoutOf(prefix, link, table));
      const rows = table.rows.flatMap(
        (row) => (layout && attempt(messages, () => rowOf(row, link, layout, messages))) ?? [],
      );
      draft.prefixes.set(name, withRows(prefix, link, rows));
      addInputs(draft, prefix, table, rows);
      const { span } = table.header;
      const message = `${link.title} come from ${placeOf(span)}`;
      messages.push({ severity: "note", code: "took-over", message, span });
    }
  }
}

/** Pages spell a field freely, as in `VLi` for `VLI` and `CR-bit` for `CRbit`. */
const keyOf = (name: string): string => name.replace(/[-_]/g, "").toLowerCase();

function allRowsOf({ tables, replaced }: Prefix): Row[] {
  return [...replaced, ...[...tables.values()].flat()];
}

function layoutOf(prefix: Prefix, { first }: TableLink, table: PageTable): ModeLayout {
  const [columns, width] = [modeColumnsOf(table) ?? [], freeWidthOf(prefix.encoding)];
  const bits = columns.flat();
  const stray = bits.find((bit, at) => bit + first >= width || bits.indexOf(bit) < at);
  if (stray !== undefined) {
    const reason =
      stray + first >= width ? `the last is ${width - 1 - first}` : "it heads two columns";
    fail("invalid-table", `this table cannot have bit ${stray}: ${reason}`, table.header.span);
  }
  const known = new Map(
    allRowsOf(prefix).flatMap(({ fields, constants }) => [
      ...[...constants].flatMap(([name, value]) =>
        value === 1n ? [[keyOf(name), { name, width: 1 }] as const] : [],
      ),
      ...[...fields].map(
        ([name, range]) => [keyOf(name), { name, width: widthOf([range]) }] as const,
      ),
    ]),
  );
  return {
    columns,
    headings: table.header.cells,
    first,
    width,
    fieldNamed: (word) => known.get(keyOf(word)),
  };
}

function rowOf(row: TableRow, link: TableLink, layout: ModeLayout, messages: Diagnostic[]): Row {
  const { span } = row;
  const name = row.cells.at(-1) ?? "";
  const bits = readModeRow(row, layout);
  for (const [field, range] of bits.fields)
    if (widthOf([range]) > WIDEST_FIELD)
      fail(
        "limit",
        `${field} is wider than ${WIDEST_FIELD} bits, the most for a mode's field`,
        span,
      );
  const phrases = link.phrases.filter((phrase) => hasPhrase(name, phrase.name));
  messages.push(...unreadWords({ name, span, ...bits }, link));
  const constants = phrases.flatMap((phrase) => [...phrase.constants]);
  return {
    name,
    span,
    link,
    ...bits,
    when: allOf([link.when, ...phrases.map(({ when }) => when)]),
    constants: new Map(constants.filter(([each]) => !bits.fields.has(each))),
    run: phrases.findLast(({ run }) => run)?.run ?? link.run,
  };
}

/** A warning if a description names no mode, or has a condition that the link gives no meaning. */
function unreadWords(
  { name, span, fields }: Pick<Row, "name" | "span" | "fields">,
  { phrases }: TableLink,
): Diagnostic[] {
  const warning = (message: string, known: readonly Row[]): Diagnostic[] => {
    const hints = [`a description may have ${known.map((each) => each.name).join(", ")}`];
    return [{ severity: "warning", code: "invalid-table", message, span, hints }];
  };
  const modes = phrases.filter(({ when }) => !when);
  if (!modes.some((mode) => hasPhrase(name, mode.name)))
    return warning(`"${name}" names no known mode, so this row runs as a plain one`, modes);
  // "N=0/1" explains a field of the row, and is no condition.
  const own = new Set([...fields.keys()].map(keyOf));
  const [unknown] =
    [...name.matchAll(/\b(\w+) ?(?:[!<>=]?=|[<>]) ?\d+/g)].find(
      ([text, word = ""]) =>
        !own.has(keyOf(word)) && !phrases.some((phrase) => hasPhrase(text, phrase.name)),
    ) ?? [];
  if (unknown === undefined) return [];
  const message = `the condition ${unknown} is not understood, so this row applies without it`;
  const conditions = phrases.filter(({ when }) => when);
  return warning(message, conditions.length > 0 ? conditions : modes);
}

/** A phrase starts where a word does. Case, blanks and hyphens do not matter. */
function hasPhrase(description: string, phrase: string): boolean {
  const squeezed = (text: string): string => text.toLowerCase().replace(/[-\s]/g, "");
  return [...description.matchAll(/\w+/g)].some(({ index }) =>
    squeezed(description.slice(index)).startsWith(squeezed(phrase)),
  );
}

function allOf(conditions: readonly (Snippet | undefined)[]): Snippet | undefined {
  const given = conditions.filter((each) => each !== undefined);
  const [first] = given;
  if (!first || given.length === 1) return first;
  const text = given.map((each) => `(${snippetText(each).trim()})`).join(" and ");
  return wholeFile({ name: placeOf(first.span), text });
}

function withRows(prefix: Prefix, link: TableLink, rows: readonly Row[]): Prefix {
  const tables = new Map(prefix.tables);
  const replaced = [...prefix.replaced];
  for (const [table, old] of prefix.tables) {
    const isReplaced = (row: Row): boolean =>
      row.link === link || (link.replaces.get(table)?.includes(row.name) ?? false);
    replaced.push(...old.filter(isReplaced));
    // Every table needs a row, so one whose bits have gone to the page's stays without them.
    const emptied = (row: Row): Row => ({ ...row, mask: 0n, match: 0n, fields: new Map() });
    tables.set(
      table,
      table === link.table
        ? [...rows, ...old.filter((row) => !isReplaced(row))]
        : old.map((row) => (isReplaced(row) ? emptied(row) : row)),
    );
  }
  const qualifiers = new Map(prefix.qualifiers);
  const known = new Set(
    allRowsOf(prefix).flatMap(({ fields, constants }) => [...fields.keys(), ...constants.keys()]),
  );
  for (const [name, range] of rows.flatMap(({ fields }) => [...fields])) {
    const each = known.has(name) ? [] : qualifiersFor(name, widthOf([range]), prefix);
    for (const qualifier of each) qualifiers.set(qualifier.text, qualifier);
  }
  return { ...prefix, tables, qualifiers, replaced };
}

/** `/name` for a new bit, and `/name=N` for a wider field or a spelling that is taken. */
function qualifiersFor(name: string, width: number, { qualifiers }: Prefix): Qualifier[] {
  const stem = name.toLowerCase();
  return Array.from({ length: 2 ** width - 1 }, (_, at) => ({
    text: width === 1 && !qualifiers.has(stem) ? stem : `${stem}=${at + 1}`,
    when: undefined,
    sets: new Map([[name, BigInt(at + 1)]]),
    defaults: new Map(),
    hint: `only a row that has ${name} can say it`,
  }));
}

/** A block may read a field of the table by its bare name. */
function addInputs(draft: Draft, { record }: Prefix, table: PageTable, rows: readonly Row[]): void {
  const words = table.rows.flatMap(({ cells }) => cells.slice(0, -1).join(" ").split(/\s+/));
  for (const [name, range] of rows.flatMap(({ fields }) => [...fields])) {
    const text = `${record}.${name}`;
    const supplied = wholeFile({ name: placeOf(table.header.span), text });
    const spellings = words.filter((word) => keyOf(word) === keyOf(name) && !word.includes("-"));
    for (const bare of [name, ...spellings]) {
      if (draft.inputs.has(bare) || draft.operands.has(bare) || isState(draft, bare)) continue;
      draft.inputs.set(bare, { width: widthOf([range]), isMask: false, supplied });
    }
  }
}
