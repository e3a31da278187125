import { ONE_PATH } from "../interp/known/one-path.js";
import { ones } from "../bits/bits.js";
import { isSet } from "../interp/compare.js";
import { field, integer } from "../interp/known/values.js";
import { table, text, type Value } from "../interp/value.js";
import type { BitRange, Prefix, PrefixValue, Row, Spec } from "../spec/model.js";
import { freeWidthOf, widthOf } from "../spec/pieces.js";
import { memoise } from "../text/memoise.js";
import type { Snippet } from "../text/source.js";
import { evaluateOn, type Profile } from "./profile.js";

export type Settings = ReadonlyMap<string, PrefixValue>;

/** An instruction that is being put under a prefix, or read from under one. */
export interface Subject {
  readonly spec: Spec;
  readonly prefix: Prefix;
  readonly profile: Profile;
  /** The instruction's own fields. */
  readonly fields: ReadonlyMap<string, Value>;
}

/** A row of each table, and what they say together. */
export interface Reading {
  readonly rows: readonly Row[];
  readonly settings: Settings;
  /** The bits that the rows hold, and their values. */
  readonly mask: bigint;
  readonly bits: bigint;
}

const places = memoise(({ encoding }: Prefix) =>
  memoise((range: BitRange) => {
    const shift = BigInt(freeWidthOf(encoding) - 1 - range.last);
    return { shift, mask: ones(widthOf([range])) << shift };
  }),
);

/** How far up the prefix's bits a range lies, and ones there. */
export function placeIn(prefix: Prefix, range: BitRange): { shift: bigint; mask: bigint } {
  return places(prefix)(range);
}

/** Each name that the tables give, with its width and its value in a row that leaves it out. */
export const namesOf = memoise(
  (prefix: Prefix): ReadonlyMap<string, { width?: number; unset: PrefixValue }> => {
    const rows = [...prefix.tables.values()].flat();
    const constants = rows.flatMap((row) =>
      [...row.constants].map(
        ([name, value]) =>
          [
            name,
            { unset: typeof value === "string" ? "" : 0n, width: value === 1n ? 1 : undefined },
          ] as const,
      ),
    );
    return new Map<string, { width?: number; unset: PrefixValue }>([
      ...constants,
      ...rows.flatMap((row) =>
        [...row.fields].map(
          ([name, range]) => [name, { width: widthOf([range]), unset: 0n }] as const,
        ),
      ),
    ]);
  },
);

/** The names that a prefix's code can read. */
export function knownWith(
  { prefix, profile, fields }: Subject,
  settings: Settings,
): Map<string, Value> {
  const members = [...namesOf(prefix)].map(([name, { width, unset }]): [string, Value] => {
    const value = settings.get(name) ?? unset;
    return [
      name,
      typeof value === "string"
        ? text(value)
        : value > ones(width ?? 0)
          ? integer(value)
          : field(width, value),
    ];
  });
  return new Map([...fields, ...profile.known, [prefix.record, table(members)]]);
}

export function holds(subject: Subject, when: Snippet | undefined, settings: Settings): boolean {
  return (
    !when ||
    isSet(ONE_PATH, evaluateOn(subject.spec, when, knownWith(subject, settings)), when.span)
      .value !== 0n
  );
}

/** Takes from each table the first row that applies and for which `bitsFor` gives bits. */
function choose(
  subject: Subject,
  bitsFor: (row: Row, rows: readonly Row[]) => bigint | undefined,
): Reading | undefined {
  const chosen: Row[] = [];
  const settings = new Map<string, PrefixValue>();
  let [mask, bits] = [0n, 0n];
  for (const rows of subject.prefix.tables.values()) {
    const row = rows.find(
      (each) => bitsFor(each, rows) !== undefined && holds(subject, each.when, settings),
    );
    const own = row && bitsFor(row, rows);
    if (!row || own === undefined) return undefined;
    chosen.push(row);
    mask |= row.mask;
    for (const [name, value] of row.constants) settings.set(name, value);
    for (const [name, range] of row.fields) {
      const place = placeIn(subject.prefix, range);
      settings.set(name, (own & place.mask) >> place.shift);
      mask |= place.mask;
    }
    bits |= own & mask;
  }
  return { rows: chosen, settings, mask, bits };
}

/** What a prefix's bits say. Undefined if some table has no row for them. */
export function readTables(subject: Subject, bits: bigint): Reading | undefined {
  return choose(subject, ({ mask, match }) => ((bits & mask) === match ? bits : undefined));
}

const namesIn = memoise((rows: readonly Row[]): readonly string[] => [
  ...new Set(rows.flatMap(({ fields, constants }) => [...fields.keys(), ...constants.keys()])),
]);

/** Names that one table gives for some instructions, and another table for others. */
const sharedNames = memoise(({ tables }: Prefix): readonly string[] =>
  [...tables.values()].flatMap(namesIn).filter((name, at, all) => all.indexOf(name) < at),
);

/** The bits that say `wanted`, and nothing more. Undefined if there are none. */
export function writeTables(subject: Subject, wanted: Settings): Reading | undefined {
  const { prefix } = subject;
  const unset = (name: string): PrefixValue | undefined => namesOf(prefix).get(name)?.unset;
  const shared = sharedNames(prefix);
  const written = choose(subject, (row, rows) => {
    let [bits, taken] = [row.match, 0n];
    for (const name of namesIn(rows)) {
      const [value, range] = [wanted.get(name), row.fields.get(name)];
      if (!range) {
        if (shared.includes(name) && !row.constants.has(name)) continue;
        if ((value ?? unset(name)) !== (row.constants.get(name) ?? unset(name))) return undefined;
      } else if (value !== undefined) {
        const { shift, mask } = placeIn(prefix, range);
        if (
          typeof value === "string" ||
          (value << shift) & ~mask ||
          ((value << shift) ^ bits) & taken & mask
        )
          return undefined;
        [bits, taken] = [bits | (value << shift), taken | mask];
      }
    }
    return bits;
  });
  const isLost = (name: string): boolean =>
    (wanted.get(name) ?? unset(name)) !== (written?.settings.get(name) ?? unset(name));
  if (shared.some(isLost)) return undefined;
  // An earlier row may claim the same bits, and they would then be read as something else.
  const read = written && readTables(subject, written.bits);
  return read?.rows.every((row, at) => row === written?.rows[at]) ? written : undefined;
}
