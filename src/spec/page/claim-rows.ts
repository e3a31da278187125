import type { PageDefinition } from "./definitions.js";
import type { EncodingRow } from "./encoding-table.js";
import { baseName } from "./instruction.js";

/** A definition's row, and the row of its dotted spelling if that has one of its own. */
export type ClaimedRows = readonly [EncodingRow, EncodingRow?];

/** Gives each definition the rows of the page's encoding tables that belong to it. */
export function claimRows(
  definitions: readonly PageDefinition[],
  rows: readonly EncodingRow[],
): Map<PageDefinition, ClaimedRows> {
  const bySpelling = new Map(rows.toReversed().map((row) => [row.spelt, row]));
  const defined = new Set(definitions.map(baseName));
  const claimed = new Map<PageDefinition, ClaimedRows>();
  for (const definition of definitions) {
    const name = baseName(definition);
    const isDotted = name.endsWith(".");
    const twinName = isDotted ? name.slice(0, -1) : `${name}.`;
    const own = bySpelling.get(name);
    // A twin that has a definition of its own keeps its row, unless one row serves both.
    const twin = own && defined.has(twinName) ? undefined : bySpelling.get(twinName);
    const only = own ?? twin;
    if (own && twin) claimed.set(definition, isDotted ? [twin, own] : [own, twin]);
    else if (only) claimed.set(definition, [only]);
  }
  const nameless = rows.filter(({ spelt, table }) => spelt === "" && table.rows.length === 1);
  const waiting = definitions.filter((definition) => !claimed.has(definition));
  for (const [definition, row] of pairInOrder(waiting, nameless)) claimed.set(definition, [row]);
  return claimed;
}

/** Tables with no names go in order to the definitions of their section, or page, if they are as many. */
function pairInOrder(
  definitions: readonly PageDefinition[],
  rows: readonly EncodingRow[],
): (readonly [PageDefinition, EncodingRow])[] {
  const sections = new Map<string, { definitions: PageDefinition[]; rows: EncodingRow[] }>();
  const sectionFor = (heading: string) => {
    const key = definitions.length === rows.length ? "" : heading;
    const section = sections.get(key) ?? { definitions: [], rows: [] };
    sections.set(key, section);
    return section;
  };
  for (const definition of definitions) {
    sectionFor(definition.block.heading).definitions.push(definition);
  }
  for (const row of rows) sectionFor(row.table.heading).rows.push(row);
  return [...sections.values()]
    .filter((section) => section.definitions.length === section.rows.length)
    .flatMap((section) =>
      section.definitions.flatMap((definition, at) => {
        const row = section.rows[at];
        return row && namesAnOperand(row, definition) ? [[definition, row] as const] : [];
      }),
    );
}

function namesAnOperand({ row }: EncodingRow, { operands }: PageDefinition): boolean {
  const words = new Set(row.cells.join(" ").match(/\w+/g));
  return operands.length === 0 || operands.some(({ name }) => words.has(name));
}
