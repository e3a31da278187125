// Finds the files that `--board` stands for.
import { existsSync, readdirSync } from "node:fs";
import { dirname, extname, isAbsolute, join } from "node:path";
import { isYaml } from "../spec/file-kinds.js";
import { YamlDocument } from "../spec/yaml/document.js";
import { fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { isRecord } from "../text/record.js";
import type { Source, Span } from "../text/source.js";
import { suggest } from "../text/suggest.js";
import { filesUnder, readSource } from "./files.js";
import { packagedSource, ROOT } from "./package.js";

const BOARDS = join(ROOT, "boards");

export interface BoardFiles {
  /** The bundled board that it is or extends. */
  readonly name: string | undefined;
  /** Layers that come with msb0: the real-mode machine, and then that board. */
  readonly bundled: readonly (readonly Source[])[];
  /** The user's own files, each over the one before. */
  readonly own: readonly Source[];
}

function bundledNames(): string[] {
  return readdirSync(BOARDS)
    .filter(isYaml)
    .map((file) => file.slice(0, -extname(file).length));
}

/** `choice` is the name of a bundled board, or a file. */
export function boardFiles(choice: string): BoardFiles {
  const machine = filesUnder(join(BOARDS, "real-mode")).map(packagedSource);
  const names = bundledNames();
  const own: Source[] = [];
  let [next, span]: [string, Span | undefined] = [choice, undefined];
  while (!names.includes(next)) {
    const path = own[0] && !isAbsolute(next) ? join(dirname(own[0].name), next) : next;
    if (!isYaml(path)) {
      const hint = `name ${names.join(" or ")}, or a file that ends in .yaml`;
      const near = existsSync(path) ? undefined : suggest(next, names);
      fail("usage", `there is no board ${next}`, span, near ?? hint);
    }
    if (own.length >= LIMITS.nesting)
      fail("limit", `boards extend each other more than ${LIMITS.nesting} deep`, span);
    const document = new YamlDocument(readSource(path));
    const board = isRecord(document.data) ? document.data["board"] : undefined;
    if (!isRecord(board))
      fail("invalid-spec", "a board's file has a section named board", document.span());
    own.unshift(document.source);
    if (typeof board["extends"] !== "string") return { name: undefined, bundled: [machine], own };
    [next, span] = [board["extends"], document.span("board", "extends")];
  }
  return { name: next, bundled: [machine, [packagedSource(join(BOARDS, `${next}.yaml`))]], own };
}
