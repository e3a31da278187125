// Terms that the questions of both `diff` and `vectors` are made of.
import { LONGEST, type Pieces } from "../spec/model.js";
import { widthOf } from "../spec/pieces.js";
import type { Term } from "../ir/ir.js";
import { constant, ZERO } from "../ir/make.js";
import * as t from "../ir/terms.js";

/** A word that is zero apart from one field, as `deposit` gives for numbers. */
export function deposited(value: Term, pieces: Pieces): Term {
  return pieces
    .map((piece, at) => {
      const bits = t.extract(value, constant(widthOf(pieces.slice(at + 1))), widthOf([piece]));
      return t.shiftLeft(bits, constant(LONGEST - 1 - piece.last));
    })
    .reduce(t.or, ZERO);
}

/** The value of a field in a word, as `extract` gives for numbers. */
export function gathered(word: Term, pieces: Pieces): Term {
  return pieces.reduce((high, piece) => {
    const width = widthOf([piece]);
    const low = t.extract(word, constant(LONGEST - 1 - piece.last), width);
    return t.or(t.shiftLeft(high, constant(width)), low);
  }, ZERO);
}
