// Most statements are a mnemonic and a few names or numbers. Matching the grammar takes a hundred
// times as long as this, and a test holds the two to the same trees.
import type { Located } from "./assembly-text.js";
import type {
  AssemblyExpression,
  AssemblyOperand,
  AssemblyStatement,
  Word,
} from "./assembly-ast.js";

/** A name or a number, but no local label such as `1b`. */
const ATOM = String.raw`(?!\d+[bf](?![\w.]))[\w.%][\w.]*`;
const OPERAND = String.raw`[-*]?${ATOM}(?:\(${ATOM}\))?`;
const PLAIN = new RegExp(
  String.raw`^([a-zA-Z][\w.]*[+-]?)((?:/[\w.=~<]+)*)(?:[ \t]+${OPERAND}(?:, *${OPERAND})*)?$`,
);
const TOKEN = /([-*(]?)([\w.%][\w.]*)/g;
const LONGEST = 200;

/** Undefined unless the statement is of the plain kind. */
export function parsePlain({ text, locate }: Located): AssemblyStatement | undefined {
  const match = text.length <= LONGEST ? PLAIN.exec(text) : null;
  if (!match) return undefined;
  const mnemonic = match[1] ?? "";
  let at = mnemonic.length;
  const qualifiers: Word[] = [];
  for (const name of match[2] ? match[2].slice(1).split("/") : [])
    qualifiers.push({ text: name, span: locate(at, (at += name.length + 1)) });
  const operands: AssemblyOperand[] = [];
  TOKEN.lastIndex = at;
  for (let token = TOKEN.exec(text); token; token = TOKEN.exec(text)) {
    const mark = token[1] ?? "";
    const word = token[2] ?? "";
    const end = TOKEN.lastIndex;
    const kind = word >= "0" && word < ":" ? "number" : "symbol";
    const atom: AssemblyExpression = { kind, text: word, span: locate(end - word.length, end) };
    const isBase = mark === "(";
    const expression: AssemblyExpression =
      mark === "" || isBase
        ? atom
        : { kind: "prefix", operator: mark, operand: atom, span: locate(token.index, end) };
    operands.push({ expression, isBase });
  }
  return {
    labels: [],
    operation: {
      mnemonic: { text: mnemonic, span: locate(0, mnemonic.length) },
      qualifiers,
      operands,
      span: locate(0, text.length),
    },
  };
}
