// src/interp/instruction.ts and operands.ts on terms.
import { ILLEGAL_INSTRUCTION } from "../../machine/trap.js";
import type { Decoded } from "../../spec/codec.js";
import type { Instruction, OperandKind, Register } from "../../spec/model.js";
import { rolesOf } from "../../spec/roles.js";
import { parseExpression, parseRunnable } from "../../syntax/parse.js";
import { throwIfAny } from "../../text/diagnostic.js";
import type { Snippet } from "../../text/source.js";
import { ZERO } from "../ir/make.js";
import * as t from "../ir/terms.js";
import { runStatements, runTakeover, takeoverFor } from "./body.js";
import { Frame, raise, type Cell, type Context } from "./frame.js";
import { mergeNumeric } from "./merge.js";
import { isSet } from "./operators.js";
import { asNumeric, isNumeric, tagged, vector, type Numeric, type Sized } from "./value.js";

/** Runs an instruction's body and then its effects. The context already holds its operands. */
export function runInstruction(context: Context, instruction: Instruction): void {
  const { spec, paths } = context;
  throwIfAny(spec.broken.get(instruction.name) ?? []);
  const frame = runBody(context, instruction);
  for (const name of instruction.effects) {
    const effect = spec.effects.get(name);
    if (!effect) continue;
    const flag = context.fields.get(effect.field ?? "");
    paths.each(() => {
      if (flag && isNumeric(flag) && !paths.decide(t.isNonZero(flag.value))) return;
      const statements = parseRunnable(effect.code);
      const after = new Frame(context, statements, false, frame);
      const result = context.operands.get(rolesOf(spec, instruction).results[0] ?? "");
      if (result) after.set("result", tagged(result.contents.content, undefined));
      runStatements(statements, after, true);
    });
  }
  frame.isClosed = true;
}

/** Raises the trap for what a core profile leaves out. */
export function requireImplemented(
  context: Context,
  { instruction, under }: Omit<Decoded, "fields">,
): void {
  const { lacks } = context.spec;
  const isMet = (condition: Snippet): boolean => {
    const frame = new Frame(context, [], true);
    const test = isSet(frame.evaluate(parseExpression(condition)), frame.at(condition.span));
    return context.paths.decide(test.value);
  };
  if (
    lacks?.instructions.has(instruction.name) ||
    (under && (lacks?.prefixes.has(under.prefix.name) || lacks?.conditions.some(isMet)))
  )
    raise(context, { trap: ILLEGAL_INSTRUCTION, reason: undefined });
}

function runBody(context: Context, { body }: Instruction): Frame {
  const outer = new Frame(context, [], false);
  const takeover = takeoverFor(body.takeovers, outer);
  if (takeover) return runTakeover(takeover, outer).frame;
  const statements = parseRunnable(body.code);
  const frame = new Frame(context, statements, false);
  runStatements(statements, frame);
  return frame;
}

/** Rule operands-first. */
export function readOperands(context: Context, kinds: ReadonlyMap<string, OperandKind>): void {
  for (const [name, kind] of kinds) {
    const number = context.fields.get(name);
    if (number && isNumeric(number)) readOperand(context, name, kind, number);
  }
  if (!context.instruction) return;
  for (const [name, kind] of rolesOf(context.spec, context.instruction).implicit) {
    if (!kind.implicit || context.operands.has(name)) continue;
    const frame = new Frame(context, [], true);
    const number = frame.evaluate(parseExpression(kind.implicit), "register");
    readOperand(context, name, kind, asNumeric(number, frame.at(kind.implicit.span)));
  }
}

function readOperand(context: Context, name: string, kind: OperandKind, number: Numeric): void {
  const { spec, paths, store, xlen } = context;
  const register = kind.file === undefined ? undefined : spec.registers.get(kind.file);
  if (!register || (kind.means !== "contents" && kind.means !== "pair")) return;
  const size = kind.means === "pair" ? 2 : 1;
  const last = (register.count ?? 1) - size;
  if (!paths.decide(t.isWithin(number.value, 0, last)))
    raise(context, { trap: ILLEGAL_INSTRUCTION, reason: undefined });
  const width = size === 2 ? 2 * register.width : register.width === 64 ? xlen : register.width;
  const contents = store.readMany(register, t.clamp(number.value, 0, last), size);
  context.operands.set(name, cellOf(context, register, number, vector(width, contents), size));
}

export function cellOf(
  { store: owner }: Context,
  register: Register,
  number: Numeric,
  contents: Sized,
  size = 1,
): Cell {
  const content = tagged(contents, { number, attributes: number.tag?.attributes });
  return {
    register,
    size,
    number,
    contents: { content, owner, merge: mergeNumeric },
    isWritten: { content: ZERO, owner, merge: t.select },
  };
}
