import MarkdownIt from "markdown-it";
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

/** An indented or fenced block of code. */
export interface PageBlock {
  readonly snippet: Snippet;
  /** Line numbers from 1. Those of a fenced block take in its fences. */
  readonly firstLine: number;
  readonly lastLine: number;
  readonly language: string;
  readonly heading: string;
  /** The lines of prose between the block, or heading, before it and this one. */
  readonly lead: readonly SnippetLine[];
}

export interface TableRow {
  readonly cells: readonly string[];
  readonly span: Span;
}

export interface PageTable {
  readonly heading: string;
  readonly header: TableRow;
  readonly rows: readonly TableRow[];
}

export interface Page {
  readonly source: Source;
  readonly blocks: readonly PageBlock[];
  readonly tables: readonly PageTable[];
}

const markdown = new MarkdownIt().disable(["inline", "linkify", "replacements", "smartquotes"]);

/** Finds the code and the tables of a markdown page. Any text can be read. */
export const readPage = memoise((source: Source): Page => {
  const lines = withoutAsides(linesOf(source));
  const blocks: PageBlock[] = [];
  const tables: { heading: string; rows: { cells: string[]; span: Span }[] }[] = [];
  let [heading, leadStart] = ["", 0];
  const tokens = markdown.parse(lines.map((line) => line.text).join("\n"), {});
  for (const [index, { type, map, content, info }] of tokens.entries()) {
    const [from, to] = map ?? [0, 0];
    const previous = tokens[index - 1]?.type;
    if (type === "heading_open") [heading, leadStart] = [tokens[index + 1]?.content ?? "", to];
    else if (type === "table_open") tables.push({ heading, rows: [] });
    else if (type === "tr_open" && lines[from])
      tables.at(-1)?.rows.push({ cells: [], span: spanOfLine(source, lines[from]) });
    else if (previous === "th_open" || previous === "td_open") {
      tables.at(-1)?.rows.at(-1)?.cells.push(content.replace(/[`*]/g, "").trim());
    } else if (type === "code_block" || type === "fence") {
      const code = codeLines(lines.slice(type === "fence" ? from + 1 : from, to), content);
      blocks.push({
        snippet: snippetOf(source, code, lines[from]?.start),
        firstLine: from + 1,
        lastLine: to,
        language: info.trim().split(/\s/)[0]?.toLowerCase() ?? "",
        heading,
        lead: lines.slice(leadStart, from).filter((line) => line.text.trim() !== ""),
      });
      leadStart = to;
    }
  }
  return {
    source,
    blocks,
    tables: tables.flatMap(({ heading: title, rows: [header, ...rows] }) =>
      header ? [{ heading: title, header, rows }] : [],
    ),
  };
});

/**
 * Blanks front matter and lines that start with `<!--`, which upstream's pages put inside code and
 * often never close. No-break spaces indent as spaces do. Nothing moves.
 */
function withoutAsides(lines: readonly SnippetLine[]): SnippetLine[] {
  const isRule = (line: SnippetLine): boolean => line.text.trimEnd() === "---";
  const frontMatterEnd =
    lines[0] && isRule(lines[0]) ? lines.findIndex((line, index) => index > 0 && isRule(line)) : -1;
  return lines.map(({ text, start }, index) => ({
    text:
      index <= frontMatterEnd || text.startsWith("<!--") ? "" : text.replace(/[\u00a0\r]/g, " "),
    start,
  }));
}

/** The parser gives lines without their indentation and no offsets, so each is matched by its end. */
function codeLines(written: readonly SnippetLine[], content: string): SnippetLine[] {
  const texts = content === "" ? [] : content.replace(/\n$/, "").split("\n");
  // Where tabs indent, lines are kept whole, so that the tab stops stay where they were.
  const hasTabs = written.some((line) => /^ *\t/.test(line.text));
  return written.slice(0, texts.length).map((line, index) => {
    const text = texts[index] ?? "";
    const isWhole = hasTabs && line.text.trim() === text.trim();
    return isWhole
      ? line
      : { text, start: line.start + Math.max(0, line.text.length - text.length) };
  });
}
