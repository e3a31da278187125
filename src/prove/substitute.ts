import { bitLength } from "../bits/bits.js";
import { CIA } from "../spec/registers.js";
import { termsUnder, type BinaryKind, type Term } from "../ir/ir.js";
import * as t from "../ir/terms.js";
import type { Unknowns } from "../ir/unknowns.js";

const BINARY: Pick<typeof t, BinaryKind> = t;

/** A term with some of its parts replaced, and simplified afresh. Each must keep within its bounds. */
export function substitute(
  root: Term,
  replacements: ReadonlyMap<Term, Term>,
  unknowns: Unknowns,
): Term {
  return substituteAll([root], replacements, unknowns)(root);
}

/** Gives the image of each root. */
export function substituteAll(
  roots: readonly Term[],
  replacements: ReadonlyMap<Term, Term>,
  unknowns: Unknowns,
): (root: Term) => Term {
  const images = new Map(replacements);
  const imageOf = (term: Term): Term => images.get(term) ?? term;
  for (const term of termsUnder(roots)) {
    if (!images.has(term) && term.operands.some((operand) => images.has(operand)))
      images.set(term, rebuilt(term, imageOf, unknowns));
  }
  return imageOf;
}

/** The same operation on other operands. */
export function rebuilt(term: Term, imageOf: (operand: Term) => Term, unknowns: Unknowns): Term {
  /** A count, a slot or a condition must be seen to be in range, and its image may have wider bounds. */
  const kept = (operand: Term): Term => {
    const image = imageOf(operand);
    const isWithin = image.low >= operand.low && image.high <= operand.high;
    return isWithin ? image : t.clamp(image, operand.low, operand.high);
  };
  switch (term.kind) {
    case "constant":
    case "input":
      return term;
    case "register":
      return unknowns.register(
        { ...CIA, width: bitLength(term.high) },
        kept(term.operands[0]),
        term.part,
      );
    case "load":
      return unknowns.load(kept(term.operands[0]), term.size, term.part);
    case "faults":
      return unknowns.faults(kept(term.operands[0]), term.size);
    case "lookup":
      return unknowns.lookup(term.name, kept(term.operands[0]), term);
    case "select":
      return t.select(kept(term.operands[0]), imageOf(term.operands[1]), imageOf(term.operands[2]));
    case "signed":
      return t.signed(imageOf(term.operands[0]), term.width);
    case "bitLength":
      return t.bitLength(imageOf(term.operands[0]));
    case "shiftLeft":
    case "shiftRight":
      return BINARY[term.kind](imageOf(term.operands[0]), kept(term.operands[1]));
    default:
      return BINARY[term.kind](imageOf(term.operands[0]), imageOf(term.operands[1]));
  }
}
