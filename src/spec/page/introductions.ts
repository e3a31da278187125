// How a page spells an instruction whose block has neither a signature nor a label.
import { memoise } from "../../text/memoise.js";
import { positionOf, snippetText, spanOfLine, textOf, type Snippet } from "../../text/source.js";
import { parseOperands } from "../signature.js";
import { encodingRowsOf, namesInRow, type EncodingRow } from "./encoding-table.js";
import { holdersOf, type InSection, type Page, type PageBlock } from "./markdown.js";
import { readSyntaxLine, type SpellingLine } from "./spelling.js";

const ASSIGNS = /<-|←|[\w)\]}] *[|&^+:-]?=(?!=)/;

/** Code without its comments. */
export function bareText(code: Snippet): string {
  return snippetText(code).replace(/#.*|^\s*\/\/.*/gm, "");
}

export function wordsIn(code: Snippet): Set<string> {
  return new Set(bareText(code).match(/[A-Za-z]\w*/g));
}

/** The names at the start of a statement that are assigned, whole or in part. */
export function assignedIn(code: Snippet): Set<string> {
  const targets = bareText(code).matchAll(
    /(?:^|\b(?:then|else) |: )[ \t]{0,80}\(?([A-Za-z]\w*)\)?(?:\[.{0,80}\])? *(?:<-|←|[|&^+:-]?=(?!=))/gm,
  );
  return new Set([...targets].map(([, name = ""]) => name));
}

/** The syntax lines before a block and at its head. */
export function syntaxLinesOf(page: Page, block: PageBlock): SpellingLine[] {
  const own = block.snippet.lines.slice(0, block.isPreamble ? undefined : block.headLength);
  // "uses VL" has the shape of a syntax line, so one with a single operand needs another sign.
  const isMeant = ({ operands, flags, patterns: [name = ""], span }: SpellingLine): boolean =>
    operands.length > 1 ||
    flags.size > 0 ||
    textOf(span).includes("`") ||
    holdersOf(page)[positionOf(span).line - 1] !== undefined ||
    block.heading
      .toLowerCase()
      .split(/[^\w.]+/)
      .includes(name);
  return [...block.lead, ...own]
    .flatMap((line) => readSyntaxLine(line.text, spanOfLine(page.source, line)) ?? [])
    .filter(isMeant);
}

/** The spellings of the last instruction that is spelt above some code, if the code is about its operands. */
export function spellingsAbove(page: Page, block: PageBlock, code: Snippet): SpellingLine[] {
  const lines = syntaxLinesOf(page, block);
  const last = lines.at(-1);
  if (!last || !ASSIGNS.test(bareText(code))) return [];
  const nameOf = ({ patterns: [name = ""] }: SpellingLine): string => name.replace(/[.[].*/, "");
  const stem = nameOf(lines.find((line) => nameOf(last).startsWith(nameOf(line))) ?? last);
  const words = wordsIn(code);
  const used = last.operands.filter(({ name }) => words.has(name));
  if (2 * used.length < last.operands.length) return [];
  return lines.filter(
    (line) => nameOf(line).startsWith(stem) && line.operands.length === last.operands.length,
  );
}

/** The mnemonic that a heading gives: its only word, or its first if that is in backticks. */
export function nameInHeading({ heading }: InSection): string | undefined {
  const [, quoted, alone] =
    /^\**(?:`([a-z][\w.]*)`|([a-z][\w.]*)\**(?:$| +[-–—(]|:))/.exec(heading) ?? [];
  return quoted ?? alone;
}

const rowsBySection = memoise((page: Page) => {
  const sections = new Map<InSection["headingLine"], EncodingRow[]>();
  for (const row of encodingRowsOf(page)) {
    const { headingLine } = row.table;
    if (!sections.get(headingLine)?.push(row)) sections.set(headingLine, [row]);
  }
  return sections;
});

function rowsBeside(page: Page, { headingLine }: InSection): readonly EncodingRow[] {
  return rowsBySection(page).get(headingLine) ?? [];
}

/** A heading names the instruction, and its operands are the table's fields that the code uses, the result first. */
export function spellingsByHeading(page: Page, block: PageBlock, code: Snippet): SpellingLine[] {
  const rows = rowsBeside(page, block);
  const [only] = rows.length === 1 ? rows : [];
  const name = nameInHeading(block) ?? (only?.name || undefined);
  const row = rows.find((each) => each.name === name) ?? (only?.name === "" ? only : undefined);
  if (!row || !name || !block.headingLine || !ASSIGNS.test(bareText(code))) return [];
  const [words, assigned] = [wordsIn(code), assignedIn(code)];
  const fields = namesInRow(row).flatMap(({ name: field, isPiece }) => {
    if (words.has(field)) return field;
    // The pieces of `imm` are often written `im0-7`.
    const longer = [...words].filter((word) => word.startsWith(field) && /^[a-z]+$/.test(word));
    return isPiece && longer.length === 1 ? longer : [];
  });
  const names = [...new Set([...fields.filter((field) => assigned.has(field)), ...fields])];
  const operands = parseOperands(names.join(","));
  if (!operands || !names.some((field) => /^[A-Z]{2}/.test(field))) return [];
  const span = spanOfLine(page.source, block.headingLine);
  return [{ span, patterns: [name], operands, flags: new Map() }];
}
