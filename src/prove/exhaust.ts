// Decides a condition by trying every value of the few bits that it depends on.
import { bitLength, ones } from "../bits/bits.js";
import type { Answer } from "../solver/solver.js";
import { Witness } from "../solver/witness.js";
import { termsUnder, type Term } from "../ir/ir.js";

/** Terms times inputs, for one question and for all that one enumerator is asked. */
const MOST_WORK = { each: 2 ** 18, all: 2 ** 20 };

/** Every bit up to the highest that is set. */
const downwards = (mask: bigint): bigint => (mask < 0n ? -1n : ones(bitLength(mask)));

/** The bits of one operand on which the `wanted` bits of a term depend. */
function demandOn(term: Term, position: number, wanted: bigint): bigint {
  const other = term.operands[1 - position];
  const amount = position === 0 && other?.kind === "constant" ? other.value : undefined;
  switch (term.kind) {
    case "and":
      return wanted & (other?.ones ?? -1n);
    case "or":
    case "xor":
      return wanted;
    case "select":
      return position === 0 ? -1n : wanted;
    case "add":
    case "subtract":
    case "multiply":
      return downwards(wanted);
    case "shiftLeft":
      return amount === undefined ? -1n : wanted >> amount;
    case "shiftRight":
      return amount === undefined ? -1n : wanted << amount;
    case "signed":
      return ones(term.width);
    default:
      return -1n;
  }
}

/** A leaf, and how to count through its values. */
interface Dial {
  readonly leaf: Term;
  readonly mask: bigint;
  readonly size: bigint;
}

function dialsOf(terms: readonly Term[]): Dial[] {
  const wanted = new Map<Term, bigint>();
  const dials: Dial[] = [];
  for (const term of terms.toReversed()) {
    const mask = wanted.get(term) ?? -1n;
    for (const [at, operand] of term.operands.entries())
      wanted.set(operand, (wanted.get(operand) ?? 0n) | (mask && demandOn(term, at, mask)));
    if (!["input", "register", "load", "faults"].includes(term.kind)) continue;
    const isWhole = term.low !== 0n || term.high !== downwards(term.high);
    const bits = (mask & term.high).toString(2).replaceAll("0", "").length;
    dials.unshift(
      isWhole
        ? { leaf: term, mask: -1n, size: term.high - term.low + 1n }
        : { leaf: term, mask: mask & term.high, size: 1n << BigInt(bits) },
    );
  }
  return dials;
}

/** The low bits of `number`, spread over those of `mask`. */
function spread(number: bigint, mask: bigint): bigint {
  let value = 0n;
  for (let [rest, open] = [number, mask]; rest !== 0n; rest >>= 1n, open &= open - 1n)
    if (rest & 1n) value |= open & -open;
  return value;
}

export class Enumerator {
  #left = MOST_WORK.all;

  /** `unknown` if there are too many inputs. */
  solve(condition: Term): Answer {
    if (condition.kind === "constant") return condition.value ? new Witness() : "never";
    if (this.#left <= 0) return "unknown";
    const terms = termsUnder([condition]);
    const dials = dialsOf(terms);
    const total = dials.reduce((product, { size }) => product * size, 1n);
    const isTooMuch = total * BigInt(terms.length) > Math.min(MOST_WORK.each, this.#left);
    this.#left -= terms.length;
    if (isTooMuch || dials.some(({ leaf }) => leaf.kind === "faults")) return "unknown";
    for (let index = 0n; index < total; index++, this.#left -= terms.length) {
      const witness = new Witness();
      let rest = index;
      // A leaf's place depends only on the leaves before it. Two that coincide are set alike in turn.
      for (const { leaf, mask, size } of dials) {
        setLeaf(witness, leaf, leaf.low + spread(rest % size, mask), mask);
        rest /= size;
      }
      if (witness.valuation().of(condition)) return witness;
    }
    return "never";
  }
}

/** Gives the bits of a leaf under `mask` a value. */
export function setLeaf(witness: Witness, leaf: Term, value: bigint, mask: bigint): void {
  if (leaf.kind === "input") witness.inputs.set(leaf.name, value);
  else if (leaf.kind === "register")
    witness.write(Number(witness.valuation().of(leaf.operands[0])), { value, marks: 0n }, mask);
  else if (leaf.kind === "load") {
    const address = witness.valuation().of(leaf.operands[0]);
    const others = witness.load(address, leaf.size).value & ~mask;
    witness.save(address, leaf.size, { value: others | value, marks: 0n });
  }
}
