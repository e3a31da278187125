// How many bits of each term a formula needs. Terms are exact integers, so a term that is only ever
// masked needs no more bits than its mask: the low half of a product costs half the circuit.
import { bitLength } from "../bits/bits.js";
import { signedWidth } from "../ir/bounds.js";
import type { Term } from "../ir/ir.js";

/** The bits that hold a term: two's complement if it may be negative, and unsigned if not. */
export function wholeWidth(term: Term): number {
  return term.low < 0n ? signedWidth(term) : Math.max(1, bitLength(term.high));
}

/** Tells which terms stand for a value of which the formula knows only that it depends on the operands. */
export type IsOpaque = (term: Term) => boolean;

/** `terms` has every operand before its users, and ends with the root. */
export function neededWidths(terms: readonly Term[], isOpaque: IsOpaque): Map<Term, number> {
  const needed = new Map<Term, number>();
  for (const term of terms.toReversed()) {
    const isWhole = ["input", "register", "lookup"].includes(term.kind) || isOpaque(term);
    const width = Math.min(wholeWidth(term), isWhole ? Infinity : (needed.get(term) ?? Infinity));
    needed.set(term, width);
    for (const [at, operand] of term.operands.entries()) {
      const wanted = isWhole ? Infinity : demandOn(term, at, width);
      needed.set(operand, Math.max(needed.get(operand) ?? 1, wanted));
    }
  }
  return needed;
}

/** The low bits of one operand on which the low `width` bits of a term depend. */
function demandOn(term: Term, position: number, width: number): number {
  switch (term.kind) {
    case "add":
    case "subtract":
    case "multiply":
    case "and":
    case "or":
    case "xor":
    case "select":
      return width;
    case "shiftLeft":
      return position === 0 ? width : Infinity;
    case "shiftRight":
      return position === 0 ? width + Number(term.operands[1].high) : Infinity;
    case "signed":
      return Math.min(width, term.width);
    default:
      return Infinity;
  }
}
