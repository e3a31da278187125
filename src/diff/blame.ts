import type { Prefix } from "../spec/model.js";
import type { Change } from "./changes.js";
import type { Comparison } from "./comparison.js";
import { both, complete } from "../text/pair.js";
import { aspectsOf } from "./subject/aspects.js";
import { InstructionSubject } from "./subject/instruction.js";
import type { Point } from "./subject/subject.js";

/** The old side against itself with just one change. Undefined if it then lacks the instruction. */
export function subjectWithOnly(
  comparison: Comparison,
  change: Change,
  name: string,
  prefix?: Prefix,
): InstructionSubject | undefined {
  const { specs, settings } = comparison;
  const mixed = { old: specs.old, new: comparison.changes.oldWith(change) };
  const instructions = complete(both((side) => mixed[side].instructions.get(name)));
  const prefixes = prefix && complete(both((side) => mixed[side].prefixes.get(prefix.name)));
  const values = both(() => settings.values.old);
  return instructions && new InstructionSubject({ specs: mixed, instructions, prefixes }, values);
}

/** Whether one change is enough to make a point differ. One that only fails for want of others is not. */
export function isEnough(alone: InstructionSubject, point: Point, mayFail: boolean): boolean {
  const runs = both((side) => alone.run(side, point));
  return (mayFail || !runs.new.error) && aspectsOf(alone.specs, point, runs).size > 0;
}
