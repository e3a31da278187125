import { invoke } from "../interp/call.js";
import { Frame, type Context } from "../interp/frame.js";
import { routineOf } from "../spec/functions.js";
import { mentionsOf, nameIn } from "../spec/mentions.js";
import type { Instruction, Spec, SpecFunction } from "../spec/model.js";
import { parsePseudocode } from "../syntax/parse.js";
import { memoise } from "../text/memoise.js";

const HOOK = "before ";

/** Undefined for a spec that has no such hooks, which is most. */
const guardsIn = memoise((spec: Spec) => {
  const hooks = [...spec.hooks].filter(([key]) => key.startsWith(HOOK));
  const find = (instruction: Instruction): SpecFunction[] => {
    const { expressions } = mentionsOf(spec, [parsePseudocode(instruction.body.code).statements]);
    const files = [...instruction.fields.values()].map(({ file }) => file);
    const used = new Set([...files, ...expressions.map(nameIn)]);
    const names = hooks.flatMap(([key, name]) => (used.has(key.slice(HOOK.length)) ? [name] : []));
    return [...new Set(names)].flatMap((name) => spec.functions.get(name) ?? []);
  };
  return { of: hooks.length > 0 ? memoise(find) : undefined };
});

/** Runs the `before` hook of each register that an instruction uses. */
export function runGuards<N>(context: Context<N>, instruction: Instruction): void {
  for (const guard of guardsIn(context.spec).of?.(instruction) ?? [])
    invoke(routineOf(guard), [], new Frame(context, [], true), guard.span);
}
