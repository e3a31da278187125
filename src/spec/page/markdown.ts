import MarkdownIt from "markdown-it";
import { fail } from "../../text/diagnostic.js";
import { memoise } from "../../text/memoise.js";
import {
  linesOf,
  snippetOf,
  spanOfLine,
  type Snippet,
  type SnippetLine,
  type Source,
  type Span,
} from "../../text/source.js";
import { drawnTablesIn, isRuler, type TableRow } from "./drawn-tables.js";
import { labelOf, plainProse, splitContainers, withHyphens } from "./prose.js";
import { readSyntaxLine } from "./spelling.js";

/** What stands under one heading. */
export interface InSection {
  readonly heading: string;
  /** It tells sections apart. Undefined above a page's first heading. */
  readonly headingLine: SnippetLine | undefined;
}

/** An indented or fenced block of code. */
export interface PageBlock extends InSection {
  readonly snippet: Snippet;
  /** Line numbers from 1. Those of a fenced block take in its fences. */
  readonly firstLine: number;
  readonly lastLine: number;
  readonly language: string;
  /** The lines since the heading or the last block of code: prose, and those of any preambles. */
  readonly lead: readonly SnippetLine[];
  /** How many of its first lines only spell an instruction, or draw its encoding. */
  readonly headLength: number;
  /** It has no other lines, so it leads to the next block as prose does. */
  readonly isPreamble: boolean;
}

export type { TableRow };

export interface PageTable extends InSection {
  readonly header: TableRow;
  readonly rows: readonly TableRow[];
}

/** An `[[!inline]]` directive that stands where a block would. Its snippet is the directive. */
export interface PageInline extends PageBlock {
  readonly wikiName: string;
}

export interface Page {
  readonly source: Source;
  /** Every line of the file, as plain prose, with comments and front matter blank. */
  readonly lines: readonly SnippetLine[];
  readonly blocks: readonly PageBlock[];
  readonly inlines: readonly PageInline[];
  readonly tables: readonly PageTable[];
}

/** Parsing takes hundreds of bytes for each character, so a page's limits lie below a file's. */
const [MOST_CHARACTERS, MOST_LINES] = [4 * 2 ** 20, 200_000];

/** A lead is carried past preambles only so far, or a page of them would take quadratic time. */
const LONGEST_LEAD = 200;

const markdown = new MarkdownIt().disable(["inline", "linkify", "replacements", "smartquotes"]);

/** The row under a table's header. */
const RULE = /^(?=.*\|)[-|: \t]+$/;
const INLINE = /^\[\[!inline\b.*?\bpage(?:name)?s="?([^"\s\]]+)/;

/** Finds the code and the tables of a markdown page. Any text within the limits can be read. */
export const readPage = memoise((source: Source): Page => {
  requireSmall(source);
  const lines = withoutAsides(linesOf(source));
  const prose = lines.map(({ text, start }) => ({ text: plainProse(text), start }));
  const blocks: PageBlock[] = [];
  const inlines: PageInline[] = [];
  const tables: (InSection & { rows: { cells: string[]; span: Span }[] })[] = [];
  let section: InSection = { heading: "", headingLine: undefined };
  let [leadStart, carried]: [number, readonly SnippetLine[]] = [0, []];
  const blockAt = (from: number, to: number, code: SnippetLine[], language: string): PageBlock => {
    const lead = [...carried, ...prose.slice(leadStart, from).filter(isWritten)];
    const snippet = snippetOf(source, code, lines[from]?.start);
    const drawn = drawnTablesIn(source, code);
    for (const { header, rows } of drawn) {
      const all = [header, ...rows].map(({ cells, span }) => ({ cells: [...cells], span }));
      tables.push({ ...section, rows: all });
    }
    const tabled = new Set(drawn.flatMap((table) => table.lines));
    const isCode = (line: SnippetLine): boolean =>
      isWritten(line) && !tabled.has(line) && !readSyntaxLine(line.text, snippet.span);
    const start = code.findIndex(isCode);
    const isPreamble = start < 0 && code.some(isWritten) && lead.length < LONGEST_LEAD;
    const spelling = code.filter((line) => isWritten(line) && !tabled.has(line));
    [leadStart, carried] = [to, isPreamble ? [...lead, ...spelling] : []];
    const headLength = code.slice(0, start).some(isWritten) ? Math.max(0, start) : 0;
    const place = { firstLine: from + 1, lastLine: to };
    return { snippet, ...place, language, ...section, lead, headLength, isPreamble };
  };
  const tokens = markdown.parse(lines.map(({ text }) => forParser(text)).join("\n"), {});
  for (const [index, { type, map, content, info }] of tokens.entries()) {
    const [from, to] = map ?? [0, 0];
    const previous = tokens[index - 1]?.type;
    if (type === "heading_open") {
      section = { heading: tokens[index + 1]?.content ?? "", headingLine: prose[from] };
      [leadStart, carried] = [to, []];
    } else if (type === "table_open") tables.push({ ...section, rows: [] });
    else if (type === "tr_open" && lines[from])
      tables.at(-1)?.rows.push({ cells: [], span: spanOfLine(source, lines[from]) });
    else if (previous === "th_open" || previous === "td_open") {
      tables.at(-1)?.rows.at(-1)?.cells.push(content.replace(/[`*]/g, "").trim());
    } else if (type === "code_block" || type === "fence") {
      const code = codeLines(lines.slice(type === "fence" ? from + 1 : from, to), content);
      blocks.push(blockAt(from, to, code, info.trim().split(/\s/)[0]?.toLowerCase() ?? ""));
    } else if (type === "hr") {
      const wikiName = INLINE.exec(splitContainers(lines[from]?.text ?? "")[1])?.[1];
      if (wikiName) inlines.push({ ...blockAt(from, to, lines.slice(from, to), ""), wikiName });
    }
  }
  return {
    source,
    lines: prose,
    blocks,
    inlines,
    tables: tables.flatMap(({ rows: all, ...place }) => {
      // The book numbers the bits below the fields.
      const isUpsideDown = all.length === 2 && all.findIndex(({ cells }) => isRuler(cells)) === 1;
      const [header, ...rows] = isUpsideDown ? all.toReversed() : all;
      return header ? [{ ...place, header, rows }] : [];
    }),
  };
});

export function isWritten({ text }: SnippetLine): boolean {
  return text.trim() !== "";
}

function requireSmall({ name, text }: Source): void {
  if (text.length > MOST_CHARACTERS)
    fail("limit", `${name} is larger than ${MOST_CHARACTERS / 2 ** 20} MiB, the most for a page`);
  if (text.split("\n", MOST_LINES + 1).length > MOST_LINES)
    fail("limit", `${name} has more than ${MOST_LINES} lines, the most for a page`);
}

/**
 * A label or a directive is parsed as a rule of the same length. That ends the list or paragraph
 * before it, so code may follow with no blank line between. A table's rule gets plain hyphens.
 */
function forParser(line: string): string {
  const [marks, written] = splitContainers(line);
  const text = withHyphens(written);
  if (labelOf(text)?.rest.trim() === "" || INLINE.test(text))
    return marks + "_".repeat(text.length);
  return RULE.test(text) ? marks + text : line;
}

/** Blanks front matter and comments. Every kind of space indents alike. Nothing moves. */
function withoutAsides(lines: readonly SnippetLine[]): SnippetLine[] {
  let [blankUntil, margin] = [frontMatterEnd(lines), ""];
  return lines.map(({ text: written, start }, index) => {
    const text = written.replace(/[\p{Zs}\r]/gu, " ");
    const [marks, rest] = splitContainers(text);
    // A comment inside a quotation does not end it.
    if (index > blankUntil && rest.startsWith("<!--"))
      [blankUntil, margin] = [commentEnd(lines, index), marks.replace(/[^>\t]/g, " ").trimEnd()];
    return { text: index <= blankUntil ? margin : text, start };
  });
}

/** A page may also open with a rule, so front matter must open with a key. */
function frontMatterEnd(lines: readonly SnippetLine[]): number {
  const isRule = (line: SnippetLine | undefined): boolean => line?.text.trimEnd() === "---";
  if (!isRule(lines[0]) || !/^[\w-]+:/.test(lines[1]?.text ?? "")) return -1;
  return lines.findIndex((line, index) => index > 0 && isRule(line));
}

/** Upstream's pages leave comments open. One that does not close before the next opens is one line. */
function commentEnd(lines: readonly SnippetLine[], first: number): number {
  for (let at = first, line = lines[at]; line; line = lines[++at]) {
    if (at > first && line.text.includes("<!--")) break;
    if (line.text.includes("-->")) return at;
  }
  return first;
}

/** The parser gives lines without their indentation and no offsets, so each is matched by its end. */
function codeLines(written: readonly SnippetLine[], content: string): SnippetLine[] {
  const texts = content === "" ? [] : content.replace(/\n$/, "").split("\n");
  // Where tabs indent, lines are kept whole, so that the tab stops stay where they were.
  const hasTabs = written.some((line) => /^ *\t/.test(line.text));
  return written.slice(0, texts.length).map((line, index) => {
    const text = texts[index] ?? "";
    const isWhole = hasTabs && forParser(line.text).trim() === text.trim();
    const cut = isWhole ? 0 : Math.max(0, line.text.length - text.length);
    return { text: line.text.slice(cut), start: line.start + cut };
  });
}

/** For each line, the block that holds it. */
export const holdersOf = memoise(({ lines, blocks }: Page) => {
  const holders = lines.map((): PageBlock | undefined => undefined);
  for (const block of blocks) holders.fill(block, block.firstLine - 1, block.lastLine);
  return holders;
});
