import { closeSync, openSync } from "node:fs";
import { readSome, sourceOf, touching } from "../../node/files.js";
import { fail } from "../../text/diagnostic.js";
import { LIMITS } from "../../text/limits.js";
import { linesOf } from "../../text/source.js";
import { jsonLines, type VectorData } from "../../vectors/vector.js";

/** A file is read in pieces of about this size, which are soon forgotten. */
const PIECE = 2 ** 16;
const LONGEST_LINE = 32 * 2 ** 20;
const NEWLINE = 10;

/** The lines of a JSON Lines file of any size. `onRead` hears how many more bytes have been dealt with. */
export function* linesIn(path: string, onRead?: (bytes: number) => void): Generator<VectorData> {
  const descriptor = path === "-" ? 0 : touching(path, "read", () => openSync(path, "r"));
  try {
    let [buffer, filled, linesBefore] = [Buffer.allocUnsafe(PIECE), 0, 0];
    for (let hasEnded = false; !hasEnded;) {
      const read = touching(path, "read", () => readSome(descriptor, buffer.subarray(filled)));
      [filled, hasEnded] = [filled + read, read === 0];
      // UTF-16 cannot be cut at just any newline's byte, so it is read whole.
      const isWide =
        linesBefore === 0 &&
        (filled < 2 || buffer.subarray(0, 2).some((byte) => byte === 0 || byte >= 0xfe));
      const length = hasEnded
        ? filled
        : isWide
          ? 0
          : buffer.subarray(0, filled).lastIndexOf(NEWLINE) + 1;
      if (length > 0) {
        const { name, text } = sourceOf(path, buffer.subarray(0, length));
        const source = { name, text, linesBefore };
        yield* jsonLines(source);
        linesBefore += linesOf(source).length - 1;
        filled = buffer.copy(buffer, 0, length, filled);
        onRead?.(length);
      } else if (filled === buffer.length) {
        const [most, what] = isWide ? [LIMITS.fileSize, "UTF-16 text"] : [LONGEST_LINE, "a line"];
        if (filled >= most) fail("limit", `${path} has ${what} of more than ${most / 2 ** 20} MiB`);
        buffer = Buffer.concat([buffer], 2 * filled);
      }
    }
  } finally {
    if (path !== "-") closeSync(descriptor);
  }
}
