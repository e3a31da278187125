/** Stands for "no bound". Nothing is concluded from a number anywhere near it. */
export const FAR = 1n << 400n;
const NEAR_FAR = 1n << 300n;

export interface Range {
  readonly low: bigint;
  readonly high: bigint;
}

export const ANY: Range = { low: -FAR, high: FAR };

/** Some bits of an input: a field, a register or a loop's counter. Bit 0 is the lowest. */
export interface Origin {
  readonly input: string;
  readonly from: number;
  readonly to: number;
}

/** A number that is not known. Two atoms with one key are the same number. */
export interface Atom extends Range {
  readonly key: string;
  /** It is exactly the bits of its one origin. */
  readonly isInput: boolean;
  /** Every value in its range can occur. Otherwise the range is only a bound. */
  readonly isFree: boolean;
  readonly origins: readonly Origin[];
}

export interface Term {
  readonly atom: Atom;
  readonly factor: bigint;
}

/** `constant + factor*atom + …`, which is what makes `CR[4*BF+32:4*BF+35]` four bits wide. */
export interface Linear {
  readonly constant: bigint;
  readonly terms: readonly Term[];
}

export function isFar(value: bigint): boolean {
  return value >= NEAR_FAR || value <= -NEAR_FAR;
}

export function constant(value: bigint | number): Linear {
  return { constant: BigInt(value), terms: [] };
}

export function ofAtom(atom: Atom): Linear {
  return { constant: 0n, terms: [{ atom, factor: 1n }] };
}

export function atomOf({ constant: offset, terms: [only, other] }: Linear): Atom | undefined {
  return offset === 0n && !other && only?.factor === 1n ? only.atom : undefined;
}

/** `left + times*right`. */
export function add(left: Linear, right: Linear, times = 1n): Linear {
  const terms = new Map(left.terms.map((term) => [term.atom.key, term]));
  for (const { atom, factor } of right.terms)
    terms.set(atom.key, { atom, factor: (terms.get(atom.key)?.factor ?? 0n) + factor * times });
  return {
    constant: left.constant + right.constant * times,
    terms: [...terms.values()].filter(({ factor }) => factor !== 0n),
  };
}

export function scale(form: Linear, times: bigint): Linear {
  return add(constant(0), form, times);
}

export function keyOf({ constant: offset, terms }: Linear): string {
  return terms.reduce((key, { atom, factor }) => `${key}+${factor}*${atom.key}`, `${offset}`);
}

export function overlap(one: Origin, other: Origin): boolean {
  return one.input === other.input && one.from <= other.to && other.from <= one.to;
}

export function originsOf(forms: readonly Linear[]): Origin[] {
  return [...new Set(forms.flatMap(({ terms }) => terms.flatMap(({ atom }) => atom.origins)))];
}

export function input(name: string, { low, high }: Range, isFree: boolean): Linear {
  const origins = [{ input: name, from: 0, to: Infinity }];
  return ofAtom({ key: name, low, high, isInput: true, isFree, origins });
}

/** A function of other numbers. The same function of the same numbers gives the same atom. */
export function derived(operation: string, from: readonly Linear[], range: Range): Linear {
  if (range.low === range.high && !isFar(range.low)) return constant(range.low);
  const low = isFar(range.low) ? (range.low > 0n ? 0n : -FAR) : range.low;
  const high = isFar(range.high) ? (range.high < 0n ? 0n : FAR) : range.high;
  const bounds = `${low === -FAR ? "" : low}:${high === FAR ? "" : high}`;
  const key = digest(`${operation}(${from.map(keyOf).join()})${bounds}`);
  return ofAtom({ key, low, high, isInput: false, isFree: false, origins: originsOf(from) });
}

let made = 0;

/** A name that no other number has. */
export function freshName(): string {
  return `#${made++}`;
}

/** Keys are hashed, or each would hold the whole history of its value. */
export function digest(text: string): string {
  let [first, second] = [0x811c9dc5, 0x1b873593];
  for (let at = 0; at < text.length; at++) {
    first = Math.imul(first ^ text.charCodeAt(at), 0x01000193);
    second = Math.imul(second ^ text.charCodeAt(at), 0x5bd1e995) ^ (second >>> 15);
  }
  return `${first >>> 0}${String(second >>> 0).padStart(10, "0")}`;
}

export function least(...values: readonly bigint[]): bigint {
  return values.reduce((best, next) => (next < best ? next : best));
}

export function most(...values: readonly bigint[]): bigint {
  return values.reduce((best, next) => (next > best ? next : best));
}

export function hull(ranges: readonly Range[]): Range {
  return {
    low: least(...ranges.map(({ low }) => low)),
    high: most(...ranges.map(({ high }) => high)),
  };
}
