import { existsSync, realpathSync } from "node:fs";
import { formatSource } from "../../fmt/format-source.js";
import { filesUnder, isFolder, readBytes, readSource, sourceOf } from "../../node/files.js";
import { printWidthFor } from "../../node/print-width.js";
import { writeFiles } from "../../node/write.js";
import { isPage, isPseudocodeFile, isYaml, looksLikeSpec } from "../../spec/file-kinds.js";
import type { Spec } from "../../spec/model.js";
import { diagnosticJson } from "../../text/diagnostic-json.js";
import { fail, type Diagnostic } from "../../text/diagnostic.js";
import { encoderOf } from "../../text/encode.js";
import { printJson, specFor, type CommonOptions } from "../common.js";
import { isPastLimit, report } from "../report.js";
import type { Terminal } from "../terminal.js";

interface FmtOptions extends CommonOptions {
  readonly check?: boolean;
  readonly write?: boolean;
  readonly stdinFilepath?: string;
}

interface Outcome {
  readonly file: string;
  readonly changed: boolean;
  readonly text: string;
  readonly bytes: Uint8Array;
  readonly diagnostics: readonly Diagnostic[];
}

export async function fmtCommand(
  paths: readonly string[],
  options: FmtOptions,
  terminal: Terminal,
): Promise<number> {
  const isPrinting = !options.check && !options.write;
  if (options.write && paths.includes("-")) fail("usage", "--write cannot write to standard input");
  if (isPrinting && !options.json && (paths.length > 1 || paths.some(isFolder)))
    fail("usage", "fmt prints one file", undefined, "for more, add --check or --write");

  const spec = specFor(options, terminal);
  // Every file is read before any is written, so that a wrong path changes nothing.
  const outcomes: Outcome[] = [];
  for (const path of distinctFiles(paths.flatMap(filesAt)))
    outcomes.push(await outcomeOf(path, spec, options));
  const changed = outcomes.filter((outcome) => outcome.changed);
  if (options.write) await writeFiles(...changed.map(({ file, bytes }) => [file, bytes] as const));

  const diagnostics = outcomes.flatMap((outcome) => outcome.diagnostics);
  report(terminal, diagnostics);
  if (options.json) {
    printJson(terminal, {
      files: outcomes.map((each) => ({
        file: each.file,
        changed: each.changed,
        ...(isPrinting && { text: each.text }),
      })),
      diagnostics: diagnostics.map(diagnosticJson),
    });
  } else if (isPrinting) for (const { bytes } of outcomes) terminal.out(bytes);
  else for (const { file } of changed) terminal.out(`${file}\n`);
  if (isPastLimit(diagnostics)) return 2;
  const hasFault = diagnostics.some(({ severity }) => severity === "error");
  return hasFault || (options.check && changed.length > 0) ? 1 : 0;
}

/** One path for each file, however many links and spellings lead to it. */
function distinctFiles(paths: readonly string[]): Iterable<string> {
  const realOf = (path: string): string => (existsSync(path) ? realpathSync(path) : path);
  return new Map(paths.map((path) => [realOf(path), path])).values();
}

function filesAt(path: string): string[] {
  if (!isFolder(path)) return [path];
  const files = filesUnder(path).filter(
    (file) =>
      isPage(file) ||
      isPseudocodeFile(file) ||
      (isYaml(file) && looksLikeSpec(readSource(file).text)),
  );
  return files.length > 0 ? files : fail("usage", `${path} holds no page, spec or pseudocode`);
}

async function outcomeOf(
  path: string,
  spec: Spec,
  { stdinFilepath }: FmtOptions,
): Promise<Outcome> {
  const old = readBytes(path);
  const source = sourceOf(path === "-" ? (stdinFilepath ?? path) : path, old);
  const encode =
    encoderOf(old) ?? fail("unreadable-file", `${source.name} is not text in a known encoding`);
  const { text, diagnostics } = formatSource(source, spec, await printWidthFor(source.name));
  return {
    file: source.name,
    changed: text !== source.text,
    text,
    bytes: encode(text),
    diagnostics,
  };
}
