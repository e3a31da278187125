// Draws an instruction's fields. Every form is one that assembly can write.
import { decodeWords, shareAWord, wordsFor, type Decoded } from "../spec/codec.js";
import type { Encoding, Instruction, OperandKind, Spec } from "../spec/model.js";
import { extract, joinWords } from "../spec/pieces.js";
import { memoise } from "../text/memoise.js";
import type { Random } from "./random.js";
import type { Target } from "./reach.js";
import { drawRelative, drawValue } from "./values.js";

/** The width that is tried for a field whose definition gives none. */
export const UNSTATED_WIDTH = 4;

/** The fields that assembly writes: the flags of its spellings, and its operands. */
export const writtenNames = memoise(({ syntax }: Instruction): readonly string[] => [
  ...new Set(syntax.mnemonics.flatMap(({ flags }) => [...flags.keys()])),
  ...syntax.operands.map(({ name }) => name),
]);

/** Values for the fields that assembly writes. */
export function drawFields(
  { instruction, fixed }: Target,
  random: Random,
  constants: readonly bigint[],
): Map<string, bigint> {
  const fields = new Map(random.pick(instruction.syntax.mnemonics)?.flags);
  const earlier: bigint[] = [];
  for (const { name } of instruction.syntax.operands) {
    const value = drawField(instruction.fields.get(name) ?? {}, random, earlier, constants);
    earlier.push(value);
    fields.set(name, value);
  }
  if (fixed) for (const [name, value] of fixed) fields.set(name, value);
  return fields;
}

export function drawField(
  { width = UNSTATED_WIDTH, file, means, relativeUnless }: OperandKind,
  random: Random,
  earlier: readonly bigint[],
  constants: readonly bigint[],
): bigint {
  const other = random.oneIn(file ? 6 : 10) ? random.pick(earlier) : undefined;
  if (file) {
    const number = other ?? (random.oneIn(12) ? 0n : random.bits(width));
    return BigInt.asUintN(width, means === "pair" ? number & ~1n : number);
  }
  if (other !== undefined) return drawRelative(random, width, other);
  if (relativeUnless && random.oneIn(2)) return BigInt.asUintN(width, random.bits(4) - 8n);
  const named = width > 4 && random.oneIn(5) ? random.pick(constants) : undefined;
  if (named !== undefined) return BigInt.asUintN(width, named);
  return width <= 6 && !random.oneIn(3) ? random.bits(width) : drawValue(random, width);
}

/** The other encodings that share some word with one. With none, there is no need to search for a word's meaning. */
const rivalsOf = memoise((spec: Spec) =>
  memoise((own: Encoding): readonly Encoding[] =>
    [...spec.instructions.values()]
      .flatMap(({ encoding }) => encoding ?? [])
      .filter((other) => other !== own && shareAWord(own, other)),
  ),
);

/** The form as its words decode. Undefined if they are another instruction's. */
export function asDecoded(spec: Spec, written: Decoded): Decoded | undefined {
  const words = wordsFor(spec, written);
  const { instruction } = written;
  if (!words || !instruction.encoding) return written;
  if (!written.under && !rivalsOf(spec)(instruction.encoding).length && !instruction.onlyUnder) {
    const all = joinWords(words, spec.widths.word);
    const fields = [...instruction.encoding.fields].map(
      ([name, pieces]) => [name, written.fields.get(name) ?? extract(all, pieces)] as const,
    );
    return { instruction, fields: new Map(fields) };
  }
  const decoded = decodeWords(spec, words);
  return decoded?.instruction === written.instruction ? decoded : undefined;
}
