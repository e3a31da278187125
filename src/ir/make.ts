import type { Bounds, Shape, Term } from "./ir.js";

let count = 0;

/** A term is filed under its newest operand, so the table goes when the terms do. */
const usersOf = new WeakMap<Term, Map<string, Term>>();

/** A measure of work that is the same on every machine. */
export const termsBuilt = (): number => count;

export function fresh(shape: Shape, { low, high, ones }: Bounds): Term {
  return Object.assign(shape, { low, high, ones, sure: sureOf(shape), id: count++ });
}

function sureOf(shape: Shape): bigint {
  if (shape.kind === "constant") return shape.value;
  if (shape.kind === "select") return shape.operands[1].sure & shape.operands[2].sure;
  if (shape.kind === "and") return shape.operands[0].sure & shape.operands[1].sure;
  return shape.kind === "or" ? shape.operands[0].sure | shape.operands[1].sure : 0n;
}

const literal = (value: bigint): Term =>
  fresh({ kind: "constant", operands: [], value }, { low: value, high: value, ones: value });

const SMALL = Array.from({ length: 258 }, (_, at) => literal(BigInt(at - 1)));

export function constant(value: bigint | number): Term {
  return (value >= -1 && value <= 256 && SMALL[Number(value) + 1]) || literal(BigInt(value));
}

export const [ZERO, ONE, ALL] = [constant(0), constant(1), constant(-1)];

export function same(one: Term, other: Term): boolean {
  return (
    one === other ||
    (one.kind === "constant" && other.kind === "constant" && one.value === other.value)
  );
}

export function keyOf(term: Term): string {
  return term.kind === "constant" ? `#${term.value.toString(16)}` : String(term.id);
}

/** The one term of this shape, or a constant if its bounds leave one value. */
export function make(shape: Shape, boundsOf: () => Bounds): Term {
  let host: Term | undefined;
  let key = shape.kind === "signed" ? String(shape.width) : shape.kind;
  for (const operand of shape.operands) {
    key += ` ${keyOf(operand)}`;
    if (operand.kind !== "constant" && (!host || operand.id > host.id)) host = operand;
  }
  let users = host && usersOf.get(host);
  if (host && !users) usersOf.set(host, (users = new Map<string, Term>()));
  let term = users?.get(key);
  if (!term) {
    const bounds = boundsOf();
    term = bounds.low === bounds.high ? constant(bounds.low) : fresh(shape, bounds);
    users?.set(key, term);
  }
  return term;
}
