import { fail } from "../text/diagnostic.js";
import { hexWord } from "../text/numbers.js";
import type { Source } from "../text/source.js";

/** Bytes as words. Zeros fill out the last. */
export function wordsOf(bytes: Uint8Array, isBigEndian: boolean): number[] {
  const padded = new Uint8Array(Math.ceil(bytes.length / 4) * 4);
  padded.set(bytes);
  const view = new DataView(padded.buffer);
  return Array.from({ length: padded.length / 4 }, (_, at) => view.getUint32(4 * at, !isBigEndian));
}

/** Words in hexadecimal, between blanks, commas or semicolons. */
export function parseWords(source: Source): number[] {
  return [...source.text.matchAll(/#.*|[^\s,;#]+/g)].flatMap(({ 0: text, index: start }) => {
    if (text.startsWith("#")) return [];
    if (!/^(0x[0-9a-f]{1,8}|[0-9a-f]{8})$/i.test(text))
      fail("syntax", "expected a word of eight hexadecimal digits", {
        source,
        start,
        end: start + text.length,
      });
    return [parseInt(text, 16)];
  });
}

/** The directive that places these words. */
export function wordsAsData(words: readonly number[]): string {
  return `.long ${words.map((word) => `0x${hexWord(word)}`).join(",")}`;
}
