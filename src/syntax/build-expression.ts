import type { Node } from "ohm-js";
import { fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { parseNumber } from "../text/numbers.js";
import { joinSpans, type Span } from "../text/source.js";
import type { Expression, Name } from "./ast.js";
import { itemsOf, type Locate } from "./match.js";
import { applyPrecedence, operatorSpelt, type Term } from "./precedence.js";

/** Turns Ohm's nodes for one line into expressions. */
export class ExpressionBuilder {
  readonly #locate: Locate;
  #operators = 0;

  constructor(locate: Locate) {
    this.#locate = locate;
  }

  span({ source }: Node): Span {
    const { startIdx, endIdx, contents } = source;
    const lead = contents.length - contents.trimStart().length;
    return this.#locate(startIdx + lead, endIdx - (contents.length - contents.trimEnd().length));
  }

  name(node: Node): Name {
    return { kind: "name", name: node.sourceString, span: this.span(node) };
  }

  /** The expression in an optional node, if there is one. */
  optional({ children: [only] }: Node): Expression | undefined {
    return only && this.expression(only);
  }

  list(node: Node): Expression[] {
    return itemsOf(node).map((item) => this.expression(item));
  }

  expression(node: Node): Expression {
    const at = (index: number): Expression => this.expression(node.child(index));
    const span = (): Span => this.span(node);
    switch (node.ctorName) {
      case "Expressions":
      case "Targets": {
        const items = this.list(node.child(0));
        return items.length === 1 && items[0] ? items[0] : { kind: "list", items, span: span() };
      }
      case "Expression_question":
        return {
          kind: "conditional",
          condition: at(0),
          ifTrue: at(2),
          ifFalse: at(4),
          span: span(),
        };
      case "Expression_choice":
        return {
          kind: "conditional",
          condition: at(2),
          ifTrue: at(0),
          ifFalse: at(4),
          span: span(),
        };
      case "Operation":
      case "Arithmetic": {
        const operators = node.child(1).children;
        const others = node.child(2).children.map((term, i) => this.#term(term, operators[i]));
        return applyPrecedence(this.#term(node.child(0), undefined), others);
      }
      case "Unary_prefix": {
        const sign = node.child(0).sourceString;
        const operator = sign === "!" ? "not" : "¬~".includes(sign) ? "¬" : "-";
        return { kind: "unary", operator, operand: at(1), span: span() };
      }
      case "Unary_replicate":
        return { kind: "replicate", unit: at(1), count: at(4), span: span() };
      case "Postfix":
        return node
          .child(1)
          .children.reduce((base, next) => this.#suffix(base, next.child(0)), at(0));
      case "Primary_call":
        return {
          kind: "call",
          callee: this.name(node.child(0)),
          args: this.list(node.child(2)),
          span: span(),
        };
      case "Primary_braced":
      case "Primary_angled":
        return { kind: "braced", base: this.name(node.child(0)), index: at(2), span: span() };
      case "Primary_name":
        return this.name(node.child(0));
      case "Primary_number": {
        const number =
          parseNumber(node.sourceString) ??
          fail("syntax", `${node.sourceString} is not a number`, span());
        return { kind: "number", value: number.value, width: number.width, span: span() };
      }
      case "Primary_text":
        return { kind: "text", text: node.sourceString.slice(1, -1), span: span() };
      case "Primary_group":
        return group(at(1), node.child(1).child(0), span());
      case "Primary_list":
        return { kind: "list", items: this.list(node.child(1)), span: span() };
      case "Primary_table": {
        const entries = itemsOf(node.child(1)).map((entry) => ({
          key: this.expression(entry.child(0)),
          value: this.expression(entry.child(2)),
        }));
        return { kind: "table", entries, span: span() };
      }
      default:
        return at(0);
    }
  }

  #term(node: Node, operator: Node | undefined): Term {
    const hasNots = node.ctorName === "Term";
    const nots = hasNots ? node.child(0).children : [];
    for (const each of operator ? [operator, ...nots] : nots) this.#count(each);
    return {
      operator: operator && operatorSpelt(operator.sourceString),
      nots: nots.map((not) => this.span(not)),
      operand: this.expression(hasNots ? node.child(1) : node),
    };
  }

  #count(operator: Node): void {
    if (++this.#operators > LIMITS.operators)
      fail("limit", `this line has more than ${LIMITS.operators} operators`, this.span(operator));
  }

  #suffix(base: Expression, node: Node): Expression {
    this.#count(node);
    const span = joinSpans(base.span, this.span(node));
    const at = (index: number): Expression => this.expression(node.child(index));
    switch (node.ctorName) {
      case "Suffix_slice":
        return { kind: "slice", base, first: at(1), last: at(3), span };
      case "Suffix_index": {
        const index = at(1);
        return index.kind === "binary" && index.operator === ".."
          ? { kind: "slice", base, first: index.left, last: index.right, span }
          : { kind: "index", base, index, span };
      }
      case "Suffix_method":
        return {
          kind: "call",
          callee: this.name(node.child(1)),
          args: [base, ...this.list(node.child(3))],
          span,
        };
      default:
        return { kind: "member", base, member: this.name(node.child(1)), span };
    }
  }
}

function group(inner: Expression, list: Node, span: Span): Expression {
  if (itemsOf(list).length > 1) return { ...inner, span };
  if (inner.kind === "binary" && inner.operator === "|" && inner.left.kind === "name") {
    const { right } = inner;
    if (right.kind === "number" && right.value === 0n && right.width === undefined) {
      return { kind: "contentsOrZero", operand: inner.left, span };
    }
  }
  return { kind: "group", inner, span };
}
