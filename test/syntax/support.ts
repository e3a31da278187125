import { parseExpression, parsePseudocode } from "../../src/syntax/parse.js";
import { syntaxErrorsIn } from "../../src/syntax/walk.js";
import { positionOf, wholeFile } from "../../src/text/source.js";

const snippet = (text) => wholeFile({ name: "code", text });

/** An expression with every operator in brackets. The author's own brackets are ⟨these⟩. */
function bracketed(node) {
  const all = (items) => items.map(bracketed).join(", ");
  const shapes = {
    name: () => node.name,
    number: () => (node.width === undefined ? `${node.value}` : `${node.value}:${node.width}`),
    text: () => `"${node.text}"`,
    call: () => `${node.callee.name}(${all(node.args)})`,
    binary: () => `(${bracketed(node.left)} ${node.operator} ${bracketed(node.right)})`,
    unary: () => `(${node.operator} ${bracketed(node.operand)})`,
    index: () => `${bracketed(node.base)}[${bracketed(node.index)}]`,
    slice: () => `${bracketed(node.base)}[${bracketed(node.first)} to ${bracketed(node.last)}]`,
    member: () => `${bracketed(node.base)}.${node.member.name}`,
    group: () => `⟨${bracketed(node.inner)}⟩`,
    contentsOrZero: () => `or-zero(${node.operand.name})`,
    braced: () => `${node.base.name}{${bracketed(node.index)}}`,
    replicate: () => `(${bracketed(node.count)} of ${bracketed(node.unit)})`,
    conditional: () => `choose(${all([node.condition, node.ifTrue, node.ifFalse])})`,
    list: () => `[${all(node.items)}]`,
    table: () => `{${node.entries.map(({ key, value }) => all([key, value])).join("; ")}}`,
  };
  return shapes[node.kind]();
}

export const expression = (text) => bracketed(parseExpression(snippet(text)));

function outlineOf(block) {
  const body = (inner) => `{${outlineOf(inner)}}`;
  const shapes = {
    assign: ({ target, combine, isAddress, value }) =>
      `${bracketed(target)} ${combine ?? ""}←${isAddress ? "iea" : ""} ${bracketed(value)}`,
    if: ({ condition, ifTrue, ifFalse }) =>
      `if ${bracketed(condition)} ${body(ifTrue)}${ifFalse.length > 0 ? ` else ${body(ifFalse)}` : ""}`,
    while: (loop) =>
      `${body(loop.start)} while ${bracketed(loop.condition)} ${body(loop.body)} ${body(loop.step)}`,
    counted: (loop) =>
      `for ${loop.counter.name} ${bracketed(loop.first)} ${loop.isDown ? "down" : "up"} ${bracketed(loop.last)} ${body(loop.body)}`,
    each: (loop) => `each ${bracketed(loop.target)} ${bracketed(loop.items)} ${body(loop.body)}`,
    switch: ({ subject, cases }) =>
      `switch ${bracketed(subject)} ${cases.map((arm) => `${arm.values?.map(bracketed) ?? "default"} ${body(arm.body)}`).join(" ")}`,
    function: (it) =>
      `def ${it.name.name}(${it.parameters.map(({ name }) => name)}) ${body(it.body)}`,
    perform: ({ call }) => bracketed(call),
    return: ({ value }) => (value ? `return ${bracketed(value)}` : "return"),
  };
  return block.map((statement) => shapes[statement.kind]?.(statement) ?? statement.kind).join("; ");
}

/** Code on one line, with braces round every block. */
export const outline = (text) => outlineOf(parsePseudocode(snippet(text)).statements);

/** Each syntax error, as `line:column message`. */
export const errorsIn = (code) =>
  syntaxErrorsIn(parsePseudocode(typeof code === "string" ? snippet(code) : code).statements).map(
    ({ span, message }) => `${positionOf(span).line}:${positionOf(span).column} ${message}`,
  );
