import { expect, it } from "vitest";
import { decodeText } from "../../src/text/decode.js";
import { encoderOf } from "../../src/text/encode.js";

// Detectors that guess from letter counts get these wrong, so any replacement must pass them.
it.each(["nop", "c <- s & ((r& ¬m) != 0)", "x <- ¬y[0] || y[1:63]", "# señal\nx <- ¬y × 2"])(
  "reads %j in every encoding",
  (text) => {
    const marked = [text, `\ufeff${text}`];
    const forms = [
      Buffer.from(text, "latin1"),
      ...marked.map((each) => Buffer.from(each)),
      ...marked.map((each) => Buffer.from(each, "utf16le")),
      ...marked.map((each) => Buffer.from(each, "utf16le").swap16()),
    ];
    expect(forms.map(decodeText)).toEqual(forms.map(() => text));
  },
);

it("reads all of Windows-1252, and can write it back", () => {
  expect(decodeText(Buffer.from("\x80 \x8c \x96 \x99 \x9f", "latin1"))).toBe("€ Œ – ™ Ÿ");
  const bytes = Uint8Array.from({ length: 224 }, (_, at) => at + 32);
  expect(encoderOf(bytes)(decodeText(bytes))).toEqual(bytes);
});
