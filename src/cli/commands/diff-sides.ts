// Reads the two sides of `diff`: a path, PAGE:LINE, REV:PATH, REV:PAGE:LINE or `bundled`.
import { existsSync } from "node:fs";
import { basename, relative, sep } from "node:path";
import { both, type Pair } from "../../text/pair.js";
import { quoted, type Loading } from "../../diff/report/replay.js";
import { sideOf, type Side } from "../../diff/side.js";
import { isFolder, readSource } from "../../node/files.js";
import { pathInRepository, withRevision } from "../../node/git.js";
import { loadLayers, specSources } from "../../node/load-spec.js";
import { isPage, isTable, isYaml } from "../../spec/file-kinds.js";
import type { Spec } from "../../spec/model.js";
import { withProfile } from "../../spec/yaml/core-profile.js";
import { fail } from "../../text/diagnostic.js";
import type { Source } from "../../text/source.js";
import { specFor, type CommonOptions } from "../common.js";
import type { Terminal } from "../terminal.js";

const BUNDLED = "bundled";

export interface LoadedSide extends Side {
  readonly loading: Loading;
}

interface Place {
  readonly revision: string | undefined;
  readonly path: string;
  readonly line: number | undefined;
}

/** A file that is there wins, whatever colons its name has. */
function placeOf(text: string): Place {
  if (existsSync(text)) return { revision: undefined, path: text, line: undefined };
  const [, rest = text, digits] = /^(.+):(\d+)$/.exec(text) ?? [];
  const line = digits === undefined ? undefined : Number(digits);
  const [, revision, path = rest] = (!existsSync(rest) && /^([^:]+):(.*)$/.exec(rest)) || [];
  return { revision, path, line };
}

const isSpecFile = (path: string): boolean => isPage(path) || isYaml(path) || isTable(path);

/** The files at a path, by their paths within it. `nameOf` gives the names that messages use. */
function filesAt(path: string, nameOf: (file: string) => string): Map<string, Source> {
  const isMany = isFolder(path);
  const sources = isMany || isSpecFile(path) ? specSources(path) : [readSource(path)];
  return new Map(
    sources.map(({ name, text }) => [
      isMany ? relative(path, name).replaceAll(sep, "/") : basename(name),
      { name: nameOf(name), text },
    ]),
  );
}

function loadSide(
  text: string,
  beneath: Spec,
  given: readonly Source[],
  flags: readonly string[],
): LoadedSide {
  const { revision, path, line } = placeOf(text);
  if (revision === undefined && path !== "-" && !isSpecFile(path) && !existsSync(path))
    fail(
      "unreadable-file",
      `cannot read ${path}: there is no such file or folder`,
      undefined,
      `a git revision needs a path, as in ${path}:./page.md`,
    );
  const files =
    revision === undefined
      ? filesAt(path, (name) => name)
      : withRevision(revision, path, (root, copy) =>
          filesAt(copy, (name) => `${revision}:${relative(root, name).replaceAll(sep, "/")}`),
        );
  const [first] = files.values();
  const isPseudocode =
    files.size === 1 && first !== undefined && !isSpecFile(first.name) && path !== "-";
  if (line !== undefined && (!first || files.size > 1))
    fail("usage", `${path} is a folder, so it has no line ${line}`);
  const side = sideOf(beneath, isPseudocode ? new Map() : files, given);
  const focus = first && (isPseudocode || line !== undefined) ? { source: first, line } : undefined;
  const fileOf = (name: string, suffix: string): string =>
    revision !== undefined && name.startsWith(`${revision}:`)
      ? `"$d"/${quoted(name.slice(revision.length + 1) + suffix)}`
      : quoted(name + suffix);
  if (revision === undefined) {
    const own = isPseudocode ? [] : ["--spec", quoted(path)];
    return { ...side, focus, loading: { flags: [...flags, ...own], fileOf } };
  }
  // Only `diff` reads from git, so a replay first unpacks the revision.
  const inside = pathInRepository(path) || ".";
  const archive = `git -C "$(git rev-parse --show-toplevel)" archive ${quoted(revision)} ${quoted(inside)}`;
  const before = `d=$(mktemp -d) && ${archive} | tar -xC "$d" &&`;
  const own = isPseudocode ? [] : ["--spec", `"$d"/${quoted(inside)}`];
  return { ...side, focus, loading: { before, flags: [...flags, ...own], fileOf } };
}

export function loadSides(
  names: Pair<string>,
  options: CommonOptions,
  terminal: Terminal,
): Pair<LoadedSide> {
  if (names.old === "-" && names.new === "-") fail("usage", "only one side can be standard input");
  const { spec: paths = [], profile, bundled } = options;
  const beneath = specFor({ ...options, profile: undefined }, terminal);
  const given = paths.flatMap((path) => specSources(path));
  const flags = [
    ...paths.flatMap((path) => ["--spec", quoted(path)]),
    ...(profile === undefined ? [] : ["--profile", quoted(profile)]),
  ];
  return both((name) => {
    const side: LoadedSide =
      names[name] === BUNDLED
        ? {
            spec: bundled ? beneath : loadLayers(paths, true).spec,
            isBundled: true,
            files: new Map(),
            messages: [],
            loading: { flags, fileOf: (file, suffix) => quoted(file + suffix) },
          }
        : loadSide(names[name], beneath, given, bundled ? flags : ["--no-bundled", ...flags]);
    return profile === undefined
      ? side
      : { ...side, spec: withProfile(side.spec, readSource(profile)) };
  });
}
