import { disassemble } from "../../api/assembly.js";
import { parseWords, wordsOf } from "../../asm/words.js";
import { readBytes, sourceOf } from "../../node/files.js";
import { isElf } from "../../run/elf.js";
import { wordBytes } from "../../spec/codec.js";
import type { Spec } from "../../spec/model.js";
import { fail } from "../../text/diagnostic.js";
import { count } from "../../text/numbers.js";
import type { Source } from "../../text/source.js";
import { printJson, requireOne, specFor, type CommonOptions } from "../common.js";
import type { Terminal } from "../terminal.js";

export interface DisasmCommandOptions extends CommonOptions {
  readonly execute?: string;
  readonly format?: "hex" | "binary";
  readonly bigEndian?: boolean;
}

export function disasmCommand(
  file: string | undefined,
  options: DisasmCommandOptions,
  terminal: Terminal,
): number {
  requireOne("disasm", file, options.execute);
  const spec = specFor(options, terminal);
  const words =
    file === undefined
      ? wordsInText(spec, { name: "-e", text: options.execute ?? "" }, options, terminal)
      : wordsIn(spec, file, options, terminal);
  const result = disassemble(spec, words);
  if (options.json) printJson(terminal, result);
  else terminal.out(result.asm.map((line) => `${line}\n`).join(""));
  return 0;
}

function wordsInText(
  spec: Spec,
  source: Source,
  { bigEndian }: DisasmCommandOptions,
  terminal: Terminal,
): number[] {
  return parseWords(spec, source, bigEndian, () => {
    if (!bigEndian)
      terminal.err(
        "note: these are read as bytes, least significant first; --big-endian reads them the other way\n",
      );
  });
}

function wordsIn(
  spec: Spec,
  file: string,
  options: DisasmCommandOptions,
  terminal: Terminal,
): number[] {
  const { format, bigEndian = false } = options;
  const bytes = readBytes(file);
  const source = sourceOf(file, bytes);
  if (format === "hex" || (!format && isText(source.text)))
    return wordsInText(spec, source, options, terminal);
  if (!format && isElf(bytes))
    fail(
      "usage",
      `${file} is an ELF file, not raw code`,
      undefined,
      "objcopy -O binary -j .text extracts its code",
    );
  if (bytes.length % wordBytes(spec) !== 0)
    fail(
      "syntax",
      `${source.name} has ${count(bytes.length, "byte")}, which is not a whole number of words`,
    );
  return wordsOf(spec, bytes, bigEndian);
}

/** A short binary may happen to be printable, but will hardly have a word's digits or end a line. */
function isText(text: string): boolean {
  return (
    !/[^\s\P{Cc}]|\uFFFD/u.test(text) &&
    /[0-9a-f]{6}|0x[0-9a-f]|(?:[0-9a-f]{2}[ ,]+){3}|\n$/i.test(text)
  );
}
