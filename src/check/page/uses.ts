// What msb0 made of each block and table of a page, in words.
import type { Link, Spec } from "../../spec/model.js";
import { definitionsOf, functionsOf } from "../../spec/page/definitions.js";
import { encodingRowsOf } from "../../spec/page/encoding-table.js";
import { baseName } from "../../spec/page/instruction.js";
import { linkedTable } from "../../spec/page/linked-tables.js";
import { linkedBlock } from "../../spec/page/links.js";
import type { Page, PageBlock, PageTable } from "../../spec/page/markdown.js";
import { modeColumnsOf } from "../../spec/page/mode-table.js";
import { vectorFormsOf } from "../../spec/page/vector-forms.js";
import { memoise } from "../../text/memoise.js";
import { count } from "../../text/numbers.js";
import { contains, placeOf } from "../../text/source.js";
import type { BlockKind } from "./classify.js";
import { spelt } from "./spellings.js";

const UNUSED: Readonly<Record<BlockKind, string>> = {
  pseudocode: "pseudocode that nothing runs: it is only checked",
  assembly: "assembly: it is checked, and verify runs it if it states an outcome",
  other: "neither pseudocode nor assembly: it is left alone",
};

/** Gives the use of any block of a page. */
export function blockUses(page: Page, spec: Spec): (block: PageBlock, kind: BlockKind) => string {
  const uses = new Map<PageBlock | undefined, string[]>();
  const add = (block: PageBlock | undefined, use: string): void =>
    void uses.set(block, [...(uses.get(block) ?? []), use]);
  for (const { name, body } of [...spec.instructions.values(), ...spec.functions.values()])
    for (const link of body.links) add(linkedBlock(link, page), linkUse(name, link));
  for (const { block, prefix, name } of vectorFormsOf(spec, page))
    if (!uses.has(block)) add(block, `is the loop of ${prefix.name}${name}`);
  for (const definition of definitionsOf(page)) {
    if (uses.has(definition.block)) continue;
    const name = baseName(definition);
    const instruction = spec.broken.has(name) ? undefined : spelt(spec, name);
    const use = !instruction
      ? `would define ${name}, but is faulty`
      : instruction.syntax.span === definition.span
        ? `defines ${name}${instruction.encoding ? "" : ", which has no encoding"}`
        : `would define ${name}, but ${placeOf(instruction.syntax.span)} is used`;
    add(definition.block, use);
  }
  for (const { name, span } of functionsOf(page))
    add(
      page.blocks.find(({ snippet }) => contains(snippet.span, span)),
      `defines the function ${name}`,
    );
  return (block, kind) =>
    uses.get(block)?.join("; ") ??
    (block.isPreamble && kind === "other"
      ? "spells an instruction, or draws a word"
      : UNUSED[kind]);
}

function linkUse(name: string, { covers, restates }: Link): string {
  return `${restates ? "is compared by diff with" : "runs as"} ${name}${covers === undefined ? "" : `, for ${covers}`}`;
}

/** The instructions that each row's line encodes, by its offset. */
const encodedAt = memoise((spec: Spec) =>
  memoise(
    ({ source }: Page) =>
      new Map(
        [...spec.instructions.values()].flatMap(({ name, encoding }) =>
          encoding?.span.source === source ? [[encoding.span.start, name] as const] : [],
        ),
      ),
  ),
);

const encodingTables = memoise((spec: Spec) =>
  memoise(
    (page: Page) => new Set(encodingRowsOf(page, spec.widths.word).map(({ table }) => table)),
  ),
);

export function tableUse(page: Page, table: PageTable, spec: Spec): string {
  const link = [...spec.prefixes.values()]
    .flatMap(({ links }) => links)
    .find((each) => linkedTable(each, page) === table);
  if (link) return `gives ${link.title}`;
  const names = table.rows.flatMap(({ span }) => encodedAt(spec)(page).get(span.start) ?? []);
  const idle = table.rows.length - names.length;
  if (names.length > 0)
    return `encodes ${names.join(", ")}${idle > 0 ? `; ${count(idle, "row")} more, which nothing uses` : ""}`;
  if (encodingTables(spec)(page).has(table))
    return "encodings that no instruction takes: they are only checked";
  return modeColumnsOf(table)
    ? "a table of bits that no link names: it is only checked"
    : "neither encodings nor modes: it is left alone";
}
