import { printer } from "prettier/doc";
import { tokensIn, type Phrase } from "../syntax/phrases.js";
import { phraseDoc } from "./phrase-doc.js";

export const INDENT = 4;

/** One physical line of a logical line that its author broke. */
export interface Part {
  readonly start: number;
  readonly end: number;
  readonly indent: number;
}

export function printPhrase(phrase: Phrase, width: number): string[] {
  const options = { printWidth: Math.max(width, 1), tabWidth: INDENT };
  return printer.printDocToString(phraseDoc(phrase), options).formatted.split("\n");
}

/** A line that was written as one. If it is too long, the body of its header first moves down. */
export function fitLine(line: Phrase, width: number): string[] {
  const flat = printPhrase(line, Infinity);
  if (flat.join("").length <= width) return flat;
  const { parts } = line;
  const headers = parts.findLastIndex(({ rule }) => rule.startsWith("Header")) + 1;
  const opening = parts.slice(0, headers).map(({ rule }) => rule);
  const [statement, ...after] = parts.slice(headers);
  const isOneHeader =
    (headers === 1 && opening[0] !== "Header_label") || opening.join() === "Header_else,Header_if";
  if (!statement?.rule.startsWith("Simple") || headers === 0) return printPhrase(line, width);
  if (!isOneHeader || after.some(({ text }) => text !== ";")) return flat;
  return [
    ...printPhrase({ ...line, parts: parts.slice(0, headers) }, width),
    ...printPhrase({ ...line, parts: parts.slice(headers) }, width - INDENT).map(
      (text) => " ".repeat(INDENT) + text,
    ),
  ];
}

/**
 * A line that its author broke keeps those breaks. A part that began under some token stays under
 * it, and any other keeps its distance from the first part.
 */
export function respaceParts(line: Phrase, parts: readonly Part[]): string[] {
  const flat = printPhrase(line, Infinity).join("");
  const tokens = tokensIn(line);
  const columns = new Map<number, number>();
  let [next, cursor] = [0, 0];
  return parts.map(({ start, end, indent }) => {
    const offset = Math.max(0, indent - (parts[0]?.indent ?? 0));
    let text = " ".repeat(columns.get(indent) ?? offset);
    for (let token = tokens[next]; token && token.start < end; token = tokens[++next]) {
      const hasSpace = flat[cursor] === " ";
      if (hasSpace && token.start > start) text += " ";
      columns.set(indent + token.start - start, text.length);
      text += token.text;
      cursor += token.text.length + (hasSpace ? 1 : 0);
    }
    return text;
  });
}
