// Draws an instruction's fields and its prefix. Every form is one that assembly can write.
import { underPrefix } from "../asm/prefixed.js";
import type { Given } from "../asm/operands.js";
import { Trap } from "../machine/trap.js";
import { spellingsFor } from "../prefix/extend.js";
import { subjectFor } from "../prefix/prefixed.js";
import { qualifiersTrueOf } from "../prefix/qualifiers.js";
import { holds, type Subject } from "../prefix/tables.js";
import { decode, decodePair, shareAWord, wordsFor, type Decoded } from "../spec/codec.js";
import type {
  Encoding,
  Instruction,
  OperandKind,
  Prefix,
  PrefixValue,
  Qualifier,
  Spec,
} from "../spec/model.js";
import { extract, widthOf } from "../spec/pieces.js";
import { attempt } from "../text/diagnostic.js";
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
  const [first, second] = wordsFor(written) ?? [];
  const { instruction } = written;
  if (first === undefined || !instruction.encoding) return written;
  if (
    second === undefined &&
    !rivalsOf(spec)(instruction.encoding).length &&
    !instruction.onlyUnder
  ) {
    const fields = [...instruction.encoding.fields].map(
      ([name, pieces]) => [name, written.fields.get(name) ?? extract(first, pieces)] as const,
    );
    return { instruction, fields: new Map(fields) };
  }
  const decoded = second === undefined ? decode(spec, first) : decodePair(spec, first, second);
  return decoded?.instruction === written.instruction ? decoded : undefined;
}

/** Puts an instruction under a prefix. Undefined if what was drawn has no encoding. */
export function drawPrefixed(
  spec: Spec,
  prefix: Prefix,
  plain: Decoded,
  random: Random,
): Decoded | undefined {
  const subject = subjectFor(spec, prefix, plain);
  if (subject instanceof Trap) return undefined;
  const { span } = prefix;
  const operation = {
    mnemonic: { text: plain.instruction.name, span },
    qualifiers: drawQualifiers(subject, random).map(({ text }) => ({ text, span })),
    operands: [],
    span,
  };
  const registers = drawRegisters(subject, plain, random);
  return attempt([], () => underPrefix(spec, prefix, plain, registers, operation));
}

/** A row of each table, so that every mode is as likely as another, and then values for its fields. */
function drawQualifiers(subject: Subject, random: Random): Qualifier[] {
  const settings = new Map<string, PrefixValue>();
  for (const rows of subject.prefix.tables.values()) {
    const open = rows.filter(({ when }) => holds(subject, when, settings));
    const row = random.oneIn(5) ? open[0] : random.pick(open);
    for (const [name, value] of row?.constants ?? []) settings.set(name, value);
    const byPlace = new Map<number, bigint>();
    const isSparse = random.oneIn(2);
    for (const [name, range] of row?.fields ?? []) {
      const isResting = isSparse && !random.oneIn(4);
      const value = byPlace.get(range.first) ?? (isResting ? 0n : random.bits(widthOf([range])));
      byPlace.set(range.first, value);
      settings.set(name, value);
    }
  }
  return qualifiersTrueOf(subject, { rows: [], settings, mask: 0n, bits: 0n });
}

/** Scalars and vectors in any mix, which sometimes coincide or overlap. */
function drawRegisters(
  subject: Subject,
  { instruction }: Decoded,
  random: Random,
): Map<string, Given> {
  const registers = new Map<string, Given>();
  const extras = new Map<number, bigint>();
  for (const slot of subject.profile.slots) {
    const shared = extras.get(slot.first);
    const known = registers.get(slot.name);
    const isVector = known?.isVector ?? !random.oneIn(3);
    const open = spellingsFor(subject, slot, instruction.fields.get(slot.name) ?? {}).filter(
      (each) =>
        (shared === undefined ? each.isVector === isVector : each.extra === shared) &&
        (known === undefined || each.number === known.value),
    );
    const other = random.oneIn(4) ? random.pick([...registers.values()])?.value : undefined;
    const wanted = random.oneIn(12) ? 0n : other && other + BigInt(random.pick(NEARBY) ?? 0);
    const chosen = open.find(({ number }) => number === wanted) ?? random.pick(open);
    if (!chosen) continue;
    extras.set(slot.first, chosen.extra);
    registers.set(slot.name, {
      value: chosen.number,
      isVector: chosen.isVector,
      span: subject.prefix.span,
    });
  }
  return registers;
}

const NEARBY = [0, 0, 1, -1, 2];
