import { hexWords, wordBytes } from "../spec/codec.js";
import type { Spec } from "../spec/model.js";
import { linesIn } from "../syntax/assembly-text.js";
import { DiagnosticError, error, fail } from "../text/diagnostic.js";
import { count } from "../text/numbers.js";
import { wholeFile, type Source } from "../text/source.js";
import { recognise } from "./foreign.js";

/** By the bytes of a word: its digits in a message, and the directive that places one. */
const SIZES = new Map([
  [1, { digits: "two", directive: ".byte" }],
  [2, { digits: "four", directive: ".short" }],
  [4, { digits: "eight", directive: ".long" }],
]);

export function digitsOfWord(spec: Spec): string {
  return `${SIZES.get(wordBytes(spec))?.digits} hexadecimal digits`;
}

export function bytesOfWords(
  spec: Spec,
  words: readonly number[],
  isBigEndian: boolean,
): Uint8Array {
  const size = wordBytes(spec);
  const bytes = new Uint8Array(size * words.length);
  for (let at = 0; at < bytes.length; at++)
    bytes[at] =
      (words[Math.floor(at / size)] ?? 0) >>>
      (8 * (isBigEndian ? size - 1 - (at % size) : at % size));
  return bytes;
}

/** Bytes as words. Zeros fill out the last. */
export function wordsOf(spec: Spec, bytes: Uint8Array, isBigEndian: boolean): number[] {
  const size = wordBytes(spec);
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) => {
    let word = 0;
    for (let at = 0; at < size; at++)
      word = 256 * word + (bytes[size * index + (isBigEndian ? at : size - 1 - at)] ?? 0);
    return word;
  });
}

/**
 * Hexadecimal numbers, between blanks, commas or semicolons. They are words, or if none has more than
 * two digits, bytes in rising order of address.
 */
export function parseWords(
  spec: Spec,
  source: Source,
  isBigEndian = false,
  onBytes?: () => void,
): number[] {
  const size = wordBytes(spec);
  const items = [...source.text.matchAll(/#.*|[^\s,;#]+/g)]
    .filter(([text]) => !text.startsWith("#"))
    .map(({ 0: text, index: start }) => ({
      text,
      span: { source, start, end: start + text.length },
    }));
  const areAll = (pattern: RegExp): boolean =>
    items.length > 1 && items.every(({ text }) => pattern.test(text));
  const numbers = items.map(({ text }) => parseInt(text, 16));
  if (size > 1 && areAll(/^(0x[\da-f]{1,2}|[\da-f]{2})$/i)) {
    if (items.length % size !== 0)
      fail(
        "syntax",
        `${count(items.length, "byte")} are not a whole number of words`,
        items.at(-1)?.span,
      );
    onBytes?.();
    return wordsOf(spec, Uint8Array.from(numbers), isBigEndian);
  }
  if (size > 2 && areAll(/^(0x)?[\da-f]{1,4}$/i))
    fail("syntax", "these look like halves of words", items[0]?.span, "give whole words, or bytes");
  const word = new RegExp(`^(0x[\\da-f]{1,${2 * size}}|[\\da-f]{${2 * size}})$`, "i");
  const wrong = items.find(({ text }) => !word.test(text));
  if (!wrong) return numbers;
  throw new DiagnosticError([
    recognise(linesIn(wholeFile(source)), "a list of words") ??
      error("syntax", `expected a word of ${digitsOfWord(spec)}`, wrong.span),
  ]);
}

/** The directive that places these words. */
export function wordsAsData(spec: Spec, words: readonly number[]): string {
  const numbers = hexWords(spec, words).map((word) => `0x${word}`);
  return `${SIZES.get(wordBytes(spec))?.directive} ${numbers.join(",")}`;
}
