// The programs, of assembly or of words, that put one instruction to both sides.
import { wordsAsData } from "../../asm/words.js";
import { wordsFor, type Decoded } from "../../spec/codec.js";
import type { Spec } from "../../spec/model.js";
import { splitWords } from "../../spec/pieces.js";
import { both, otherThan, SIDES, type Pair, type SideName } from "../../text/pair.js";
import { bitsOf } from "./fields.js";
import type { Program } from "./replay-vectors.js";

interface Writing {
  readonly textOf: (side: SideName, decoded: Decoded) => string | undefined;
  /** Whether the sides write or encode the operands differently. */
  readonly isRespelt: boolean;
  /** Whether one side's words mean anything to the other. */
  readonly hasWords: boolean;
}

/** The ways to put one point to both sides, the most readable first. */
export function* programsFor(
  specs: Pair<Spec>,
  name: string,
  decoded: Pair<Decoded>,
  { textOf, isRespelt, hasWords }: Writing,
): Generator<Program> {
  const texts = both((side) => textOf(side, decoded[side]));
  const words = both((side) => wordsFor(specs[side], decoded[side]));
  const asData = (data: readonly number[], side: SideName): Program => ({
    words: data,
    label: `${wordsAsData(specs[side], data)} (${side}: ${texts[side] ?? name})`,
  });
  // Where the same bits are read as other qualifiers, it is the bits that show why.
  const isReread = decoded.old.under && texts.old?.split(" ")[0] !== texts.new?.split(" ")[0];
  if (hasWords && isReread && words.old) yield asData(words.old, "old");
  for (const label of new Set([texts.old, texts.new])) {
    if (label === undefined) continue;
    const isSame = words.old !== undefined && words.old.join() === words.new?.join();
    if (isSame) yield { asm: [label], words: words.old, label };
    yield { asm: [label], label };
    // A plain number names a register of whichever file each side takes it from.
    const plain = withPlainNumbers(specs.old, label);
    if (isRespelt && plain !== label) yield { asm: [plain], label: plain };
  }
  for (const side of hasWords ? SIDES : []) {
    const [own, { encoding }] = [words[side], decoded[side].instruction];
    if (!own || !encoding) continue;
    yield asData(own, side);
    // Bits that this side ignores, and that the other requires.
    const other = decoded[otherThan(side)].instruction.encoding?.mask ?? 0n;
    const ignored = other & ~encoding.mask & ~bitsOf(encoding);
    const flips = splitWords(ignored, encoding, specs[side].widths.word);
    const flipped = own.map(
      (word, at) => (word ^ (flips[at + flips.length - own.length] ?? 0)) >>> 0,
    );
    if (ignored) yield asData(flipped, side);
  }
}

export function withPlainNumbers({ registers }: Spec, text: string): string {
  const keys = [...registers.values()].flatMap(({ key, count }) => (count && key) || []);
  return text.replace(/(?<=[ ,(])([a-z]+)(\d+)(?=[,)]|$)/g, (whole, key: string, number: string) =>
    keys.includes(key) ? number : whole,
  );
}

/** The instruction and then itself again, which shows whether an interrupt comes between them. */
export function twice({ asm, words, label }: Program): Program {
  return {
    asm: asm && [...asm, ...asm],
    words: words && [...words, ...words],
    label: `${label}; ${label}`,
    steps: 2,
  };
}
