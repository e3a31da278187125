import type { Location, Position, Range } from "vscode-languageserver";
import { positionOf, type Span } from "../text/source.js";
import { uriOf, type Analysis } from "./workspace.js";

/** The protocol counts from 0, in UTF-16 units, as JavaScript's offsets do. */
export function rangeOf({ source, document }: Analysis, span: Span): Range {
  const at = (offset: number): Position => {
    if (span.source === source) return document.positionAt(offset);
    const { line, column } = positionOf({ ...span, start: offset });
    return { line: line - 1, character: column - 1 };
  };
  return { start: at(span.start), end: at(span.end) };
}

export function locationOf(analysis: Analysis, span: Span): Location {
  const uri = span.source === analysis.source ? analysis.document.uri : uriOf(span.source);
  return { uri, range: rangeOf(analysis, span) };
}
