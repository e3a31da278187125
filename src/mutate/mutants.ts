// Small faults that can be put into pseudocode, each a change to the text of one line.
import type { Body, Spec } from "../spec/model.js";
import type { BinaryOperator, Expression, Statement } from "../syntax/ast.js";
import { noteVariant } from "../syntax/parse.js";
import { allExpressions, inputsOf, operandsOf, rootOf, targetsOf } from "../syntax/walk.js";
import { memoise } from "../text/memoise.js";
import { textOf, type Snippet, type Span } from "../text/source.js";
import { effectiveOperands, effectiveStatements, isUnobserved, onlyMarks } from "./effective.js";

export interface Mutant {
  readonly snippet: Snippet;
  /** A run can show the fault only if it passes through one of these. */
  readonly reachedBy: readonly Span[];
  /** The expression that has the fault, if one has, and then those around it. */
  readonly within: readonly Expression[];
  /** The text that is replaced. */
  readonly span: Span;
  readonly replacement: string;
}

type Edit = Pick<Mutant, "span" | "replacement">;

const OPERATORS: Partial<Record<BinaryOperator, readonly string[]>> = {
  "+": ["-"],
  "-": ["+"],
  "*": ["+"],
  "/": ["*"],
  "%": ["/"],
  "&": ["|"],
  "|": ["&"],
  "^": ["|"],
  "≡": ["^"],
  "<<": [">>"],
  ">>": ["<<"],
  "=": ["!="],
  "!=": ["="],
  "<": ["<=", ">"],
  "<=": ["<", ">"],
  ">": [">=", "<"],
  ">=": [">", "<"],
  "<u": ["<=u", "<"],
  "<=u": ["<u", "<="],
  ">u": [">=u", ">"],
  ">=u": [">u", ">="],
  and: ["or"],
  or: ["and"],
};

const CALLS = new Map([
  ["EXTS", "EXTZ"],
  ["EXTS64", "EXTZ64"],
  ["signed", "unsigned"],
  ["unsigned", "signed"],
  ["min", "max"],
  ["max", "min"],
]);

function editsOf(expression: Expression): Edit[] {
  const { span } = expression;
  switch (expression.kind) {
    case "binary": {
      const between = {
        ...span,
        start: expression.left.span.end,
        end: expression.right.span.start,
      };
      return (OPERATORS[expression.operator] ?? []).map((other) => ({
        span: between,
        replacement: ` ${other} `,
      }));
    }
    case "unary":
      return [{ span: { ...span, end: expression.operand.span.start }, replacement: "" }];
    case "number": {
      const { value, width } = expression;
      if (width === undefined)
        return [{ span, replacement: String(value === 1n ? 0n : value + 1n) }];
      return [{ span, replacement: `0b${(value ^ 1n).toString(2).padStart(width, "0")}` }];
    }
    case "contentsOrZero":
      return [{ span, replacement: `(${expression.operand.name})` }];
    case "conditional":
      return onlyMarks(expression) ? [] : [negated(expression.condition)];
    case "call": {
      const other = CALLS.get(expression.callee.name);
      return other ? [{ span: expression.callee.span, replacement: other }] : [];
    }
    case "slice": {
      // Moving one end would change the width, which the interpreter itself refuses.
      const { first, last } = expression;
      const ends = { ...span, start: first.span.start, end: last.span.end };
      const step = first.kind === "number" && first.value === 0n ? "+1" : "-1";
      return [
        { span: ends, replacement: `(${textOf(first.span)})${step}:(${textOf(last.span)})${step}` },
      ];
    }
    default:
      return [];
  }
}

function negated({ span }: Expression): Edit {
  return { span, replacement: `not (${textOf(span)})` };
}

/** An expression and its parts, without those that only give a width or that nothing can observe. */
function mutableParts(spec: Spec, expression: Expression): Expression[] {
  const parts =
    expression.kind === "slice"
      ? [expression.base]
      : expression.kind === "replicate"
        ? [expression.unit]
        : effectiveOperands(spec, expression);
  return [expression, ...parts.flatMap((part) => mutableParts(spec, part))];
}

function isMarking(expression: Expression): boolean {
  return allExpressions(expression).some(isUnobserved);
}

function editsOfStatement(spec: Spec, statement: Statement): Edit[] {
  const removal = { span: statement.span, replacement: "pass" };
  switch (statement.kind) {
    case "if":
      return [negated(statement.condition)];
    case "perform":
      return [removal];
    case "assign": {
      // Removing the first assignment to a local would only leave an unknown name.
      const root = rootOf(statement.target);
      const isState =
        root.kind === "name" &&
        [spec.registers, spec.views, spec.operands].some((names) => names.has(root.name));
      const isPart = statement.target.kind !== "name" && statement.target.kind !== "list";
      return (isState || isPart) && !isMarking(statement.value) ? [removal] : [];
    }
    default:
      return [];
  }
}

function enclosing(part: Expression, parts: readonly Expression[]): Expression[] {
  const parent = parts.find((other) => operandsOf(other).includes(part));
  return [part, ...(parent ? enclosing(parent, parts) : [])];
}

const mutantsBySpec = memoise((spec: Spec) => memoise((snippet: Snippet) => mutate(spec, snippet)));

export function mutantsOf(spec: Spec, snippet: Snippet): readonly Mutant[] {
  return mutantsBySpec(spec)(snippet);
}

function mutate(spec: Spec, snippet: Snippet): Mutant[] {
  return effectiveStatements(spec, snippet).flatMap((statement) => {
    const parts = [...targetsOf(statement), ...inputsOf(statement)].flatMap((part) =>
      mutableParts(spec, part),
    );
    const edits = [
      ...editsOfStatement(spec, statement).map((edit) => ({ ...edit, within: [] })),
      ...[...new Set(parts)].flatMap((part) =>
        editsOf(part).map((edit) => ({ ...edit, within: enclosing(part, parts) })),
      ),
    ];
    const arms = statement.kind === "switch" ? statement.cases.map(({ span }) => span) : [];
    return edits
      .filter(({ span }) =>
        snippet.lines.some(
          ({ text, start }) => span.start >= start && span.end <= start + text.length,
        ),
      )
      .map((edit) => ({ ...edit, snippet, reachedBy: [statement.span, ...arms] }));
  });
}

/** The line with the fault in it, and the lines around it as they were. */
export function mutatedSnippet({ snippet, span, replacement }: Mutant): Snippet {
  const lines = snippet.lines.map((line) => {
    const [from, to] = [span.start - line.start, span.end - line.start];
    if (from < 0 || to > line.text.length) return line;
    return { ...line, text: line.text.slice(0, from) + replacement + line.text.slice(to) };
  });
  const mutated = { ...snippet, lines };
  noteVariant(mutated, snippet);
  return mutated;
}

const snippetWith = memoise(mutatedSnippet);

export function specWith(spec: Spec, mutant: Mutant): Spec {
  return withSnippet(spec, mutant.snippet, snippetWith(mutant));
}

/** The spec with some code in place of other code. */
function withSnippet(spec: Spec, old: Snippet, fresh: Snippet): Spec {
  const swap = (snippet: Snippet): Snippet => (snippet === old ? fresh : snippet);
  const inBody = <Holder extends { readonly body: Body }>(holder: Holder): Holder => {
    const { code, takeovers } = holder.body;
    if (code !== old && !takeovers.some(({ block, link }) => block === old || link.finish === old))
      return holder;
    const swapped = takeovers.map(({ block, link }) => ({
      block: swap(block),
      link: { ...link, finish: link.finish && swap(link.finish) },
    }));
    return { ...holder, body: { ...holder.body, code: swap(code), takeovers: swapped } };
  };
  return {
    ...spec,
    instructions: changed(spec.instructions, inBody),
    functions: changed(spec.functions, inBody),
    effects: changed(spec.effects, (effect) =>
      effect.code === old ? { ...effect, code: fresh } : effect,
    ),
    vectorForms: changed(spec.vectorForms, swap),
  };
}

/** The same map, if no value changes. */
function changed<Value>(
  map: ReadonlyMap<string, Value>,
  change: (value: Value) => Value,
): ReadonlyMap<string, Value> {
  const entries = [...map].map(([name, value]) => [name, change(value)] as const);
  return entries.every(([name, value]) => map.get(name) === value) ? map : new Map(entries);
}
