import { type BitRange, type Instruction, type Spec } from "./model.js";
import { extract } from "./pieces.js";

/** A run of an instruction word's bits: part of a field, fixed bits, or `/` for ignored ones. */
export interface Segment extends BitRange {
  readonly label: string;
}

/** The words from left to right. Empty if the instruction has no encoding. */
export function layoutOf({ widths: { word } }: Spec, { encoding }: Instruction): Segment[] {
  if (!encoding) return [];
  const isFixed = (bit: number): boolean =>
    extract(encoding.mask, [{ first: bit, last: bit }]) === 1n;
  const width = encoding.isLong ? 2 * word : word;
  const owners = Array.from({ length: width }, (_, bit) => {
    const [name] =
      [...encoding.fields].find(([, pieces]) =>
        pieces.some(({ first, last }) => first <= bit && bit <= last),
      ) ?? [];
    return isFixed(bit) ? `=${name ?? ""}` : (name ?? "/");
  });
  const starts = owners.flatMap((owner, bit) =>
    owner === owners[bit - 1] && bit !== word ? [] : [bit],
  );
  return starts.map((first, at) => {
    const last = (starts[at + 1] ?? width) - 1;
    const value = extract(encoding.match, [{ first, last }]);
    const fixed =
      owners[first] === "=" ? value.toString(2).padStart(last - first + 1, "0") : String(value);
    return { first, last, label: isFixed(first) ? fixed : (owners[first] ?? "") };
  });
}
