import { StringDecoder } from "node:string_decoder";
import { fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { readSome, touching } from "./files.js";

/** The lines of standard input, each as soon as it has arrived. A stream would add a turn of the event loop to each. */
export function* inputLines(): Generator<string> {
  const [buffer, decoder] = [Buffer.allocUnsafe(2 ** 16), new StringDecoder()];
  const read = (): number => touching("standard input", "read", () => readSome(0, buffer));
  let rest = "";
  for (let size = read(); size > 0; size = read()) {
    const [first = "", ...others] = decoder.write(buffer.subarray(0, size)).split("\n");
    rest += first;
    for (const next of others) {
      yield rest.trim();
      rest = next;
    }
    if (rest.length > LIMITS.request)
      fail("limit", `a line of standard input is longer than ${LIMITS.request / 2 ** 20} MiB`);
  }
  yield rest.trim();
}
