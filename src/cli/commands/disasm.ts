import { disassemble } from "../../asm/disassemble.js";
import { parseWords, wordsOf } from "../../asm/words.js";
import { readBytes, sourceOf } from "../../node/files.js";
import { isElf } from "../../run/elf.js";
import { fail } from "../../text/diagnostic.js";
import { count, hexWord } from "../../text/numbers.js";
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
  const words =
    file === undefined
      ? parseWords({ name: "-e", text: options.execute ?? "" })
      : wordsIn(file, options);
  const lines = disassemble(specFor(options, terminal), words);
  if (options.json)
    printJson(terminal, {
      code: words.map(hexWord),
      asm: lines.map(({ asm }) => asm),
    });
  else terminal.out(lines.map(({ asm }) => `${asm}\n`).join(""));
  return 0;
}

function wordsIn(file: string, { format, bigEndian = false }: DisasmCommandOptions): number[] {
  const bytes = readBytes(file);
  const source = sourceOf(file, bytes);
  if (format === "hex" || (!format && isText(source.text))) return parseWords(source);
  if (!format && isElf(bytes))
    fail(
      "usage",
      `${file} is an ELF file, not raw code`,
      undefined,
      "objcopy -O binary -j .text extracts its code",
    );
  if (bytes.length % 4 !== 0)
    fail(
      "syntax",
      `${source.name} has ${count(bytes.length, "byte")}, which is not a whole number of words`,
    );
  return wordsOf(bytes, bigEndian);
}

/** A short binary may happen to be printable, but will hardly have a word's digits or end a line. */
function isText(text: string): boolean {
  return !/[^\s\P{Cc}]|\uFFFD/u.test(text) && /[0-9a-f]{6}|0x[0-9a-f]|\n$/i.test(text);
}
