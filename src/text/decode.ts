/** Windows keeps punctuation where Latin-1 has control codes, and Node 20's decoder leaves it so. */
const PUNCTUATION = new Map([
  ["\x85", "…"],
  ["\x91", "‘"],
  ["\x92", "’"],
  ["\x93", "“"],
  ["\x94", "”"],
  ["\x95", "•"],
  ["\x96", "–"],
  ["\x97", "—"],
]);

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
    .replace(/[\x85\x91-\x97]/g, (code) => PUNCTUATION.get(code) ?? code);
}
