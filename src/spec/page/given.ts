import { memoise } from "../../text/memoise.js";
import type { Source } from "../../text/source.js";
import type { Spec } from "../model.js";
import { readFieldsText, type Form } from "./fields-text.js";
import { readOpcodes, type Opcode } from "./opcode-tables.js";

/** All the files that the user gave. A page may refer to these, and to no others. */
export type Given = readonly Source[];

const partsOf = (path: string): string[] => path.split(/[\\/]/);

export function isFieldsText(name: string): boolean {
  return partsOf(name).at(-1) === "fields.text";
}

/** Upstream's list of its opcode tables, which lie beside it. */
export function isOpcodeIndex(name: string): boolean {
  return partsOf(name).at(-1) === "insndb.csv";
}

const fieldsTextsIn = memoise((given: Given) =>
  given.filter(({ name }) => isFieldsText(name)).map(readFieldsText),
);

/** A form's fields. The list in `fields.text` has the last word, then the spec, then a diagram. */
export function formNamed(name: string, spec: Pick<Spec, "forms">, given: Given): Form {
  const texts = fieldsTextsIn(given);
  const opinions = [
    ...texts.map(({ drawn }) => drawn),
    spec.forms,
    ...texts.map(({ listed }) => listed),
  ];
  return new Map(opinions.flatMap((forms) => [...(forms.get(name) ?? [])]));
}

export function formNamesIn(given: Given): Set<string> {
  return new Set(
    fieldsTextsIn(given).flatMap(({ drawn, listed }) => [...drawn.keys(), ...listed.keys()]),
  );
}

/** The rows of the given opcode tables, by mnemonic. */
export const opcodesIn = memoise((given: Given): ReadonlyMap<string, readonly Opcode[]> => {
  const byName = new Map(given.map((source) => [source.name, source]));
  const beside = (index: Source) => (name: string) =>
    byName.get(index.name.replace(/[^\\/]*$/, () => name));
  return new Map(
    given
      .filter(({ name }) => isOpcodeIndex(name))
      .flatMap((index) => [...readOpcodes(index, beside(index))]),
  );
});

/**
 * The page that a wiki's name such as `openpower/isa/av/minmax` means. The wiki's root is not
 * known, so the end of the path decides: its last folder must match too. Of several such pages,
 * the one that matches most wins, and then the one nearest to `from`.
 */
export function pageNamed(wikiName: string, from: Source, given: Given): Source | undefined {
  const wanted = partsOf(wikiName).filter(Boolean).toReversed();
  const matches = given.flatMap((source) => {
    const path = partsOf(source.name.replace(/\.(md|mdwn|markdown)$/i, ""));
    const end = sharedLength(path.toReversed(), wanted);
    if (source === from || end < Math.min(2, Math.max(1, wanted.length))) return [];
    return [{ source, end, start: sharedLength(path, partsOf(from.name)) }];
  });
  return matches.toSorted((one, other) => other.end - one.end || other.start - one.start)[0]
    ?.source;
}

function sharedLength(one: readonly string[], other: readonly string[]): number {
  const at = one.findIndex((part, index) => part !== other[index]);
  return at < 0 ? one.length : at;
}
