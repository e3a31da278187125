import { MAX_XLEN, type OperandKind, type SyntaxOperand } from "../spec/model.js";
import type { AssemblyOperand } from "../syntax/parse-assembly.js";
import { fail } from "../text/diagnostic.js";
import { memoise } from "../text/memoise.js";
import type { Span } from "../text/source.js";
import { evaluateWritten, type Scope, type Written } from "./expression.js";

/** An operand's value, and how it was set off from the one before. */
export interface Given extends Written {
  readonly isBase?: boolean;
  readonly isJoined?: boolean;
}

/** `0b0011.0000` is two operands. */
export function evaluateOperands(operands: readonly AssemblyOperand[], scope: Scope): Given[] {
  const all: Given[] = [];
  for (const { expression, isBase } of operands) {
    const joined =
      expression.kind === "number" ? /^(0b[01]+)\.([01]+)$/.exec(expression.text) : null;
    if (joined) {
      const { span } = expression;
      all.push(
        { value: BigInt(joined[1] ?? 0), span },
        { value: BigInt(`0b${joined[2]}`), span, isJoined: true },
      );
    } else {
      const written = evaluateWritten(expression, scope);
      all.push(isBase ? { ...written, isBase } : written);
    }
  }
  return all;
}

/** Pairs a syntax's operands with those given, if they are of its shape. Optional ones fill from the left. */
export function matchOperands(
  wanted: readonly SyntaxOperand[],
  given: readonly Given[],
  span: Span,
): Map<string, Given> | undefined {
  let spare = given.length - wanted.filter(({ isOptional }) => !isOptional).length;
  if (spare < 0 || given.length > wanted.length) return undefined;
  const matched = new Map<string, Given>();
  let next = 0;
  for (const { name, isOptional, isBase, isJoined } of wanted) {
    const operand = isOptional && spare-- <= 0 ? { value: 0n, span } : given[next++];
    if (!operand || isBase !== Boolean(operand.isBase) || (isJoined && !operand.isJoined))
      return undefined;
    matched.set(name, operand);
  }
  return matched;
}

/** The least and the most that can be written for a field. */
export function rangeOf({
  width,
  sign,
  scale = 1,
  offset = 0,
}: OperandKind): readonly [bigint, bigint] | undefined {
  if (width === undefined) return undefined;
  const size = 1n << BigInt(width);
  const ends = [
    sign === "signed" || sign === "either" ? -size / 2n : 0n,
    sign === "signed" ? size / 2n - 1n : size - 1n,
  ] as const;
  return [ends[0] * BigInt(scale) + BigInt(offset), ends[1] * BigInt(scale) + BigInt(offset)];
}

const limitsOf = memoise((kind: OperandKind) => ({ range: rangeOf(kind) }));

export function requireFile(
  name: string,
  { file, means }: OperandKind,
  { file: named, isBit, span }: Written,
): void {
  if (!named) return;
  if (named.name !== file) {
    fail(
      "wrong-operand",
      file === undefined
        ? `${name} is a number, not a register`
        : `${name} is in ${file}, not ${named.name}`,
      span,
    );
  }
  if (Boolean(isBit) === (means === "bit")) return;
  const example = `${named.key ?? ""}1.${[...named.fields.keys()][0] ?? ""}`;
  fail(
    "wrong-operand",
    isBit ? `${name} is a whole register, not one bit` : `${name} is one bit, such as ${example}`,
    span,
  );
}

/** The bits of a field. `from` is the address that a label is measured from, if it is measured. */
export function fieldFor(name: string, kind: OperandKind, written: Written, from?: bigint): bigint {
  const { width, scale = 1, offset = 0 } = kind;
  const { span, isAddress, isHalf } = written;
  requireFile(name, kind, written);
  let value = isAddress && from !== undefined ? written.value - from : written.value;
  if (isHalf && kind.sign === "signed") value = BigInt.asIntN(16, value);
  const { range } = limitsOf(kind);
  const least = range?.[0] ?? value;
  const most = range?.[1] ?? value;
  if (value >= 0n && value <= most && scale === 1 && offset === 0 && kind.means !== "pair")
    return value;
  // A negative number may be written as its 64-bit two's complement.
  if (value > most && value >> BigInt(MAX_XLEN - 1) === 1n) value = BigInt.asIntN(MAX_XLEN, value);
  // GNU as takes one of 32 bits too.
  if (value > most && value >> 31n === 1n && !isAddress && BigInt.asIntN(32, value) >= least)
    value = BigInt.asIntN(32, value);
  if (value < least || value > most)
    fail("wrong-operand", `${name} must be from ${least} to ${most}, not ${value}`, span);
  if ((value - BigInt(offset)) % BigInt(scale) !== 0n)
    fail("wrong-operand", `${name} must be a multiple of ${scale}, not ${value}`, span);
  if (kind.means === "pair" && value % 2n !== 0n)
    fail("wrong-operand", `${name} must be an even register, not ${value}`, span);
  const stored = (value - BigInt(offset)) / BigInt(scale);
  return width === undefined ? stored : BigInt.asUintN(width, stored);
}

/** What is written for a field's bits: the inverse of `fieldFor`. */
export function writtenFor(
  { width, sign, scale = 1, offset = 0 }: OperandKind,
  bits: bigint,
): bigint {
  const isSigned = width !== undefined && (sign === "signed" || sign === "either");
  return (isSigned ? BigInt.asIntN(width, bits) : bits) * BigInt(scale) + BigInt(offset);
}
