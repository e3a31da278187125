import { contextFor } from "../interp/known/context.js";
import { Frame } from "../interp/frame.js";
import { field, integer } from "../interp/known/values.js";
import { asNumeric, type Value } from "../interp/value.js";
import { Machine } from "../machine/machine.js";
import { spellingsOf, type Spelling } from "../spec/instructions.js";
import type { Alias, Instruction, Spec } from "../spec/model.js";
import { formatOperands } from "../spec/signature.js";
import type { Expression } from "../syntax/ast.js";
import type { Word } from "../syntax/parse-assembly.js";
import { parseExpression } from "../syntax/parse.js";
import { allExpressions } from "../syntax/walk.js";
import { fail, throwIfAny } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import type { Span } from "../text/source.js";
import { suggest } from "../text/suggest.js";
import { fieldFor, matchOperands, requireFile, type Given } from "./operands.js";

/** A real instruction, with what was written for each of its operands. */
export interface Resolved extends Spelling {
  readonly operands: ReadonlyMap<string, Given>;
}

export function isMnemonic(spec: Spec, text: string): boolean {
  const key = text.toLowerCase();
  return spellingsOf(spec).has(key) || spec.aliases.has(key) || spec.broken.has(key);
}

/** The instruction that a mnemonic usually leads to, whatever its operands are. */
export function instructionBehind(spec: Spec, text: string, depth = 0): Instruction | undefined {
  const key = text.toLowerCase();
  const own = spellingsOf(spec).get(key)?.instruction;
  const target = own || depth > LIMITS.nesting ? undefined : spec.aliases.get(key)?.[0]?.target;
  return target === undefined ? own : instructionBehind(spec, target, depth + 1);
}

/** Finds the instruction or alias whose operands have the shape of those given, and expands aliases. */
export function resolve(
  spec: Spec,
  mnemonic: Word,
  given: readonly Given[],
  span: Span,
  depth = 0,
): Resolved {
  const key = mnemonic.text.toLowerCase();
  throwIfAny(spec.broken.get(key) ?? []);
  const spelling = spellingsOf(spec).get(key);
  const operands = spelling && matchOperands(spelling.instruction.syntax.operands, given, span);
  const aliases = spec.aliases.get(key) ?? [];
  // An alias of the same shape gets a register that is named where the instruction has a number.
  const isSuited =
    aliases.length > 0 &&
    operands &&
    [...operands].every(([name, { file }]) => !file || spelling.instruction.fields.get(name)?.file);
  for (const alias of aliases) {
    const matched = matchOperands(alias.operands, given, span);
    if (!matched) continue;
    if (alias.when ? !expand(spec, alias, alias.when, matched, span)[0]?.value : isSuited) continue;
    if (depth > LIMITS.nesting)
      fail("invalid-spec", `${alias.mnemonic} is an alias of itself`, alias.span);
    return resolve(
      spec,
      { text: alias.target, span: alias.span },
      expand(spec, alias, alias.expansion, matched, span),
      span,
      depth + 1,
    );
  }
  if (spelling && operands)
    return { instruction: spelling.instruction, mnemonic: spelling.mnemonic, operands };
  const shapes = [...(spelling ? [spelling.instruction.syntax] : []), ...aliases].map(
    (syntax) => formatOperands(syntax.operands) || "no operands",
  );
  if (shapes.length > 0)
    fail("wrong-operand", `${mnemonic.text} takes ${[...new Set(shapes)].join(", or ")}`, span);
  return failUnknown(spec, mnemonic.text, mnemonic.span);
}

export function failUnknown(spec: Spec, mnemonic: string, span?: Span): never {
  const known = [...spellingsOf(spec).keys(), ...spec.aliases.keys()];
  return fail(
    "unknown-mnemonic",
    `${mnemonic} is not an instruction`,
    span,
    suggest(mnemonic.toLowerCase(), known),
  );
}

/** An operand that is passed on by name stays as it was written. Others are computed as pseudocode. */
function expand(
  spec: Spec,
  alias: Alias,
  code: Alias["expansion"],
  matched: ReadonlyMap<string, Given>,
  span: Span,
): Given[] {
  if (!code) return [];
  const expansion = parseExpression(code);
  const kindOf = (name: string) => ({
    ...spec.operands.get(name),
    ...alias.operands.find((operand) => operand.name === name)?.annotation,
  });
  const valueOf = (name: string, written: Given): Value => {
    const kind = kindOf(name);
    requireFile(name, kind, written);
    // A prefix can reach registers past the field, and the target checks the number.
    if (kind.file !== undefined) return integer(written.value);
    const bits = fieldFor(name, kind, written);
    return kind.sign || kind.scale || kind.offset
      ? integer(written.value)
      : field(kind.width, bits);
  };
  const operand = (item: Expression, isBase: boolean): Given => {
    const passed = item.kind === "name" ? matched.get(item.name) : undefined;
    if (passed) return { ...passed, isBase, isJoined: false };
    const used = allExpressions(item).flatMap((inner) =>
      inner.kind === "name" ? [...matched].filter(([name]) => name === inner.name) : [],
    );
    const fields = new Map<string, Value>(
      [...alias.constants].map(([name, value]) => [name, integer(value)]),
    );
    for (const [name, written] of used) fields.set(name, valueOf(name, written));
    const { value } = asNumeric(
      new Frame(contextFor(spec, new Machine(spec), fields), [], true).evaluate(item, "exact"),
      item.span,
    );
    return {
      value,
      isBase,
      span: used[0]?.[1].span ?? span,
      isVector: used.find(([, { isVector }]) => isVector)?.[1].isVector,
    };
  };
  return (expansion.kind === "list" ? expansion.items : [expansion]).flatMap((item) =>
    item.kind === "call" && matched.has(item.callee.name) && item.args[0]
      ? [operand(item.callee, false), operand(item.args[0], true)]
      : [operand(item, false)],
  );
}
