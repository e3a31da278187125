import { Trap } from "../machine/trap.js";
import { prefixedOf } from "../prefix/prefixed.js";
import { qualifiersFor } from "../prefix/qualifiers.js";
import { decodeFrom, mnemonicOf, type Decoded } from "../spec/codec.js";
import { kindAsWritten } from "../spec/instructions.js";
import type { OperandKind, Spec } from "../spec/model.js";
import { attempt } from "../text/diagnostic.js";
import { memoise } from "../text/memoise.js";
import { wholeFile } from "../text/source.js";
import { assemble } from "./assemble.js";
import { formatRegister } from "./format-register.js";
import { writtenFor } from "./operands.js";
import { wordsAsData } from "./words.js";

const formatted = memoise((spec: Spec) =>
  memoise((decoded: Decoded) => ({ text: format(spec, decoded) })),
);

/** An instruction as assembly, under its own mnemonic and never an alias. */
export function formatInstruction(spec: Spec, decoded: Decoded): string {
  return formatted(spec)(decoded).text;
}

function format(spec: Spec, decoded: Decoded): string {
  const { instruction, fields, under } = decoded;
  const read = under && prefixedOf(spec, decoded);
  const prefixed = read instanceof Trap ? undefined : read;
  const operands = instruction.syntax.operands.map(({ name, isBase }, at) => {
    const kind = kindAsWritten(instruction, name, under !== undefined);
    const register = prefixed?.registers.get(name);
    const text = register
      ? formatRegister(spec, kind, register)
      : formatOperand(spec, kind, fields.get(name) ?? 0n, fields);
    return isBase ? `(${text})` : `${at === 0 ? " " : ","}${text}`;
  });
  const qualifiers = prefixed
    ? qualifiersFor(prefixed.subject, prefixed.reading).map(({ text }) => `/${text}`)
    : [];
  return [
    under?.prefix.name ?? "",
    mnemonicOf(decoded)?.text ?? instruction.name,
    ...qualifiers,
    ...operands,
  ].join("");
}

function formatOperand(
  spec: Spec,
  kind: OperandKind,
  bits: bigint,
  fields: Decoded["fields"],
): string {
  const value = writtenFor(kind, bits);
  if (kind.relativeUnless !== undefined && !fields.get(kind.relativeUnless))
    return value < 0n ? `.${value}` : `.+${value}`;
  return kind.file === undefined || kind.means === "bit"
    ? String(value)
    : formatRegister(spec, kind, { number: value, isVector: false });
}

export interface Disassembled {
  readonly words: readonly number[];
  readonly asm: string;
}

/** Lines that assemble back to the same words. Words that no line would give stay data. */
export function disassemble(spec: Spec, all: readonly number[]): Disassembled[] {
  const lines: Disassembled[] = [];
  for (let at = 0; at < all.length; at += lines.at(-1)?.words.length ?? 1) {
    const { words, decoded } = decodeFrom(spec, all[at] ?? 0, () => all[at + 1]);
    const text = decoded && formatInstruction(spec, decoded);
    const again =
      text === undefined
        ? undefined
        : attempt(
            [],
            () => assemble(spec, wholeFile({ name: "", text }), 0n).instructions[0]?.words,
          );
    const data = wordsAsData(spec, words);
    const asm =
      text === undefined
        ? data
        : again?.join() === words.join()
          ? text
          : `${data} # ${text}, with bits that assembly cannot set`;
    lines.push({ words, asm });
  }
  return lines;
}
