// The files of a playground: what Vite built, with one site's specs written into the HTML.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative } from "node:path";
import type { Basis, Site } from "../play/work.js";
import { isPage, isYaml } from "../spec/file-kinds.js";
import { fail } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { bundledLayers, bundledRevisions } from "./bundled.js";
import { filesUnder, isFolder, readSource } from "./files.js";
import { specLayers } from "./load-spec.js";
import { packageVersion, ROOT } from "./package.js";

export const INDEX = "index.html";

const EXAMPLES = join(ROOT, "examples");
const TOUR = "draft";
/** Where web/index.html takes the site. */
const SLOT = /(?<=<script id="site" type="application\/json">)[^<]*/;

export interface SiteOptions {
  readonly spec?: readonly string[];
  readonly revision?: string;
  readonly profile?: string;
  readonly bundled: boolean;
}

export function siteFor(
  page: string | undefined,
  { spec = [], revision, profile, bundled }: SiteOptions,
): Site {
  if ([page, profile, ...spec].includes("-"))
    fail("usage", "play reads its files again at each visit, so it cannot take standard input");
  if (page !== undefined && (isFolder(page) || !(isPage(page) || isYaml(page))))
    fail(
      "usage",
      `${page} is not a page or a YAML spec`,
      undefined,
      "--spec lays a folder beneath the page",
    );
  // Without the bundled specs there is no list of revisions to choose from.
  const [usual = "", ...later] = bundled ? bundledRevisions() : [revision ?? ""];
  const basisAt = (title: string): Basis => ({
    revision: title === usual ? undefined : title,
    title,
    layers: [
      ...(bundled ? bundledLayers(title) : []),
      ...spec.flatMap((path) => specLayers(path, title).map((files) => files.map(portable))),
    ],
    programs: bundled ? programsIn(title === usual ? "" : title, page === undefined) : [],
  });
  const chosen = revision ?? usual;
  return {
    ...basisAt(chosen),
    version: packageVersion(),
    others: [usual, ...later].filter((title) => title !== chosen).map(basisAt),
    profile: profile === undefined ? undefined : portable(readSource(profile)),
    page: pageAt(page),
    isTour: page === undefined,
  };
}

/** With no path, it is the package's example. */
export function pageAt(path: string | undefined): Source {
  return path === undefined ? example(join(EXAMPLES, `${TOUR}.md`)) : portable(readSource(path));
}

/** A later revision's programs lie in a folder of its name. */
function programsIn(folder: string, isTour: boolean): Source[] {
  return filesUnder(EXAMPLES)
    .filter((path) => path.endsWith(".s") && dirname(path) === join(EXAMPLES, folder))
    .filter((path) => isTour || basename(path) !== `${TOUR}.s`)
    .map(example);
}

function example(path: string): Source {
  return { ...readSource(path), name: basename(path) };
}

/** One file has one name however it was given: its path from the current folder. */
function portable({ name, text }: Source): Source {
  const near = relative(".", name);
  return { name: (isAbsolute(near) ? name : near).replaceAll("\\", "/"), text };
}

/** A package comes with these built. A clone builds them when they are missing or out of date. */
export function builtAssets(): Map<string, string> {
  const script = join(ROOT, "scripts", "build-web.js");
  if (
    existsSync(script) &&
    spawnSync(process.execPath, [script], { stdio: [0, 2, 2] }).status !== 0
  )
    fail("internal", "the playground could not be built");
  return new Map(
    filesUnder(join(ROOT, "dist", "web")).map((path) => [basename(path), readSource(path).text]),
  );
}

/** Refuses a folder whose front page is something other than a playground. */
export function requireOwn(folder: string): void {
  const path = join(folder, INDEX);
  if (existsSync(path) && !SLOT.test(readSource(path).text))
    fail(
      "usage",
      `${path} is not a playground, and would be lost`,
      undefined,
      "name another folder",
    );
}

export function siteFiles(assets: ReadonlyMap<string, string>, site: Site): Map<string, string> {
  // With no `<` in it, nothing in a page can end the script element.
  const json = JSON.stringify(site).replaceAll("<", "\\u003c");
  const html = (assets.get(INDEX) ?? "").replace(SLOT, () => json);
  return new Map(assets).set(INDEX, html);
}
