import type { Point } from "../prove/question.js";
import type { Change } from "../prove/changes.js";
import type { Comparison } from "./comparison.js";
import { both, complete } from "../text/pair.js";
import { aspectsOf } from "./subject/aspects.js";
import { InstructionSubject } from "./subject/instruction.js";

/** The old side against itself with just one change. Undefined if it then lacks the instruction. */
export function subjectWithOnly(
  comparison: Comparison,
  change: Change,
  name: string,
): InstructionSubject | undefined {
  const { specs, settings } = comparison;
  const mixed = { old: specs.old, new: comparison.changes.oldWith([change]) };
  const instructions = complete(both((side) => mixed[side].instructions.get(name)));
  const values = both(() => settings.values.old);
  return (
    instructions &&
    new InstructionSubject(
      { specs: mixed, instructions, assumption: comparison.assumption },
      values,
    )
  );
}

/** Whether one change is enough to make a point differ. One that only fails for want of others is not. */
export function isEnough(alone: InstructionSubject, point: Point, mayFail: boolean): boolean {
  const runs = both((side) => alone.run(side, point));
  return (mayFail || !runs.new.error) && aspectsOf(alone, point, runs).size > 0;
}
