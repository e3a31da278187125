// Draws a prefix for an instruction. Every one is one that assembly can write.
import type { Given } from "../asm/operands.js";
import { underPrefix } from "../asm/prefixed.js";
import { Trap } from "../machine/trap.js";
import { spellingsFor, type Spelling } from "../prefix/extend.js";
import { prefixedOf, subjectFor } from "../prefix/prefixed.js";
import { qualifiersTrueOf } from "../prefix/qualifiers.js";
import { holds, type Reading, type Subject } from "../prefix/tables.js";
import type { Decoded } from "../spec/codec.js";
import type { Prefix, PrefixValue, Row, Spec } from "../spec/model.js";
import { widthOf } from "../spec/pieces.js";
import { attempt } from "../text/diagnostic.js";
import type { Random } from "./random.js";

const NEARBY = [0, 0, 1, -1, 2];

/** What a prefix is to have, where the instruction allows it. */
export interface Preferences {
  readonly settings?: ReadonlyMap<string, PrefixValue>;
  /** An operand gets the nearest register that it can name. */
  readonly register?: (name: string, isVector: boolean) => bigint;
}

/** Puts an instruction under a prefix. Undefined if what was drawn has no encoding. */
export function drawPrefixed(
  spec: Spec,
  prefix: Prefix,
  plain: Decoded,
  random: Random,
  preferences: Preferences = {},
): Decoded | undefined {
  const subject = subjectFor(spec, prefix, plain);
  if (subject instanceof Trap) return undefined;
  const settings = drawSettings(subject, random, undefined, preferences.settings);
  return assembled(
    subject,
    plain,
    settings,
    drawRegisters(subject, plain, random, new Map(), preferences.register),
  );
}

/** The same with another register, another row of a table, or another value for a field. */
export function varyPrefixed(spec: Spec, decoded: Decoded, random: Random): Decoded | undefined {
  const read = prefixedOf(spec, decoded);
  if (read instanceof Trap) return undefined;
  const { subject, reading } = read;
  const { span } = subject.prefix;
  const kept = new Map<string, Given>(
    [...read.registers].map(([name, { number, isVector }]) => [
      name,
      { value: number, isVector, span },
    ]),
  );
  const kind = random.below(4);
  if (kind === 0) kept.delete(random.pick([...kept.keys()]) ?? "");
  const settings =
    kind === 0
      ? reading.settings
      : kind === 1
        ? drawSettings(subject, random, reading)
        : withOneChanged(reading, random);
  const fields = new Map([...decoded.fields].filter(([name]) => !read.registers.has(name)));
  const plain = { instruction: decoded.instruction, fields };
  return assembled(subject, plain, settings, drawRegisters(subject, plain, random, kept));
}

function assembled(
  subject: Subject,
  plain: Decoded,
  settings: Reading["settings"],
  registers: ReadonlyMap<string, Given>,
): Decoded | undefined {
  const { spec, prefix } = subject;
  const { span } = prefix;
  const qualifiers = qualifiersTrueOf(subject, { rows: [], settings, mask: 0n, bits: 0n });
  const operation = {
    mnemonic: { text: plain.instruction.name, span },
    qualifiers: qualifiers.map(({ text }) => ({ text, span })),
    operands: [],
    span,
  };
  return attempt([], () => underPrefix(spec, prefix, plain, registers, operation));
}

/**
 * A row of each table, so that every mode is as likely as another, and then values for its fields.
 * Given an earlier reading, it keeps each row that the instruction had no choice of.
 */
function drawSettings(
  subject: Subject,
  random: Random,
  earlier?: Reading,
  wanted?: Preferences["settings"],
): Reading["settings"] {
  const settings = new Map<string, PrefixValue>();
  for (const rows of subject.prefix.tables.values()) {
    const open = fittest(
      rows.filter(({ when }) => holds(subject, when, settings)),
      wanted,
    );
    const old = earlier?.rows.find((each) => each.mask === 0n && open.includes(each));
    const row = old ?? (random.oneIn(5) ? open[0] : random.pick(open));
    for (const [name, value] of row?.constants ?? []) settings.set(name, value);
    const byPlace = new Map<number, bigint>();
    const isSparse = random.oneIn(2);
    for (const [name, range] of row?.fields ?? []) {
      const isResting = isSparse && !random.oneIn(4);
      const value =
        byPlace.get(range.first) ??
        numberIn(wanted?.get(name)) ??
        (isResting ? 0n : random.bits(widthOf([range])));
      byPlace.set(range.first, value);
      settings.set(name, (old && earlier?.settings.get(name)) ?? value);
    }
  }
  return settings;
}

const numberIn = (value?: PrefixValue): bigint | undefined =>
  typeof value === "bigint" ? value : undefined;

/** The rows that can give the most of the wanted settings. A word picks a row, so it counts for more. */
function fittest(
  rows: readonly Row[],
  wanted: Preferences["settings"] = new Map(),
): readonly Row[] {
  const fit = ({ constants, fields }: Row): number =>
    [...wanted].reduce(
      (sum, [name, value]) =>
        sum + (constants.get(name) === value ? wanted.size : Number(fields.has(name))),
      0,
    );
  const best = Math.max(...rows.map(fit));
  return rows.filter((row) => fit(row) === best);
}

/** Names that share their bits change together. */
function withOneChanged({ rows, settings }: Reading, random: Random): Reading["settings"] {
  const fields = rows.flatMap((row) => [...row.fields]);
  const [chosen, range] = random.pick(fields) ?? [];
  const old = settings.get(chosen ?? "");
  if (!range || typeof old !== "bigint") return settings;
  const value = old ^ BigInt(1 + random.below(2 ** widthOf([range]) - 1));
  const changed = fields.filter(([, { first }]) => first === range.first);
  return new Map([...settings, ...changed.map(([name]) => [name, value] as const)]);
}

/** Scalars and vectors in any mix, which sometimes coincide or overlap. Those in `kept` stay. */
function drawRegisters(
  subject: Subject,
  { instruction }: Decoded,
  random: Random,
  kept: ReadonlyMap<string, Given>,
  near?: Preferences["register"],
): Map<string, Given> {
  const registers = new Map<string, Given>();
  const extras = new Map<number, bigint>();
  for (const slot of subject.profile.slots) {
    const shared = extras.get(slot.first);
    const known = registers.get(slot.name) ?? kept.get(slot.name);
    const isVector = known?.isVector ?? !random.oneIn(3);
    const open = spellingsFor(subject, slot, instruction.fields.get(slot.name) ?? {}).filter(
      (each) =>
        (shared === undefined ? each.isVector === isVector : each.extra === shared) &&
        (known === undefined || each.number === known.value),
    );
    const other = random.oneIn(4) ? random.pick([...registers.values()])?.value : undefined;
    const wanted = random.oneIn(12) ? 0n : other && other + BigInt(random.pick(NEARBY) ?? 0);
    const chosen = near
      ? nearest(open, near(slot.name, isVector))
      : (open.find(({ number }) => number === wanted) ?? random.pick(open));
    if (!chosen) continue;
    extras.set(slot.first, chosen.extra);
    registers.set(slot.name, {
      value: chosen.number,
      isVector: chosen.isVector,
      span: subject.prefix.span,
    });
  }
  return registers;
}

function nearest(spellings: readonly Spelling[], wanted: bigint): Spelling | undefined {
  const distance = ({ number }: Spelling): number => Math.abs(Number(number - wanted));
  return spellings.toSorted((one, other) => distance(one) - distance(other))[0];
}
