import { isZeroTest } from "../../interp/shapes.js";
import type { Instruction } from "../../spec/model.js";
import { misreadingsIn } from "../../spec/page/misreadings.js";
import type {
  Assignment,
  Binary,
  BinaryOperator,
  Expression,
  Statement,
} from "../../syntax/ast.js";
import { joinSpans, textOf } from "../../text/source.js";
import { bracketing, replacement, warning, type Finding } from "../finding.js";
import type { Unit } from "../unit.js";
import { evaluatedBy, footprintOf } from "./footprint.js";

/** Upstream's operators, loosest first. */
const UPSTREAM: readonly (readonly BinaryOperator[])[] = [
  ["||"],
  ["=", "!=", "<", ">", "<=", ">=", "<u", ">u"],
  ["|"],
  ["^"],
  ["&"],
  ["<<", ">>"],
  ["+", "-"],
  ["*", "/", "%"],
];

const levelOf = (operator: BinaryOperator): number =>
  UPSTREAM.findIndex((level) => level.includes(operator));

/** Text on a page that a reader, or upstream's simulator, would take to mean something else. */
export function checkReadings(unit: Unit, isArrowPage: boolean, beneath?: Instruction): Finding[] {
  if (unit.style === "yaml") return [];
  const { statements } = footprintOf(unit.statements);
  const assignments = statements.filter((statement) => statement.kind === "assign");
  const usesArrows = isArrowPage || unit.style === "book" || assignments.some(isArrow);
  return [
    ...(usesArrows ? assignments.flatMap((statement) => wrongSign(statement, unit) ?? []) : []),
    ...misread(unit, beneath),
    ...statements.flatMap((statement) => {
      const binaries = evaluatedBy(statement).filter((part) => part.kind === "binary");
      const orders = binaries.flatMap((binary) => reordered(binary) ?? []);
      return [
        ...oneOf(orders),
        ...binaries.flatMap((binary) => shiftedSum(binary) ?? scaledCopies(binary) ?? []),
        ...(unit.style === "book" ? upstreamOnly(statement, binaries, unit) : []),
      ];
    }),
  ];
}

export function isArrow({ arrow }: Assignment): boolean {
  return /^(<-|←)/.test(arrow);
}

function wrongSign(
  { arrow, target, value, span }: Assignment,
  { style }: Unit,
): Finding | undefined {
  if (arrow !== "=" && arrow !== "<=") return undefined;
  const start = span.source.text.indexOf(arrow, target.span.end);
  const at =
    start < 0 || start > value.span.start ? span : { ...span, start, end: start + arrow.length };
  const hints =
    style === "book" ? ["upstream's simulator reads this line as a comparison, and drops it"] : [];
  const fix = at === span ? undefined : replacement(at, "<-");
  const message = `${arrow} assigns here, but <- does elsewhere`;
  // Where a simulator drops the line, each is a fault of its own. Elsewhere it is one habit.
  const reason = style === "book" ? undefined : message;
  return { ...warning("assignment-sign", message, at, { hints, fix }), reason };
}

/** One message for a statement, whose fix adds all its brackets. */
function oneOf([first, ...others]: readonly Finding[]): Finding[] {
  if (!first?.fix) return [];
  const edits = [first, ...others].flatMap(({ fix }) => fix?.edits ?? []);
  return [{ ...first, fix: { ...first.fix, edits } }];
}

function reordered({ operator, left, right, span }: Binary): Finding | undefined {
  const inner = [left, right].filter(
    (side): side is Binary =>
      side.kind === "binary" &&
      levelOf(side.operator) >= 0 &&
      levelOf(side.operator) < levelOf(operator),
  );
  const [first] = inner;
  if (!first) return undefined;
  const title = "add brackets, as the book reads it";
  return warning(
    "read-differently",
    `the book applies ${first.operator} before ${operator}, but upstream's simulator applies ${operator} first`,
    span,
    { fix: { title, edits: inner.flatMap((side) => bracketing(side.span, title).edits) } },
  );
}

function shiftedSum({ operator, left, span }: Binary): Finding | undefined {
  if ((operator !== "<<" && operator !== ">>") || left.kind !== "binary") return undefined;
  if (left.operator !== "+" && left.operator !== "-") return undefined;
  const term = textOf(left.right.span);
  return warning(
    "shifted-sum",
    `${operator} shifts the whole of ${textOf(left.span)}, and not ${term} alone`,
    span,
    {
      hints: ["brackets would say which is meant"],
      fix: bracketing(joinSpans(left.right.span, span), `shift ${term} alone`),
    },
  );
}

/** `[0]*XLEN/2` is XLEN zeros, divided by two. */
function scaledCopies({ operator, left, right, span }: Binary): Finding | undefined {
  if (left.kind !== "replicate" || (operator !== "/" && operator !== "*")) return undefined;
  const count = joinSpans(left.count.span, right.span);
  const verb = operator === "/" ? "divided" : "multiplied";
  return warning(
    "read-differently",
    `this is ${textOf(left.count.span)} copies, ${verb} by ${textOf(right.span)}, and not ${textOf(count)} copies`,
    span,
    { fix: bracketing(count, "put the count in brackets") },
  );
}

function upstreamOnly(statement: Statement, binaries: readonly Binary[], unit: Unit): Finding[] {
  const differently = (
    message: string,
    { span }: Pick<Expression, "span">,
    hint: string,
  ): Finding => warning("read-differently", message, span, { hints: [hint] });
  const cases = statement.kind === "switch" ? statement.cases.slice(0, -1) : [];
  return [
    ...cases
      .filter(({ body }) => body.length === 0)
      .map((arm) =>
        differently(
          "an empty case does nothing in the book, but falls through in upstream's simulator",
          arm,
          "give it a body, or list its values in the next case",
        ),
      ),
    ...binaries.flatMap((binary) => {
      const { operator, left, right } = binary;
      if (operator.endsWith("u") && isExtension(left, unit) !== isExtension(right, unit))
        return [
          differently(
            `upstream's simulator never cuts an EXTS to size for ${operator}, so a negative value compares wrongly`,
            binary,
            "give the width, as in EXTS64",
          ),
        ];
      return isZeroTest(operator, right) && isRegister(left, unit)
        ? [
            differently(
              `${textOf(left.span)} is the register's number in the book, but its contents in upstream's simulator`,
              binary,
              `write _${textOf(left.span)} for the number, or (${textOf(left.span)}) for the contents`,
            ),
          ]
        : [];
    }),
  ];
}

function isRegister(expression: Expression, { fields, statements }: Unit): boolean {
  return (
    expression.kind === "name" &&
    fields?.get(expression.name)?.means === "contents" &&
    !footprintOf(statements).writes.some(
      ({ name }) => name.name === expression.name && name.span.start < expression.span.start,
    )
  );
}

function isExtension(expression: Expression, unit: Unit): boolean {
  if (expression.kind === "call")
    return expression.callee.name === "EXTS" && expression.args.length === 1;
  return (
    expression.kind === "name" &&
    footprintOf(unit.statements).statements.some(
      (each) =>
        each.kind === "assign" &&
        each.target.kind === "name" &&
        each.target.name === expression.name &&
        each.value.kind === "call" &&
        isExtension(each.value, unit),
    )
  );
}

function misread({ spec, fields, statements }: Unit, beneath: Instruction | undefined): Finding[] {
  return misreadingsIn(spec, fields, statements, beneath).map(({ meant, ...finding }) =>
    meant === undefined ? finding : { ...finding, fix: replacement(finding.span, meant) },
  );
}
