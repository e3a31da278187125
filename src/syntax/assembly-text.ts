// Assembly as text: what macros work on, before any of it is parsed.
import { error, type Diagnostic } from "../text/diagnostic.js";
import type { Snippet, Span } from "../text/source.js";
import type { Locate } from "./match.js";

/** Some text that knows where in the author's file each part of it came from. */
export interface Located {
  readonly text: string;
  readonly locate: Locate;
}

/** The start of a statement, which says whether it is a macro or a directive. */
export interface Head {
  readonly labels: Located;
  /** The mnemonic, in lower case. It is empty in `name = value`. */
  readonly name: string;
  /** All but the labels. */
  readonly operation: Located;
  readonly rest: Located;
}

/** A character of a name, and a whole name, as patterns for the `u` flag. */
export const NAME_PART = String.raw`[\p{L}\d_.$]`;
export const NAME = String.raw`[\p{L}_.$]${NAME_PART}*`;
export const ONE_NAME = new RegExp(`^${NAME}$`, "u");
/** A string or a character. It matches even if it is never closed, so that no line is searched twice. */
export const QUOTED = String.raw`"(?:\\.?|[^"\\]+)*"?|'\\?.?'?`;

const STATEMENT = new RegExp(`(?:${QUOTED}|[^;"']+)+`, "g");
const QUOTED_OR_COMMENT = new RegExp(String.raw`${QUOTED}|(#.*|/\*.*?\*/)|(/\*.*)`, "g");
const HEAD = new RegExp(String.raw`^((?:${NAME_PART}+\s*:\s*)*)(${NAME})?(\s*=)?`, "u");

/** Older spellings of directives. */
const SYNONYMS = new Map([
  [".rep", ".rept"],
  [".irep", ".irp"],
  [".irepc", ".irpc"],
  [".elsec", ".else"],
  [".endc", ".endif"],
  [".ifnotdef", ".ifndef"],
]);

export function spanOf({ text, locate }: Located): Span {
  return locate(0, text.length);
}

/** A part of the text, without blanks at its ends. */
export function partOf({ text, locate }: Located, from: number, to = text.length): Located {
  const part = text.slice(from, to);
  const start = from + part.length - part.trimStart().length;
  return { text: part.trim(), locate: (first, last) => locate(start + first, start + last) };
}

/** Replaces each match. A place inside a replacement is the place of all that it replaced. */
export function rewrite(
  original: Located,
  pattern: RegExp,
  replace: (match: RegExpExecArray) => string,
): Located {
  const edits: { start: number; end: number; oldStart: number; oldEnd: number }[] = [];
  let [text, done] = ["", 0];
  for (const match of original.text.matchAll(pattern)) {
    const replacement = replace(match);
    if (replacement === match[0]) continue;
    const start = text.length + match.index - done;
    text += original.text.slice(done, match.index) + replacement;
    done = match.index + match[0].length;
    edits.push({ start, end: text.length, oldStart: match.index, oldEnd: done });
  }
  if (edits.length === 0) return original;
  const locate: Locate = (from, to) => {
    const first = edits.findLast(({ start }) => start <= from);
    const last = edits.findLast(({ start }) => start < to);
    const start = !first
      ? from
      : from < first.end
        ? first.oldStart
        : first.oldEnd + from - first.end;
    const end = last ? last.oldEnd + Math.max(0, to - last.end) : to;
    return original.locate(start, Math.max(start, end));
  };
  return { text: text + original.text.slice(done), locate };
}

export function linesIn({ lines, span: { source } }: Snippet): Located[] {
  return lines.map(({ text, start }) => ({
    text,
    locate: (from, to) => ({ source, start: start + from, end: start + to }),
  }));
}

/** The statements on some lines, without their comments. */
export function statementsIn(lines: readonly Located[], faults: Diagnostic[]): Located[] {
  return withoutComments(lines, faults).flatMap((line) =>
    [...line.text.matchAll(STATEMENT)]
      .map(({ 0: text, index }) => partOf(line, index, index + text.length))
      .filter(({ text }) => text !== ""),
  );
}

/** Blanks take the place of comments, so that all else keeps its column. */
function withoutComments(lines: readonly Located[], faults: Diagnostic[]): Located[] {
  const blank = (text: string): string => " ".repeat(text.length);
  const unclosed: Span[] = [];
  const kept = lines.flatMap(({ text: whole, locate }) => {
    const text = unclosed.length > 0 ? whole.replace(/^.*?\*\//, blank) : whole;
    if (unclosed.length > 0 && text === whole) return [];
    unclosed.pop();
    const replace = (all: string, comment?: string, opening?: string, at = 0): string => {
      if (opening) unclosed.push(locate(at, at + 2));
      return (comment ?? opening) ? blank(all) : all;
    };
    return [{ text: text.replace(QUOTED_OR_COMMENT, replace), locate }];
  });
  faults.push(...unclosed.map((span) => error("syntax", "this comment is never closed", span)));
  return kept;
}

export function headOf(statement: Located): Head {
  const [, labels = "", name = "", equals] = HEAD.exec(statement.text) ?? [];
  return {
    labels: partOf(statement, 0, labels.length),
    name: equals ? "" : (SYNONYMS.get(name.toLowerCase()) ?? name.toLowerCase()),
    operation: partOf(statement, labels.length),
    rest: partOf(statement, labels.length + name.length),
  };
}
