import { joinSpans, type Span } from "../text/source.js";
import type { BinaryOperator, Expression } from "./ast.js";

/** Loosest first. The order is the book's, with shifts just below `+`. */
const LEVELS: readonly (readonly (BinaryOperator | "not")[])[] = [
  ["or"],
  ["and"],
  ["not"],
  [".."],
  ["|"],
  ["&", "^", "≡"],
  ["=", "!=", "<", ">", "<=", ">=", "<u", ">u", "<=u", ">=u"],
  ["||"],
  ["<<", ">>"],
  ["+", "-"],
  ["*", "/", "%"],
];

const OTHER_SPELLINGS: Readonly<Record<string, BinaryOperator>> = {
  "==": "=",
  "≠": "!=",
  "¬=": "!=",
  "≤": "<=",
  "≥": ">=",
  "≤u": "<=u",
  "≥u": ">=u",
  "×": "*",
  "÷": "/",
  "//": "/",
  "−": "-",
  "–": "-",
  "‐": "-",
  "‑": "-",
  "⊕": "^",
  "∧": "&",
  "∨": "|",
  "&&": "and",
};

const OPERATORS = new Map<string, BinaryOperator>([
  ...LEVELS.flat().flatMap((operator) =>
    operator === "not" ? [] : [[operator, operator] as const],
  ),
  ...Object.entries(OTHER_SPELLINGS),
]);

export function operatorSpelt(spelling: string): BinaryOperator | undefined {
  return OPERATORS.get(spelling);
}

/** Higher binds tighter. */
export function precedenceOf(operator: BinaryOperator | "not"): number {
  return LEVELS.findIndex((level) => level.includes(operator));
}

/** An operand in a flat list, with the operator and any `not`s before it. */
export interface Term {
  readonly operator: BinaryOperator | undefined;
  readonly nots: readonly Span[];
  readonly operand: Expression;
}

/** Builds the tree for a flat list of terms. Operators of one level group from the left. */
export function applyPrecedence(first: Term, others: readonly Term[]): Expression {
  let next = 0;

  function climb(
    { nots: [not, ...nots], operand }: Omit<Term, "operator">,
    least: number,
  ): Expression {
    let left = operand;
    if (not) {
      const negated = climb({ nots, operand }, precedenceOf("not"));
      left = {
        kind: "unary",
        operator: "not",
        operand: negated,
        span: joinSpans(not, negated.span),
      };
    }
    for (let term = others[next]; term?.operator; term = others[next]) {
      const { operator } = term;
      if (precedenceOf(operator) < least) break;
      next++;
      const right = climb(term, precedenceOf(operator) + 1);
      left = { kind: "binary", operator, left, right, span: joinSpans(left.span, right.span) };
    }
    return left;
  }

  return climb(first, 0);
}
