// What a program's template asks of a vector that touches some group of registers.
import * as z from "zod";
import { isMet } from "../../interp/body.js";
import { Frame } from "../../interp/frame.js";
import { contextFor } from "../../interp/known/context.js";
import { integer } from "../../interp/known/values.js";
import type { Machine } from "../../machine/machine.js";
import { DATA } from "../../search/states.js";
import { CaseMachine, programOf, runCase, type Trial } from "../../search/trial.js";
import type { Spec } from "../../spec/model.js";
import type { YamlDocument } from "../../spec/yaml/document.js";
import type { Snippet } from "../../text/source.js";
import { SEVERAL_OUTCOMES } from "./format.js";

export const conditionsSchema = z.strictObject({
  when: z.string().optional(),
  not_for: z.array(z.string()).default([]),
  because: z.string().default(""),
  retries: z.boolean().default(false),
});

export interface Conditions {
  readonly when: Snippet | undefined;
  readonly notFor: readonly string[];
  readonly because: string;
  /** The vector is tried several times, and must give its first outcome once. */
  readonly retries: boolean;
}

export function readConditions(
  document: YamlDocument,
  group: string,
  { when, not_for: notFor, because, retries }: z.infer<typeof conditionsSchema>,
): Conditions {
  return { when: document.optionalSnippet(when, "state", group, "when"), notFor, because, retries };
}

const AREA = new Map([
  ["data_start", integer(DATA.start)],
  ["data_end", integer(DATA.end)],
]);

/** At the start, and after each instruction. */
function holds(spec: Spec, when: Snippet, { start, registers }: Trial): boolean {
  const isTrue = (machine: Machine): boolean =>
    isMet(when, new Frame(contextFor(spec, machine, AREA), [], true));
  const machine = new CaseMachine(spec, start);
  let hasHeld = isTrue(machine);
  if (start.following) runCase(spec, start, { onStep: (now) => void (hasHeld &&= isTrue(now)) });
  for (const [slot, contents] of registers) machine.write(slot, contents, -1n);
  return hasHeld && isTrue(machine);
}

/** Why no program can hold a trial that touches these groups. `refused` has reasons by the instruction. */
export function refusalOf(
  spec: Spec,
  trial: Trial,
  groups: readonly Conditions[],
  refused: Readonly<Record<string, string>>,
): string | undefined {
  const names = programOf(trial.start).map(({ instruction }) => instruction.name);
  const [, reason] = Object.entries(refused).find(([name]) => names.includes(name)) ?? [];
  if (reason) return reason;
  if (trial.alternatives && !groups.some(({ retries }) => retries)) return SEVERAL_OUTCOMES;
  // A random program keeps clear of what `notFor` is about.
  const isBarred = ({ notFor }: Conditions): boolean =>
    !trial.start.following && notFor.includes(names.join());
  return groups.find((group) => isBarred(group) || (group.when && !holds(spec, group.when, trial)))
    ?.because;
}
