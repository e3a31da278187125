import { BIGINTS } from "../bits/integers.js";
import { memoise } from "../text/memoise.js";
import { hexOfBytes } from "../text/numbers.js";
import {
  type Encoding,
  type Instruction,
  type Mnemonic,
  type Prefix,
  type Spec,
  MAX_WORD,
  type Pieces,
} from "./model.js";
import { deposit, extract, joinWords, splitWords } from "./pieces.js";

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
  return ((one.match ^ other.match) & one.mask & other.mask) === 0n;
}

/** For a message: words that both match, if they share any. */
export function sharedWords(spec: Spec, one: Encoding, other: Encoding): string {
  const words = splitWords(
    one.match | other.match,
    { isLong: one.isLong || other.isLong },
    spec.widths.word,
  );
  return hexWords(spec, words)
    .map((word) => `0x${word}`)
    .join(" ");
}

export function wordBytes({ widths }: Spec): number {
  return widths.word / 8;
}

/** Instruction words, each with as many hexadecimal digits as the spec's words have. */
export function hexWords({ widths }: Spec, words: readonly number[]): string[] {
  return words.map((word) => hexOfBytes(word, widths.word / 8));
}

/** The bytes that an instruction takes up. */
export function lengthOf(
  { widths }: Spec,
  {
    instruction,
    under,
  }: { readonly instruction?: Instruction | undefined; readonly under?: unknown },
): number {
  return ((under || instruction?.encoding?.isLong ? 2 : 1) * widths.word) / 8;
}

export function encode(encoding: Encoding, fields: ReadonlyMap<string, bigint>): bigint {
  let all = encoding.match;
  for (const [name, value] of fields) all |= deposit(value, encoding.fields.get(name) ?? []);
  return all;
}

/** What an encoding asks of its first word, in numbers that are quick to test. */
interface Pattern<Owner> {
  readonly owner: Owner;
  readonly mask: number;
  readonly match: number;
}

/** A list this short is quicker to search than to split. */
const FEW_PATTERNS = 6;

/** The bits where opcodes usually lie, each run by its shift and its mask. */
const OPCODE_BITS = [
  { shift: 26, bits: 0x3f },
  { shift: 1, bits: 0x3ff },
];

/** Gives the patterns that a word may match, in their order. */
class PatternIndex<Owner> {
  readonly #all: readonly Pattern<Owner>[];
  readonly #depth: number;
  readonly #parts: PatternIndex<Owner>[] = [];

  constructor(all: readonly Pattern<Owner>[], depth = 0) {
    this.#all = all;
    this.#depth = depth;
  }

  candidates(word: number): readonly Pattern<Owner>[] {
    const split = this.#all.length > FEW_PATTERNS && OPCODE_BITS[this.#depth];
    if (!split) return this.#all;
    const { shift, bits } = split;
    return (this.#parts[(word >>> shift) & bits] ??= this.#partFor(word, bits << shift)).candidates(
      word,
    );
  }

  #partFor(word: number, bits: number): PatternIndex<Owner> {
    const some = this.#all.filter(({ mask, match }) => ((word ^ match) & mask & bits) === 0);
    return new PatternIndex(some, this.#depth + 1);
  }
}

const patternsIn = memoise((spec: Spec) => {
  const patternOf = <Owner extends { readonly encoding: Encoding }>(
    owner: Owner,
  ): Pattern<Owner> => {
    const firstOf = (all: bigint): number =>
      (splitWords(all, owner.encoding, spec.widths.word)[0] ?? 0) | 0;
    return { owner, mask: firstOf(owner.encoding.mask), match: firstOf(owner.encoding.match) };
  };
  // Later definitions first, so that a draft may reuse the words of an instruction beneath it.
  const all = encodedIn(spec).toReversed().map(patternOf);
  return {
    short: new PatternIndex(all.filter(({ owner }) => !owner.encoding.isLong)),
    long: new PatternIndex(all.filter(({ owner }) => owner.encoding.isLong)),
    prefixes: [...spec.prefixes.values()].map(patternOf),
  };
});

const REMEMBERED_WORDS = 16_384;
const decodedBy = memoise((_spec: Spec) => new Map<number, Decoded>());

/** The instruction that a word is. Of two that match, the one that fixes more of it wins. */
function decode(spec: Spec, word: number): Decoded | undefined {
  const known = decodedBy(spec);
  const decoded = known.get(word) ?? search(spec, word);
  if (known.size >= REMEMBERED_WORDS) known.clear();
  if (decoded) known.set(word, decoded);
  return decoded;
}

function prefixOf(spec: Spec, word: number): Prefix | undefined {
  return patternsIn(spec).prefixes.find(({ mask, match }) => (word & mask) === match)?.owner;
}

/** The instruction that a word is by itself, without its fields. Undefined if it may begin something longer. */
export function instructionOf(spec: Spec, word: number): Instruction | undefined {
  return mayBeLong(spec, word) ? undefined : shortOf(spec, word, undefined);
}

function mayBeLong(spec: Spec, first: number): boolean {
  const { prefixes, long } = patternsIn(spec);
  for (const { mask, match } of prefixes) if ((first & mask) === match) return true;
  for (const { mask, match } of long.candidates(first)) if ((first & mask) === match) return true;
  return false;
}

const pairsBy = memoise((_spec: Spec) => new Map<string, Decoded>());

/** The instruction that two words are: one under a prefix, or a long one. */
function decodePair(spec: Spec, first: number, second: number): Decoded | undefined {
  const [known, key] = [pairsBy(spec), `${first} ${second}`];
  const remembered = known.get(key);
  if (remembered) return remembered;
  const prefix = prefixOf(spec, first);
  const own = prefix
    ? (search(spec, second, prefix.name) ?? decode(spec, second))
    : searchLong(spec, first, second);
  if (!own) return undefined;
  const [pieces = []] = prefix?.encoding.fields.values() ?? [];
  const bits = extract(joinWords([first], spec.widths.word), pieces);
  const decoded = prefix ? { ...own, under: { prefix, bits } } : own;
  if (known.size >= REMEMBERED_WORDS) known.clear();
  known.set(key, decoded);
  return decoded;
}

/** The instruction that begins with a word, and all its words. `next` is asked for a second one. */
export function decodeFrom(
  spec: Spec,
  first: number,
  next: () => number | undefined,
): { words: number[]; decoded: Decoded | undefined } {
  if (!mayBeLong(spec, first)) return { words: [first], decoded: decode(spec, first) };
  const [isPrefix, second] = [prefixOf(spec, first) !== undefined, next()];
  const pair = second === undefined ? undefined : decodePair(spec, first, second);
  const single = pair || (isPrefix && second !== undefined) ? undefined : decode(spec, first);
  return second === undefined || single
    ? { words: [first], decoded: single }
    : { words: [first, second], decoded: pair };
}

/** The same, for words that `wordsFor` gave. */
export function decodeWords(
  spec: Spec,
  [first = 0, second]: readonly number[],
): Decoded | undefined {
  return second === undefined ? decode(spec, first) : decodePair(spec, first, second);
}

/** The words of an instruction, with its prefix first. Undefined if it has no encoding. */
export function wordsFor(
  spec: Spec,
  { instruction: { encoding }, fields, under }: Decoded,
): number[] | undefined {
  if (!encoding) return undefined;
  const own = encoding.isLong
    ? splitWords(encode(encoding, fields), encoding, spec.widths.word)
    : [encodeWord(encoding, fields) >>> (MAX_WORD - spec.widths.word)];
  if (!under) return own;
  const outer = under.prefix.encoding;
  const [name = ""] = outer.fields.keys();
  const bits = encode(outer, new Map([[name, under.bits]]));
  return [...splitWords(bits, outer, spec.widths.word), ...own];
}

const firstWordOf = memoise(({ match }: Encoding) => ({
  match: Number(match >> BigInt(MAX_WORD)),
}));

/** `encode`, for an encoding of one word. Plain numbers are many times quicker. */
function encodeWord(encoding: Encoding, fields: Decoded["fields"]): number {
  let word = firstWordOf(encoding).match;
  encoding.fields.forEach((pieces, name) => {
    let rest = Number(BigInt.asUintN(32, fields.get(name) ?? 0n));
    for (const { first, last } of pieces.length > 1 ? pieces.toReversed() : pieces) {
      word |= (rest << (MAX_WORD - 1 - last)) & ((-1 >>> first) | 0);
      rest >>>= last - first + 1;
    }
  });
  return word;
}

/** `extract`, from one word in the high bits of 32. */
function extractFromWord(word: number, pieces: Pieces): bigint {
  let value = 0;
  for (const { first, last } of pieces) {
    const width = last - first + 1;
    value = ((value << width) | ((word << first) >>> (MAX_WORD - width))) >>> 0;
  }
  return BIGINTS.of(value);
}

function shortOf(spec: Spec, word: number, onlyUnder: string | undefined): Encoded | undefined {
  let best: Encoded | undefined;
  for (const { owner, mask, match } of patternsIn(spec).short.candidates(word)) {
    if ((word & mask) !== match || owner.onlyUnder !== onlyUnder) continue;
    if (!best || isNarrower(owner.encoding, best.encoding)) best = owner;
  }
  return best;
}

function search(spec: Spec, word: number, onlyUnder?: string): Decoded | undefined {
  const instruction = shortOf(spec, word, onlyUnder);
  if (!instruction) return undefined;
  const [fields, aligned] = [new Map<string, bigint>(), word << (MAX_WORD - spec.widths.word)];
  instruction.encoding.fields.forEach((pieces, name) =>
    fields.set(name, extractFromWord(aligned, pieces)),
  );
  return { instruction, fields };
}

function searchLong(spec: Spec, first: number, second: number): Decoded | undefined {
  const all = joinWords([first, second], spec.widths.word);
  let best: Encoded | undefined;
  for (const { owner } of patternsIn(spec).long.candidates(first)) {
    if (owner.onlyUnder !== undefined || (all & owner.encoding.mask) !== owner.encoding.match)
      continue;
    if (!best || isNarrower(owner.encoding, best.encoding)) best = owner;
  }
  if (!best) return undefined;
  const fields = [...best.encoding.fields].map(
    ([name, pieces]) => [name, extract(all, pieces)] as const,
  );
  return { instruction: best, fields: new Map(fields) };
}

/** Whether one fixes all the bits that the other does, and more. */
export function isNarrower(one: Encoding, other: Encoding): boolean {
  return one.mask !== other.mask && (other.mask & ~one.mask) === 0n;
}

/** The spelling whose flags the fields have, if the instruction has one. */
export function mnemonicOf({ instruction, fields }: Decoded): Mnemonic | undefined {
  return instruction.syntax.mnemonics.find(({ flags }) => {
    for (const [name, value] of flags) if (fields.get(name) !== value) return false;
    return true;
  });
}
