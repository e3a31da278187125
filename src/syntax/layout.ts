import { LIMITS } from "../text/limits.js";
import type { Snippet, SnippetLine, Source, Span } from "../text/source.js";

/** One or more physical lines that Ohm reads together, with their comments cut off. */
export interface LogicalLine {
  readonly source: Source;
  readonly indent: number;
  readonly text: string;
  readonly parts: readonly SnippetLine[];
  /** How deeply its brackets nest. */
  readonly depth: number;
}

export interface Layout {
  readonly lines: readonly LogicalLine[];
  readonly comments: readonly Span[];
}

interface ScannedLine extends SnippetLine {
  readonly indent: number;
  readonly comment: Span | undefined;
}

const TAB_STOP = 8;
/** How far an open bracket is followed before it is taken for a mistake on its own line. */
const LONGEST_CONTINUATION = 200;

const QUOTED = /'[^']*'|"[^"]*"|‘[^’]*’|“[^”]*”/g;
/** Every comment runs to the end of its line. `//` is otherwise division. */
const COMMENT = /#|<!--|\/\/(?<=(?:^|[;{}])\s*\/\/)|\/\*(?=(?:(?!\*\/).)*\*\/\s*$)/;
const QUOTED_OR_COMMENT = new RegExp(`${QUOTED.source}|(${COMMENT.source})`, "g");
const HOLE = /^(\.\.\.|…|XXX+\b)/;
const ENDS_IN_OPERATOR = /([|&^*/,=←×÷⊕∧∨−–]|(?<!\+)\+|(?<!-)-|\band|\bor)$/;
const STARTS_WITH_OPERATOR = /^([|&^⊕∧∨×?]|[-+−–] |(and|or)\b)/;
/** Before a brace that opens a table, where any other brace opens a block. */
const BEFORE_TABLE = /([-−–=←,([]|\breturn)\s*$/;

export function isHole(line: { readonly text: string }): boolean {
  return HOLE.test(line.text);
}

/** Splits code into logical lines. A line goes on inside open brackets, or past an operator. */
export function layOut({ span: { source }, lines: physical }: Snippet): Layout {
  const scanned = physical.map((line) => scan(source, line));
  const code = scanned.filter((line) => line.text !== "");
  const lines: LogicalLine[] = [];
  for (let first = 0; first < code.length;) {
    const { parts, depth } = gather(code.slice(first, first + LONGEST_CONTINUATION));
    const text = parts.map((part) => part.text).join(" ");
    lines.push({ source, indent: parts[0]?.indent ?? 0, text, parts, depth });
    first += parts.length;
  }
  return { lines, comments: scanned.flatMap((line) => line.comment ?? []) };
}

/** The place in the author's file of the characters `from` to `to` of a logical line. */
export function spanIn({ source, parts }: LogicalLine, from: number, to: number): Span {
  const locate = (offset: number): number => {
    let rest = offset;
    for (const part of parts) {
      if (rest <= part.text.length || part === parts.at(-1)) return part.start + rest;
      rest -= part.text.length + 1;
    }
    return 0;
  };
  return { source, start: locate(from), end: locate(to) };
}

/** The column, from 0, that some text at the start of a line reaches. */
export function columnAfter(text: string): number {
  let column = 0;
  for (const blank of text.split("")) column += blank === "\t" ? TAB_STOP - (column % TAB_STOP) : 1;
  return column;
}

function scan(source: Source, { text, start }: SnippetLine): ScannedLine {
  const lead = text.length - text.trimStart().length;
  const indent = columnAfter(text.slice(0, lead));
  // A line with more code than this is refused later, whatever its comment.
  const searched = text.slice(lead, lead + LIMITS.lineLength + 2);
  const found = [...searched.matchAll(QUOTED_OR_COMMENT)].find(([, comment]) => comment);
  const opener = found && lead + found.index;
  return {
    text: text.slice(lead, opener).trimEnd(),
    start: start + lead,
    indent,
    comment:
      opener === undefined
        ? undefined
        : { source, start: start + opener, end: start + text.length },
  };
}

/** The lines, from the first of `candidates`, that make one logical line. */
function gather(candidates: readonly ScannedLine[]): { parts: ScannedLine[]; depth: number } {
  const [first] = candidates;
  const open: string[] = [];
  let depth = 0;
  if (!first || isHole(first)) return { parts: candidates.slice(0, 1), depth };
  for (const [index, line] of candidates.entries()) {
    if (line.text.length > LIMITS.lineLength) break;
    const text = line.text.replace(QUOTED, "''");
    for (const { 0: bracket, index: at } of text.matchAll(/[()[\]{}]/g)) {
      const opensTable = (): boolean => open.length > 0 || BEFORE_TABLE.test(text.slice(0, at));
      if ("([".includes(bracket) || (bracket === "{" && opensTable())) open.push(bracket);
      else if (bracket !== "{") open.pop();
      depth = Math.max(depth, open.length);
    }
    const next = candidates[index + 1];
    const hangs = next !== undefined && next.indent > first.indent;
    const goesOn = hangs && (ENDS_IN_OPERATOR.test(text) || STARTS_WITH_OPERATOR.test(next.text));
    if (open.length === 0 && !goesOn) {
      return { parts: candidates.slice(0, index + 1), depth };
    }
  }
  return { parts: [first], depth: Math.min(depth, first.text.split(/[([{]/).length - 1) };
}
