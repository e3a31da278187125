// Text that runs, and gives another answer than its author is likely to expect. It is reported
// whenever its page is loaded.
import type { Binary, Block, Expression } from "../../syntax/ast.js";
import { parsePseudocode } from "../../syntax/parse.js";
import { allExpressions, allStatements, expressionsIn, operandsOf } from "../../syntax/walk.js";
import type { Diagnostic } from "../../text/diagnostic.js";
import { linesOf, positionOf, snippetText, textOf, type Span } from "../../text/source.js";
import type { Instruction, Spec } from "../model.js";
import { mayMistakeNumbers, numbersMistaken } from "./register-numbers.js";

type Fields = Instruction["fields"];

export interface Misreading extends Diagnostic {
  readonly span: Span;
  /** The text that would say what was probably meant. */
  readonly meant?: string;
}

const SIGNED_FUNCTIONS: Readonly<Record<string, string>> = {
  "*": "MULS",
  "/": "DIVS",
  "%": "MODS",
};
const SIGNS_OF_ONE = /[×÷]|\b2 ?\^|LSB0|\d[01] *(\|\||$)|\|\| *\d+[01]\b/m;

/** `beneath` is the definition that the code replaces. */
export function misreadingsIn(
  spec: Spec,
  fields: Fields | undefined,
  body: Block,
  beneath?: Instruction,
): Misreading[] {
  const binaries = expressionsIn(body).filter((each) => each.kind === "binary");
  const numbers = (fields ? numbersMistaken(spec, fields, body) : []).map(({ name, span }) =>
    misreading(
      `${name} is the register's number in the book, but here its contents pick the register`,
      span,
      `write _${name} for the number, or (${name}) for the contents`,
      `_${name}`,
    ),
  );
  return [
    ...numbers,
    ...binaries.flatMap((binary) => power(binary) ?? []),
    ...(fields ? lostSigns(binaries, body, beneath) : []),
    ...lostSuperscripts(body),
    ...countedFromLowEnd(body),
  ];
}

/** Most bodies have no sign of any, and are not parsed until they run. */
export function misreadingsOf(
  spec: Spec,
  instruction: Instruction,
  beneath: Instruction | undefined,
): Misreading[] {
  const { fields, body } = instruction;
  const text = snippetText(body.code);
  const isSigned = Object.keys(SIGNED_FUNCTIONS).some((sign) => hasLostSign(sign, text, beneath));
  if (!SIGNS_OF_ONE.test(text) && !isSigned && !mayMistakeNumbers(spec, instruction)) return [];
  return misreadingsIn(spec, fields, parsePseudocode(body.code).statements, beneath);
}

function misreading(message: string, span: Span, hint: string, meant?: string): Misreading {
  return { severity: "warning", code: "read-differently", message, span, hints: [hint], meant };
}

function signOf({ left, right, span }: Binary): string {
  return textOf({ ...span, start: left.span.end, end: right.span.start }).trim();
}

/** `^` binds loosely, so the 2 and its exponent may each be the near end of something longer. */
function power(binary: Binary): Misreading | undefined {
  if (signOf(binary) !== "^") return undefined;
  const end = (side: Expression, at: "left" | "right"): Expression =>
    side.kind === "binary" ? end(side[at], at) : side;
  const [base, exponent] = [end(binary.left, "right"), end(binary.right, "left")];
  const isTight = base.span.end + 1 === exponent.span.start;
  if (textOf(base.span) !== "2" || !(isTight || base === binary.left)) return undefined;
  const span = { ...base.span, end: exponent.span.end };
  const meant = `pow(2, ${textOf(exponent.kind === "group" ? exponent.inner.span : exponent.span)})`;
  return misreading(
    `${textOf(span)} is an exclusive or, not a power`,
    span,
    `write ${meant}`,
    meant,
  );
}

/** Whether the definition beneath has the signed function for an operator, and some code does not. */
function hasLostSign(operator: string, text: string, beneath: Instruction | undefined): boolean {
  const name = SIGNED_FUNCTIONS[operator];
  if (!beneath || !name || !text.includes(operator) || /MULS|DIVS|MODS|signed/.test(text))
    return false;
  return snippetText(beneath.body.code).includes(`${name}(`);
}

/** The book's × and ÷ are signed unless its prose says otherwise. Here no operator but a comparison is. */
function lostSigns(binaries: readonly Binary[], body: Block, beneath?: Instruction): Misreading[] {
  const statements = allStatements(body);
  const text = statements.map(({ span }) => textOf(span)).join("\n");
  const fromRegisters = new Set<string>();
  const isContents = (side: Expression): boolean => {
    if (side.kind === "name") return fromRegisters.has(side.name) || isOperand(side.name);
    if (side.kind === "group") return isContents(side.inner);
    if (side.kind === "binary") return side.operator === "||" && isContents(side.left);
    return side.kind === "slice" ? isContents(side.base) : side.kind === "contentsOrZero";
  };
  const isOperand = (name: string): boolean => text.includes(`(${name})`) && /^[A-Z]{2}/.test(name);
  for (const each of statements) {
    if (each.kind !== "assign" || !isContents(each.value)) continue;
    const target = each.target.kind === "slice" ? each.target.base : each.target;
    if (target.kind === "name") fromRegisters.add(target.name);
  }
  return binaries.flatMap((binary) => {
    const { operator, left, right, span } = binary;
    const [name, sign] = [SIGNED_FUNCTIONS[operator], signOf(binary)];
    const isSuspect = /^[×÷]$/.test(sign) || hasLostSign(operator, text, beneath);
    const hasRegisters = [left, right].some(isContents) && [left, right].every(mayHaveSign);
    if (!name || !isSuspect || !hasRegisters) return [];
    const meant = `${name}(${textOf(left.span)}, ${textOf(right.span)})`;
    const other = sign === operator ? "" : `, or ${operator} to say that it has none`;
    const hint = `write ${meant} for a sign${other}`;
    return misreading(`${sign} takes bits as unsigned, though < takes them as signed`, span, hint);
  });
}

function mayHaveSign(side: Expression): boolean {
  return side.kind !== "number";
}

/** The book writes 56 zeros as a raised 56 before a 0, which is pasted as 560. */
function lostSuperscripts(body: Block): Misreading[] {
  const joined = expressionsIn(body).flatMap((each) =>
    each.kind === "binary" && each.operator === "||" ? operandsOf(each) : [],
  );
  const filling = allStatements(body).flatMap((each) =>
    each.kind === "assign" &&
    each.arrow === "←" &&
    /^(32|64|128)[01]$/.test(textOf(each.value.span))
      ? [each.value]
      : [],
  );
  return [...joined, ...filling].flatMap(({ kind, span }) => {
    const [digits, copies, bit] = /^([1-9]\d{0,2})([01])$/.exec(textOf(span)) ?? [];
    if (kind !== "number" || digits === undefined) return [];
    const meant = `[${bit}]*${copies}`;
    const message = `${digits} is a plain number: for ${copies} copies of ${bit}, write ${meant}`;
    return misreading(message, span, "a raised number loses its height when it is pasted", meant);
  });
}

/** A comment cannot change how the bits on its line are numbered. */
function countedFromLowEnd(body: Block): Misreading[] {
  return allStatements(body).flatMap((statement) => {
    const value =
      statement.kind === "assign" || statement.kind === "return" ? statement : undefined;
    const line = linesOf(statement.span.source)[positionOf(statement.span).line - 1]?.text ?? "";
    if (!value?.value || !/(#|\/\/).*\bLSB0\b/.test(line) || line.includes("MSB0")) return [];
    const parts = [...("target" in value ? [value.target] : []), value.value].flatMap(
      allExpressions,
    );
    const bit = parts.find((part) => part.kind === "index");
    if (!bit || /length\(|^\d+ ?-|XLEN/.test(textOf(bit.index.span))) return [];
    const [base, index] = [textOf(bit.base.span), textOf(bit.index.span)];
    const meant = `${base}[length(${base}) - 1 - ${bit.index.kind === "binary" ? `(${index})` : index}]`;
    const message = "the comment says LSB0, but bit 0 is the most significant here";
    return misreading(message, bit.span, `to count from the low end, write ${meant}`, meant);
  });
}
