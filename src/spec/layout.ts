import { WORD, type BitRange, type Instruction } from "./model.js";
import { extract } from "./pieces.js";

/** A run of an instruction word's bits: part of a field, fixed bits, or `/` for ignored ones. */
export interface Segment extends BitRange {
  readonly label: string;
}

/** The word from left to right. Empty if the instruction has no encoding. */
export function layoutOf({ encoding }: Instruction): Segment[] {
  if (!encoding) return [];
  const isFixed = (bit: number): boolean => ((encoding.mask >>> (WORD - 1 - bit)) & 1) === 1;
  const owners = Array.from({ length: WORD }, (_, bit) => {
    const [name] =
      [...encoding.fields].find(([, pieces]) =>
        pieces.some(({ first, last }) => first <= bit && bit <= last),
      ) ?? [];
    return isFixed(bit) ? `=${name ?? ""}` : (name ?? "/");
  });
  const starts = owners.flatMap((owner, bit) => (owner === owners[bit - 1] ? [] : [bit]));
  return starts.map((first, at) => {
    const last = (starts[at + 1] ?? WORD) - 1;
    const value = extract(encoding.match, [{ first, last }]);
    const fixed =
      owners[first] === "=" ? value.toString(2).padStart(last - first + 1, "0") : String(value);
    return { first, last, label: isFixed(first) ? fixed : (owners[first] ?? "") };
  });
}
