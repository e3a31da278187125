// The files that assembly may include.
import { realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { DiagnosticError, fail } from "../text/diagnostic.js";
import type { Source, Span } from "../text/source.js";
import { codeOf, isFolder, readBytes, sourceOf } from "./files.js";

/** Undefined if there is nothing at the path. */
function realPathOf(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch (thrown) {
    if (codeOf(thrown) === undefined) throw thrown;
    return undefined;
  }
}

function isBelow(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** Reads only below the including file's folder and those given, once links have been followed. */
export class Includes {
  /** By real path. */
  readonly #sources = new Map<string, Source>();
  /** The real path of each source that is a file. */
  readonly #paths = new Map<string, string>();
  readonly #folders: readonly string[];

  /** `file` is the program, if it is a file and not `-e` or standard input. */
  constructor(file: string | undefined, folders: readonly string[] = []) {
    for (const folder of folders)
      if (!isFolder(folder)) fail("usage", `-I takes a folder, and ${folder} is not one`);
    this.#folders = folders;
    const real = file === undefined || file === "-" ? undefined : realPathOf(file);
    if (file !== undefined && real !== undefined) this.#paths.set(file, real);
  }

  /** The files that have been included. */
  get paths(): string[] {
    return [...this.#sources.keys()];
  }

  readonly read = (name: string, span: Span): Source => {
    const refuse = (cause: string, hint?: string): never =>
      fail("unreadable-file", `cannot include ${name}: ${cause}`, span, hint);
    const folders = [...this.#folderOf(span.source), ...this.#folders];
    const roots = folders.flatMap((folder) => realPathOf(folder) ?? []);
    const isAllowed = (path: string): boolean => roots.some((root) => isBelow(root, path));
    // GNU as looks in the working folder, so a name written for it is tried last.
    const tried = isAbsolute(name) ? [name] : [...folders.map((each) => join(each, name)), name];
    const reached = tried.map((path) => ({ path, real: realPathOf(path) }));
    const { path = name, real } = reached.find((each) => each.real && isAllowed(each.real)) ?? {};
    if (real === undefined) {
      const isOutside =
        reached.some((each) => each.real) || !isAllowed(resolve(roots[0] ?? "", name));
      const hint = "-I FOLDER lets an include read below that folder";
      if (roots.length === 0) return refuse("this text is in no folder", hint);
      return isOutside
        ? refuse(`it is not below ${folders.join(" or ")}`, hint)
        : refuse(`there is no such file in ${folders.join(" or ")}`, hint);
    }
    const known = this.#sources.get(real);
    if (known) return known;
    if (!statSync(real).isFile()) refuse("it is not a plain file");
    const source = sourceOf(path === "-" ? real : path, readAt(real, span));
    if (source.text.includes("\0")) refuse("it is not text");
    this.#sources.set(real, source);
    this.#paths.set(source.name, real);
    return source;
  };

  /** The folder that a file really lies in, named as the user named it where that is the same. */
  #folderOf({ name }: Source): string[] {
    const real = this.#paths.get(name);
    if (real === undefined) return [];
    return [realPathOf(dirname(name)) === dirname(real) ? dirname(name) : dirname(real)];
  }
}

function readAt(path: string, span: Span): Uint8Array {
  try {
    return readBytes(path);
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    throw new DiagnosticError(thrown.diagnostics.map((fault) => ({ ...fault, span })));
  }
}
