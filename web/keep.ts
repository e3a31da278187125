// Work in a link.
import { workFrom, type Work } from "../src/play/work.js";

/**
 * A link's fragment starts with the version of its format. The second adds a revision, which a
 * reader of the first would pass over in silence.
 */
const [PLAIN, REVISED] = ["v1:", "v2:"];
/** A short link can unpack to any size. */
const MOST_BYTES = 32 * 2 ** 20;

function jsonOf({ files, program, state, revision }: Work): string {
  const short = files.map((file) =>
    file.text === file.original ? { ...file, original: undefined } : file,
  );
  return JSON.stringify({ files: short, program, state, revision });
}

export async function fragmentFor(work: Work): Promise<string> {
  const packed = new Blob([jsonOf(work)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const digits = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const version = work.revision === undefined ? PLAIN : REVISED;
  return version + digits.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** The work in a link, or else what is wrong with the link. */
export async function workInFragment(fragment: string): Promise<Work | string> {
  const [version = PLAIN] = /^v\d+:/.exec(fragment) ?? [];
  if (version !== PLAIN && version !== REVISED)
    return "This link was made by a later version of msb0.";
  try {
    const digits = fragment.slice(version.length).replaceAll("-", "+").replaceAll("_", "/");
    const bytes = Uint8Array.from(atob(digits), (character) => character.charCodeAt(0));
    let size = 0;
    const bounded = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, controller) {
        size += chunk.length;
        if (size > MOST_BYTES) throw new RangeError("too large");
        controller.enqueue(chunk);
      },
    });
    const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    return workFrom(await new Response(unpacked.pipeThrough(bounded)).text());
  } catch {
    return "This link is damaged, cut short or too large, so it was not opened.";
  }
}
