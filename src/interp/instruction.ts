import type { Instruction } from "../spec/model.js";
import { rolesOf } from "../spec/roles.js";
import { parseRunnable } from "../syntax/parse.js";
import { throwIfAny } from "../text/diagnostic.js";
import { runStatements, runTakeover, takeoverFor } from "./body.js";
import { Frame, type Context } from "./frame.js";
import { isNumeric, tagged } from "./value.js";

/** Runs an instruction's body and then its effects. The context already holds its operands. */
export function runInstruction(context: Context, instruction: Instruction): void {
  const { spec } = context;
  if (spec.broken.size > 0) throwIfAny(spec.broken.get(instruction.name) ?? []);
  const frame = runBody(context, instruction);
  for (const name of instruction.effects) {
    const effect = spec.effects.get(name);
    const flag = context.fields.get(effect?.field ?? "");
    if (!effect || (flag && isNumeric(flag) && flag.value === 0n)) continue;
    const statements = parseRunnable(effect.code);
    // Rule effects: they see the body's locals, and its first result under the name `result`.
    const after = new Frame(context, statements, false, frame);
    const result = context.operands.get(rolesOf(spec, instruction).results[0] ?? "");
    if (result) after.locals.set("result", tagged(result.contents, undefined));
    runStatements(statements, after);
  }
}

function runBody(context: Context, { body }: Instruction): Frame {
  if (body.takeovers.length > 0) {
    const outer = new Frame(context, [], false);
    const takeover = takeoverFor(body.takeovers, outer);
    if (takeover) return runTakeover(takeover, outer).frame;
  }
  const statements = parseRunnable(body.code);
  const frame = new Frame(context, statements, false);
  runStatements(statements, frame);
  return frame;
}
