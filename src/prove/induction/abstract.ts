// Smaller questions that have the same answer if it is "never": parts of a term are left free.
import type { Term } from "../../ir/ir.js";
import { constant } from "../../ir/make.js";
import { add, isCondition, multiply, withConstant } from "../../ir/terms.js";
import type { Unknowns } from "../../ir/unknowns.js";
import type { Pair } from "../../text/pair.js";
import { OWN } from "../claims.js";
import { rebuilt } from "../substitute.js";

/** The terms in which two differ, down to those that they share. */
export function unshared({ old, new: recent }: Pair<Term>): Set<Term> {
  const [OLD, NEW] = [1, 2];
  const [sides, open, found] = [new Map<Term, number>(), [] as Term[], new Set<Term>()];
  const reach = (term: Term, side: number): void => {
    if (term.kind === "constant") return;
    if (!sides.has(term)) open.splice(open.findLastIndex(({ id }) => id < term.id) + 1, 0, term);
    sides.set(term, (sides.get(term) ?? 0) | side);
  };
  reach(old, OLD);
  reach(recent, NEW);
  // A term's users are all newer than it, so the newest that is open has been reached by all of them.
  for (let term = open.pop(); term; term = open.pop()) {
    const side = sides.get(term) ?? 0;
    if (side === (OLD | NEW)) continue;
    found.add(term);
    for (const operand of term.operands) reach(operand, side);
  }
  return found;
}

/** The same conditions, with an unknown in place of each part that `isFree`. `nameOf` must tell those apart. */
export function abstracted(
  roots: readonly Term[],
  isFree: (term: Term) => boolean,
  unknowns: Unknowns,
  nameOf: (term: Term, position: number) => number = ({ id }) => id,
): Term[] {
  const [kept, images] = [new Set<Term>(), new Map<Term, Term>()];
  const reach = (term: Term): void => {
    if (term.kind === "constant" || images.has(term) || kept.has(term)) return;
    if (isFree(term))
      images.set(
        term,
        unknowns.input(`${OWN}free ${nameOf(term, images.size)} ${term.low}:${term.high}`, term),
      );
    else kept.add(term);
  };
  roots.forEach(reach);
  for (const term of kept) term.operands.forEach(reach);
  const imageOf = (term: Term): Term => images.get(term) ?? term;
  for (const term of [...kept].toSorted((one, other) => one.id - other.id))
    if (term.operands.some((operand) => images.has(operand)))
      images.set(term, multipliedOut(rebuilt(term, imageOf, unknowns)));
  return roots.map(imageOf);
}

/** `(a+1)*b` as `a*b+b`. A solver is slow to see that these are equal, and quick once both have one product. */
function multipliedOut(term: Term): Term {
  for (const [one, other] of term.kind === "multiply"
    ? [term.operands, term.operands.toReversed()]
    : []) {
    const [base, offset] = (one && withConstant(one, "add")) ?? [];
    if (base && other && offset !== undefined)
      return add(multipliedOut(multiply(base, other)), multiply(other, constant(offset)));
  }
  return term;
}

/** A term that has no more parts than this, counting each use, is never left free. */
const SMALL = 60;

interface Sort {
  /** Whether it comes from register files, memory or elements. A choice that only depends on such a test does not. */
  readonly isData: boolean;
  readonly size: number;
}

const sorts = new WeakMap<Term, Sort>();

function sortOf(root: Term): Sort {
  const open = new Set(sorts.has(root) ? [] : [root]);
  for (const term of open)
    for (const operand of term.operands) if (!sorts.has(operand)) open.add(operand);
  for (const term of [...open].toSorted((one, other) => one.id - other.id)) {
    const isRead =
      term.kind === "register"
        ? term.operands[0].kind !== "constant"
        : term.kind === "load" || term.kind === "lookup" || term.kind === "faults";
    const isData =
      isRead ||
      (term.kind === "input" && term.name.includes(" result ")) ||
      term.operands.some((operand) => !isCondition(operand) && sorts.get(operand)?.isData);
    sorts.set(term, {
      isData,
      size: term.operands.reduce((sum, operand) => sum + (sorts.get(operand)?.size ?? 0), 1),
    });
  }
  return sorts.get(root) ?? { isData: false, size: 1 };
}

export const holdsData = (term: Term): boolean => sortOf(term).isData;

/**
 * The logic at the top of some conditions, and the numbers that steer a loop. Data is left free, and
 * so is all logic beyond the first `most` steps of it. The `kept` terms stay whatever they are.
 */
export function outlines(
  roots: readonly Term[],
  kept: ReadonlySet<Term>,
  most: number,
  unknowns: Unknowns,
): Term[] {
  const [seen, opened] = [new Set<Term>(), new Set<Term>()];
  const waiting: Term[] = [];
  const reach = (first: Term): void => {
    const stack = [first];
    for (let term = stack.pop(); term; term = stack.pop()) {
      if (seen.size === seen.add(term).size) continue;
      const { isData, size } = sortOf(term);
      const isKept = kept.has(term) || term.operands.some((operand) => kept.has(operand));
      if (!isKept && isData && term.operands.length > 0) continue;
      if (!isKept && isCondition(term) && size > SMALL) waiting.push(term);
      else {
        opened.add(term);
        stack.push(...term.operands);
      }
    }
  };
  roots.forEach(reach);
  for (let at = 0; at < most && at < waiting.length; at++) {
    const term = waiting[at];
    if (term) opened.add(term);
    term?.operands.forEach(reach);
  }
  return abstracted(roots, (term) => !opened.has(term), unknowns);
}
