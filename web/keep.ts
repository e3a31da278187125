// Work outside the page: in a link, and in the tab's storage, so that a reload loses nothing.
import { withPlainLines, type Site, type Work, type WorkFile } from "../src/play/work.js";
import { isRecord } from "../src/text/record.js";

/** A link's fragment starts with the version of its format. */
const VERSION = "v1:";
/** A short link can unpack to any size. */
const MOST_BYTES = 32 * 2 ** 20;

function fileFrom(data: unknown): WorkFile {
  if (!isRecord(data)) throw new Error("no file");
  const { name, text, original = text } = data;
  if (typeof name !== "string" || typeof text !== "string" || typeof original !== "string")
    throw new Error("no file");
  return {
    ...withPlainLines({ name, text }),
    original: withPlainLines({ name, text: original }).text,
  };
}

function workFrom(json: string): Work {
  const data: unknown = JSON.parse(json);
  const { files, program, state } = isRecord(data) ? data : {};
  if (
    !Array.isArray(files) ||
    files.length === 0 ||
    typeof program !== "string" ||
    typeof state !== "string"
  )
    throw new Error("no work");
  return { files: files.map(fileFrom), program, state };
}

function jsonOf({ files, program, state }: Work): string {
  const short = files.map((file) =>
    file.text === file.original ? { ...file, original: undefined } : file,
  );
  return JSON.stringify({ files: short, program, state });
}

export async function fragmentFor(work: Work): Promise<string> {
  const packed = new Blob([jsonOf(work)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const digits = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return VERSION + digits.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** The work in a link, or else what is wrong with the link. */
export async function workInFragment(fragment: string): Promise<Work | string> {
  if (/^v\d+:/.test(fragment) && !fragment.startsWith(VERSION))
    return "This link was made by a later version of msb0.";
  try {
    const digits = fragment.slice(VERSION.length).replaceAll("-", "+").replaceAll("_", "/");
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

const keyFor = ({ page }: Site): string => `msb0 ${VERSION}${location.pathname} ${page.name}`;

/** False if the browser has no room, or allows no storage. */
export function store(site: Site, work: Work): boolean {
  try {
    sessionStorage.setItem(keyFor(site), jsonOf(work));
    return true;
  } catch {
    return false;
  }
}

/** The site's page may have been saved since. It replaces an unedited copy, and is an edited one's original. */
export function stored(site: Site): Work | undefined {
  try {
    const work = workFrom(sessionStorage.getItem(keyFor(site)) ?? "");
    const { name, text } = withPlainLines(site.page);
    const renewed = (file: WorkFile): WorkFile =>
      file.name === name
        ? { name, original: text, text: file.text === file.original ? text : file.text }
        : file;
    return { ...work, files: work.files.map(renewed) };
  } catch {
    return undefined;
  }
}
