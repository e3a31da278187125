import { bitLength } from "../bits/bits.js";
import type { AssemblyExpression } from "../syntax/parse-assembly.js";
import { fail } from "../text/diagnostic.js";
import { count } from "../text/numbers.js";

const DECIMAL = /^(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,4}))?$/i;

/** The binary floating-point number of 4 or 8 bytes that is nearest to a decimal one. */
export function floatBits(expression: AssemblyExpression, size: number): bigint {
  const { span } = expression;
  const width = BigInt(size * 8);
  if (expression.kind === "prefix" && "+-".includes(expression.operator)) {
    const sign = expression.operator === "-" ? 1n << (width - 1n) : 0n;
    return floatBits(expression.operand, size) ^ sign;
  }
  const text = expression.kind === "number" || expression.kind === "symbol" ? expression.text : "";
  const [all, whole = "", fraction = "", exponent = "0"] = DECIMAL.exec(text) ?? [];
  if (!all || whole + fraction === "") fail("wrong-operand", "expected a decimal number", span);
  const power = BigInt(exponent) - BigInt(fraction.length);
  const digits = BigInt(whole + fraction);
  if (digits === 0n) return 0n;
  const fractionWidth = size === 4 ? 23n : 52n;
  const infinite = (1n << (width - fractionWidth - 1n)) - 1n;
  const bits =
    power < 0n
      ? nearest(digits, 10n ** -power, fractionWidth, infinite / 2n)
      : nearest(digits * 10n ** power, 1n, fractionWidth, infinite / 2n);
  if (bits >> fractionWidth >= infinite)
    fail("wrong-operand", `${text} does not fit in ${count(size, "byte")}`, span);
  return bits;
}

/** Rounds a ratio once, to nearest and then to even. Going through a double would round it twice. */
function nearest(top: bigint, bottom: bigint, fractionWidth: bigint, bias: bigint): bigint {
  // In units of the smallest subnormal number.
  const scaled = top << (bias + fractionWidth - 1n);
  const excess = BigInt(Math.max(0, bitLength(scaled / bottom) - Number(fractionWidth) - 1));
  const unit = bottom << excess;
  const [significand, twiceRest] = [scaled / unit, 2n * (scaled % unit)];
  const roundsUp = twiceRest > unit || (twiceRest === unit && significand % 2n === 1n);
  // The significand's leading one adds the last 1 to the exponent, and so does a carry out of it.
  return (excess << fractionWidth) + significand + (roundsUp ? 1n : 0n);
}
