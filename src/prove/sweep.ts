// Finds terms that are equal though they are built differently, from the leaves upwards. Two loops
// that agree pass by pass then become one term, and no question is ever about more than a pass.
import { Random } from "../search/random.js";
import { drawValue } from "../search/values.js";
import { wholeWidth } from "../solver/widths.js";
import { Witness } from "../solver/witness.js";
import { termsUnder, type Term } from "../ir/ir.js";
import { same } from "../ir/make.js";
import * as t from "../ir/terms.js";
import type { Unknowns } from "../ir/unknowns.js";
import type { Pair } from "../text/pair.js";
import { setLeaf } from "./exhaust.js";
import { rebuilt, substitute } from "./substitute.js";

const SAMPLES = 32;
const MOST_TERMS = 20_000;
/** The terms of the old side with which each of the new is compared. */
const MOST_CANDIDATES = 2;

/** Corner and random values for the leaves among some terms. */
export function guessesFor(terms: readonly Term[], count: number): Witness[] {
  const random = new Random("sweep");
  return Array.from({ length: count }, () => {
    const witness = new Witness();
    for (const leaf of terms) {
      if (leaf.kind !== "input" && leaf.kind !== "register" && leaf.kind !== "load") continue;
      const width = wholeWidth(leaf);
      const drawn = random.oneIn(2) ? random.bits(width) : drawValue(random, width);
      setLeaf(witness, leaf, leaf.low + (drawn % (leaf.high - leaf.low + 1n)), -1n);
    }
    return witness;
  });
}

/** For each term that was seen to vary, its values on some random inputs. */
function signaturesOf(terms: readonly Term[]): Map<Term, string> {
  const valuations = guessesFor(terms, SAMPLES).map((witness) => witness.valuation());
  return new Map(
    terms.flatMap((term) => {
      const values = valuations.map((valuation) => valuation.of(term));
      return values.every((value) => value === values[0]) ? [] : [[term, values.join()]];
    }),
  );
}

/** That two terms differ, with what they share left free. If this cannot hold, they are equal. */
function localDifference(one: Term, other: Term, unknowns: Unknowns): Term {
  const [under, others] = [new Set(termsUnder([one])), termsUnder([other])];
  const shared = others.filter((term) => under.has(term) && term.kind !== "constant");
  const free = shared.map((term, at) => [term, unknowns.input(`shared ${at}`, term)] as const);
  return substitute(t.not(t.equal(one, other)), new Map(free), unknowns);
}

/** Replacements for the terms of the new side, by those of the old where `isImpossible` shows it. */
export async function sweep(
  roots: Pair<readonly Term[]>,
  unknowns: Unknowns,
  isImpossible: (condition: Term) => Promise<boolean>,
): Promise<Map<Term, Term>> {
  const images = new Map<Term, Term>();
  const all = termsUnder([...roots.old, ...roots.new]);
  if (all.length > MOST_TERMS) return images;
  const [signatures, old] = [signaturesOf(all), new Set(termsUnder(roots.old))];
  const candidates = new Map<string | undefined, Term[]>();
  for (const term of old) {
    const signature = signatures.get(term);
    if (signature) candidates.set(signature, [...(candidates.get(signature) ?? []), term]);
  }
  for (const term of all.filter((each) => !old.has(each))) {
    const isTouched = term.operands.some((operand) => images.has(operand));
    let image = isTouched
      ? rebuilt(term, (operand) => images.get(operand) ?? operand, unknowns)
      : term;
    for (const candidate of candidates
      .get(signatures.get(term))
      ?.toReversed()
      .slice(0, MOST_CANDIDATES) ?? []) {
      if (same(image, candidate) || old.has(image)) break;
      if (await isImpossible(localDifference(candidate, image, unknowns))) image = candidate;
    }
    if (image !== term) images.set(term, image);
  }
  return images;
}
