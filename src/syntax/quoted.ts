// Strings and characters in assembly. GNU as reads their escapes in two different ways.

const ESCAPES: Readonly<Record<string, number>> = { n: 10, t: 9, r: 13, b: 8, f: 12 };
const VERTICAL_TAB = 11;

const encode = (text: string): number[] => [...new TextEncoder().encode(text)];

/** The bytes of a string, or of several side by side. A numeric escape keeps its low byte. */
export function bytesOfText(quoted: string): number[] {
  return [...quoted.matchAll(/"((?:\\.|[^"\\])*)"/gs)]
    .flatMap(([, text = ""]) => [...text.matchAll(/\\(?:(\d{1,3})|x([\da-f]*)|(.))|[^\\]+/gis)])
    .flatMap(([plain, octal, hex, letter]) => {
      if (octal) return octal.split("").reduce((sum, digit) => sum * 8 + Number(digit), 0) & 0xff;
      if (hex !== undefined) return parseInt(`0${hex.slice(-2)}`, 16);
      return letter === "v" ? VERTICAL_TAB : (ESCAPES[letter ?? ""] ?? encode(letter ?? plain));
    });
}

/** The value of `'a'` or `'\n'`. There are no numeric escapes here: `'\0'` is the digit. */
export function valueOfCharacter(quoted: string): number {
  const [, backslash, character = ""] = /^'(\\?)(.)/su.exec(quoted) ?? [];
  return (backslash ? ESCAPES[character] : undefined) ?? encode(character)[0] ?? 0;
}
