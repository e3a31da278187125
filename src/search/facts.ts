// What the operations of some pseudocode were given. Branches alone do not tell `<` from `<=`,
// `and` from `or`, or `^` from `|`: only the right kinds of operand do.
import { isNumeric, type Numeric, type Value } from "../interp/value.js";
import type { Expression } from "../syntax/ast.js";
import { operandsOf } from "../syntax/walk.js";
import type { Snippet } from "../text/source.js";
import { expressionsOf } from "./reach.js";

/** A kind is a number below this. The last stands for an operand that was not evaluated. */
const KINDS = 6;
const SKIPPED = KINDS - 1;
const FACTS_PER_SITE = KINDS ** 3;

const COMPARISONS = new Set(["=", "!=", "<", ">", "<=", ">=", "<u", ">u", "<=u", ">=u"]);
const EXTREMES = new Set(["min", "max"]);

/** An expression, and how it last came out. */
interface Site {
  readonly number: number;
  /** The first two that can vary. */
  operands: readonly Site[];
  /** The two that it compares, if it does. */
  sides: readonly Site[];
  readonly isSigned: boolean;
  /** Whether its facts are told. A name or a literal only serves the operation around it. */
  readonly isTold: boolean;
  value: Value | undefined;
  kind: number;
}

function signedValueOf(number: Numeric): bigint {
  return number.kind === "bits" ? BigInt.asIntN(number.width, number.value) : number.value;
}

/** Zero, one, negative or anything else. */
function kindOf(value: Value): number {
  if (!isNumeric(value)) return value.kind === "list" ? Math.min(value.items.length, 2) : 0;
  return value.value === 0n ? 0 : value.value === 1n ? 1 : signedValueOf(value) < 0n ? 2 : 3;
}

/** Far below, just below, equal, just above or far above. */
function orderOf({ sides: [left, right], isSigned }: Site): number | undefined {
  const [one, other] = [left?.value, right?.value];
  if (!one || !other || !isNumeric(one) || !isNumeric(other)) return undefined;
  const gap = isSigned ? signedValueOf(one) - signedValueOf(other) : one.value - other.value;
  return gap < -1n ? 0 : gap > 1n ? 4 : 2 + Number(gap);
}

function compares(expression: Expression): boolean {
  if (expression.kind === "call") return EXTREMES.has(expression.callee.name);
  return expression.kind === "binary" && COMPARISONS.has(expression.operator);
}

const isLiteral = ({ kind }: Expression): boolean => kind === "number" || kind === "text";

function unbracketed(expression: Expression): Expression {
  return expression.kind === "group" && expression.inner.kind !== "name"
    ? unbracketed(expression.inner)
    : expression;
}

/** A fact is a number for one operation with operands of certain kinds. Give `observe` to the interpreter. */
export class Facts {
  readonly #sites = new Map<Expression, Site>();
  #met = new Set<number>();

  constructor(code: Iterable<Snippet>) {
    for (const expression of [...new Set(code)].flatMap((snippet) => expressionsOf(snippet))) {
      const { kind } = expression;
      this.#sites.set(expression, {
        number: this.#sites.size,
        operands: [],
        sides: [],
        isSigned: kind === "binary" && /^[<>]=?$/.test(expression.operator),
        isTold: !isLiteral(expression) && kind !== "name" && kind !== "group" && kind !== "member",
        value: undefined,
        kind: SKIPPED,
      });
    }
    const sitesOf = (parts: readonly Expression[]): Site[] =>
      parts.slice(0, 2).flatMap((part) => this.#sites.get(part) ?? []);
    for (const [expression, site] of this.#sites) {
      if (!site.isTold) continue;
      const parts = operandsOf(expression).map(unbracketed);
      site.operands = sitesOf(parts.filter((part) => !isLiteral(part)));
      if (compares(expression)) site.sides = sitesOf(parts);
    }
  }

  readonly observe = (expression: Expression, value: Value): void => {
    const site = this.#sites.get(expression);
    if (!site) return;
    const order = site.sides.length > 0 ? orderOf(site) : undefined;
    site.value = value;
    site.kind = order ?? kindOf(value);
    if (!site.isTold) return;
    // With two operands to tell of, the result's kind is left to the operation that takes it.
    let fact = order ?? (site.operands.length < 2 ? site.kind : 0);
    for (const operand of site.operands) {
      fact = fact * KINDS + operand.kind;
      operand.kind = SKIPPED;
    }
    this.#met.add(site.number * FACTS_PER_SITE + fact);
  };

  /** The facts that were met since the last call, in the order in which they first were. */
  take(): number[] {
    const met = [...this.#met];
    this.#met = new Set();
    return met;
  }

  /** The number that `siteOf` gives for the facts of an expression. Undefined if it has none. */
  numberOf(expression: Expression): number | undefined {
    const site = this.#sites.get(expression);
    return site?.isTold ? site.number : undefined;
  }
}

export function siteOf(fact: number): number {
  return Math.floor(fact / FACTS_PER_SITE);
}
