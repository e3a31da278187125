import { linesIn } from "../syntax/assembly-text.js";
import { DiagnosticError, error, fail } from "../text/diagnostic.js";
import { count, hexWord } from "../text/numbers.js";
import { wholeFile, type Source } from "../text/source.js";
import { recognise } from "./foreign.js";

/** Bytes as words. Zeros fill out the last. */
export function wordsOf(bytes: Uint8Array, isBigEndian: boolean): number[] {
  const padded = new Uint8Array(Math.ceil(bytes.length / 4) * 4);
  padded.set(bytes);
  const view = new DataView(padded.buffer);
  return Array.from({ length: padded.length / 4 }, (_, at) => view.getUint32(4 * at, !isBigEndian));
}

/**
 * Hexadecimal numbers, between blanks, commas or semicolons. They are words, or if none has more than
 * two digits, bytes in rising order of address.
 */
export function parseWords(source: Source, isBigEndian = false, onBytes?: () => void): number[] {
  const items = [...source.text.matchAll(/#.*|[^\s,;#]+/g)]
    .filter(([text]) => !text.startsWith("#"))
    .map(({ 0: text, index: start }) => ({
      text,
      span: { source, start, end: start + text.length },
    }));
  const areAll = (pattern: RegExp): boolean =>
    items.length > 1 && items.every(({ text }) => pattern.test(text));
  const numbers = items.map(({ text }) => parseInt(text, 16));
  if (areAll(/^(0x[\da-f]{1,2}|[\da-f]{2})$/i)) {
    if (items.length % 4 !== 0)
      fail(
        "syntax",
        `${count(items.length, "byte")} are not a whole number of words`,
        items.at(-1)?.span,
      );
    onBytes?.();
    return wordsOf(Uint8Array.from(numbers), isBigEndian);
  }
  if (areAll(/^(0x)?[\da-f]{1,4}$/i))
    fail("syntax", "these look like halves of words", items[0]?.span, "give whole words, or bytes");
  const wrong = items.find(({ text }) => !/^(0x[\da-f]{1,8}|[\da-f]{8})$/i.test(text));
  if (!wrong) return numbers;
  throw new DiagnosticError([
    recognise(linesIn(wholeFile(source)), "a list of words") ??
      error("syntax", "expected a word of eight hexadecimal digits", wrong.span),
  ]);
}

/** The directive that places these words. */
export function wordsAsData(words: readonly number[]): string {
  return `.long ${words.map((word) => `0x${hexWord(word)}`).join(",")}`;
}
