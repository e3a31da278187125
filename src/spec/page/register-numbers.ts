// In the book a bare RT is a register's number. Here, as upstream, it is the contents, so text such
// as `r <- RT - 1` followed by `GPR(r)` runs, and reaches the wrong register.
import type { Block, Expression, Name, Statement } from "../../syntax/ast.js";
import { allStatements, expressionsIn } from "../../syntax/walk.js";
import { snippetText } from "../../text/source.js";
import type { Instruction, Spec } from "../model.js";

type Fields = Instruction["fields"];

/** The bare operands whose contents go, through locals, to pick a register of their own file. */
export function numbersMistaken(spec: Spec, fields: Fields, body: Block): Name[] {
  const given = new Map<string, Name[]>();
  for (const [{ name }, values] of allStatements(body).flatMap(settingsOf)) {
    if (fields.has(name)) continue;
    if (!given.has(name)) given.set(name, []);
    given.get(name)?.push(...values.flatMap(termsOf));
  }
  const found = new Set<Name>();
  for (const file of filesOf(fields)) {
    const names = namesOfFile(spec, file);
    const indices = expressionsIn(body).flatMap((each) => indicesInto(names, each));
    const locals = new Set(indices.flatMap(termsOf).map(({ name }) => name));
    for (const local of locals)
      for (const term of given.get(local) ?? []) {
        const kind = fields.get(term.name);
        if (kind?.means === "contents" && kind.file === file) found.add(term);
        else locals.add(term.name);
      }
  }
  return [...found];
}

/** Whether a body so much as names the file that one of its operands selects from. */
export function mayMistakeNumbers(spec: Spec, { fields, body }: Instruction): boolean {
  const words = new Set(snippetText(body.code).match(/\w+/g));
  return filesOf(fields).some((file) => namesOfFile(spec, file).some((name) => words.has(name)));
}

function filesOf(fields: Fields): string[] {
  const kinds = [...fields.values()].filter(({ means }) => means === "contents");
  return [...new Set(kinds.flatMap(({ file }) => file ?? []))];
}

function namesOfFile({ views }: Spec, file: string): string[] {
  const others = [...views].filter(
    ([, view]) => view.kind === "expression" && snippetText(view.expression).trim() === file,
  );
  return [file, ...others.map(([name]) => name)];
}

function indicesInto(names: readonly string[], expression: Expression): readonly Expression[] {
  if (expression.kind === "call")
    return names.includes(expression.callee.name) ? expression.args : [];
  if (expression.kind !== "index" && expression.kind !== "braced") return [];
  const { base, index } = expression;
  return base.kind === "name" && names.includes(base.name) ? [index] : [];
}

/** The local that a statement sets, and what from. */
function settingsOf(statement: Statement): [Name, readonly Expression[]][] {
  if (statement.kind === "counted") return [[statement.counter, [statement.first, statement.last]]];
  if (statement.kind === "declare")
    return statement.declarators.map(({ name, value }) => [name, value ? [value] : []]);
  if (statement.kind !== "assign" && statement.kind !== "each") return [];
  const { target } = statement;
  const value = statement.kind === "assign" ? statement.value : statement.items;
  return target.kind === "name" ? [[target, [value]]] : [];
}

/** The names that a number is worked out from. `(RA)` says that it means the contents. */
function termsOf(expression: Expression): Name[] {
  switch (expression.kind) {
    case "name":
      return [expression];
    case "group":
      return expression.inner.kind === "name" ? [] : termsOf(expression.inner);
    case "slice":
      return termsOf(expression.base);
    case "binary":
      return ["+", "-", "%"].includes(expression.operator)
        ? [expression.left, expression.right].flatMap(termsOf)
        : [];
    case "conditional":
      return [expression.ifTrue, expression.ifFalse].flatMap(termsOf);
    case "call":
      return expression.callee.name === "range" ? expression.args.flatMap(termsOf) : [];
    default:
      return [];
  }
}
