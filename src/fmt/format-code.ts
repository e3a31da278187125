import { columnAfter, isHole, layOut, spanIn, type LogicalLine } from "../syntax/layout.js";
import { parsePseudocode } from "../syntax/parse.js";
import { phraseOf, type Phrase } from "../syntax/phrases.js";
import {
  linesOf,
  positionOf,
  textOf,
  type Snippet,
  type SnippetLine,
  type Span,
} from "../text/source.js";
import { fitLine, INDENT, respaceParts } from "./format-line.js";
import { levelsOf } from "./levels.js";

/** What one physical line becomes. */
interface Row {
  /** Its indentation as it was written, and as it will be. */
  readonly was: number;
  readonly indent: number;
  /** Indented. Several, if it is now wrapped; none, if it is blank or only a comment. */
  readonly code: readonly string[];
  readonly comment: string;
  /** The column at which the comment was written. */
  readonly commentWas: number;
}

export function indentationOf(text: string): string {
  return text.slice(0, text.length - text.trimStart().length);
}

/**
 * Formats code that has no syntax error. Gives the lines that each of its lines becomes, with the
 * outermost ones not indented. A blank line becomes none.
 */
export function formatCode(snippet: Snippet, width: number): string[][] {
  const rows = rowsOf(snippet, width);
  const columns = commentColumns(rows);
  return rows.map(({ code, comment }, at) => {
    if (comment === "") return [...code];
    return [...code.slice(0, -1), (code.at(-1) ?? "").padEnd(columns[at] ?? 0) + comment];
  });
}

/** A comment that silences a finding holds for one line, so that line is never wrapped. */
export function isSilenced(span: Span): boolean {
  const [lines, at] = [linesOf(span.source), positionOf(span).line - 1];
  let above = at - 1;
  while (/^\s*(```.*)?$/.test(lines[above]?.text ?? "start")) above--;
  return [lines[above], lines[at]].some((line) => line?.text.includes("msb0-ignore"));
}

function rowsOf(snippet: Snippet, width: number): Row[] {
  const { lines, comments } = layOut(snippet);
  const indents = new Map(
    snippet.lines.map(({ text, start }) => {
      const lead = indentationOf(text);
      return [start + lead.length, columnAfter(lead)];
    }),
  );
  const outlines = lines.map((line) => {
    const phrase = phraseFor(line);
    return { line, phrase, indent: line.indent, pieces: phrase.parts };
  });
  const levels = levelsOf(outlines, parsePseudocode(snippet).statements);
  const codeAt = new Map<number, string[]>();
  for (const [at, { line, phrase }] of outlines.entries()) {
    const margin = " ".repeat(INDENT * (levels[at] ?? 0));
    const parts = line.parts.map(({ text, start }) => ({
      start,
      end: start + text.length,
      indent: indents.get(start) ?? 0,
    }));
    const printed =
      parts.length === 1
        ? [fitLine(phrase, isSilenced(spanIn(line, 0, 0)) ? Infinity : width - margin.length)]
        : respaceParts(phrase, parts).map((text) => [text]);
    for (const [index, { start }] of parts.entries())
      codeAt.set(start, printed[index]?.map((text) => margin + text) ?? []);
  }
  const commentEnding = new Map(comments.map((span) => [span.end, span]));
  return snippet.lines.map(({ text, start }: SnippetLine): Row => {
    const lead = indentationOf(text);
    const isBlank = lead === text;
    const code = (!isBlank && codeAt.get(start + lead.length)) || [];
    const comment = isBlank ? undefined : commentEnding.get(start + text.length);
    return {
      was: columnAfter(lead),
      indent: indentationOf(code[0] ?? "").length,
      code,
      comment: comment ? textOf(comment).trimEnd() : "",
      commentWas: comment ? columnAfter(text.slice(0, comment.start - start)) : -1,
    };
  });
}

/** A hole is prose, and stays as it was written. */
function phraseFor(line: LogicalLine): Phrase {
  if (!isHole(line)) return phraseOf(line, "Line");
  const start = line.parts[0]?.start ?? 0;
  const text = line.source.text.slice(start, start + line.text.length);
  return { rule: "Line", start, text: "", parts: [{ rule: "hole", start, text, parts: [] }] };
}

/** Comments after code on adjacent lines share a column, as do the lines that carry one of them on. */
function commentColumns(rows: readonly Row[]): number[] {
  const columns: number[] = [];
  const homes = ownLineColumns(rows);
  for (let row = rows[0]; row; row = rows[columns.length]) {
    const run = [row];
    if (row.comment === "" || row.code.length === 0) {
      columns.push(homes[columns.length] ?? 0);
      continue;
    }
    for (
      let next = rows[columns.length + 1];
      next?.comment;
      next = rows[columns.length + run.length]
    ) {
      const carriesOn = next.code.length === 0 && next.commentWas === run.at(-1)?.commentWas;
      if (next.code.length !== 1 && !carriesOn) break;
      run.push(next);
    }
    const column = run.reduce((most, { code }) => Math.max(most, code.at(-1)?.length ?? 0), 0) + 1;
    for (const _ of run) columns.push(column);
  }
  return columns;
}

/** A comment on its own line goes with the code after it, unless it closes a deeper block. */
function ownLineColumns(rows: readonly Row[]): number[] {
  const following: (Row | undefined)[] = [];
  for (let at = rows.length - 1; at >= 0; at--)
    following[at] = rows[at]?.code.length ? rows[at] : following[at + 1];
  let enclosing: Row[] = [];
  return rows.map((row, at) => {
    if (row.code.length > 0) enclosing = [...enclosing.filter(({ was }) => was < row.was), row];
    const next = following[at];
    const closed = row.was > (next?.was ?? -1) && enclosing.findLast(({ was }) => was <= row.was);
    return Math.max(next?.indent ?? 0, closed ? closed.indent : 0);
  });
}
