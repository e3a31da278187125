// Values of which only some part may be known. `UNKNOWN` stands in for the rest.
import { compare } from "../../interp/compare.js";
import { ONE_PATH } from "../../interp/known/one-path.js";
import { integer, KNOWN, truth } from "../../interp/known/values.js";
import { isNumeric, list, NOTHING, table, type Value } from "../../interp/value.js";
import type { Comparison } from "../../syntax/ast.js";
import { attempt } from "../../text/diagnostic.js";
import type { Span } from "../../text/source.js";

export const UNKNOWN = NOTHING;

/** Records that may have more members than they show. */
const open = new WeakSet<Value>();

export function openTable(members: Iterable<readonly [string, Value]>): Value {
  const record = table([...members]);
  open.add(record);
  return record;
}

/** Two values with the same key are the same. */
export function keyOf(value: Value): string {
  if (isNumeric(value)) return `${value.kind} ${KNOWN.widthOf(value)} ${value.value}`;
  if (value.kind === "list") return `[${value.items.map(keyOf).join()}]`;
  if (value.kind !== "table") return value.kind === "text" ? JSON.stringify(value.text) : "?";
  const members = [...value.members].map(([name, member]) => `${name}:${keyOf(member)}`);
  return `{${members.join()}${open.has(value) ? "?" : ""}}`;
}

/** What is known of a value that is one of these. */
export function eitherOf([first = UNKNOWN, ...rest]: readonly Value[]): Value {
  return rest.reduce((one, other) => {
    if (one === other || keyOf(one) === keyOf(other)) return one;
    if (one.kind !== "table") return UNKNOWN;
    return openTable(
      [...one.members].map(([name, member]) => [name, eitherOf([member, memberOf(other, name)])]),
    );
  }, first);
}

export function memberOf(whole: Value, name: string): Value {
  return (whole.kind === "table" && whole.members.get(name)) || UNKNOWN;
}

export function itemOf(whole: Value, index: Value): Value {
  if (whole.kind !== "list") return UNKNOWN;
  return isNumeric(index) ? (whole.items[Number(index.value)] ?? UNKNOWN) : eitherOf(whole.items);
}

/** Undefined if it may be either. */
export function truthOf(value: Value): boolean | undefined {
  return isNumeric(value) ? value.value !== 0n : undefined;
}

export function compared(operator: Comparison, left: Value, right: Value, span: Span): Value {
  const sides = [left, right];
  // How bits are ordered depends on how they were written.
  const isPlain =
    operator === "=" || operator === "!="
      ? sides.every((side) => isNumeric(side) || side.kind === "text")
      : sides.every((side) => side.kind === "integer");
  return (isPlain && attempt([], () => compare(ONE_PATH, operator, left, right, span))) || UNKNOWN;
}

/** The few built-in functions that look into lists and records. */
export function builtIn(
  name: string,
  [first = UNKNOWN, second = UNKNOWN]: readonly Value[],
): Value {
  if (name === "has" && first.kind === "table" && second.kind === "text" && !open.has(first))
    return truth(first.members.has(second.text));
  if (first.kind !== "list" || second !== UNKNOWN) return UNKNOWN;
  if (name === "len") return integer(first.items.length);
  return name === "enumerate"
    ? list(first.items.map((item, at) => list([integer(at), item])))
    : UNKNOWN;
}
