import { memoise } from "../text/memoise.js";
import type { Encoding, Instruction, Mnemonic, Spec } from "./model.js";
import { deposit, extract } from "./pieces.js";

/** An instruction with a value for each of its fields. */
export interface Decoded {
  readonly instruction: Instruction;
  readonly fields: ReadonlyMap<string, bigint>;
}

export function encode(encoding: Encoding, fields: ReadonlyMap<string, bigint>): number {
  let word = encoding.match;
  for (const [name, value] of fields) word |= deposit(value, encoding.fields.get(name) ?? []);
  return word >>> 0;
}

/** Later definitions first, so that a draft may reuse the words of an instruction beneath it. */
const encodable = memoise((spec: Spec): readonly Instruction[] =>
  [...spec.instructions.values()].filter(({ encoding }) => encoding).toReversed(),
);

const REMEMBERED_WORDS = 65_536;
const decodedBy = memoise((_spec: Spec) => new Map<number, Decoded>());

/** The instruction that a word is. Of two that match, the one that fixes more of it wins. */
export function decode(spec: Spec, word: number): Decoded | undefined {
  const known = decodedBy(spec);
  const decoded = known.get(word) ?? search(spec, word);
  if (known.size >= REMEMBERED_WORDS) known.clear();
  if (decoded) known.set(word, decoded);
  return decoded;
}

function search(spec: Spec, word: number): Decoded | undefined {
  let best: { instruction: Instruction; encoding: Encoding } | undefined;
  for (const instruction of encodable(spec)) {
    const { encoding } = instruction;
    if (!encoding || (word & encoding.mask) >>> 0 !== encoding.match) continue;
    if (!best || isNarrower(encoding, best.encoding)) best = { instruction, encoding };
  }
  if (!best) return undefined;
  const fields = [...best.encoding.fields].map(
    ([name, pieces]) => [name, extract(word, pieces)] as const,
  );
  return { instruction: best.instruction, fields: new Map(fields) };
}

function isNarrower(one: Encoding, other: Encoding): boolean {
  return one.mask !== other.mask && (other.mask & ~one.mask) === 0;
}

/** The spelling whose flags the fields have, if the instruction has one. */
export function mnemonicOf({ instruction, fields }: Decoded): Mnemonic | undefined {
  return instruction.syntax.mnemonics.find(({ flags }) =>
    [...flags].every(([name, value]) => fields.get(name) === value),
  );
}
