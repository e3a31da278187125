import type { Node } from "ohm-js";
import grammar from "../../generated/assembly.ohm-bundle.js";
import type { Span } from "../text/source.js";
import {
  type AssemblyExpression,
  type AssemblyOperand,
  type AssemblyStatement,
  type Operation,
  type Word,
} from "./assembly-ast.js";
import type { Located } from "./assembly-text.js";
import { itemsOf, matchLine, type Locate } from "./match.js";
import { parsePlain } from "./plain-statement.js";

export type { AssemblyExpression, AssemblyOperand, AssemblyStatement, Operation, Word };

/** GNU as binds the bitwise operators tighter than addition. Loosest first. */
const LEVELS = [
  ["||"],
  ["&&"],
  ["==", "!=", "<>", "<", "<=", ">", ">="],
  ["+", "-"],
  ["&", "|", "^", "!", "!!"],
  ["*", "/", "%", "<<", ">>"],
];

/** The names that are whole operands. */
export function namesIn({ operands }: Operation): string[] {
  return operands.flatMap(({ expression }) =>
    expression.kind === "symbol" ? expression.text : [],
  );
}

/** Parses one statement, which has no comment. */
export function parseStatement(statement: Located): AssemblyStatement {
  return parsePlain(statement) ?? matchStatement(statement);
}

/** The same, always by the grammar. */
export function matchStatement(statement: Located): AssemblyStatement {
  return parse("Statement", statement, builderFor(statement.locate).statement);
}

export function parseAssemblyExpression(expression: Located): AssemblyExpression {
  return parse("Expression", expression, builderFor(expression.locate).expression);
}

/** Matching is most of the cost, and macros give the same short text again and again. */
const recent = new Map<string, Node>();
const [MOST_RECENT, LONGEST_RECENT] = [1000, 200];

function parse<T>(rule: string, { text, locate }: Located, build: (root: Node) => T): T {
  const key = `${rule} ${text}`;
  const known = recent.get(key);
  if (known) return build(known);
  if (recent.size >= MOST_RECENT) recent.clear();
  return matchLine(grammar, rule, text, locate, (root) => {
    if (text.length <= LONGEST_RECENT) recent.set(key, root);
    return build(root);
  });
}

function builderFor(locate: Locate): {
  statement: (node: Node) => AssemblyStatement;
  expression: (node: Node) => AssemblyExpression;
} {
  const spanOf = (node: Node): Span =>
    locate(node.source.startIdx, node.source.startIdx + node.sourceString.trimEnd().length);
  const word = (node: Node): Word => ({ text: node.sourceString, span: spanOf(node) });

  function expression(node: Node): AssemblyExpression {
    const operators = node.child(1).children.map((child) => child.sourceString.replace("−", "-"));
    const operand = combine(unary(node.child(0)), operators, node.child(2).children.map(unary));
    const [modified] = node.child(3).children;
    if (!modified) return operand;
    // GNU as reads `x@l+4` as `(x+4)@l`.
    const signs = modified.child(1).children.map((child) => child.sourceString);
    return {
      kind: "modified",
      modifier: modified.child(0).sourceString.slice(1),
      operand: combine(operand, signs, modified.child(2).children.map(unary)),
      span: spanOf(node),
    };
  }

  function unary(wrapper: Node): AssemblyExpression {
    const node = wrapper.child(0);
    const { text, span } = word(node);
    switch (node.ctorName) {
      case "Unary_prefix":
        return {
          kind: "prefix",
          operator: text.charAt(0).replace("−", "-"),
          operand: unary(node.child(1)),
          span,
        };
      case "Unary_group":
        return { ...expression(node.child(1)), span };
      case "Unary_local":
        return { kind: "local", label: text.slice(0, -1), isForward: text.endsWith("f"), span };
      case "Unary_number":
        return { kind: "number", text, span };
      case "Unary_character":
        return { kind: "character", text, span };
      default:
        return { kind: "symbol", text, span };
    }
  }

  function operands(wrapper: Node): AssemblyOperand[] {
    const node = wrapper.child(0);
    if (node.ctorName === "Operand_text")
      return [{ expression: { kind: "text", ...word(node) }, isBase: false }];
    if (node.ctorName === "Operand_omitted")
      return [{ expression: { kind: "omitted", span: spanOf(node) }, isBase: false }];
    const first = { expression: expression(node.child(0)), isBase: false };
    return node.ctorName === "Operand_based"
      ? [first, { expression: expression(node.child(2)), isBase: true }]
      : [first];
  }

  function operation(node: Node): Operation {
    const [first, span] = [word(node.child(0)), spanOf(node)];
    if (node.ctorName === "Operation_define") {
      const parts: AssemblyExpression[] = [{ kind: "symbol", ...first }, expression(node.child(2))];
      const defined = parts.map((part) => ({ expression: part, isBase: false }));
      const text = node.child(1).sourceString === "=" ? ".set" : ".eqv";
      return { mnemonic: { text, span }, qualifiers: [], operands: defined, span };
    }
    if (node.ctorName === "Operation_wordy") {
      const rest: AssemblyExpression = { kind: "text", ...word(node.child(1)) };
      return {
        mnemonic: first,
        qualifiers: [],
        operands: [{ expression: rest, isBase: false }],
        span,
      };
    }
    const qualifiers = node
      .child(1)
      .children.map(word)
      .map((qualifier) => ({ ...qualifier, text: qualifier.text.slice(1) }));
    return {
      mnemonic: first,
      qualifiers,
      operands: itemsOf(node.child(2)).flatMap(operands),
      span,
    };
  }

  function statement(root: Node): AssemblyStatement {
    const [body] = root.child(1).children;
    return {
      labels: root.child(0).children.map((label) => word(label.child(0))),
      operation: body && operation(body.child(0)),
    };
  }

  return { statement, expression };
}

function combine(
  first: AssemblyExpression,
  operators: readonly string[],
  others: readonly AssemblyExpression[],
): AssemblyExpression {
  let next = 0;
  function climb(start: AssemblyExpression, least: number): AssemblyExpression {
    let left = start;
    for (;;) {
      const [operator, operand] = [operators[next], others[next]];
      const level = LEVELS.findIndex((members) => members.includes(operator ?? ""));
      if (operator === undefined || !operand || level < least) return left;
      next++;
      const right = climb(operand, level + 1);
      // The span keeps whatever `locate` put in it.
      const span = { ...left.span, end: right.span.end };
      left = { kind: "binary", operator, left, right, span };
    }
  }
  return climb(first, 0);
}
