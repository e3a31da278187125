import type { Instruction } from "../spec/model.js";
import { rolesOf } from "../spec/roles.js";
import { parseRunnable } from "../syntax/parse.js";
import { throwIfAny } from "../text/diagnostic.js";
import type { Snippet } from "../text/source.js";
import { runLast, runStatements, runTakeover, takeoverFor } from "./body.js";
import { Frame, type Context } from "./frame.js";
import { isNumeric, tagged } from "./value.js";

/** Runs an instruction's body and then its effects. The context already holds its operands. */
export function runInstruction<N>(context: Context<N>, instruction: Instruction): void {
  const { spec, paths } = context;
  if (spec.broken.size > 0) throwIfAny(spec.broken.get(instruction.name) ?? []);
  const frame = runBody(context, instruction);
  for (const name of instruction.effects) {
    const effect = spec.effects.get(name);
    if (!effect) continue;
    const flag = context.fields.get(effect.field ?? "");
    const isOn = flag && isNumeric(flag) ? paths.math.isNonZero(flag.value) : paths.math.one;
    paths.perform(() => {
      if (paths.decide(isOn)) runEffect(effect.code, instruction, frame);
    });
  }
  frame.close();
}

/** Rule effects: they see the body's locals, and its first result under the name `result`. */
function runEffect<N>(code: Snippet, instruction: Instruction, body: Frame<N>): void {
  const { context } = body;
  const statements = parseRunnable(code);
  const frame = new Frame(context, statements, false, body);
  const result = context.operands.get(rolesOf(context.spec, instruction).results[0] ?? "");
  if (result) frame.locals.set("result", tagged(result.contents, undefined));
  runLast(statements, frame);
}

function runBody<N>(context: Context<N>, { body }: Instruction): Frame<N> {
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
