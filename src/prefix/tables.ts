import { ones } from "../bits/bits.js";
import { isSet } from "../interp/compare.js";
import type { Context } from "../interp/frame.js";
import { tableOf, text, type Value } from "../interp/value.js";
import type { BitRange, Prefix, PrefixValue, Row, Spec } from "../spec/model.js";
import { freeWidthOf, widthOf } from "../spec/pieces.js";
import { memoise } from "../text/memoise.js";
import type { Snippet } from "../text/source.js";
import { evaluateIn, type Profile } from "./profile.js";

export type Settings<N = bigint> = ReadonlyMap<string, N | string>;

/** An instruction that is being put under a prefix, or read from under one. */
export interface Subject<N = bigint> {
  readonly spec: Spec;
  /** A context on a state of zeros. */
  readonly blank: Context<N>;
  readonly prefix: Prefix;
  readonly profile: Profile;
  /** The profile's `known`, in this kind of number. */
  readonly facts: ReadonlyMap<string, Value<N>>;
  /** The instruction's own fields. */
  readonly fields: ReadonlyMap<string, Value<N>>;
  /** In a proof: a register's extended number, in a form that shows what is known of it. */
  readonly narrowed?: (number: N) => N;
}

/** A row of each table, and what they say together. */
export interface Reading<N = bigint> {
  readonly rows: readonly Row[];
  readonly settings: Settings<N>;
  /** The bits that the rows hold, and their values. */
  readonly mask: bigint;
  readonly bits: N;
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
    const rows = [...prefix.replaced, ...[...prefix.tables.values()].flat()];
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

/** The record in which a prefix's code finds what the tables gave. */
export function recordOf<N>(
  { prefix, blank: { paths } }: Subject<N>,
  settings: Settings<N>,
): Value<N> {
  const { math } = paths;
  const valueOf = (value: N | PrefixValue, width: number | undefined): Value<N> => {
    if (typeof value === "string") return text(value);
    const isWide = paths.decide(math.less(math.of(ones(width ?? 0)), math.of(value)));
    return math.field(isWide ? undefined : width, math.of(value));
  };
  const members = new Map<string, Value<N>>();
  namesOf(prefix).forEach(({ width, unset }, name) =>
    members.set(name, valueOf(settings.get(name) ?? unset, width)),
  );
  return tableOf<N>(members);
}

export function holds<N>(
  subject: Subject<N>,
  when: Snippet | undefined,
  settings: Settings<N>,
): boolean {
  return testerFor(subject, settings)(when);
}

/** Tells whether each of some conditions holds, while the settings stay as they are. */
function testerFor<N>(
  subject: Subject<N>,
  settings: Settings<N>,
): (when: Snippet | undefined) => boolean {
  const { blank, prefix, facts, fields } = subject;
  const { paths } = blank;
  let known: ReadonlyMap<string, Value<N>> | undefined;
  return (when) => {
    if (!when) return true;
    known ??= new Map([...fields, ...facts]).set(prefix.record, recordOf(subject, settings));
    const value = paths.resolve(evaluateIn(blank, when, known));
    return paths.decide(isSet(paths, value, when.span).value);
  };
}

/** Takes from each table the first row that applies and for which `bitsFor` gives bits. */
function choose<N>(
  subject: Subject<N>,
  bitsFor: (row: Row, rows: readonly Row[]) => N | undefined,
): Reading<N> | undefined {
  const { math } = subject.blank.paths;
  const chosen: Row[] = [];
  const settings = new Map<string, N | string>();
  let [mask, bits] = [0n, math.zero];
  for (const rows of subject.prefix.tables.values()) {
    const applies = testerFor(subject, settings);
    const row = rows.find((each) => bitsFor(each, rows) !== undefined && applies(each.when));
    const own = row && bitsFor(row, rows);
    if (!row || own === undefined) return undefined;
    chosen.push(row);
    mask |= row.mask;
    for (const [name, value] of row.constants)
      settings.set(name, typeof value === "string" ? value : math.of(value));
    for (const [name, range] of row.fields) {
      const place = placeIn(subject.prefix, range);
      settings.set(name, math.extract(own, math.of(place.shift), widthOf([range])));
      mask |= place.mask;
    }
    bits = math.or(bits, math.and(own, math.of(mask)));
  }
  return { rows: chosen, settings, mask, bits };
}

/** What a prefix's bits say. Undefined if some table has no row for them. */
export function readTables<N>(subject: Subject<N>, bits: N): Reading<N> | undefined {
  const { paths } = subject.blank;
  const { and, equal, of } = paths.math;
  return choose(subject, ({ mask, match }) =>
    paths.decide(equal(and(bits, of(mask)), of(match))) ? bits : undefined,
  );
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
    wanted.has(name) && wanted.get(name) !== (written?.settings.get(name) ?? unset(name));
  if ([...wanted.keys()].some(isLost)) return undefined;
  // An earlier row may claim the same bits, and they would then be read as something else.
  const read = written && readTables(subject, written.bits);
  return read?.rows.every((row, at) => row === written?.rows[at]) ? written : undefined;
}
