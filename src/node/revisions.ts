// A folder of specs may hold later revisions: each is a subfolder that has a file of this name.
import { basename, dirname, relative } from "node:path";

const DECLARATION = "revision.yaml";

/** The names of the later revisions among a folder's files, in the order in which they are laid. */
export function revisionsIn(folder: string, paths: readonly string[]): string[] {
  return paths
    .filter((path) => basename(path) === DECLARATION)
    .map((path) => relative(folder, dirname(path)))
    .filter((name) => name !== "" && name === basename(name));
}

/** A folder's own files, and then those of each later revision up to the one named. */
export function pathsByLayer(
  folder: string,
  paths: readonly string[],
  revision: string | undefined,
): string[][] {
  const names = revisionsIn(folder, paths);
  if (names.length === 0) return [[...paths]];
  const levels = paths.map((path) => names.indexOf(relative(folder, path).split(/[\\/]/)[0] ?? ""));
  return Array.from({ length: names.indexOf(revision ?? "") + 2 }, (_, at) =>
    paths.filter((_path, index) => levels[index] === at - 1),
  );
}
