import { memoise } from "./memoise.js";

/** The text of one file, with the name that messages give it. */
export interface Source {
  readonly name: string;
  readonly text: string;
  /** For a piece of a long file: the lines that come before it. */
  readonly linesBefore?: number;
  /** Set on a file of msb0's own, whose name is from the package's root and not the user's folder. */
  readonly isBundled?: boolean;
}

/** The characters from `start` up to, but not including, `end`. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** Code inside a larger file: a span for each line, without the file's own indentation. */
export interface Snippet {
  readonly span: Span;
  readonly lines: readonly SnippetLine[];
}

export interface SnippetLine {
  readonly text: string;
  /** Where `text` begins in the source. */
  readonly start: number;
}

/** Both count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** The lines of a file, without their endings. */
export const linesOf = memoise((source: Source): readonly SnippetLine[] => {
  let next = 0;
  return source.text.split("\n").map((text) => {
    const start = next;
    next += text.length + 1;
    return { text: text.endsWith("\r") ? text.slice(0, -1) : text, start };
  });
});

export function positionOf({ source, start }: Span): Position {
  const lines = linesOf(source);
  let [low, high] = [0, lines.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((lines[middle]?.start ?? 0) <= start) low = middle;
    else high = middle - 1;
  }
  return {
    line: low + 1 + (source.linesBefore ?? 0),
    column: start - (lines[low]?.start ?? 0) + 1,
  };
}

/** `file:line`, as traces and messages write a place. */
export function placeOf(span: Span): string {
  return `${span.source.name}:${positionOf(span).line}`;
}

export function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

export function joinSpans(first: Span, last: Span): Span {
  return { source: first.source, start: first.start, end: last.end };
}

export function spanOfLine(source: Source, { text, start }: SnippetLine): Span {
  return { source, start: start + text.length - text.trimStart().length, end: start + text.length };
}

/** Some lines of a file as a snippet. `fallback` is its place if there are none. */
export function snippetOf(source: Source, lines: readonly SnippetLine[], fallback = 0): Snippet {
  const last = lines.at(-1);
  const end = last ? last.start + last.text.length : fallback;
  return { span: { source, start: lines[0]?.start ?? fallback, end }, lines };
}

export function wholeFile(source: Source): Snippet {
  return snippetOf(source, linesOf(source));
}

/** The snippet's text alone, without the file around it. */
export function snippetText({ lines }: Snippet): string {
  return lines.map((line) => line.text).join("\n");
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.source === inner.source && outer.start <= inner.start && inner.end <= outer.end;
}
