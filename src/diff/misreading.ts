// Where two sides read one prefix differently. That comes before any statement of the run.
import { Trap } from "../machine/trap.js";
import { prefixedOf, readPrefix, subjectFor } from "../prefix/prefixed.js";
import { placeIn, readTables, type Subject } from "../prefix/tables.js";
import type { Decoded } from "../spec/codec.js";
import { isPage } from "../spec/file-kinds.js";
import type { Row, Spec } from "../spec/model.js";
import { attempt } from "../text/diagnostic.js";
import { both, complete, otherThan, type Pair, type SideName } from "../text/pair.js";
import { textOf, type Span } from "../text/source.js";
import type { Parting } from "./result.js";

interface Side {
  readonly subject: Subject;
  readonly decoded: Decoded;
  readonly bits: bigint;
}

/** The rows that give it other settings, or else the lines that give it other registers. */
export function misreadingOf(
  specs: Pair<Spec>,
  decoded: Pair<Decoded>,
): Pair<Parting | undefined> | undefined {
  return attempt([], () => {
    const sides = complete(
      both((side): Side | undefined => {
        const { under } = decoded[side];
        const subject = under && subjectFor(specs[side], under.prefix, decoded[side]);
        return under && subject && !(subject instanceof Trap)
          ? { subject, decoded: decoded[side], bits: under.bits }
          : undefined;
      }),
    );
    return sides && (differingRows(sides) ?? differingRegisters(sides));
  });
}

/** What a row makes of some bits, leaving out each field that they do not set. */
function settingsIn(row: Row, { subject: { prefix }, bits }: Side): string[] {
  const fields = [...row.fields].map(([name, range]) => {
    const { shift, mask } = placeIn(prefix, range);
    return [name, (bits & mask) >> shift] as const;
  });
  const set = [...row.constants, ...fields].filter(([, value]) => value !== 0n);
  return set.map((pair) => pair.join("="));
}

function differingRows(sides: Pair<Side>): Pair<Parting | undefined> | undefined {
  const rows = both((side) => readTables(sides[side].subject, sides[side].bits)?.rows ?? []);
  // The sides may divide the same settings among their tables in other ways.
  const all = both((side) => rows[side].flatMap((row) => settingsIn(row, sides[side])));
  const own = both((side) =>
    rows[side].findLast((row) =>
      settingsIn(row, sides[side]).some((setting) => !all[otherThan(side)].includes(setting)),
    ),
  );
  if (!own.old && !own.new) return undefined;
  return both((side) => {
    const other = own[otherThan(side)];
    const row =
      own[side] ??
      rows[side].find(({ link }) => link) ??
      rows[side][other ? rows[otherThan(side)].indexOf(other) : -1];
    return row && { span: row.span, effect: all[side].join(" ") || "nothing is set" };
  });
}

function differingRegisters(sides: Pair<Side>): Pair<Parting | undefined> | undefined {
  const read = both((side) => prefixedOf(sides[side].subject.spec, sides[side].decoded));
  if (read.old instanceof Trap || read.new instanceof Trap) return undefined;
  const registers = { old: read.old.registers, new: read.new.registers };
  const describe = (side: SideName, name: string): string => {
    const { number, isVector } = registers[side].get(name) ?? {};
    return `${name} = ${number}${isVector ? ", a vector" : ""}`;
  };
  const name = [...registers.old.keys()].find(
    (each) => registers.new.has(each) && describe("old", each) !== describe("new", each),
  );
  if (name === undefined) return undefined;
  const lines = both((side) => linesRunBy(sides[side]));
  const texts = both((side) => new Set(lines[side].map(textOf)));
  return both((side) => {
    const own = lines[side].filter((each) => !texts[otherThan(side)].has(textOf(each)));
    const span = own.findLast(({ source }) => isPage(source.name)) ?? own.at(-1);
    return span && { span, effect: describe(side, name) };
  });
}

function linesRunBy({ subject, decoded, bits }: Side): Span[] {
  const spans: Span[] = [];
  const observer = { statement: (span: Span) => void spans.push(span) };
  const blank = { ...subject.blank, observer };
  readPrefix({ ...subject, blank }, decoded.instruction, bits);
  return spans;
}
