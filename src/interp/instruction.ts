import { ILLEGAL_INSTRUCTION, Trap } from "../machine/trap.js";
import type { Decoded } from "../spec/codec.js";
import type { Instruction } from "../spec/model.js";
import { rolesOf } from "../spec/roles.js";
import { parseRunnable } from "../syntax/parse.js";
import { throwIfAny } from "../text/diagnostic.js";
import { snippetText, type Snippet } from "../text/source.js";
import { isMet, runLast, runStatements, runTakeover, takeoverFor } from "./body.js";
import { Frame, type Context } from "./frame.js";
import { readOperands } from "./operands.js";
import { isNumeric, tagged } from "./value.js";

/** The code that a prefix runs in place of an instruction. */
export interface PrefixCode {
  readonly run: Snippet;
  readonly isFromPage: boolean;
}

/** All of one step, from reading its operands. Under a prefix, `prefixed` is the code to run. */
export function runStep<N>(
  context: Context<N>,
  decoded: Omit<Decoded, "fields">,
  prefixed?: PrefixCode,
): void {
  const { instruction } = decoded;
  requireImplemented(context, decoded);
  readOperands(context, instruction.fields);
  if (!prefixed) return runInstruction(context, instruction);
  throwIfAny(context.spec.broken.get(instruction.name) ?? []);
  const statements = parseRunnable(prefixed.run);
  if (prefixed.isFromPage) context.control?.onPageCode?.(prefixed.run, undefined);
  runLast(statements, new Frame(context, statements, false));
}

/** Raises the trap for what a core profile leaves out. */
function requireImplemented<N>(
  context: Context<N>,
  { instruction, under }: Omit<Decoded, "fields">,
): void {
  const { lacks } = context.spec;
  if (!lacks) return;
  const lack = (what: string): never => {
    throw new Trap(ILLEGAL_INSTRUCTION, `this core lacks ${what}`);
  };
  if (lacks.instructions.has(instruction.name)) lack(instruction.name);
  if (!under) return;
  if (lacks.prefixes.has(under.prefix.name)) lack(`the prefix ${under.prefix.name}`);
  const met = lacks.conditions.find((condition) => isMet(condition, new Frame(context, [], true)));
  if (met) lack(`the prefix when ${snippetText(met)}`);
}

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
