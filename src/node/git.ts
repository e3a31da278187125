// Reads files from a revision. Git gets its arguments as a list, and no shell sees them.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, posix } from "node:path";
import { isPage, isTable, isYaml } from "../spec/file-kinds.js";
import { DiagnosticError, fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { codeOf, touching } from "./files.js";

/** A line of `git ls-tree` for a plain file: not a link, and not a submodule. */
const FILE_ENTRY = /^100\d{3} blob ([0-9a-f]+)\t(.+)$/s;

function git(what: string, args: readonly string[], input?: string): Buffer {
  const { error, status, stdout, stderr } = spawnSync("git", ["--literal-pathspecs", ...args], {
    input,
    maxBuffer: LIMITS.fileSize,
  });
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

/** As in git, a path is from the top of the repository unless it starts with a dot. The top is "". */
export function pathInRepository(path: string): string {
  const isRelative = /^\.\.?(\/|$)/.test(path);
  const here = isRelative ? git(path, ["rev-parse", "--show-prefix"]).toString().trimEnd() : "";
  const inside = posix.join(here, path).replace(/\/$/, "");
  if (/^(\/|\.\.(\/|$))/.test(inside)) fail("usage", `${path} is outside the repository`);
  return inside === "." ? "" : inside;
}

/** Copies a revision's spec files at a path under a scratch folder, for as long as `use` runs. */
export function withRevision<T>(
  revision: string,
  path: string,
  use: (root: string, copy: string) => T,
): T {
  const what = `${revision}:${path}`;
  if (revision.startsWith("-")) fail("usage", `${revision} is not a revision`);
  const inside = pathInRepository(path);
  const listing = git(what, [
    "ls-tree",
    "-rz",
    "--full-tree",
    revision,
    "--",
    ...(inside ? [inside] : []),
  ]);
  const files = listing
    .toString()
    .split("\0")
    .flatMap((line) => {
      const [, id, name] = FILE_ENTRY.exec(line) ?? [];
      const isWanted = name && (name === inside || isPage(name) || isYaml(name) || isTable(name));
      return id && isWanted && !name.split(/[\\/]/).includes("..") ? [{ id, name }] : [];
    });
  if (files.length === 0)
    fail(
      "unreadable-file",
      `cannot read ${what}: ${revision} has no such page, spec or folder of them`,
      undefined,
      "the path is from the top of the repository, unless it starts with ./",
    );
  const contents = git(what, ["cat-file", "--batch"], files.map(({ id }) => `${id}\n`).join(""));
  const unpacking = <Result>(action: () => Result): Result =>
    touching(tmpdir(), `unpack ${what} in`, action);
  const root = unpacking(() => mkdtempSync(join(tmpdir(), "msb0-")));
  try {
    let at = 0;
    // Each file follows a line that ends with its size.
    for (const { name } of files) {
      const start = contents.indexOf("\n", at) + 1;
      const size = Number(contents.toString("latin1", at, start).split(" ")[2]);
      if (Number.isNaN(size))
        fail("unreadable-file", `cannot read ${revision}:${name}: git lacks its contents`);
      unpacking(() => {
        mkdirSync(dirname(join(root, name)), { recursive: true });
        writeFileSync(join(root, name), contents.subarray(start, start + size));
      });
      at = start + size + 1;
    }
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
