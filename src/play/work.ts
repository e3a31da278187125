// What a playground starts from, and what its user has made of that.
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
}

/** All that the command line gave. It is written into the playground's HTML. */
export interface Site {
  readonly version: string;
  /** The bundled specs, and then one layer for each `--spec`. */
  readonly layers: readonly (readonly Source[])[];
  readonly profile?: Source;
  readonly page: Source;
  /** No page was named, so `page` is the package's example. */
  readonly isTour: boolean;
  readonly programs: readonly Source[];
}

/** The editor holds one character for each line ending, and offsets must agree with it. */
export function withPlainLines({ name, text }: Source): Source {
  return { name, text: text.replace(/\r\n?/g, "\n") };
}
