// Reads the files of `diff`'s two sides, from the disk or from git.
import { existsSync } from "node:fs";
import { basename, relative, resolve, sep } from "node:path";
import { isPage, isTable, isYaml } from "../spec/file-kinds.js";
import { error, fail, type Diagnostic } from "../text/diagnostic.js";
import { both, otherThan, SIDES, type Pair } from "../text/pair.js";
import type { Source } from "../text/source.js";
import { isFolder, readSource } from "./files.js";
import { overlap, snapshotOf, withSnapshot, type Snapshot } from "./git-snapshot.js";
import { emptySubmodules, repositoryTop, type Entry } from "./git.js";
import { folderLayers, specSources } from "./load-spec.js";

/** A side as it is written: a path, PAGE:LINE, REV:PATH or REV:PAGE:LINE. */
interface Place {
  readonly path: string;
  readonly line: number | undefined;
  /** Set if it names a revision. */
  readonly snapshot: Snapshot | undefined;
}

export interface SideFiles extends Place {
  /** By their paths within the side. There are none if only the other side has the path. */
  readonly files: ReadonlyMap<string, Source>;
  readonly warnings: readonly Diagnostic[];
}

export const isSpecFile = (path: string): boolean => isPage(path) || isYaml(path) || isTable(path);

/** A file that is there wins, whatever colons its name has. */
function placeOf(text: string): Place {
  if (existsSync(text)) return { snapshot: undefined, path: text, line: undefined };
  const [, rest = text, digits] = /^(.+):(\d+)$/.exec(text) ?? [];
  const line = digits === undefined ? undefined : Number(digits);
  const [, revision, path = rest] = (!existsSync(rest) && /^([^:]+):(.*)$/.exec(rest)) || [];
  return { snapshot: revision === undefined ? undefined : snapshotOf(revision, path), path, line };
}

/** Whether two sides are one path at two times. Only then is a missing path no slip of the pen. */
function isOnePath(one: Place, other: Place): boolean {
  if (!one.snapshot && !other.snapshot) return false;
  const onDisk = ({ path, snapshot }: Place): string =>
    snapshot ? resolve(repositoryTop(), snapshot.inside) : resolve(path);
  return onDisk(one) === onDisk(other);
}

const slashed = (path: string): string => path.replaceAll(sep, "/");

function filesAt(
  path: string,
  mayBeEmpty: boolean,
  nameOf = (name: string): string => name,
): Map<string, Source> {
  const isMany = isFolder(path);
  const sources =
    isMany && mayBeEmpty
      ? folderLayers(path).flat()
      : isMany || isSpecFile(path)
        ? specSources(path)
        : [readSource(path)];
  return new Map(
    sources.map(({ name, text }) => [
      isMany ? slashed(relative(path, name)) : basename(name),
      { name: nameOf(name), text },
    ]),
  );
}

function filesOf({ path, snapshot }: Place, mayBeEmpty: boolean): Map<string, Source> {
  const isThere = snapshot ? snapshot.parts.length > 0 : path === "-" || existsSync(path);
  if (!isThere && mayBeEmpty) return new Map();
  if (!snapshot) {
    if (isThere || isSpecFile(path)) return filesAt(path, mayBeEmpty);
    return fail(
      "unreadable-file",
      `cannot read ${path}: there is no such file or folder`,
      undefined,
      `a git revision needs a path, as in ${path}:./page.md`,
    );
  }
  const { revision } = snapshot;
  if (!isThere)
    fail(
      "unreadable-file",
      `cannot read ${revision}:${path}: ${revision} has no such page, spec or folder of them`,
      undefined,
      "the path is from the top of the repository, unless it starts with ./",
    );
  return withSnapshot(snapshot, (root, copy) =>
    filesAt(copy, mayBeEmpty, (name) => `${revision}:${slashed(relative(root, name))}`),
  );
}

/** A submodule that cannot be read may be left out only if both sides have the same commit of it. */
function unreadSubmodules(places: Pair<Place | undefined>): Diagnostic[] {
  if (!SIDES.some((side) => places[side]?.snapshot)) return [];
  const top = repositoryTop();
  const unread = both((side): readonly Entry[] => {
    const place = places[side];
    if (!place || place.snapshot) return place?.snapshot?.unfetched ?? [];
    const inside = slashed(relative(top, place.path));
    return emptySubmodules(top).filter(({ path }) => overlap(inside, path));
  });
  return SIDES.flatMap((side) =>
    unread[side].flatMap(({ id, path }): Diagnostic[] => {
      const snapshot = places[side]?.snapshot;
      const hint = "git submodule update --init --recursive checks it out";
      if (!unread[otherThan(side)].some((other) => other.id === id && other.path === path))
        fail(
          "unreadable-file",
          snapshot
            ? `cannot read the submodule ${path} at ${snapshot.revision}: this clone lacks its commit ${id}`
            : `cannot read the submodule ${path}: it is not checked out`,
          undefined,
          hint,
          snapshot && `then git fetch origin ${id}, run inside it, gets that commit`,
        );
      const message = `the submodule ${path} is not read: this clone lacks it, and both sides have the same commit`;
      const warning = error("unreadable-file", message, undefined, hint);
      return side === "new" ? [{ ...warning, severity: "warning" }] : [];
    }),
  );
}

/** The files of each side that is named. */
export function readSides(names: Pair<string | undefined>): Pair<SideFiles | undefined> {
  const places = both((side) => (names[side] === undefined ? undefined : placeOf(names[side])));
  const warnings = unreadSubmodules(places);
  const read = (mayBeEmpty: boolean): Pair<SideFiles | undefined> =>
    both((side) => {
      const place = places[side];
      const said = side === "new" ? warnings : [];
      return place && { ...place, files: filesOf(place, mayBeEmpty), warnings: said };
    });
  const { old, new: recent } = places;
  const isWhole = old?.line === undefined && recent?.line === undefined;
  if (!old || !recent || !isWhole || !isOnePath(old, recent)) return read(false);
  const sides = read(true);
  const sources = SIDES.flatMap((side) => [...(sides[side]?.files.values() ?? [])]);
  const isLopsided = SIDES.some((side) => sides[side]?.files.size === 0);
  // Bare pseudocode defines nothing that could be added or removed.
  return isLopsided && !sources.some(({ name }) => isSpecFile(name)) ? read(false) : sides;
}
