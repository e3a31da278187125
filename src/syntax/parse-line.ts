import type { Node } from "ohm-js";
import grammar from "../../generated/pseudocode.ohm-bundle.js";
import { fail } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import type { Block, Expression, Parameter, Statement } from "./ast.js";
import { ExpressionBuilder } from "./build-expression.js";
import { spanIn, type LogicalLine } from "./layout.js";
import { itemsOf, matchLine } from "./match.js";
import { operatorSpelt } from "./precedence.js";
import { hintForStray } from "./strays.js";

/** One thing on a line. `isOpened` says that a header ended in `then` or a colon. */
export type Piece = Readonly<
  { span: Span } & (
    | { kind: "statement"; statement: Statement }
    | { kind: "header"; isOpened: boolean; complete: (body: Block) => Statement }
    | { kind: "if" | "elif"; isOpened: boolean; condition: Expression }
    | { kind: "then" | "else"; isOpened: boolean }
    | { kind: "switch"; subject: Expression }
    | { kind: "case"; values: readonly Expression[] | undefined }
    | { kind: "union" | "end" | "{" | "}" | ";" }
  )
>;

export function parseLine(line: LogicalLine): Piece[] {
  return matchWith("Line", line, (node, build) =>
    node.child(0).children.map((item) => piece(item.child(0), build)),
  );
}

export function parseExpressionLine(line: LogicalLine): Expression {
  return matchWith("Expressions", line, (node, build) => build.expression(node));
}

function matchWith<T>(
  rule: string,
  line: LogicalLine,
  convert: (node: Node, build: ExpressionBuilder) => T,
): T {
  const locate = (from: number, to: number): Span => spanIn(line, from, to);
  const build = (node: Node): T => convert(node, new ExpressionBuilder(locate));
  return matchLine(grammar, rule, line.text, locate, build, hintForStray);
}

function piece(node: Node, build: ExpressionBuilder): Piece {
  const span = build.span(node);
  if (node.ctorName === "Header") return header(node.child(0), build, span);
  if (node.ctorName === "Statement") {
    if (/^[Ee]nd$/.test(node.child(0).sourceString)) return { kind: "end", span };
    const statement = simple(node.child(0), build);
    return { kind: "statement", statement, span: statement.span };
  }
  return { kind: node.sourceString === "{" ? "{" : node.sourceString === "}" ? "}" : ";", span };
}

function header(node: Node, build: ExpressionBuilder, span: Span): Piece {
  const at = (index: number): Expression => build.expression(node.child(index));
  const isOpened = node.children.at(-1)?.sourceString !== "";
  const opens = (complete: (body: Block) => Statement): Piece => ({
    kind: "header",
    isOpened,
    complete,
    span,
  });
  switch (node.ctorName) {
    case "Header_if":
      return { kind: "if", condition: at(1), isOpened, span };
    case "Header_elif":
      return { kind: "elif", condition: at(1), isOpened, span };
    case "Header_then":
      return { kind: "then", isOpened, span };
    case "Header_else":
      return { kind: "else", isOpened, span };
    case "Header_while": {
      const condition = at(2);
      return opens((body) => ({ kind: "while", start: [], condition, step: [], body, span }));
    }
    case "Header_stepped": {
      const steps = (index: number): Block =>
        itemsOf(node.child(index).child(0)).map((step) => simple(step, build));
      const [start, condition, step] = [steps(2), build.optional(node.child(4)), steps(6)];
      return opens((body) => ({ kind: "while", start, condition, step, body, span }));
    }
    case "Header_counted": {
      const [stride] = node.child(6).children;
      const range = {
        counter: build.name(node.child(1)),
        first: at(3),
        last: at(5),
        stride: stride && build.expression(stride.child(1)),
        isDown: node.child(4).sourceString === "downto",
      };
      return opens((body) => ({ kind: "counted", ...range, body, span }));
    }
    case "Header_each": {
      const names = itemsOf(node.child(1)).map((name) => build.name(name));
      const tuple: Expression = { kind: "list", items: names, span: build.span(node.child(1)) };
      const [target, items] = [names.length === 1 && names[0] ? names[0] : tuple, at(3)];
      return opens((body) => ({ kind: "each", target, items, body, span }));
    }
    case "Header_switch":
      return { kind: "switch", subject: at(1), span };
    case "Header_case": {
      const values = at(1);
      return { kind: "case", values: values.kind === "list" ? values.items : [values], span };
    }
    case "Header_default":
      return { kind: "case", values: undefined, span };
    case "Header_function":
    case "Header_bareFunction": {
      const first = node.ctorName === "Header_function" ? 1 : 0;
      const name = build.name(node.child(first));
      const parameters = itemsOf(node.child(first + 2)).map((item) => parameter(item.child(0)));
      return opens((body) => ({ kind: "function", name, parameters, body, span }));
    }
    case "Header_union":
      return { kind: "union", span };
    default:
      return { kind: "statement", statement: { kind: "nothing", span }, span };
  }
}

function parameter(node: Node): Parameter {
  const before = node.child(0).sourceString;
  const takes = before === "int" ? "number" : before === "*" ? "rest" : "value";
  return { name: node.child(1).sourceString, takes };
}

function simple(wrapper: Node, build: ExpressionBuilder): Statement {
  const node = wrapper.child(0);
  const span = build.span(node);
  const at = (index: number): Expression => build.expression(node.child(index));
  switch (node.ctorName) {
    case "Simple_return":
      return { kind: "return", value: build.optional(node.child(1)), span };
    case "Simple_jump":
      return jump(node.sourceString, span);
    case "Simple_declare": {
      const declarators = itemsOf(node.child(1)).map((item) => {
        const initialiser = item.children.at(-1)?.children[0];
        return {
          name: build.name(item.child(0)),
          isArray: item.child(1).numChildren > 0,
          value: initialiser && build.expression(initialiser.child(1)),
        };
      });
      return { kind: "declare", type: node.child(0).sourceString, declarators, span };
    }
    case "Simple":
      return simple(node, build);
    case "Step_assign":
    case "Simple_assign": {
      const arrow = node.child(1).sourceString;
      const combine =
        arrow.endsWith("=") && arrow !== "<=" ? operatorSpelt(arrow.slice(0, -1)) : undefined;
      return {
        kind: "assign",
        target: at(0),
        arrow,
        combine,
        isAddress: arrow.endsWith("iea"),
        value: at(2),
        span,
      };
    }
    case "Simple_step": {
      const arrow = node.child(1).sourceString;
      const value: Expression = { kind: "number", value: 1n, width: undefined, span };
      const combine = arrow === "++" ? "+" : "-";
      return { kind: "assign", target: at(0), arrow, combine, isAddress: false, value, span };
    }
    default: {
      const call = at(0);
      if (call.kind === "call") return { kind: "perform", call, span };
      if (call.kind !== "name") fail("syntax", "this value is neither assigned nor used", span);
      return { kind: "perform", call: { kind: "call", callee: call, args: [], span }, span };
    }
  }
}

function jump(word: string, span: Span): Statement {
  if (word === "leave" || word === "break") return { kind: "leave", span };
  if (word === "stop" || word === "exit") return { kind: "stop", span };
  return word === "continue" ? { kind: "continue", span } : { kind: "nothing", span };
}
