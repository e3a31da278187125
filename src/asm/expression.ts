import { fits } from "../bits/bits.js";
import type { Register, Spec } from "../spec/model.js";
import type { AssemblyExpression } from "../syntax/parse-assembly.js";
import { valueOfCharacter } from "../syntax/quoted.js";
import { fail } from "../text/diagnostic.js";
import { memoise } from "../text/memoise.js";
import { parseNumber } from "../text/numbers.js";
import type { Span } from "../text/source.js";
import { suggest } from "../text/suggest.js";
import { REGISTER_NAMES, TOC } from "./abi.js";

/** An operand's value as it was written. */
export interface Written {
  readonly value: bigint;
  readonly span: Span;
  /** It is a label or `.`, give or take a number. */
  readonly isAddress?: boolean;
  /** It named a register of this file, or, with `isBit`, one bit of it. */
  readonly file?: Register;
  readonly isBit?: boolean;
  /** It was marked `r8.v` or `*r8`. */
  readonly isVector?: boolean;
  /** It is a 16-bit half, from `@l` and its like, so either sign will do. */
  readonly isHalf?: boolean;
}

/** What the names in an expression mean at one place in a program. */
export interface Scope {
  readonly spec: Spec;
  readonly here: bigint;
  symbol(name: string): Omit<Written, "span"> | undefined;
  local(label: string, isForward: boolean): bigint | undefined;
  names(): Iterable<string>;
}

/** A comparison that holds gives all ones. */
const truth = (holds: boolean): bigint => (holds ? -1n : 0n);

/** As in GNU as, these work on signed numbers of 64 bits, but `>>` brings in zeros. */
const OPERATORS: Readonly<Record<string, (a: bigint, b: bigint) => bigint>> = {
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => BigInt.asUintN(64, a) >> b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "!!": (a, b) => a ^ b,
  "!": (a, b) => a | ~b,
  "==": (a, b) => truth(a === b),
  "!=": (a, b) => truth(a !== b),
  "<>": (a, b) => truth(a !== b),
  "<": (a, b) => truth(a < b),
  "<=": (a, b) => truth(a <= b),
  ">": (a, b) => truth(a > b),
  ">=": (a, b) => truth(a >= b),
  "&&": (a, b) => BigInt(a !== 0n && b !== 0n),
  "||": (a, b) => BigInt(a !== 0n || b !== 0n),
};

/** How far each of `@l`, `@ha` and the rest shifts. A final `a` allows for the sign of the half below. */
const HALVES = new Map([
  ["l", 0n],
  ["h", 16n],
  ["high", 16n],
  ["higher", 32n],
  ["highest", 48n],
]);

const SHORT_DECIMAL = /^(?:0|[1-9]\d{0,17})$/;

export function evaluateWritten(expression: AssemblyExpression, scope: Scope): Written {
  const { span } = expression;
  switch (expression.kind) {
    case "number": {
      if (SHORT_DECIMAL.test(expression.text)) return { value: BigInt(expression.text), span };
      // C's suffixes, as in `1UL`, change nothing.
      const [digits = "", ...parts] = expression.text.replace(/u?l*$/i, "").split(".");
      const value = /^0[0-7]+$/.test(digits)
        ? BigInt(`0o${digits}`)
        : /^0\d+$/.test(digits)
          ? undefined
          : parseNumber(digits)?.value;
      const written = value === undefined ? undefined : withParts({ value, span }, parts);
      if (written && written.value >> 64n !== 0n)
        fail("wrong-operand", `${expression.text} does not fit in 64 bits`, span);
      return written ?? fail("wrong-operand", `${expression.text} is not a number`, span);
    }
    case "character":
      return { value: BigInt(valueOfCharacter(expression.text)), span };
    case "text":
      return fail("wrong-operand", "expected a number, found quoted text", span);
    case "omitted":
      return fail("wrong-operand", "an operand is missing here", span);
    case "symbol": {
      const { text } = expression;
      const numbered = numberedRegisters(scope.spec).get(text);
      if (numbered && !scope.symbol(text))
        return { value: numbered.value, file: numbered.file, span };
      const known =
        text === "." || text === "$"
          ? { value: scope.here, isAddress: true }
          : (scope.symbol(text) ?? registerNamed(text, scope.spec, span));
      return {
        ...(known ??
          fail(
            "unknown-symbol",
            `${text} is not a label or a register`,
            span,
            suggest(text, scope.names()),
          )),
        span,
      };
    }
    case "local": {
      const { label, isForward } = expression;
      const value =
        scope.local(label, isForward) ??
        fail(
          "unknown-symbol",
          `there is no label ${label}: ${isForward ? "after" : "before"} this`,
          span,
        );
      return { value, isAddress: true, span };
    }
    case "prefix": {
      const operand = evaluateWritten(expression.operand, scope);
      if (expression.operator === "*") return { ...operand, isVector: true, span };
      if (expression.operator === "!")
        return { value: BigInt(BigInt.asIntN(64, operand.value) === 0n), span };
      return expression.operator === "+"
        ? operand
        : {
            value: BigInt.asIntN(64, -operand.value - (expression.operator === "~" ? 1n : 0n)),
            span,
          };
    }
    case "binary":
      return combine(
        expression.operator,
        evaluateWritten(expression.left, scope),
        evaluateWritten(expression.right, scope),
        span,
      );
    case "modified":
      return modified(evaluateWritten(expression.operand, scope).value, expression, scope);
  }
}

/** `x@ha` is a half of x, `x@toc` its distance from the TOC pointer, and `x@toc@ha` a half of that. */
function modified(
  whole: bigint,
  { modifier, span }: { readonly modifier: string; readonly span: Span },
  scope: Scope,
): Written {
  if (/^pcrel$/i.test(modifier)) return { value: BigInt.asIntN(64, whole - scope.here), span };
  // It tells a linker that the caller has no TOC, and all the code here shares one.
  if (/^notoc$/i.test(modifier)) return { value: whole, isAddress: true, span };
  const [, toc, half = ""] = /^(toc(?:@|$))?(.*)$/.exec(modifier.toLowerCase()) ?? [];
  const origin = toc ? evaluateWritten({ kind: "symbol", text: TOC, span }, scope).value : 0n;
  const value = whole - origin;
  if (half === "") return { value, span };
  const shift =
    HALVES.get(half.replace(/(?<=^h.*)a$/, "")) ??
    fail(
      "wrong-operand",
      `@${modifier} is not supported`,
      span,
      modifier === "tocbase"
        ? "this is for the older ABI: link it first, or compile with -mabi=elfv2"
        : "there are @l, @h, @ha, @high, @higher, @highest, @toc, @pcrel and @notoc",
    );
  const rounded = half.endsWith("a") ? value + 0x8000n : value;
  return { value: BigInt.asUintN(16, rounded >> shift), isHalf: true, span };
}

function combine(operator: string, left: Written, right: Written, span: Span): Written {
  const [a, b] = [BigInt.asIntN(64, left.value), BigInt.asIntN(64, right.value)];
  const isVector = left.isVector ?? right.isVector;
  if (operator === "+")
    return {
      value: wrapped(left.value + right.value),
      isAddress: Boolean(left.isAddress) !== Boolean(right.isAddress),
      isVector,
      span,
    };
  if (operator === "-")
    return {
      value: wrapped(left.value - right.value),
      isAddress: left.isAddress && !right.isAddress,
      isVector,
      span,
    };
  if ((operator === "/" || operator === "%") && b === 0n)
    fail("division-by-zero", "this divides by zero", span);
  if ((operator === "<<" || operator === ">>") && (b < 0n || b > 63n))
    fail("wrong-operand", `a shift by ${b} is out of range`, span);
  return { value: BigInt.asIntN(64, OPERATORS[operator]?.(a, b) ?? 0n), isVector, span };
}

/** A sum keeps its sign unless it overflows, so that an address high in memory stays positive. */
function wrapped(value: bigint): bigint {
  return fits(value, 64) ? value : BigInt.asIntN(64, value);
}

/** What names such as `r8` have meant, for they are most of all operands. */
const numberedRegisters = memoise(
  (_spec: Spec) => new Map<string, Pick<Written, "value" | "file">>(),
);

/** `r8`, `%r8`, `r.8`, `sp`, `cr8.v.lt`, or a bit's bare name such as `eq`. They come from the spec's registers. */
function registerNamed(text: string, spec: Spec, span: Span): Written | undefined {
  const name = text
    .toLowerCase()
    .replace(/^%/, "")
    .replace(/^([a-z]+)\.(?=\d)/, "$1");
  const [head = "", ...parts] = (REGISTER_NAMES.get(name) ?? name).split(".");
  const [, key, digits] = /^([a-z_]+)(\d+)$/.exec(head) ?? [];
  for (const file of spec.registers.values()) {
    if (file.count === undefined) continue;
    if (digits !== undefined && file.key === key) {
      const register = { value: BigInt(digits), file, span };
      if (text === head && digits.length <= 3)
        numberedRegisters(spec).set(text, { value: register.value, file });
      return withParts(register, parts);
    }
    const bit = parts.length === 0 ? file.fields.get(head) : undefined;
    if (bit) return { value: BigInt(bit.first), file, isBit: true, span };
  }
  return undefined;
}

function withParts(register: Written, parts: readonly string[]): Written | undefined {
  let written = register;
  for (const part of parts) {
    const { file, value, isBit } = written;
    const bit = isBit ? undefined : file?.fields.get(part);
    if (file && bit)
      written = { ...written, value: value * BigInt(file.width) + BigInt(bit.first), isBit: true };
    else if (/^[vs]$/i.test(part) && written.isVector === undefined)
      written = { ...written, isVector: part.toLowerCase() === "v" };
    else return undefined;
  }
  return written;
}
