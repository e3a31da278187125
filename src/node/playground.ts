// The files of a playground: what Vite built, with one site's specs written into the HTML.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { basename, isAbsolute, join, relative } from "node:path";
import type { Site } from "../play/work.js";
import { isPage, isYaml } from "../spec/file-kinds.js";
import { fail } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { bundledSources } from "./bundled.js";
import { filesUnder, isFolder, readSource } from "./files.js";
import { specSources } from "./load-spec.js";
import { packageVersion, ROOT } from "./package.js";

export const INDEX = "index.html";

const TOUR = "draft";
/** Where web/index.html takes the site. */
const SLOT = /(?<=<script id="site" type="application\/json">)[^<]*/;

export interface SiteOptions {
  readonly spec?: readonly string[];
  readonly profile?: string;
  readonly bundled: boolean;
}

export function siteFor(
  page: string | undefined,
  { spec = [], profile, bundled }: SiteOptions,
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
  const example = (path: string): Source => ({ ...readSource(path), name: basename(path) });
  const programs = filesUnder(join(ROOT, "examples"))
    .filter((path) => path.endsWith(".s") && (page === undefined || basename(path) !== `${TOUR}.s`))
    .map(example);
  return {
    version: packageVersion(),
    layers: [
      ...(bundled ? [bundledSources()] : []),
      ...spec.map((path) => specSources(path).map(portable)),
    ],
    profile: profile === undefined ? undefined : portable(readSource(profile)),
    page:
      page === undefined
        ? example(join(ROOT, "examples", `${TOUR}.md`))
        : portable(readSource(page)),
    isTour: page === undefined,
    programs: bundled ? programs : [],
  };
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
