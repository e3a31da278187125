import { memoise } from "../../text/memoise.js";
import { positionOf, spanOfLine, type SnippetLine, type Span } from "../../text/source.js";
import { parseRange } from "../pieces.js";
import { definitionsOf, inlinedDefinitionsOf, isLabelled, LANGUAGES } from "./definitions.js";
import { encodingRowsOf } from "./encoding-table.js";
import { baseName } from "./instruction.js";
import { holdersOf, isWritten, type Page, type PageBlock } from "./markdown.js";
import { labelOf, splitContainers } from "./prose.js";
import { readBullet, readSignature } from "./spelling.js";

/** A line that seems meant to define or encode an instruction, and does not. */
export interface NearMiss {
  readonly span: Span;
  readonly message: string;
}

const NEARLY_A_BULLET = /^`?[a-z][\w.]* +[A-Z]{2}/;
/** A mnemonic and operands in capitals, and nothing else but flags. */
const SPELLING = /^`?[a-z][\w.]*`?:? +[A-Z]{2}\w*([,(] ?\w+\)?)*`?( +\([\w =]+\))?$/;
const NEARLY_A_SIGNATURE = /^\s*[a-z][\w.[\]]*: *[A-Z]{2}/;
const ARROW = /<-|←/;
const ASSIGNMENT = /^(if .{1,200} then |else )?[\w.]+([[({].{0,200}[\])}])? *(<-|←)/;

const KINDS: readonly (readonly [
  find: (page: Page, word: number) => SnippetLine[],
  message: string,
])[] = [
  [
    unreadBullets,
    "this bullet spells no instruction: write a mnemonic, operands between commas, and any flags as (Rc=1)",
  ],
  [
    labelsWithoutBlocks,
    "this defines nothing: markdown finds no block of code just after this label, so set the code apart with fences",
  ],
  [labelsInCode, "this defines nothing: markdown reads this label as code, so indent it less"],
  [
    unreadSignatures,
    "this defines nothing: a signature has operands between commas, and then its code",
  ],
  [
    signaturesInOtherLanguages,
    "this defines nothing, because of the language on its fence: tag it pseudocode",
  ],
  [signaturesInProse, "markdown reads this signature as prose: set its block apart with fences"],
  [codeInProse, "markdown reads this as prose, so it is not run: indent it like the block above"],
  [
    headersInProse,
    "this encodes nothing: markdown needs a row of hyphens under it, with a cell for each column",
  ],
  [
    unreadRows,
    "this row encodes nothing: its table needs a heading of bits from 0 to the word's last, with a number for each cell",
  ],
];

/** Without a warning, the definition beneath such a line would run while its author edits another. */
export function nearMissesOf(page: Page, word: number): NearMiss[] {
  return KINDS.flatMap(([find, message]) =>
    find(page, word).map((line) => ({ span: spanOfLine(page.source, line), message })),
  );
}

const wordsOf = ({ text }: SnippetLine): string => splitContainers(text)[1].trimEnd();
const isBullet = ({ text }: SnippetLine): boolean => splitContainers(text)[0].trim() !== "";
const isSpelling = (line: SnippetLine): boolean => SPELLING.test(wordsOf(line));
const hasArrow = ({ snippet }: PageBlock): boolean =>
  snippet.lines.some(({ text }) => ARROW.test(text));
const firstLineOf = ({ snippet }: PageBlock): SnippetLine | [] =>
  snippet.lines.find(isWritten) ?? [];

const idleBlocksOf = memoise((page: Page): PageBlock[] => {
  const definitions = [...definitionsOf(page), ...inlinedDefinitionsOf(page)];
  const defining = new Set(definitions.map(({ block }) => block.snippet));
  return [...page.blocks, ...page.inlines].filter(({ snippet }) => !defining.has(snippet));
});

/** The first line with anything on it, from an index on. */
function writtenFrom({ lines }: Page, from: number): number {
  let at = from;
  while (lines[at]?.text.trim() === "") at++;
  return at;
}

function unreadBullets({ source, blocks, inlines }: Page): SnippetLine[] {
  return [...blocks, ...inlines]
    .filter(isLabelled)
    .flatMap(({ lead }) => lead)
    .filter((line) => isBullet(line) && NEARLY_A_BULLET.test(wordsOf(line)))
    .filter((line) => !readBullet(line.text, spanOfLine(source, line)));
}

/** The labels that follow a bullet which spells an instruction, and that no block follows. */
function strayLabelsOf(page: Page): { line: SnippetLine; holder: PageBlock | undefined }[] {
  const used = new Set([...page.blocks, ...page.inlines].map(({ lead }) => lead.at(-1)));
  let isSpelt = false;
  return page.lines.flatMap((line, at) => {
    isSpelt ||= isBullet(line) && isSpelling(line);
    const label = labelOf(line.text);
    if (label?.name !== "pseudocode") return [];
    const isStray = isSpelt && !used.has(line);
    isSpelt = false;
    return isStray ? [{ line, holder: holdersOf(page)[at] }] : [];
  });
}

function labelsWithoutBlocks(page: Page): SnippetLine[] {
  return strayLabelsOf(page).flatMap(({ line, holder }) => (holder ? [] : [line]));
}

/** A fence that names a language, such as markdown, only shows a section. */
function labelsInCode(page: Page): SnippetLine[] {
  return strayLabelsOf(page).flatMap(({ line, holder }) => (holder?.language === "" ? [line] : []));
}

function unreadSignatures(page: Page): SnippetLine[] {
  return idleBlocksOf(page)
    .filter(({ language, isPreamble }) => language === "" && !isPreamble)
    .flatMap(firstLineOf)
    .filter(({ text }) => NEARLY_A_SIGNATURE.test(text) && /,\s*[A-Z]{2}|^[^,=(]*$/.test(text));
}

function signaturesInOtherLanguages({ source, blocks }: Page): SnippetLine[] {
  return blocks
    .filter((block) => !LANGUAGES.has(block.language) && hasArrow(block))
    .flatMap(firstLineOf)
    .filter((line) => NEARLY_A_SIGNATURE.test(line.text))
    .filter((line) => readSignature(line.text, spanOfLine(source, line)));
}

/** Indented lines belong to a paragraph or a list item, if one comes just before them. */
function signaturesInProse(page: Page): SnippetLine[] {
  const isMeantAsCode = ({ text }: SnippetLine, at: number): boolean =>
    /^( {4}|\t)\s*\w/.test(text) || ARROW.test(page.lines[writtenFrom(page, at + 1)]?.text ?? "");
  return page.lines.filter(
    (line, at) =>
      !holdersOf(page)[at] &&
      NEARLY_A_SIGNATURE.test(wordsOf(line)) &&
      isMeantAsCode(line, at) &&
      readSignature(wordsOf(line), spanOfLine(page.source, line)),
  );
}

/** A line that is indented too little ends a definition's block. */
function codeInProse(page: Page): SnippetLine[] {
  return definitionsOf(page).flatMap(({ block }) => {
    const at = writtenFrom(page, block.lastLine);
    const line = holdersOf(page)[at] ? undefined : page.lines[at];
    return line && ASSIGNMENT.test(wordsOf(line)) ? [line] : [];
  });
}

function cellsOf(line: SnippetLine): string[] {
  return wordsOf(line)
    .split(/[|│]/)
    .map((cell) => cell.replace(/[`*]/g, "").trim())
    .filter(Boolean);
}

function headersInProse(page: Page, word: number): SnippetLine[] {
  const rows = page.tables.flatMap((table) => [table.header, ...table.rows]);
  const read = new Set(rows.map(({ span }) => positionOf(span).line - 1));
  return page.lines.filter((line, at) => {
    if (holdersOf(page)[at] || read.has(at)) return false;
    const ranges = cellsOf(line).flatMap((cell) => parseRange(cell) ?? []);
    return (
      ranges.length > 1 &&
      ranges[0]?.first === 0 &&
      [word - 1, 2 * word - 1].includes(ranges.at(-1)?.last ?? 0)
    );
  });
}

/** Rows that give an opcode and name one of the page's definitions, which has no other row. */
function unreadRows(page: Page, word: number): SnippetLine[] {
  if (headersInProse(page, word).length > 0) return [];
  const rowless = new Set(definitionsOf(page).map((each) => baseName(each).replace(/\.$/, "")));
  for (const { name } of encodingRowsOf(page, word)) rowless.delete(name);
  return page.lines.filter((line) => {
    const cells = cellsOf(line);
    const isNamed = cells.some((cell) => rowless.has(cell.replace(/\.$/, "")));
    return isNamed && cells.length > 3 && cells.filter((cell) => /^\d\w*$/.test(cell)).length > 1;
  });
}
