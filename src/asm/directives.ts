import { fits } from "../bits/bits.js";
import type { Operation } from "../syntax/parse-assembly.js";
import { fail } from "../text/diagnostic.js";
import { count } from "../text/numbers.js";
import { suggest } from "../text/suggest.js";
import { bytesOfText, evaluateWritten, type Scope } from "./expression.js";

/** The bytes in each number of a data directive. */
const SIZES = new Map([
  [".byte", 1],
  [".short", 2],
  [".word", 2],
  [".hword", 2],
  [".2byte", 2],
  [".long", 4],
  [".int", 4],
  [".4byte", 4],
  [".quad", 8],
  [".8byte", 8],
]);
/** Whether each text directive ends its text with a zero. */
const TEXTS = new Map([
  [".ascii", false],
  [".asciz", true],
  [".string", true],
]);
const FILLS = [".space", ".skip", ".zero"];
const ALIGNMENTS = [".align", ".p2align", ".balign"];
const MOST_FILL = 2n ** 24n;

/** What a directive places. It is sized first, and filled once every label is known. */
export interface Data {
  readonly size: number;
  readonly bytes: (scope: Scope) => ArrayLike<number>;
  /** It aligns, and names no byte to fill with. */
  readonly isPadding?: boolean;
}

export function bytesOf(value: bigint, size: number, isBigEndian: boolean): number[] {
  const bytes = Array.from({ length: size }, (_, at) =>
    Number(BigInt.asUintN(8, value >> BigInt(8 * at))),
  );
  return isBigEndian ? bytes.toReversed() : bytes;
}

export function dataOf(
  { mnemonic, operands, span }: Operation,
  early: Scope,
  isBigEndian: boolean,
): Data {
  const name = mnemonic.text.toLowerCase();
  const expressions = operands.map(({ expression }) => expression);
  const size = SIZES.get(name);
  if (size !== undefined) {
    const bytes = (scope: Scope): number[] =>
      expressions.flatMap((expression, at) => {
        const { value } = evaluateWritten(expression, {
          ...scope,
          here: scope.here + BigInt(at * size),
        });
        if (!fits(value, size * 8))
          fail("wrong-operand", `${value} does not fit in ${count(size, "byte")}`, expression.span);
        return bytesOf(value, size, isBigEndian);
      });
    return { size: size * operands.length, bytes };
  }
  if (TEXTS.has(name)) {
    const bytes = expressions.flatMap((expression) =>
      expression.kind === "text"
        ? [...bytesOfText(expression.text.slice(1, -1)), ...(TEXTS.get(name) ? [0] : [])]
        : fail("wrong-operand", "expected quoted text", expression.span),
    );
    return { size: bytes.length, bytes: () => bytes };
  }
  if (!FILLS.includes(name) && !ALIGNMENTS.includes(name)) {
    fail(
      "unknown-mnemonic",
      `${name} is not a directive that msb0 has`,
      mnemonic.span,
      suggest(name, [...SIZES.keys(), ...TEXTS.keys(), ...FILLS, ...ALIGNMENTS]),
    );
  }
  const [amount, fill] = expressions.map((expression) => evaluateWritten(expression, early).value);
  const isPower = name === ".align" || name === ".p2align";
  const most = isPower ? 16n : MOST_FILL;
  if (amount === undefined || amount < 0n || amount > most || expressions.length > 2)
    fail("wrong-operand", `${name} takes a number from 0 to ${most}, and then a byte`, span);
  const unit = isPower ? 1n << amount : amount || 1n;
  const length = Number(FILLS.includes(name) ? amount : (unit - (early.here % unit)) % unit);
  return {
    size: length,
    bytes: () => new Uint8Array(length).fill(Number(BigInt.asUintN(8, fill ?? 0n))),
    isPadding: fill === undefined && !FILLS.includes(name),
  };
}
