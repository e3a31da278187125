// What a playground starts from, and what its user has made of that.
import { isRecord } from "../text/record.js";
import type { Source } from "../text/source.js";

/** The names under which the program and the state appear in messages. */
export const [PROGRAM, STATE] = ["program", "state"];

/** Assembly, and the `KEY = VALUE` lines of the state that it starts from. */
export interface Scenario {
  readonly program: string;
  readonly state: string;
}

export interface Example extends Scenario {
  readonly title: string;
}

export interface WorkFile extends Source {
  /** The text before any edit. */
  readonly original: string;
}

export interface Work extends Scenario {
  /** These are laid over the site's specs. */
  readonly files: readonly WorkFile[];
  /** Of those specs. It is absent for the default one. */
  readonly revision?: string;
}

/** What lies beneath the page at one revision. */
export interface Basis {
  /** It is absent for the default one, which has only a title. */
  readonly revision?: string;
  readonly title: string;
  /** Those of the bundled specs, and then those of each `--spec`. */
  readonly layers: readonly (readonly Source[])[];
  readonly programs: readonly Source[];
}

/** All that the command line gave. It is written into the playground's HTML. */
export interface Site extends Basis {
  readonly version: string;
  readonly others: readonly Basis[];
  readonly profile?: Source;
  readonly page: Source;
  /** No page was named, so `page` is the package's example. */
  readonly isTour: boolean;
  /** Present under a server. It tells apart pages of one name that are served from one port. */
  readonly home?: string;
}

export function basesOf(site: Site): Basis[] {
  return [site, ...site.others].toSorted((one, other) => one.title.localeCompare(other.title));
}

/** The site as if it had been started at a revision, if it has that one. */
export function siteAt(site: Site, revision: string | undefined): Site | undefined {
  const basis = basesOf(site).find((each) => each.revision === revision);
  return basis && { ...site, ...basis, revision, others: [] };
}

/** The editor holds one character for each line ending, and offsets must agree with it. */
export function withPlainLines({ name, text }: Source): Source {
  return { name, text: text.replace(/\r\n?/g, "\n") };
}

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

/** It throws if the text is anything else. */
export function workFrom(json: string): Work {
  const data: unknown = JSON.parse(json);
  const { files, program, state, revision } = isRecord(data) ? data : {};
  if (
    !Array.isArray(files) ||
    files.length === 0 ||
    typeof program !== "string" ||
    typeof state !== "string" ||
    (revision !== undefined && typeof revision !== "string")
  )
    throw new Error("no work");
  return { files: files.map(fileFrom), program, state, revision };
}
