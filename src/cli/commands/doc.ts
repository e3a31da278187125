import { dirname, join } from "node:path";
import { referenceOf } from "../../doc/reference.js";
import { specSources } from "../../node/load-spec.js";
import { makeFolder, writeFiles } from "../../node/write.js";
import { isPage } from "../../spec/file-kinds.js";
import { fail } from "../../text/diagnostic.js";
import { count } from "../../text/numbers.js";
import { workedExamples } from "../../vectors/worked.js";
import { printJson, specFor, type CommonOptions } from "../common.js";
import type { Terminal } from "../terminal.js";

interface DocOptions extends CommonOptions {
  readonly output?: string;
}

export async function docCommand(options: DocOptions, terminal: Terminal): Promise<number> {
  const output = options.output === "-" ? undefined : options.output;
  if (options.json && output === undefined) fail("usage", "with --json, doc needs -o");
  const spec = specFor(options, terminal);
  if (spec.instructions.size + spec.functions.size === 0)
    fail("usage", "the loaded specs define no instruction or function");
  const pages = (options.spec ?? [])
    .filter((path) => path !== "-")
    .flatMap((path) => specSources(path))
    .filter(({ name }) => isPage(name));
  const worked = pages.flatMap((page) => workedExamples(spec, page));
  const { text, failures } = referenceOf(spec, worked);
  if (failures.length > 0) {
    const failing = count(failures.length, "example");
    terminal.err(`warning: the reference marks ${failing} as failing; msb0 verify lists them\n`);
  }
  if (output === undefined) {
    terminal.out(text);
    return 0;
  }
  const file = /\.html?$/i.test(output) ? output : join(output, "index.html");
  makeFolder(dirname(file));
  await writeFiles([file, text]);
  if (options.json) printJson(terminal, { file, failures });
  else terminal.err(`wrote ${file}\n`);
  return 0;
}
