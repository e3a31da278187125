import { memoise } from "../text/memoise.js";
import {
  WORD,
  type Encoding,
  type Instruction,
  type Mnemonic,
  type Prefix,
  type Spec,
} from "./model.js";
import { deposit, extract } from "./pieces.js";

/** An instruction with a value for each of its fields. */
export interface Decoded {
  readonly instruction: Instruction;
  readonly fields: ReadonlyMap<string, bigint>;
  /** The word before it, if that is a prefix. */
  readonly under?: { readonly prefix: Prefix; readonly bits: bigint };
}

export type Encoded = Instruction & { readonly encoding: Encoding };

/** The instructions that have machine code, in the order of definition. */
export const encodedIn = memoise((spec: Spec): readonly Encoded[] =>
  [...spec.instructions.values()].filter((each): each is Encoded => each.encoding !== undefined),
);

export function shareAWord(one: Encoding, other: Encoding): boolean {
  return ((one.match ^ other.match) & one.mask & other.mask) === 0;
}

/** The bytes that an instruction takes up. */
export function lengthOf({ widths }: Spec, { under }: { readonly under?: unknown }): number {
  return ((under ? 2 : 1) * widths.word) / 8;
}

/** A word as masks have it: in the high bits. */
const aligned = ({ widths }: Spec, word: number): number => (word << (WORD - widths.word)) >>> 0;

export function encode(encoding: Encoding, fields: ReadonlyMap<string, bigint>): number {
  let word = encoding.match;
  for (const [name, value] of fields) word |= deposit(value, encoding.fields.get(name) ?? []);
  return word >>> 0;
}

/** Later definitions first, so that a draft may reuse the words of an instruction beneath it. */
const latestFirst = memoise((spec: Spec) => encodedIn(spec).toReversed());

const REMEMBERED_WORDS = 65_536;
const decodedBy = memoise((_spec: Spec) => new Map<number, Decoded>());

/** The instruction that a word is. Of two that match, the one that fixes more of it wins. */
export function decode(spec: Spec, word: number): Decoded | undefined {
  const known = decodedBy(spec);
  const decoded = known.get(word) ?? search(spec, aligned(spec, word));
  if (known.size >= REMEMBERED_WORDS) known.clear();
  if (decoded) known.set(word, decoded);
  return decoded;
}

export function prefixOf(spec: Spec, word: number): Prefix | undefined {
  for (const prefix of spec.prefixes.values())
    if (matches(prefix.encoding, aligned(spec, word))) return prefix;
  return undefined;
}

const pairsBy = memoise((_spec: Spec) => new Map<string, Decoded>());

/** The instruction that two words are, the first of which is a prefix. */
export function decodePair(spec: Spec, first: number, second: number): Decoded | undefined {
  const [known, key] = [pairsBy(spec), `${first} ${second}`];
  const remembered = known.get(key);
  if (remembered) return remembered;
  const prefix = prefixOf(spec, first);
  const suffix =
    prefix && (search(spec, aligned(spec, second), prefix.name) ?? decode(spec, second));
  if (!suffix) return undefined;
  const [pieces = []] = prefix.encoding.fields.values();
  const decoded = { ...suffix, under: { prefix, bits: extract(aligned(spec, first), pieces) } };
  if (known.size >= REMEMBERED_WORDS) known.clear();
  known.set(key, decoded);
  return decoded;
}

/** The words of an instruction, with its prefix first. Undefined if it has no encoding. */
export function wordsFor(
  spec: Spec,
  { instruction, fields, under }: Decoded,
): number[] | undefined {
  if (!instruction.encoding) return undefined;
  const spare = WORD - spec.widths.word;
  const word = encode(instruction.encoding, fields) >>> spare;
  if (!under) return [word];
  const [name = ""] = under.prefix.encoding.fields.keys();
  return [encode(under.prefix.encoding, new Map([[name, under.bits]])) >>> spare, word];
}

function matches({ mask, match }: Encoding, word: number): boolean {
  return (word & mask) >>> 0 === match;
}

function search(spec: Spec, word: number, onlyUnder?: string): Decoded | undefined {
  let best: Encoded | undefined;
  for (const each of latestFirst(spec)) {
    if (!matches(each.encoding, word) || each.onlyUnder !== onlyUnder) continue;
    if (!best || isNarrower(each.encoding, best.encoding)) best = each;
  }
  if (!best) return undefined;
  const fields = [...best.encoding.fields].map(
    ([name, pieces]) => [name, extract(word, pieces)] as const,
  );
  return { instruction: best, fields: new Map(fields) };
}

/** Whether one fixes all the bits that the other does, and more. */
export function isNarrower(one: Encoding, other: Encoding): boolean {
  return one.mask !== other.mask && (other.mask & ~one.mask) === 0;
}

/** The spelling whose flags the fields have, if the instruction has one. */
export function mnemonicOf({ instruction, fields }: Decoded): Mnemonic | undefined {
  return instruction.syntax.mnemonics.find(({ flags }) => {
    for (const [name, value] of flags) if (fields.get(name) !== value) return false;
    return true;
  });
}
