// No library reads all of these forms. Those that follow the Encoding standard need a byte-order
// mark, and those that guess take the Latin-1 `¬` of real pseudocode for a Polish or Japanese letter.

/** Windows-1252 from 0x80 to 0x9f, which Node 20's decoder leaves as Latin-1's control codes. */
const WINDOWS_SIGNS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/**
 * The text of a file as editors save it: UTF-8 or UTF-16, with a byte-order mark or without, or
 * Latin-1. A carriage return alone becomes a line feed, which moves nothing.
 */
export function decodeText(bytes: Uint8Array): string {
  return decodeCharacters(bytes).replace(/\r(?!\r?\n)/g, "\n");
}

function decodeCharacters(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const isEven = bytes.length % 2 === 0;
  if ((first === 0xff && second === 0xfe) || (isEven && first && second === 0))
    return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (isEven && first === 0 && second))
    return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return decodeWindows1252(bytes);
  }
}

export function decodeWindows1252(bytes: Uint8Array): string {
  return new TextDecoder("windows-1252")
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (code) => WINDOWS_SIGNS.charAt(code.charCodeAt(0) - 0x80));
}
