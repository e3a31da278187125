import type { Block, Expression } from "../../syntax/ast.js";
import { parsePseudocode } from "../../syntax/parse.js";
import { expressionsIn, syntaxErrorsIn } from "../../syntax/walk.js";
import { fail } from "../../text/diagnostic.js";
import { resolveFields } from "../instructions.js";
import type { Draft, Instruction, Mnemonic, OperandKind, Syntax } from "../model.js";
import { widthOf } from "../pieces.js";
import { isState } from "../registers.js";
import { usesIn, type Uses } from "../uses.js";
import type { PageDefinition } from "./definitions.js";
import { impliedEffects } from "./effects.js";
import { completed, fromOpcodes, isKnownField, withFields, withValues } from "./encodings.js";
import { isMark, mnemonicsOf } from "./spelling.js";
import { usable, type Stated } from "./stated.js";

/** The name that a definition's first mnemonic has, without optional letters. */
export function baseName({ pattern }: Pick<PageDefinition, "pattern">): string {
  return pattern.replace(/\[[^\]]*\]/g, "");
}

/** An instruction that only a page defines. */
export function newInstruction(draft: Draft, stated: Stated): Instruction {
  const { code, span } = stated;
  const body = parsePseudocode(code).statements;
  const uses = usesIn(draft, body);
  const { mnemonics, constants } = withoutConstants(spellings(draft, stated, uses));
  const operands = withTarget(draft, stated, uses);
  const syntax = { span, mnemonics, operands };
  const open = usable(encodingOf(draft, stated, syntax, uses), stated.warn);
  const read = [...constants.keys(), ...formFieldsRead(draft, uses)];
  const encoding = open && withValues(withFields(open, stated.formFields, read), constants);
  const kinds = operands.map(({ name }) => [name, kindOf(draft, stated, body, name)] as const);
  const instruction: Instruction = {
    name: baseName(stated),
    title: stated.title,
    syntax,
    encoding,
    fields: resolveFields(draft, syntax, encoding, new Map(kinds)),
    constants,
    body: { code, links: [], takeovers: [] },
    effects: [],
    results: code,
    examples: [],
  };
  if (syntaxErrorsIn(body).length === 0) requireRegisters(draft, instruction, uses);
  return { ...instruction, effects: impliedEffects(draft, instruction, stated) };
}

/** The names that may be fields of the form: code may read those, whether they are operands or not. */
export function formFieldsRead(draft: Draft, { readFirst }: Uses): string[] {
  return [...readFirst].filter((name) => !isState(draft, name));
}

/** A branch's operand is written as `target_addr`, though its code reads a displacement field. */
function withTarget(
  draft: Draft,
  { operands }: Stated,
  { read, readFirst }: Uses,
): Syntax["operands"] {
  const names = new Set(operands.map(({ name }) => name));
  const displacement = [...readFirst].find(
    (name) => draft.operands.get(name)?.relativeUnless !== undefined && !names.has(name),
  );
  const target = operands.findLast(({ name }) => !read.has(name) && !draft.operands.has(name));
  if (displacement === undefined) return operands;
  return operands.map((operand) =>
    operand === target ? { ...operand, name: displacement } : operand,
  );
}

function encodingOf(
  draft: Draft,
  { table, opcodes: [opcode, ...others], formFields }: Stated,
  syntax: Syntax,
  { read }: Uses,
): ReturnType<typeof completed> | undefined {
  const isUsed = (name: string): boolean => read.has(name) || isKnownField(draft, name);
  if (table) return completed(table, syntax, undefined, isUsed);
  return opcode && fromOpcodes(opcode, others, formFields, syntax);
}

/** An operand's width is known even from a table or a form that gives no opcode. */
function kindOf(
  draft: Draft,
  { table, formFields }: Stated,
  body: Block,
  name: string,
): OperandKind {
  const pieces = table?.fields.get(name) ?? formFields.get(name);
  const usual = draft.operands.get(name);
  // Where the code treats it otherwise than the spec would, it may be written with a sign or without.
  const isPlain = !usual?.file && !usual?.scale && usual?.sign !== "unsigned";
  const isEither = isPlain && isSignExtended(body, name) !== (usual?.sign === "signed");
  return { ...(pieces && { width: widthOf(pieces) }), ...(isEither && { sign: "either" }) };
}

/** One name gains a letter such as `.` for each flag that its table has or its code reads. */
function spellings(draft: Draft, stated: Stated, { readFirst }: Uses): Mnemonic[] {
  const { spellings: lines, table, operands } = stated;
  const [line] = lines;
  if (!line || lines.length > 1 || line.patterns.length > 1 || line.flags.size > 0) {
    return mnemonicsOf(lines, draft.suffixes);
  }
  const has = (field: string): boolean =>
    (table ? table.fields.has(field) : readFirst.has(field)) &&
    !operands.some(({ name }) => name === field);
  let [stem, ending] = [stated.pattern, ""];
  for (const [letters, field] of draft.suffixes) {
    if (!has(field) || stem.includes(`[${letters}]`)) continue;
    if (isMark(letters) && stem.endsWith(letters)) stem = stem.slice(0, -letters.length);
    ending += `[${letters}]`;
  }
  // A mark stays at the very end: `add[.]` with an OE field is `add[o][.]`.
  const pattern = stem.replace(/(\[\W+\]|\.)?$/, (mark) => ending + mark);
  return mnemonicsOf([{ ...line, patterns: [pattern] }], draft.suffixes);
}

/** A flag that no spelling varies is fixed, so that `name` and `name.` can be two definitions. */
function withoutConstants(all: readonly Mnemonic[]): {
  mnemonics: Mnemonic[];
  constants: Map<string, bigint>;
} {
  const constants = new Map(
    [...(all[0]?.flags ?? [])].filter(([name, value]) =>
      all.every(({ flags }) => flags.get(name) === value),
    ),
  );
  const mnemonics = all.map(({ text, flags }) => ({
    text,
    flags: new Map([...flags].filter(([name]) => !constants.has(name))),
  }));
  return { mnemonics, constants };
}

/** Whether the code has `EXTS(name)` or `EXTS(name || …)`, so that negative values make sense. */
function isSignExtended(body: Block, name: string): boolean {
  const leads = (expression: Expression | undefined): boolean => {
    if (expression?.kind === "group") return leads(expression.inner);
    if (expression?.kind === "binary" && expression.operator === "||")
      return leads(expression.left);
    return expression?.kind === "name" && expression.name === name;
  };
  return expressionsIn(body).some(
    (expression) =>
      expression.kind === "call" &&
      expression.callee.name.startsWith("EXTS") &&
      leads(expression.args[0]),
  );
}

/** An operand of a new name is a number. A result put there would be lost without a word. */
function requireRegisters(draft: Draft, { syntax, fields }: Instruction, uses: Uses): void {
  const lost = syntax.operands.find(
    ({ name }) => !fields.get(name)?.file && uses.written.has(name) && !uses.read.has(name),
  );
  if (!lost || uses.read.has(`_${lost.name}`)) return;
  const registers = [...draft.operands].filter(([, { means }]) => means === "contents");
  fail(
    "invalid-spec",
    `the code assigns to ${lost.name}, which names no register`,
    syntax.span,
    registers.length > 0
      ? `the operands that do are ${registers.map(([name]) => name).join(", ")}`
      : "the loaded specs declare no register operands",
  );
}
