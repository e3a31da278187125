// Asks git about a repository. Git gets its arguments as a list, and no shell sees them.
import { spawnSync, type SpawnSyncReturns } from "node:child_process";
import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { codeOf } from "./files.js";

/** A commit of the repository, or of one of its submodules. */
export interface Tree {
  readonly commit: string;
  /** Where its files lie: "" for the repository's own, or else a path that ends in a slash. */
  readonly prefix: string;
  /** A submodule's git folder, from the top of the repository. */
  readonly gitDir?: string;
}

/** Paths are from the top of the repository. */
export interface Entry {
  readonly kind: "file" | "link" | "submodule";
  readonly id: string;
  readonly path: string;
}

const KINDS: Readonly<Record<string, Entry["kind"]>> = { 120000: "link", 160000: "submodule" };

const spawnGit = (args: readonly string[], input?: string): SpawnSyncReturns<Buffer> =>
  spawnSync("git", ["--literal-pathspecs", ...args], { input, maxBuffer: LIMITS.fileSize });

function git(what: string, args: readonly string[], input?: string): Buffer {
  const { error, status, stdout, stderr } = spawnGit(args, input);
  if (codeOf(error) === "ENOBUFS")
    fail("limit", `${what} is larger than ${LIMITS.fileSize / 2 ** 20} MiB`);
  if (error)
    fail("unreadable-file", `cannot read ${what}: there is no such file, and git could not be run`);
  if (status === 0) return stdout;
  const [reason = ""] = stderr
    .toString()
    .replace(/^fatal: /, "")
    .split("\n");
  return fail(
    "unreadable-file",
    `cannot read ${what}: there is no such file, and git says: ${reason}`,
  );
}

const revParse = (what: string, ...args: readonly string[]): string =>
  git(what, ["rev-parse", ...args])
    .toString()
    .replace(/\n$/, "");

/** The way up from the current folder to the top of the repository. */
export const repositoryTop = (): string => revParse(".", "--show-cdup") || ".";

/** As in git, a path is from the top of the repository unless it starts with a dot. The top is "". */
export function pathInRepository(path: string): string {
  const isRelative = /^\.\.?(\/|$)/.test(path);
  const here = isRelative ? revParse(path, "--show-prefix") : "";
  const inside = posix.join(here, path).replace(/\/$/, "");
  if (/^(\/|\.\.(\/|$))/.test(inside)) fail("usage", `${path} is outside the repository`);
  return inside === "." ? "" : inside;
}

/** The options that turn git, run at the top, to a tree's repository. Its own work tree may be gone. */
export const optionsFor = ({ gitDir }: Tree): string[] =>
  gitDir === undefined ? [] : [`--git-dir=${gitDir}`, "--work-tree=."];

const within = (tree: Tree): string[] =>
  tree.gitDir === undefined ? [] : ["-C", repositoryTop(), ...optionsFor(tree)];

/** The whole of a tree, for a path that leads into a submodule matches nothing in its parent. */
export function entriesOf(what: string, tree: Tree): Entry[] {
  return git(what, [...within(tree), "ls-tree", "-rz", "--full-tree", tree.commit])
    .toString()
    .split("\0")
    .flatMap((line) => {
      const [, mode = "", id, name] = /^(\d+) \w+ (\w+)\t(.+)$/s.exec(line) ?? [];
      if (!id || !name || name.split(/[\\/]/).includes("..")) return [];
      return { kind: KINDS[mode] ?? "file", id, path: tree.prefix + name };
    });
}

/** The bytes of some of a tree's files, by path. */
export function contentsOf(what: string, tree: Tree, files: readonly Entry[]): [string, Buffer][] {
  const ids = files.map(({ id }) => `${id}\n`).join("");
  const batch = git(what, [...within(tree), "cat-file", "--batch"], ids);
  let at = 0;
  // Each file follows a line that ends with its size.
  return files.map(({ path }) => {
    const start = batch.indexOf("\n", at) + 1;
    const size = Number(batch.toString("latin1", at, start).split(" ")[2]);
    if (Number.isNaN(size))
      fail("unreadable-file", `cannot read ${what}: git lacks the contents of ${path}`);
    at = start + size + 1;
    return [path, batch.subarray(start, start + size)];
  });
}

/** The commit that a submodule's entry names, if this clone has it. */
export function submoduleTree(parent: Tree, { id, path }: Entry): Tree | undefined {
  const top = ["-C", repositoryTop()];
  const inParent = [...top, ...optionsFor(parent)];
  // One that has been moved or removed is kept under its name.
  const kept = spawnGit([...inParent, "config", "-lz", `--blob=${parent.commit}:.gitmodules`])
    .stdout.toString()
    .split("\0")
    .flatMap((setting) => {
      const [, name, place] = /^submodule\.(.+)\.path\n(.+)$/.exec(setting) ?? [];
      if (!name || parent.prefix + place !== path || name.includes("..")) return [];
      const folder = git(path, [...inParent, "rev-parse", "--git-common-dir"]).toString();
      return `${folder.trimEnd()}/modules/${name}`;
    });
  return [`${path}/.git`, ...kept]
    .map((gitDir) => ({ commit: id, prefix: `${path}/`, gitDir }))
    .find((tree) => spawnGit([...top, ...optionsFor(tree), "cat-file", "-e", id]).status === 0);
}

/** The submodules that are not checked out, in the repository at a folder and in those that are. */
export function emptySubmodules(folder: string, prefix = ""): Entry[] {
  // A hook's variables name the outer repository's index.
  const env = prefix
    ? { ...process.env, GIT_DIR: undefined, GIT_INDEX_FILE: undefined }
    : undefined;
  const options = { cwd: join(folder, prefix), env, maxBuffer: LIMITS.fileSize };
  const staged = spawnSync("git", ["ls-files", "-sz"], options).stdout.toString();
  return [...staged.matchAll(/(?:^|\0)160000 (\w+) \d\t([^\0]+)/g)].flatMap(
    ([, id = "", name]): Entry[] => {
      const path = prefix + name;
      return existsSync(join(folder, path, ".git"))
        ? emptySubmodules(folder, `${path}/`)
        : [{ kind: "submodule", id, path }];
    },
  );
}
