import { closeSync, openSync, readSync, statSync } from "node:fs";
import { readSource, sourceOf, touching } from "../../node/files.js";
import { fail } from "../../text/diagnostic.js";
import { linesOf } from "../../text/source.js";
import { jsonLines, type VectorData } from "../../vectors/vector.js";

/** A larger file is read a piece at a time. */
const PIECE = 32 * 2 ** 20;
const NEWLINE = 10;

/** The lines of a JSON Lines file of any size. */
export function* linesIn(path: string): Generator<VectorData> {
  const size = path === "-" ? 0 : touching(path, "read", () => statSync(path).size);
  yield* size <= PIECE ? jsonLines(readSource(path)) : linesInPieces(path, size);
}

function* linesInPieces(path: string, size: number): Generator<VectorData> {
  const descriptor = touching(path, "read", () => openSync(path, "r"));
  try {
    const buffer = Buffer.allocUnsafe(PIECE);
    for (let [position, earlier] = [0, 0]; position < size;) {
      const read = touching(path, "read", () => readSync(descriptor, buffer, 0, PIECE, position));
      const length = read < PIECE ? read : buffer.lastIndexOf(NEWLINE) + 1;
      if (length === 0) fail("limit", `${path} has a line of more than ${PIECE / 2 ** 20} MiB`);
      // Blank lines stand for the earlier pieces, so that messages give the right line.
      const source = {
        name: path,
        text: "\n".repeat(earlier) + sourceOf(path, buffer.subarray(0, length)).text,
      };
      yield* jsonLines(source);
      earlier = linesOf(source).length - 1;
      position += length;
    }
  } finally {
    closeSync(descriptor);
  }
}
