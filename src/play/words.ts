// The fields of an instruction's words, with the bits that one instruction has in them.
import { bits, slice } from "../bits/bits.js";
import { Trap } from "../machine/trap.js";
import { prefixedOf } from "../prefix/prefixed.js";
import type { Decoded } from "../spec/codec.js";
import { layoutOf } from "../spec/layout.js";
import { LONGEST, type Spec } from "../spec/model.js";
import { joinWords, widthOf } from "../spec/pieces.js";
import { hexDigits } from "../text/numbers.js";
import type { NamedRange, ShownWord } from "./view.js";

/** Empty if the instruction has no encoding. */
export function shownWords(spec: Spec, decoded: Decoded, words: readonly number[]): ShownWord[] {
  const [first, last] = [words[0], words.at(-1)];
  if (first === undefined || last === undefined) return [];
  const { instruction, under } = decoded;
  const form = instruction.encoding?.form;
  const { word } = spec.widths;
  const [size, value] = instruction.encoding?.isLong
    ? [2 * word, joinWords(words, word) >> BigInt(LONGEST - 2 * word)]
    : [word, BigInt(last)];
  const own = shownWord(form ? `${form}-form` : "Word", size, value, layoutOf(spec, instruction));
  if (!under) return [own];
  const { title, encoding } = under.prefix;
  const outer = shownWord(title, word, BigInt(first), layoutOf(spec, { ...instruction, encoding }));
  const prefixed = prefixedOf(spec, decoded);
  if (prefixed instanceof Trap) return [outer, own];
  const [[field, pieces] = ["", []]] = encoding.fields;
  const width = widthOf(pieces);
  const { rows } = prefixed.reading;
  const named: NamedRange[] = [
    ...rows.flatMap(({ fields }) => [...fields].map(([label, range]) => ({ ...range, label }))),
    ...prefixed.subject.profile.slots.map((slot) => ({ ...slot, label: slot.name })),
  ];
  const owners = Array.from(
    { length: width },
    (_, bit) =>
      named.find((range) => range.first <= bit && bit <= range.last) ??
      rows.find(({ mask }) => (mask >> BigInt(width - 1 - bit)) & 1n),
  );
  const starts = owners.flatMap((owner, bit) =>
    bit > 0 && owner === owners[bit - 1] ? [] : [bit],
  );
  const ranges = starts.map((start, at) => {
    const owner = owners[start];
    const label = !owner ? "/" : "label" in owner ? owner.label : owner.name;
    return { first: start, last: (starts[at + 1] ?? width) - 1, label };
  });
  return [outer, shownWord(field, width, under.bits, ranges), own];
}

function shownWord(
  title: string,
  width: number,
  value: bigint,
  ranges: readonly NamedRange[],
): ShownWord {
  const fields = ranges.map(({ first, last, label }) => {
    const part = slice(bits(width, value), first, last);
    const digits = part.value.toString(2).padStart(part.width, "0");
    return { first, last, label: label === digits ? "" : label, digits };
  });
  return { title, text: `0x${hexDigits(value, width)}`, fields };
}
