import { decodeWords, lengthOf, wordsFor, type Decoded } from "../spec/codec.js";
import { kindAsWritten } from "../spec/instructions.js";
import type { Spec } from "../spec/model.js";
import type { Operation } from "../syntax/parse-assembly.js";
import { DiagnosticError, error, fail } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import type { Scope } from "./expression.js";
import { evaluateOperands, fieldFor, type Given } from "./operands.js";
import { prefixNamedIn, underPrefix } from "./prefixed.js";
import { instructionBehind, resolve, type Resolved } from "./resolve.js";

/** One instruction. `words` is undefined if it has no encoding yet. */
export interface Assembled {
  readonly decoded: Decoded;
  readonly words: readonly number[] | undefined;
}

/** The bytes that an instruction takes up. */
export function sizeOf(spec: Spec, { mnemonic }: Operation): number {
  const under = prefixNamedIn(spec, mnemonic.text);
  return lengthOf(spec, { instruction: instructionBehind(spec, mnemonic.text), under });
}

export function assembleInstruction(operation: Operation, scope: Scope): Assembled {
  const { spec, here } = scope;
  const { mnemonic, qualifiers, span } = operation;
  const prefix = prefixNamedIn(spec, mnemonic.text);
  const own = prefix
    ? { text: mnemonic.text.slice(prefix.name.length), span: mnemonic.span }
    : mnemonic;
  const resolved = resolve(spec, own, evaluateOperands(operation.operands, scope), span);
  const { instruction, operands } = resolved;
  if (!prefix && lengthOf(spec, resolved) !== sizeOf(spec, operation))
    fail("invalid-spec", `${mnemonic.text} stands for instructions of different lengths`, span);
  const isExtended = (name: string): boolean => instruction.fields.get(name)?.file !== undefined;
  const others = prefix ? new Map([...operands].filter(([name]) => !isExtended(name))) : operands;
  const vector = vectorAmong(others);
  if (prefix && vector)
    fail(
      "wrong-operand",
      `${vector[0]} is not a register, so it cannot be a vector`,
      vector[1].span,
    );
  const marked = prefix ? undefined : (qualifiers[0] ?? vector?.[1]);
  if (marked) {
    const needed = instruction.onlyUnder ?? [...spec.prefixes.keys()][0];
    fail(
      "wrong-operand",
      `${mnemonic.text} has no prefix, so it cannot take this`,
      marked.span,
      needed && `write ${needed}${mnemonic.text}`,
    );
  }
  if (instruction.onlyUnder !== undefined && instruction.onlyUnder !== prefix?.name) {
    fail(
      "unknown-mnemonic",
      `${own.text} exists only as ${instruction.onlyUnder}${own.text}`,
      mnemonic.span,
    );
  }
  const plain = fieldsOf(resolved, others, here, prefix !== undefined);
  if (!prefix) return encoded(spec, plain, span);
  const registers = new Map([...operands].filter(([name]) => isExtended(name)));
  return encoded(spec, underPrefix(spec, prefix, plain, registers, operation), span);
}

function vectorAmong(operands: Resolved["operands"]): [string, Given] | undefined {
  let found: [string, Given] | undefined;
  operands.forEach((given, name) => (found ??= given.isVector ? [name, given] : undefined));
  return found;
}

function fieldsOf(
  { instruction, mnemonic }: Resolved,
  operands: Resolved["operands"],
  here: bigint,
  isPrefixed: boolean,
): Decoded {
  const fields = new Map<string, bigint>();
  mnemonic.flags.forEach((value, name) => fields.set(name, value));
  operands.forEach((written, name) => {
    const kind = kindAsWritten(instruction, name, isPrefixed);
    const { relativeUnless: absolute } = kind;
    const isRelative =
      absolute !== undefined && !(mnemonic.flags.get(absolute) ?? operands.get(absolute)?.value);
    fields.set(name, fieldFor(name, kind, written, isRelative ? here : undefined));
  });
  return { instruction, fields };
}

/** The instruction as its words decode, which gives it any fields that overlap its operands. */
function encoded(spec: Spec, written: Decoded, span: Span): Assembled {
  const words = wordsFor(spec, written);
  if (!words) return { decoded: written, words };
  const decoded = decodeWords(spec, words) ?? written;
  const { name } = written.instruction;
  const other = decoded.instruction;
  if (!other.encoding || other.name === name) return { decoded, words };
  const clash = error("encoding-overlap", `this ${name} has the same word as ${other.name}`, span);
  throw new DiagnosticError([
    { ...clash, related: [{ span: other.encoding.span, message: `${other.name} is encoded at` }] },
  ]);
}
