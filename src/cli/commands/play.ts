import { createHash } from "node:crypto";
import { join, resolve } from "node:path";
import {
  builtAssets,
  INDEX,
  pageAt,
  requireOwn,
  siteFiles,
  siteFor,
} from "../../node/playground.js";
import { serve, type Files, type Job } from "../../node/serve.js";
import { makeFolder, writeFiles } from "../../node/write.js";
import type { Site } from "../../play/work.js";
import { printJson, specFor, type CommonOptions } from "../common.js";
import type { Terminal } from "../terminal.js";
import { compareInThread } from "./play-compare.js";

export interface PlayOptions extends CommonOptions {
  readonly port?: number;
  readonly output?: string;
}

/** Tried first, so that the address and the links to it stay the same from one day to the next. */
const USUAL_PORT = 6400;
/** A browser keeps each port's drafts apart, so a page's second choice is always the same too. */
const SPARE_PORTS = 199;

/** Unless it writes a site, it leaves a server running, and that keeps the process alive. */
export async function playCommand(
  page: string | undefined,
  options: PlayOptions,
  terminal: Terminal,
): Promise<number> {
  const read = (): Site => siteFor(page, options);
  const site = read();
  // Faults beneath the page are reported here, for the playground shows only those of open files.
  specFor(options, terminal);
  const assets = builtAssets();
  const { output } = options;
  if (output !== undefined) {
    requireOwn(output);
    makeFolder(output);
    await writeFiles(
      ...[...siteFiles(assets, site)].map(([name, text]) => [join(output, name), text] as const),
    );
    const path = join(output, INDEX);
    if (options.json) printJson(terminal, { path });
    else terminal.out(`${path}\n`);
    return 0;
  }
  const home = createHash("sha256")
    .update(page ? resolve(page) : "")
    .digest("hex")
    .slice(0, 16);
  const spare = USUAL_PORT + 1 + (parseInt(home.slice(0, 4), 16) % SPARE_PORTS);
  const ports = options.port === undefined ? [USUAL_PORT, spare, 0] : [options.port];
  // The files are read again for each visit, so a reload shows what was saved in another editor.
  const files: Files = (name) => {
    if (name === `${home}.json`) return JSON.stringify(pageAt(page));
    if (name !== "" && name !== INDEX) return assets.get(name);
    return siteFiles(assets, { ...read(), home }).get(INDEX);
  };
  const compare: Job = (work, signal) => compareInThread(read(), work, signal);
  const url = await serve(ports, files, new Map([[`${home}/compare`, compare]]));
  if (options.json) printJson(terminal, { url });
  else terminal.out(`The playground is at ${url}\n`);
  const port = Number(new URL(url).port);
  if (options.port === undefined && port !== USUAL_PORT)
    terminal.err(
      `note: port ${USUAL_PORT} is in use, and a browser keeps each port's drafts apart\n` +
        `  = --port ${port} comes back to the edits that you make now\n`,
    );
  terminal.err("Ctrl-C stops it.\n");
  return 0;
}
