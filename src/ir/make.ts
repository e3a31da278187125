import type { Bounds, Shape, Term } from "./ir.js";

/** So many users of a term are searched one by one, and more are looked up. */
const FEW_USERS = 12;

let count = 0;

/** A measure of work that is the same on every machine. */
export const termsBuilt = (): number => count;

/** Every term has every member, in one order, which makes all code that reads terms much faster. */
export function fresh(shape: Shape, { low, high, ones }: Bounds): Term {
  const { kind, operands } = shape;
  const { value, name, part, size, width } = shape as Partial<Record<string, unknown>>;
  const [sure, id, users] = [sureOf(shape), count++, undefined];
  return {
    kind,
    operands,
    value,
    name,
    part,
    size,
    width,
    low,
    high,
    ones,
    sure,
    id,
    users,
  } as Term;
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
  for (const operand of shape.operands)
    if (operand.kind !== "constant" && (!host || operand.id > host.id)) host = operand;
  const users = host?.users;
  const known = users instanceof Map ? users.get(spell(shape)) : users && findIn(users, shape);
  if (known) return known;
  const bounds = boundsOf();
  if (bounds.low === bounds.high) return constant(bounds.low);
  const term = fresh(shape, bounds);
  if (users instanceof Map) users.set(spell(shape), term);
  else if (users && users.length < FEW_USERS) users.push(term);
  else if (host)
    host.users = users ? new Map([...users, term].map((user) => [spell(user), user])) : [term];
  return term;
}

function findIn(users: readonly Term[], shape: Shape): Term | undefined {
  return users.find(
    (user) =>
      user.kind === shape.kind &&
      widthOf(user) === widthOf(shape) &&
      shape.operands.every((operand, at) => same(operand, user.operands[at] ?? user)),
  );
}

const widthOf = (shape: Shape): number => (shape.kind === "signed" ? shape.width : 0);

function spell(shape: Shape): string {
  return `${shape.kind} ${widthOf(shape)} ${shape.operands.map(keyOf).join()}`;
}
