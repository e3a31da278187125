// The jobs of `asm` and `disasm`.
import { assemble as assembleProgram } from "../asm/assemble.js";
import { disassemble as disassembleWords } from "../asm/disassemble.js";
import type { ExpandOptions } from "../asm/expand.js";
import { withCalls } from "../asm/origin.js";
import { wordsOf } from "../asm/words.js";
import { startOf } from "../machine/machine.js";
import { numberFrom } from "../run/state.js";
import { hexWords } from "../spec/codec.js";
import { type Spec } from "../spec/model.js";
import { error, fail, throwIfAny } from "../text/diagnostic.js";
import type { Snippet } from "../text/source.js";

const MOST_AS_TEXT = 16 * 2 ** 20;

export interface AssembleOptions extends ExpandOptions {
  readonly address?: string | number | bigint;
  readonly bigEndian?: boolean;
}

export interface Assembly {
  /** Words, in hexadecimal digits. */
  readonly code: readonly string[];
}

export interface Disassembly extends Assembly {
  readonly asm: readonly string[];
}

/** A program's machine code. An instruction with no encoding is an error. */
export function assemble(spec: Spec, text: Snippet, options: AssembleOptions = {}): Uint8Array {
  const start = numberFrom(
    options.address ?? startOf(spec),
    "--address",
    spec.widths.xlen,
    () => undefined,
  );
  const { bytes, instructions } = assembleProgram(spec, text, start, options.bigEndian, options);
  throwIfAny(
    instructions
      .filter(({ words }) => !words)
      .map(({ decoded, span }) =>
        error(
          "no-encoding",
          `${decoded.instruction.name} has no encoding yet`,
          span,
          "it can still be run; an encoding table gives it machine code",
        ),
      )
      .map(withCalls),
  );
  return bytes;
}

export function assemblyJson(spec: Spec, bytes: Uint8Array, bigEndian = false): Assembly {
  if (bytes.length > MOST_AS_TEXT)
    fail(
      "limit",
      `more than ${MOST_AS_TEXT / 2 ** 20} MiB cannot be printed as words`,
      undefined,
      "use --format binary",
    );
  return { code: hexWords(spec, wordsOf(spec, bytes, bigEndian)) };
}

export function disassemble(spec: Spec, words: readonly number[]): Disassembly {
  return { code: hexWords(spec, words), asm: disassembleWords(spec, words).map(({ asm }) => asm) };
}
