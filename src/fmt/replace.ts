import { parseDocument } from "yaml";
import { columnAfter, layOut } from "../syntax/layout.js";
import { phraseOf } from "../syntax/phrases.js";
import {
  linesOf,
  positionOf,
  snippetText,
  textOf,
  type Snippet,
  type Source,
  type Span,
} from "../text/source.js";
import { formatCode, indentationOf, isSilenced } from "./format-code.js";
import { printPhrase } from "./format-line.js";
import type { Region } from "./regions.js";

export interface Replacement {
  readonly span: Span;
  readonly text: string;
}

/** Code that starts far to the right still gets this many columns. */
const LEAST_WIDTH = 40;

/** A region's formatted text, as it must be written in its file. Undefined if it is best left. */
export function replacementFor(region: Region, width: number): Replacement | undefined {
  if (region.scalar) return inScalar(region, region.scalar, width);
  return region.isExpression ? undefined : inLines(region.code, width);
}

function endingAt({ text }: Source, offset: number): string {
  const next = text.indexOf("\n", offset);
  return text[(next < 0 ? text.lastIndexOf("\n") : next) - 1] === "\r" ? "\r\n" : "\n";
}

/** Whole lines keep their margin: the file's indentation or quote marks, and the block's own. */
function inLines(code: Snippet, width: number): Replacement | undefined {
  const { source } = code.span;
  const filled = code.lines.filter(({ text }) => text.trim() !== "");
  const [first, last] = [filled[0], filled.at(-1)];
  const outermost = layOut(code).lines.toSorted((one, other) => one.indent - other.indent)[0];
  if (!first || !last || !outermost) return undefined;
  const place = (start: number) => positionOf({ source, start, end: start });
  const before = (start: number): string =>
    source.text.slice(start - place(start).column + 1, start);
  const lead = before(outermost.parts[0]?.start ?? 0);
  const margin = lead.replace(/[^>\t]/g, " ");
  // The first line may hold a list's bullet.
  const opening = /[^>\s]/.test(before(first.start)) ? before(first.start) : "";

  const formatted = formatCode(code, Math.max(LEAST_WIDTH, width - columnAfter(margin)));
  const [from, to] = [code.lines.indexOf(first), code.lines.indexOf(last) + 1];
  const written = linesOf(source).slice(place(first.start).line - 1);
  const lines: string[] = [];
  for (const [at, texts] of formatted.slice(from, to).entries()) {
    // The page reader hides an HTML comment, even in the middle of a block.
    const hidden = written[at]?.text ?? "";
    if (texts.length > 0) for (const text of texts) lines.push(margin + text);
    else if (/[^>\s]/.test(hidden)) lines.push(hidden);
    else if (lines.at(-1) !== margin.trimEnd()) lines.push(margin.trimEnd());
  }
  const text = opening + lines.join(endingAt(source, first.start)).slice(opening.length);
  const start = first.start - before(first.start).length;
  return { span: { source, start, end: last.start + last.text.length }, text };
}

/** A YAML value on one line stays so, unless it is too long and can become a `|` block. */
function inScalar(region: Region, scalar: Span, width: number): Replacement | undefined {
  const { code, isExpression } = region;
  const { source } = scalar;
  const { lines, comments } = layOut(code);
  const quote = /^["']?/.exec(textOf(scalar))?.[0] ?? "";
  // One that is folded, or has an escape, is not written as it is read.
  const isVerbatim = textOf(scalar) === quote + snippetText(code) + quote;
  if (!lines[0] || code.lines.length > 1 || comments.length > 0 || !isVerbatim) return undefined;
  const flat = isExpression
    ? printPhrase(phraseOf(lines[0], "Expressions"), Infinity).join("")
    : formatCode(code, Infinity).flat().join("");

  const { line, column } = positionOf(scalar);
  const written = linesOf(source)[line - 1]?.text ?? "";
  const isTooLong = column - 1 + flat.length + 2 * quote.length > width;
  if (isTooLong && !isExpression && mayBecomeBlock(scalar, written)) {
    const margin = `${indentationOf(written)}  `;
    const wrapped = formatCode(code, Math.max(LEAST_WIDTH, width - margin.length)).flat();
    const text = ["|", ...wrapped.map((each) => margin + each)];
    return { span: scalar, text: text.join(endingAt(source, scalar.start)) };
  }
  // Spaces can turn a plain value into YAML of its own: `c ? a : b` is a map.
  const isPlainStill = quote !== "" || parseDocument(`key: ${flat}`).get("key") === flat;
  return isPlainStill ? { span: scalar, text: quote + flat + quote } : undefined;
}

/** Its key must start the line, and what follows must be no part of a block: no brace, no comment. */
function mayBecomeBlock(scalar: Span, line: string): boolean {
  const after = /[ \t]*\r?\n(?:\s*\n)?( *)([^\s,}]|$)|\s*$/y;
  after.lastIndex = scalar.end;
  const next = after.exec(scalar.source.text);
  const isClear = next !== null && (next[1] ?? "").length <= indentationOf(line).length;
  return isClear && /^ *\w+(\(.*?\))?: /.test(line) && !isSilenced(scalar);
}
