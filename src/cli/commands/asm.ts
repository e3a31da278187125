import { assemble, assemblyJson } from "../../api/assembly.js";
import { readSource } from "../../node/files.js";
import { Includes } from "../../node/include.js";
import { refuseOverwriting } from "../../node/overwriting.js";
import { writeFiles } from "../../node/write.js";
import type { Spec } from "../../spec/model.js";
import { fail } from "../../text/diagnostic.js";
import { wholeFile } from "../../text/source.js";
import { inline, protectInputs, requireOne, specFor, type CommonOptions } from "../common.js";
import { report } from "../report.js";
import type { Terminal } from "../terminal.js";

export interface AsmCommandOptions extends CommonOptions {
  readonly execute?: string;
  readonly include?: readonly string[];
  readonly format?: "hex" | "binary";
  readonly output?: string;
  readonly address?: string;
  readonly bigEndian?: boolean;
}

export async function asmCommand(
  file: string | undefined,
  options: AsmCommandOptions,
  terminal: Terminal,
): Promise<number> {
  requireOne("asm", file, options.execute);
  if (options.json && options.format === "binary")
    fail("usage", "--json and --format binary cannot both be given");
  protectInputs(options, [options.output], [file]);
  const text =
    file === undefined ? inline("-e", options.execute ?? "") : wholeFile(readSource(file));
  const includes = new Includes(file, options.include);
  const spec = specFor(options, terminal);
  const bytes = assemble(spec, text, {
    address: options.address,
    bigEndian: options.bigEndian,
    include: includes.read,
    onWarning: (warning) => report(terminal, [warning]),
  });
  refuseOverwriting([options.output], includes.paths);
  const result = options.format === "binary" ? bytes : asText(spec, bytes, options);
  if (options.output === undefined || options.output === "-") terminal.out(result);
  else await writeFiles([options.output, result]);
  return 0;
}

function asText(
  spec: Spec,
  bytes: Uint8Array,
  { bigEndian = false, json }: AsmCommandOptions,
): string {
  const { code } = assemblyJson(spec, bytes, bigEndian);
  return json
    ? `${JSON.stringify({ code }, undefined, 2)}\n`
    : code.map((word) => `${word}\n`).join("");
}
