import { decodeText, decodeWindows1252 } from "./decode.js";

type Encoder = (text: string) => Uint8Array;

const utf8: Encoder = (text) => new TextEncoder().encode(text);

function utf16(isLittleEndian: boolean): Encoder {
  return (text) => {
    const view = new DataView(new ArrayBuffer(2 * text.length));
    for (let at = 0; at < text.length; at++)
      view.setUint16(2 * at, text.charCodeAt(at), isLittleEndian);
    return new Uint8Array(view.buffer);
  };
}

const windows1252: Encoder = (text) => {
  const alphabet = decodeWindows1252(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  return Uint8Array.from(text, (character) => alphabet.indexOf(character));
};

const ENCODERS = [utf8, utf16(true), utf16(false)]
  .flatMap((encode): Encoder[] => [encode, (text) => encode(`\ufeff${text}`)])
  .concat(windows1252)
  .flatMap((encode): Encoder[] => [encode, (text) => encode(text.replaceAll("\n", "\r"))]);

/** The encoder that gives these bytes back from their text. Undefined if reading them loses some. */
export function encoderOf(bytes: Uint8Array): Encoder | undefined {
  const text = decodeText(bytes);
  return ENCODERS.find((encode) => {
    const again = encode(text);
    return again.length === bytes.length && again.every((byte, at) => byte === bytes[at]);
  });
}
