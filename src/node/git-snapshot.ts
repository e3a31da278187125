// The spec files that a git revision has at a path, those of its submodules among them.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { isPage, isTable, isYaml } from "../spec/file-kinds.js";
import { DiagnosticError, fail } from "../text/diagnostic.js";
import { touching } from "./files.js";
import { contentsOf, entriesOf, pathInRepository, submoduleTree } from "./git.js";
import type { Entry, Tree } from "./git.js";

export interface Snapshot {
  readonly revision: string;
  /** The path, from the top of the repository. */
  readonly inside: string;
  /** Each tree that has some of the files. There are none if the revision has nothing there. */
  readonly parts: readonly { readonly tree: Tree; readonly files: readonly Entry[] }[];
  /** Submodules whose commits this clone lacks. */
  readonly unfetched: readonly Entry[];
}

const holds = (folder: string, path: string): boolean =>
  folder === "" || `${path}/`.startsWith(`${folder}/`);

/** Whether either of two paths in the repository holds the other. */
export const overlap = (one: string, other: string): boolean =>
  holds(one, other) || holds(other, one);

export function snapshotOf(revision: string, wanted: string): Snapshot {
  const what = `${revision}:${wanted}`;
  if (revision.startsWith("-")) fail("usage", `${revision} is not a revision`);
  const inside = pathInRepository(wanted);
  const isWanted = ({ kind, path }: Entry): boolean =>
    kind === "file" && (path === inside || isPage(path) || isYaml(path) || isTable(path));
  const parts: Snapshot["parts"][number][] = [];
  const unfetched: Entry[] = [];
  const read = (tree: Tree): void => {
    const entries = entriesOf(what, tree);
    const link = entries.find(({ kind, path }) => kind === "link" && holds(path, inside));
    if (link)
      fail(
        "unreadable-file",
        `cannot read ${what}: ${link.path} is a symbolic link there`,
        undefined,
        "give the path that it leads to",
      );
    const files = entries.filter((entry) => isWanted(entry) && holds(inside, entry.path));
    if (files.length > 0) parts.push({ tree, files });
    for (const entry of entries) {
      if (entry.kind !== "submodule" || !overlap(inside, entry.path)) continue;
      const submodule = submoduleTree(tree, entry);
      if (submodule) read(submodule);
      else unfetched.push(entry);
    }
  };
  read({ commit: revision, prefix: "" });
  return { revision, inside, parts, unfetched };
}

/** Copies the files under a scratch folder, for as long as `use` runs. */
export function withSnapshot<T>(
  { revision, inside, parts }: Snapshot,
  use: (root: string, copy: string) => T,
): T {
  const what = `${revision}:${inside}`;
  const unpacking = <Result>(action: () => Result): Result =>
    touching(tmpdir(), `unpack ${what} in`, action);
  const root = unpacking(() => mkdtempSync(join(tmpdir(), "msb0-")));
  try {
    for (const [path, bytes] of parts.flatMap(({ tree, files }) => contentsOf(what, tree, files)))
      unpacking(() => {
        mkdirSync(dirname(join(root, path)), { recursive: true });
        writeFileSync(join(root, path), bytes);
      });
    return use(root, join(root, inside));
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    throw new DiagnosticError(
      thrown.diagnostics.map((each) => ({
        ...each,
        message: each.message.replace(`${root}/`, `${revision}:`),
      })),
    );
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
