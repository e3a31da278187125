// A page's loop often leaves out several of a prefix's settings, and one example shows only one.
import { placeIn } from "../../prefix/tables.js";
import { Trap } from "../../machine/trap.js";
import { profileOf } from "../../prefix/profile.js";
import { freshVector, lengthOf, type Point } from "../../prove/question.js";
import { PREFIX } from "../../prove/reading.js";
import { Random } from "../../search/random.js";
import { registersBySlot } from "../../spec/registers.js";
import { attempt } from "../../text/diagnostic.js";
import { evidenceFrom, suspectAt, type Evidence } from "../evidence.js";
import { SIDES } from "../../text/pair.js";
import { OUTCOME, UNDEFINED } from "../subject/aspects.js";
import type { InstructionSubject } from "../subject/instruction.js";

const TRIES = 8;
const SHRINKING = 80;

function withBits(point: Point, change: (bits: bigint) => bigint): Point {
  const inputs = new Map(point.inputs).set(PREFIX, change(point.inputs.get(PREFIX) ?? 0n));
  return { ...point, inputs };
}

/** For each field of several bits, a wrong value that comes with that field alone and goes without it. */
export function evidenceBySetting(
  subject: InstructionSubject,
  seed: number,
  accepts: (point: Point) => boolean,
): Evidence[] {
  const { instruction, under } = subject.decode(new Map()).old;
  const profile =
    under && attempt([], () => profileOf(subject.specs.old, under.prefix, instruction));
  if (!under || !profile || profile instanceof Trap) return [];
  const operands = profile.slots.reduce(
    (mask, slot) => mask | placeIn(under.prefix, slot).mask,
    0n,
  );
  const fields = [...under.prefix.tables.values()]
    .flat()
    .flatMap((row) => [...row.fields.values()])
    .flatMap((range) => (range.last > range.first ? placeIn(under.prefix, range).mask : []));
  // A short vector shows a setting as well as a long one does, and sooner.
  const length = lengthOf(subject);
  const random = new Random(seed, "settings", subject.name);
  return [...new Set(fields)].flatMap((mask) => {
    const shows = (point: Point): boolean => {
      const { aspects } = suspectAt(subject, point);
      if (aspects.size === 0 || aspects.has(OUTCOME) || aspects.has(UNDEFINED)) return false;
      const without = withBits(point, (bits) => bits & ~mask);
      return suspectAt(subject, without).aspects.size === 0 && accepts(point);
    };
    for (let tries = 0; tries < TRIES && (mask & operands) === 0n; tries++) {
      const drawn = subject.draw(random);
      if (!drawn) continue;
      const point = withBits(drawn.point, (bits) => (bits & operands) | (random.bits(32) & mask));
      if (length)
        point.registers.set(
          length.slot,
          freshVector(subject.specs.old, length, 1n + random.bits(2)),
        );
      // Running it fills in the state that it reads. With its files cleared, nothing stale shows.
      for (const side of SIDES) subject.run(side, point, drawn);
      const files = registersBySlot(subject.specs.old);
      const kept = [...point.registers].filter(([slot]) => files[slot]?.count === undefined);
      const found = [point, { ...point, registers: new Map(kept) }].find(shows);
      const evidence = found && evidenceFrom(subject, found, shows, SHRINKING);
      if (evidence) return evidence;
    }
    return [];
  });
}
