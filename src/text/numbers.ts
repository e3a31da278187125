/** A number as it was written. Binary and hexadecimal digits give it a width. */
export interface WrittenNumber {
  readonly value: bigint;
  readonly width?: number;
}

const NUMBER = /^([+-]?)(0b[01]+|0x[0-9a-f]+|[0-9]+)$/;
const PLAIN_HEX = /^0x[0-9a-f]+$/;
const TYPESET_MINUS = /^[−–]/;

/** Reads decimal, `0x` or `0b`, in either case, with a sign and `_` separators. */
export function parseNumber(text: string): WrittenNumber | undefined {
  if (PLAIN_HEX.test(text)) return { value: BigInt(text), width: 4 * (text.length - 2) };
  const plain = text.trim().toLowerCase().replaceAll("_", "").replace(TYPESET_MINUS, "-");
  const [, sign, digits] = NUMBER.exec(plain) ?? [];
  if (digits === undefined) return undefined;
  const value = BigInt(digits);
  if (sign === "-") return { value: -value };
  const bitsPerDigit = digits.startsWith("0b") ? 1 : digits.startsWith("0x") ? 4 : 0;
  return bitsPerDigit ? { value, width: (digits.length - 2) * bitsPerDigit } : { value };
}

export function hex(value: bigint): string {
  return value < 0n ? `-0x${(-value).toString(16)}` : `0x${value.toString(16)}`;
}

/** Hexadecimal digits alone, as many as `width` bits need. */
export function hexDigits(value: bigint, width: number): string {
  return value.toString(16).padStart(Math.ceil(width / 4), "0");
}

const BYTES = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

/** The digits of the low `size` bytes, up to four. This is many times quicker than `toString`. */
export function hexOfBytes(word: number, size: number): string {
  let digits = "";
  for (let at = size - 1; at >= 0; at--) digits += BYTES[(word >>> (8 * at)) & 0xff];
  return digits;
}

/** An encoding's mask or match as eight hexadecimal digits. */
export function hexWord(word: number): string {
  return hexOfBytes(word, 4);
}

/** `1 bit`, `2 bits`. */
export function count(amount: number | bigint, noun: string): string {
  return `${amount} ${noun}${Number(amount) === 1 ? "" : "s"}`;
}
