// From points on which the sides seem to differ to counterexamples: shrunk, confirmed and explained.
import type { Point } from "../prove/question.js";
import { CIA, registersBySlot } from "../spec/registers.js";
import { both } from "../text/pair.js";
import { partingOf } from "./parting.js";
import type { Counterexample } from "./result.js";
import type { Search, Suspect } from "./search.js";
import { shrink } from "./shrink.js";
import { aspectsOf, ELSEWHERE, OUTCOME, UNDEFINED } from "./subject/aspects.js";
import type { Subject } from "./subject/subject.js";

const MOST_COUNTEREXAMPLES = 4;
/** Another place for the instruction, in case the first lies among the bytes that it accesses. */
const OTHER_START = 0x4000_0000n;

export interface Evidence extends Suspect {
  readonly counterexample: Counterexample;
}

export function suspectAt(subject: Subject, point: Point): Suspect {
  const runs = both((side) => subject.run(side, point));
  return { point, aspects: aspectsOf(subject, point, runs) };
}

/** Shrinks a point while `shows` holds of it, and confirms it. */
export function evidenceFrom(
  subject: Subject,
  point: Point,
  shows: (point: Point) => boolean,
  budget = subject.shrinking,
): Evidence | undefined {
  if (!shows(point)) return undefined;
  const errors = both((side) => subject.run(side, point).error?.code);
  const isSlow = Object.values(errors).includes("endless-loop");
  const { isReachable = () => true } = subject;
  // Once a program can come to the point, it stays so.
  let wasReachable = isReachable(point);
  const showsPlainly = (each: Point): boolean => {
    const isTaken = (!wasReachable || isReachable(each)) && shows(each);
    wasReachable ||= isTaken && isReachable(each);
    return isTaken;
  };
  const small = shrink(subject, point, showsPlainly, isSlow ? 2 : budget);
  const moved = { ...small, registers: new Map(small.registers).set(CIA.slot, OTHER_START) };
  for (const candidate of [small, moved, point]) {
    const confirmed = subject.confirm(candidate);
    if (!confirmed) continue;
    const counterexample = {
      ...confirmed,
      isContrived: !isReachable(candidate),
      parting:
        subject.misreadingAt?.(candidate) ?? partingOf(subject, candidate, confirmed.differences),
    };
    return { ...suspectAt(subject, candidate), counterexample };
  }
  return undefined;
}

/** One counterexample for each kind of difference that does not just follow from another. */
export function evidenceIn(
  subject: Subject,
  { suspects, accepts }: Search,
  most = subject.steps ? MOST_COUNTEREXAMPLES / 2 : MOST_COUNTEREXAMPLES,
): Evidence[] {
  // A wrong result says most, then any value that is wrong by itself, and a trap least.
  const rank = ([aspect, [best]]: [string, Suspect[]]): number => {
    const late = [aspect.endsWith(ELSEWHERE), aspect === UNDEFINED, aspect === OUTCOME].indexOf(
      true,
    );
    if (late >= 0 || !best) return 100 + late;
    const [first] = subject.operandsOf(best.point.inputs);
    const isResult = first && registersBySlot(subject.specs.old)[first.slot]?.name === aspect;
    return isResult ? 0 : best.aspects.size;
  };
  const found: Evidence[] = [];
  for (const [aspect, all] of [...suspects].toSorted((one, other) => rank(one) - rank(other))) {
    if (found.length === most || found.some(({ aspects }) => aspects.has(aspect))) continue;
    const follows = ({ aspects }: Suspect): boolean =>
      !aspect.endsWith(ELSEWHERE) &&
      found.some((earlier) => [...earlier.aspects].some((each) => aspects.has(each)));
    const isMarked = all[0]?.aspects.has(UNDEFINED);
    const shows = (point: Point): boolean => {
      const suspect = suspectAt(subject, point);
      const isClean = aspect === UNDEFINED || isMarked || !suspect.aspects.has(UNDEFINED);
      return suspect.aspects.has(aspect) && isClean && !follows(suspect) && accepts(point);
    };
    for (const { point } of all) {
      const evidence = evidenceFrom(subject, point, shows);
      if (!evidence) continue;
      found.push(evidence);
      break;
    }
  }
  const plain = found.filter(({ counterexample }) => !counterexample.isContrived);
  return plain.length > 0 ? plain : found.slice(0, 1);
}
