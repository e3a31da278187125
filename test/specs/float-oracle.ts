// A second model of Power's floating point, which shares no method with the specs: values are
// exact fractions, and rounding finds the two neighbours of one by searching the bit patterns.

export const BIT = Object.fromEntries(
  Object.entries({
    FX: 32,
    FEX: 33,
    VX: 34,
    OX: 35,
    UX: 36,
    ZX: 37,
    XX: 38,
    VXSNAN: 39,
    VXISI: 40,
    VXIDI: 41,
    VXZDZ: 42,
    VXIMZ: 43,
    VXVC: 44,
    FR: 45,
    FI: 46,
    C: 47,
    VXSOFT: 53,
    VXSQRT: 54,
    VXCVI: 55,
    VE: 56,
    OE: 57,
    UE: 58,
    ZE: 59,
    XE: 60,
  }).map(([name, at]) => [name, 1n << BigInt(63 - at)]),
);
export const FPRF = 0x1f000n;
const INVALID = 0x1f80700n;

/** FPSCR with VX and FEX as its other bits require. */
export function summarised(fpscr) {
  const result = (fpscr & ~(BIT.VX | BIT.FEX)) | (fpscr & INVALID ? BIT.VX : 0n);
  const isOn = ["V", "O", "U", "Z", "X"].some(
    (x) => result & BIT[`${x}X`] && result & BIT[`${x}E`],
  );
  return isOn ? result | BIT.FEX : result;
}

const power = (n) => (n < 0n ? [1n, 1n << -n] : [1n << n, 1n]);
const times = ([a, b], [c, d]) => [a * c, b * d];
const plus = ([a, b], [c, d]) => [a * d + c * b, b * d];
const order = ([a, b], [c, d]) => Math.sign(Number(a * d - c * b));

function formatOf(width, fraction, wrap) {
  const sign = 1n << (width - 1n);
  const normal = 1n << fraction;
  const infinity = sign - normal;
  const bias = (infinity >> fraction) / 2n;
  /** Infinity's pattern stands for the next power of two after the largest value. */
  const valueOf = (bits) =>
    bits < normal
      ? times([bits, 1n], power(1n - bias - fraction))
      : times([normal + (bits % normal), 1n], power((bits >> fraction) - bias - fraction));
  return { width, fraction, wrap, sign, normal, infinity, bias, quiet: normal / 2n, valueOf };
}
export const FORMATS = {
  16: formatOf(16n, 10n, 24n),
  32: formatOf(32n, 23n, 192n),
  64: formatOf(64n, 52n, 1536n),
};

export function read(bits, format) {
  const [isNegative, magnitude] = [bits >= format.sign, bits % format.sign];
  const size = format.valueOf(magnitude);
  const isNan = magnitude > format.infinity;
  return {
    bits,
    isNegative,
    size,
    isNan,
    value: isNegative ? [-size[0], size[1]] : size,
    isZero: magnitude === 0n,
    isInfinite: magnitude === format.infinity,
    isSignalling: isNan && !(bits & format.quiet),
  };
}

// A positive real is a function that says whether it is above (1), at (0) or below a fraction.
const real = (size) => (other) => order(size, other);
const scaled = (x, by) => (other) => x(times(other, power(-by)));

function floorOf(x, { valueOf, infinity }) {
  let [low, high] = [0n, infinity];
  while (low < high) {
    const middle = (low + high + 1n) / 2n;
    if (x(valueOf(middle)) >= 0) low = middle;
    else high = middle - 1n;
  }
  return low;
}

/** Chooses between `low` and the next one up. Mode 4 is to nearest, ties away from zero. */
function choose(x, low, valueOf, mode, isNegative) {
  if (x(valueOf(low)) === 0) return { bits: low, isInexact: false, isUp: false };
  const side = x(times(plus(valueOf(low), valueOf(low + 1n)), [1n, 2n]));
  const isUp = [
    side > 0 || (side === 0 && low % 2n === 1n),
    false,
    !isNegative,
    isNegative,
    side >= 0,
  ][mode];
  return { bits: isUp ? low + 1n : low, isInexact: true, isUp };
}

function classOf(isNegative, magnitude, { normal, infinity }) {
  if (magnitude === 0n) return isNegative ? 0b10010n : 0b00010n;
  if (magnitude < normal) return isNegative ? 0b11000n : 0b10100n;
  if (magnitude < infinity) return isNegative ? 0b01000n : 0b00100n;
  return isNegative ? 0b01001n : 0b00101n;
}

/** One operation: it rounds to `format` and writes in `holder`. Its methods give an outcome. */
export class Operation {
  constructor(fpscr, format, holder) {
    Object.assign(this, { fpscr, format, holder, raised: 0n, mode: Number(fpscr & 3n) });
  }

  /** `result` is left out if it is withheld. `unknown` has the undefined bits of FPSCR. */
  finish(result, code, { isInexact = false, isUp = false, unknown = 0n } = {}) {
    if (isInexact) this.raised |= BIT.XX;
    let fpscr = (this.fpscr & ~(BIT.FR | BIT.FI)) | this.raised;
    if (this.raised & ~this.fpscr) fpscr |= BIT.FX;
    fpscr = summarised(fpscr | (isInexact ? BIT.FI : 0n) | (isUp ? BIT.FR : 0n));
    const isWithheld =
      (this.raised & INVALID && fpscr & BIT.VE) || (this.raised & BIT.ZX && fpscr & BIT.ZE);
    if (isWithheld) return { fpscr, unknown: 0n };
    return { result, fpscr: (fpscr & ~FPRF) | (code << 12n), unknown };
  }

  deliver(isNegative, magnitude, notes, format = this.format) {
    const isMinus = isNegative !== Boolean(this.negates);
    const wide =
      magnitude === format.infinity
        ? this.holder.infinity
        : floorOf(real(format.valueOf(magnitude)), this.holder);
    const code = classOf(isMinus, magnitude, format);
    return this.finish(wide + (isMinus ? this.holder.sign : 0n), code, notes);
  }

  infinity(isNegative) {
    return this.deliver(isNegative, this.format.infinity);
  }

  invalid(cause) {
    this.raised |= cause;
    return this.finish(this.holder.infinity | this.holder.quiet, 0b10001n);
  }

  /** The outcome if some operand is a NaN. `from` is the operands' format. */
  nan(operands, from = this.holder) {
    const first = operands.find(({ isNan }) => isNan);
    if (!first) return undefined;
    if (operands.some(({ isSignalling }) => isSignalling)) this.raised |= BIT.VXSNAN;
    const { format, holder } = this;
    const payload = (first.bits % from.normal) >> (from.fraction - format.fraction);
    const magnitude =
      holder.infinity | holder.quiet | (payload << (holder.fraction - format.fraction));
    return this.finish(magnitude + (first.isNegative ? holder.sign : 0n), 0b10001n);
  }

  round(isNegative, x) {
    const { format, fpscr, mode } = this;
    const nearest = (y) => choose(y, floorOf(y, format), format.valueOf, mode, isNegative);
    if (x([0n, 1n]) === 0) return this.deliver(isNegative, 0n);
    const plain = nearest(x);
    if (plain.bits >= format.infinity) {
      this.raised |= BIT.OX;
      const isInfinite = [true, false, !isNegative, isNegative][mode];
      const magnitude = isInfinite ? format.infinity : format.infinity - 1n;
      return (
        (fpscr & BIT.OE && this.wrapped(isNegative, scaled(x, -format.wrap))) ||
        this.deliver(isNegative, magnitude, { isInexact: true, unknown: BIT.FR })
      );
    }
    if (x(format.valueOf(format.normal)) >= 0) return this.deliver(isNegative, plain.bits, plain);
    if (plain.isInexact || fpscr & BIT.UE) this.raised |= BIT.UX;
    return (
      (fpscr & BIT.UE && this.wrapped(isNegative, scaled(x, format.wrap))) ||
      this.deliver(isNegative, plain.bits, plain)
    );
  }

  /** Rounds to the format's precision in the holder's range, if that is enough. */
  wrapped(isNegative, x) {
    const { holder } = this;
    const gap = holder.fraction - this.format.fraction;
    const low = floorOf(x, holder);
    const chosen = choose(
      x,
      low >> gap,
      (bits) => holder.valueOf(bits << gap),
      this.mode,
      isNegative,
    );
    if (low < holder.normal || chosen.bits << gap >= holder.infinity) return undefined;
    return this.deliver(isNegative, chosen.bits << gap, chosen, holder);
  }

  fraction([top, bottom], isZeroNegative) {
    return this.round(
      top === 0n ? isZeroNegative : top < 0n,
      real([top < 0n ? -top : top, bottom]),
    );
  }

  copy(x) {
    return x.isInfinite ? this.infinity(x.isNegative) : this.round(x.isNegative, real(x.size));
  }

  add(x, y) {
    if (x.isInfinite && y.isInfinite && x.isNegative !== y.isNegative)
      return this.invalid(BIT.VXISI);
    if (x.isInfinite || y.isInfinite) return this.copy(x.isInfinite ? x : y);
    const isZeroNegative = x.isNegative === y.isNegative ? x.isNegative : this.mode === 3;
    return this.fraction(plus(x.value, y.value), isZeroNegative);
  }

  /** a × c, plus b if there is one. */
  multiply(a, c, b) {
    const isInvalid = (a.isInfinite && c.isZero) || (a.isZero && c.isInfinite);
    if (isInvalid) this.raised |= BIT.VXIMZ;
    const nan = this.nan(b ? [a, b, c] : [a, c]);
    if (nan || isInvalid) return nan ?? this.invalid(BIT.VXIMZ);
    const product = {
      isNegative: a.isNegative !== c.isNegative,
      isInfinite: a.isInfinite || c.isInfinite,
      value: times(a.value, c.value),
      size: times(a.size, c.size),
    };
    return b ? this.add(product, b) : this.copy(product);
  }

  divide(a, b) {
    const isNegative = a.isNegative !== b.isNegative;
    if (a.isInfinite) return b.isInfinite ? this.invalid(BIT.VXIDI) : this.infinity(isNegative);
    if (b.isInfinite) return this.deliver(isNegative, 0n);
    if (!b.isZero) return this.round(isNegative, real(times(a.size, b.size.toReversed())));
    if (a.isZero) return this.invalid(BIT.VXZDZ);
    this.raised |= BIT.ZX;
    return this.infinity(isNegative);
  }

  root(b) {
    if (b.isNegative && !b.isZero) return this.invalid(BIT.VXSQRT);
    if (b.isZero || b.isInfinite) return this.copy(b);
    return this.round(false, (other) => order(b.size, times(other, other)));
  }

  toWhole(b, mode) {
    return b.isInfinite
      ? this.copy(b)
      : this.round(b.isNegative, real([wholeOf(b, mode).bits, 1n]));
  }

  toInteger(b, size, isSigned, mode) {
    const least = isSigned ? -(1n << (size - 1n)) : 0n;
    const most = least + (1n << size) - 1n;
    const chosen = wholeOf(b, mode);
    const whole = b.isNegative ? -chosen.bits : chosen.bits;
    const isValid = !b.isNan && !b.isInfinite && whole >= least && whole <= most;
    if (!isValid) this.raised |= BIT.VXCVI | (b.isSignalling ? BIT.VXSNAN : 0n);
    const result = isValid ? whole : b.isNan || b.isNegative ? least : most;
    const notes = { ...(isValid && chosen), unknown: FPRF };
    return { ...this.finish(BigInt.asUintN(Number(size), result), 0n, notes), size };
  }
}

const wholeOf = ({ size, isNegative }, mode) =>
  choose(real(size), size[0] / size[1], (whole) => [whole, 1n], mode, isNegative);

const opposite = (x) => ({
  ...x,
  isNegative: x.isNan ? x.isNegative : !x.isNegative,
  value: [-x.value[0], x.value[1]],
});
const negating = (op) => Object.assign(op, { negates: true });

const ARITHMETIC = {
  fadd: [2, (op, a, b) => op.nan([a, b]) ?? op.add(a, b)],
  fsub: [2, (op, a, b) => op.nan([a, b]) ?? op.add(a, opposite(b))],
  fmul: [2, (op, a, c) => op.multiply(a, c)],
  fdiv: [2, (op, a, b) => op.nan([a, b]) ?? op.divide(a, b)],
  fsqrt: [1, (op, b) => op.nan([b]) ?? op.root(b)],
  fmadd: [3, (op, a, c, b) => op.multiply(a, c, b)],
  fmsub: [3, (op, a, c, b) => op.multiply(a, c, opposite(b))],
  fnmadd: [3, (op, a, c, b) => negating(op).multiply(a, c, b)],
  fnmsub: [3, (op, a, c, b) => negating(op).multiply(a, c, opposite(b))],
};

const fromInteger =
  (isSigned) =>
  (op, { bits }) =>
    op.fraction([isSigned ? BigInt.asIntN(Number(op.holder.width), bits) : bits, 1n], false);

/** By mnemonic. `isSingle` rounds to half the width, and `takesSingles` has operands of it too. */
export const INSTRUCTIONS = Object.fromEntries([
  ...Object.entries(ARITHMETIC).flatMap(([name, [sources, run]]) => [
    [name, { sources, run }],
    [`${name}s`, { sources, run, isSingle: true, takesSingles: true }],
  ]),
  ["frsp", { sources: 1, isSingle: true, run: (op, b) => op.nan([b]) ?? op.copy(b) }],
  ...Object.entries({ friz: 1, frip: 2, frim: 3, frin: 4 }).map(([name, mode]) => [
    name,
    { sources: 1, run: (op, b) => op.nan([b]) ?? op.toWhole(b, mode) },
  ]),
  ...["", "u", "s", "us"].map((end) => [
    `fcfid${end}`,
    {
      sources: 1,
      isSingle: end.endsWith("s"),
      takesIntegers: true,
      run: fromInteger(end[0] !== "u"),
    },
  ]),
  ...["d", "dz", "du", "duz", "w", "wz", "wu", "wuz"].map((end) => {
    const run = (op, b) => {
      const size = op.holder.width / (end[0] === "w" ? 2n : 1n);
      return op.toInteger(b, size, end[1] !== "u", end.endsWith("z") ? 1 : op.mode);
    };
    return [`fcti${end}`, { sources: 1, run }];
  }),
]);

export function expected(name, operands, fpscr, width) {
  const { isSingle, run } = INSTRUCTIONS[name];
  const holder = FORMATS[width];
  const op = new Operation(fpscr, FORMATS[isSingle ? width / 2 : width], holder);
  return run(op, ...operands.map((bits) => read(bits, holder)));
}

/** A pattern of one format as the same value, or NaN, in a wider one. */
export function widened(bits, from, to) {
  const { isNegative, isNan, isInfinite, size } = read(bits, from);
  const magnitude =
    isNan || isInfinite
      ? to.infinity | ((bits % from.normal) << (to.fraction - from.fraction))
      : floorOf(real(size), to);
  return magnitude + (isNegative ? to.sign : 0n);
}
