// Seeded operands that crowd round the places where floating point goes wrong.
import { createHash } from "node:crypto";
import { expected, FORMATS, INSTRUCTIONS, summarised, widened } from "./float-oracle.js";

/** How many times the usual number of cases to run. */
export const SCALE = Number(process.env.FLOAT_SCALE ?? 1);

export const hex = (value) => `0x${value.toString(16)}`;

export class Cases {
  #count = 0;

  constructor(seed) {
    this.seed = seed;
  }

  below(limit) {
    const digest = createHash("sha1").update(`${this.seed} ${this.#count++}`).digest("hex");
    return BigInt(`0x${digest}`) % BigInt(limit);
  }

  pick(...choices) {
    return choices[Number(this.below(choices.length))];
  }

  /** Random bits, or the long runs of ones and zeros that make ties and carries. */
  bits(width) {
    const one = () => 1n << this.below(width);
    const all = 1n << width;
    const value = this.pick(
      this.below(all),
      this.below(all) & -one(),
      0n,
      one() - one(),
      one() | one(),
      -1n,
    );
    return value & (all - 1n);
  }

  value({ fraction, bias, sign, width }) {
    const near = (middle, reach = 2n) => middle - reach + this.below(2n * reach + 1n);
    const top = 2n * bias + 1n;
    const half = FORMATS[width / 2n] ?? FORMATS[16];
    const exponent = this.pick(
      0n,
      top,
      this.below(top),
      near(bias),
      near(bias, fraction),
      near(bias, fraction),
      near(2n),
      near(top - 2n),
      near(bias + this.pick(width, width / 2n, fraction)),
      near(this.pick(bias / 2n, bias + bias / 2n, fraction)),
      near(bias + this.pick(half.bias, -half.bias, -half.bias - half.fraction)),
    );
    return this.pick(0n, sign) | ((exponent & top) << fraction) | this.bits(fraction);
  }

  /** Sometimes the last operand all but cancels the others. */
  operands(name, width) {
    const { sources, takesSingles, takesIntegers } = INSTRUCTIONS[name] ?? { sources: 2 };
    if (takesIntegers) return [this.bits(BigInt(width))];
    const format = FORMATS[takesSingles ? width / 2 : width];
    const values = Array.from({ length: sources }, () => this.value(format));
    if (sources > 1 && this.below(4) === 0n) {
      const other =
        sources === 2 ? values[0] : expected("fmul", values.slice(0, 2), 0n, format.width).result;
      values[sources - 1] =
        other ^ this.pick(0n, format.sign) ^ this.pick(0n, 1n, this.bits(format.fraction));
    }
    return takesSingles ? values.map((bits) => widened(bits, format, FORMATS[width])) : values;
  }

  status({ enables }) {
    const sticky = this.pick(0n, this.below(1n << 32n) & 0x9fff_f700n);
    return summarised(
      sticky | this.below(4) | (enables ? this.pick(0n, this.below(32) << 3n) : 0n),
    );
  }
}
