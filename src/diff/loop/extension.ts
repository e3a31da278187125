// A prefix extends register numbers before anything runs, and there are few enough to try them all.
import { Trap } from "../../machine/trap.js";
import { spellingsFor, type Spelling } from "../../prefix/extend.js";
import { subjectFor } from "../../prefix/prefixed.js";
import { placeIn } from "../../prefix/tables.js";
import type { Random } from "../../search/random.js";
import { attempt } from "../../text/diagnostic.js";
import { both, complete } from "../../text/pair.js";
import type { InstructionSubject } from "../subject/instruction.js";
import { PREFIX } from "../subject/prefixed.js";
import type { Drawn } from "../subject/subject.js";

const POINTS = 24;

const areSame = (one: Spelling, other: Spelling | undefined): boolean =>
  one.number === other?.number && one.isVector === other.isVector;

/** Points at which one operand of an instruction is another register on each side. */
export function misextended(subject: InstructionSubject, random: Random): Drawn[] {
  const decoded = subject.decode(new Map());
  const subjects = complete(
    both((side) => {
      const { under } = decoded[side];
      const found =
        under && attempt([], () => subjectFor(subject.specs[side], under.prefix, decoded[side]));
      return found instanceof Trap ? undefined : found;
    }),
  );
  if (!subjects) return [];
  return subjects.old.profile.slots.flatMap((slot) => {
    const kind = decoded.old.instruction.fields.get(slot.name) ?? {};
    const all = both((side) => attempt([], () => spellingsFor(subjects[side], slot, kind)) ?? []);
    const wrong = all.old.filter((spelling, at) => !areSame(spelling, all.new[at]));
    const { shift, mask } = placeIn(subjects.old.prefix, slot);
    return Array.from({ length: wrong.length > 0 ? POINTS : 0 }).flatMap(() => {
      const [drawn, spelling] = [subject.draw(random), random.pick(wrong)];
      if (!drawn || !spelling) return [];
      const inputs = new Map(drawn.point.inputs).set(slot.name, spelling.own);
      inputs.set(PREFIX, ((inputs.get(PREFIX) ?? 0n) & ~mask) | (spelling.extra << shift));
      return { ...drawn, point: { ...drawn.point, inputs } };
    });
  });
}
