import { decode, encode, type Decoded } from "../spec/codec.js";
import type { Spec } from "../spec/model.js";
import type { Operation } from "../syntax/parse-assembly.js";
import { DiagnosticError, error, fail } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import type { Scope } from "./expression.js";
import { evaluateOperands, fieldFor } from "./operands.js";
import { resolve, type Resolved } from "./resolve.js";

/** One instruction. `words` is undefined if it has no encoding yet. */
export interface Assembled {
  readonly decoded: Decoded;
  readonly words: readonly number[] | undefined;
}

/** The bytes that an instruction takes up. */
export function sizeOf(_spec: Spec, _operation: Operation): number {
  return 4;
}

export function assembleInstruction(operation: Operation, scope: Scope): Assembled {
  const { mnemonic, qualifiers, span } = operation;
  const resolved = resolve(scope.spec, mnemonic, evaluateOperands(operation.operands, scope), span);
  const marked = qualifiers[0] ?? [...resolved.operands.values()].find(({ isVector }) => isVector);
  if (marked)
    fail("wrong-operand", `${mnemonic.text} has no prefix, so it cannot take this`, marked.span);
  const decoded = fieldsOf(resolved, scope.here);
  const word = wordOf(scope.spec, decoded, span);
  return { decoded, words: word === undefined ? undefined : [word] };
}

function fieldsOf({ instruction, mnemonic, operands }: Resolved, here: bigint): Decoded {
  const fields = new Map(mnemonic.flags);
  for (const [name, written] of operands) {
    const kind = instruction.fields.get(name) ?? {};
    const { relativeUnless: absolute } = kind;
    const isRelative =
      absolute !== undefined && !(mnemonic.flags.get(absolute) ?? operands.get(absolute)?.value);
    fields.set(name, fieldFor(name, kind, written, isRelative ? here : undefined));
  }
  return { instruction, fields };
}

/** A word that would run as some other instruction is refused. */
function wordOf(spec: Spec, { instruction, fields }: Decoded, span: Span): number | undefined {
  if (!instruction.encoding) return undefined;
  const word = encode(instruction.encoding, fields);
  const other = decode(spec, word)?.instruction;
  if (!other?.encoding || other.name === instruction.name) return word;
  const clash = error(
    "encoding-overlap",
    `this ${instruction.name} has the same word as ${other.name}`,
    span,
  );
  throw new DiagnosticError([
    { ...clash, related: [{ span: other.encoding.span, message: `${other.name} is encoded at` }] },
  ]);
}
