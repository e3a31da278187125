// The book's code sees a split field as it lies in the word, and puts it in order itself, as in
// `n <- sh[5] || sh[0:4]`. Assembly gives the number in order, and so does a field here. So that
// phrase is read as the field, and says how its pieces lie.
import type { Expression } from "../../syntax/ast.js";
import { parsePseudocode } from "../../syntax/parse.js";
import { expressionsIn } from "../../syntax/walk.js";
import type { Diagnostic } from "../../text/diagnostic.js";
import { contains, snippetText, type Snippet, type Span } from "../../text/source.js";
import type { Instruction, Pieces, Spec } from "../model.js";
import { splitFieldLike } from "./split-forms.js";
import type { Stated } from "./stated.js";

/** A definition whose code reads its split fields in order, and whose table and form give them so. */
export function withFieldsInOrder(
  spec: Spec,
  stated: Stated,
  known: Instruction | undefined,
  warnings: Diagnostic[],
): Stated {
  let { code, table, formFields } = stated;
  const text = snippetText(code);
  for (const { name } of text.includes("||") ? stated.operands : []) {
    const own = table?.fields.get(name);
    // A known instruction's form may have the field twice: in order, and under the page's name as it lies.
    const isRaw = known && !own && !known.fields.has(name);
    if (isRaw || text.split(`${name}[`).length < 3) continue;
    const given = own ?? formFields.get(name) ?? known?.encoding?.fields.get(name);
    const usual = splitFieldLike(spec, name, given);
    const pieces = given ?? usual;
    if (!pieces || !(usual || pieces.length > 1)) continue;
    const bits = bitsOf(pieces).toSorted((one, other) => one - other);
    const expressions = expressionsIn(parsePseudocode(code).statements);
    const phrases = expressions.flatMap((each) => {
      const order = each.kind === "binary" ? bitsJoined(each, name) : undefined;
      const isWhole = order?.length === bits.length && bits.every((_, at) => order.includes(at));
      return isWhole ? { span: each.span, bits: order.map((at) => bits[at] ?? 0) } : [];
    });
    const [first] = phrases;
    if (!first || first.bits.join() === bits.join()) continue;
    const wanted = own ? first.bits : bitsOf(usual ?? pieces);
    const fitting = phrases.filter((phrase) => phrase.bits.join() === wanted.join());
    const stray = expressions.find(
      (each) =>
        each.kind === "name" &&
        each.name === name &&
        !fitting.some(({ span }) => contains(span, each.span)),
    );
    if (stray) warnings.push(alreadyInOrder(name, stray.span));
    if (fitting.length === 0) continue;
    code = fitting.reduce((each, { span }) => replaced(each, span, name), code);
    formFields = new Map(formFields).set(name, piecesOf(wanted));
    if (table && own)
      table = { ...table, fields: new Map(table.fields).set(name, piecesOf(wanted)) };
  }
  return { ...stated, code, table, formFields };
}

function alreadyInOrder(name: string, span: Span): Diagnostic {
  return {
    severity: "warning",
    code: "read-differently",
    message: `${name} is split in the word, but here it is the number that assembly gives, with its pieces in order`,
    span,
  };
}

function bitsOf(pieces: Pieces): number[] {
  return pieces.flatMap(({ first, last }) =>
    Array.from({ length: last - first + 1 }, (_, at) => first + at),
  );
}

function piecesOf(bits: readonly number[]): Pieces {
  const starts = bits.flatMap((bit, at) => (bits[at - 1] === bit - 1 ? [] : [at]));
  return starts.map((start, at) => ({
    first: bits[start] ?? 0,
    last: bits[(starts[at + 1] ?? bits.length) - 1] ?? 0,
  }));
}

/** The bits of a field that an expression joins, if it has nothing else. */
function bitsJoined(expression: Expression, name: string): number[] | undefined {
  if (expression.kind === "binary" && expression.operator === "||") {
    const [left, right] = [bitsJoined(expression.left, name), bitsJoined(expression.right, name)];
    return left && right && [...left, ...right];
  }
  if (expression.kind !== "index" && expression.kind !== "slice") return undefined;
  const { base } = expression;
  const [first, last] =
    expression.kind === "index"
      ? [expression.index, expression.index]
      : [expression.first, expression.last];
  if (base.kind !== "name" || base.name !== name) return undefined;
  return first.kind === "number" && last.kind === "number" && last.value < 64n
    ? bitsOf([{ first: Number(first.value), last: Number(last.value) }])
    : undefined;
}

/** Code with a shorter text in the place of some, so that nothing else moves. */
function replaced(code: Snippet, { start: from, end: to }: Span, shorter: string): Snippet {
  const lines = code.lines.map(({ text, start }) => {
    const [left, right] = [Math.max(0, from - start), Math.min(text.length, to - start)];
    if (left >= right) return { text, start };
    const middle = (from >= start ? shorter : "").padEnd(right - left);
    return { text: text.slice(0, left) + middle + text.slice(right), start };
  });
  return { ...code, lines };
}
