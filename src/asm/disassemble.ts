import { decode, mnemonicOf, type Decoded } from "../spec/codec.js";
import type { OperandKind, Spec } from "../spec/model.js";
import { attempt } from "../text/diagnostic.js";
import { hexDigits } from "../text/numbers.js";
import { wholeFile } from "../text/source.js";
import { assemble } from "./assemble.js";
import { writtenFor } from "./operands.js";

/** An instruction as assembly, under its own mnemonic and never an alias. */
export function formatInstruction(spec: Spec, decoded: Decoded): string {
  const { instruction, fields } = decoded;
  const operands = instruction.syntax.operands.map(({ name, isBase }, at) => {
    const text = formatOperand(
      spec,
      instruction.fields.get(name) ?? {},
      fields.get(name) ?? 0n,
      fields,
    );
    return isBase ? `(${text})` : `${at === 0 ? " " : ","}${text}`;
  });
  return (mnemonicOf(decoded)?.text ?? instruction.name) + operands.join("");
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
  const key = kind.means === "bit" ? undefined : spec.registers.get(kind.file ?? "")?.key;
  return `${key ?? ""}${value}`;
}

export interface Disassembled {
  readonly words: readonly number[];
  readonly asm: string;
}

/** Lines that assemble back to the same words. A word that no line would give stays a `.long`. */
export function disassemble(spec: Spec, words: readonly number[]): Disassembled[] {
  return words.map((word) => {
    const decoded = decode(spec, word);
    const text = decoded && formatInstruction(spec, decoded);
    const again =
      text === undefined
        ? undefined
        : attempt(
            [],
            () => assemble(spec, wholeFile({ name: "", text }), 0n).instructions[0]?.words,
          );
    if (text !== undefined && again?.[0] === word) return { words: [word], asm: text };
    return {
      words: [word],
      asm: `.long 0x${hexDigits(BigInt(word), 32)}${text === undefined ? "" : ` # ${text}, with reserved bits set`}`,
    };
  });
}
