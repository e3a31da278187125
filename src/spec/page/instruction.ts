import type { Block, Expression } from "../../syntax/ast.js";
import { parsePseudocode } from "../../syntax/parse.js";
import { expressionsIn } from "../../syntax/walk.js";
import { fail } from "../../text/diagnostic.js";
import { snippetText } from "../../text/source.js";
import { resolveFields } from "../instructions.js";
import type { Draft, Encoding, Instruction, Mnemonic, OperandKind, Syntax } from "../model.js";
import { maskOf, widthOf } from "../pieces.js";
import { deriveRoles } from "../roles.js";
import { expandMnemonic } from "../signature.js";
import type { PageDefinition } from "./definitions.js";

/** The name that a definition's first mnemonic has, without optional letters. */
export function baseName({ pattern }: PageDefinition): string {
  return pattern.replace(/\[[^\]]*\]/g, "");
}

/** An instruction that only a page defines. */
export function newInstruction(
  draft: Draft,
  definition: PageDefinition,
  table: Encoding | undefined,
): Instruction {
  const { code, span, operands } = definition;
  const body = parsePseudocode(code).statements;
  const mnemonics = definition.mnemonics ?? spellings(draft, definition, table, body);
  const syntax = { span, mnemonics, operands };
  const encoding = table && requireOpcode(table, syntax, undefined);
  const form = draft.forms.get(definition.form ?? "");
  const overrides = operands.map(({ name }): [string, OperandKind] => {
    const pieces = form?.get(name);
    const isSigned =
      !draft.operands.get(name)?.sign &&
      !draft.operands.get(name)?.file &&
      isSignExtended(body, name);
    return [
      name,
      { ...(pieces && { width: widthOf(pieces) }), ...(isSigned && { sign: "either" }) },
    ];
  });
  const instruction: Instruction = {
    name: mnemonics[0]?.text ?? definition.pattern,
    title: definition.title,
    syntax,
    encoding,
    fields: resolveFields(draft, syntax, encoding, new Map(overrides)),
    constants: new Map(),
    body: { code, links: [], takeovers: [] },
    effects: [],
    results: code,
    examples: [],
  };
  return { ...instruction, effects: impliedEffects(draft, instruction, definition) };
}

/** A page's definition of a known mnemonic: its body and operands, and ours for all the rest. */
export function redefined(
  draft: Draft,
  known: Instruction,
  definition: PageDefinition,
  table: Encoding | undefined,
): Instruction {
  const { code, span, operands } = definition;
  const ours = known.syntax.operands;
  const isOurs = (name: string): boolean => known.fields.has(name);
  // A name that we lack stands for our operand in the same position, if it can be the same thing.
  const renamed = operands.flatMap(({ name }, index) => {
    const ourName =
      operands.length === ours.length && !isOurs(name) ? ours[index]?.name : undefined;
    const [usual, kind] = [draft.operands.get(name), known.fields.get(ourName ?? "")];
    const isAlike = !usual?.file || (usual.file === kind?.file && usual.width === kind.width);
    return ourName !== undefined && kind && isAlike ? [{ name, ourName, kind }] : [];
  });
  const mnemonics = mergeMnemonics(
    known.syntax.mnemonics,
    definition.mnemonics ?? expandMnemonic(definition.pattern, draft.suffixes, span),
  );
  const isOptional = (name: string): boolean =>
    ours.some((operand) => operand.name === name && operand.isOptional);
  const syntax = {
    span,
    mnemonics,
    operands: operands.map((operand) => ({ ...operand, isOptional: isOptional(operand.name) })),
  };
  const inherited = known.encoding && {
    ...known.encoding,
    fields: new Map([
      ...known.encoding.fields,
      ...renamed.map(
        ({ name, ourName }) => [name, known.encoding?.fields.get(ourName) ?? []] as const,
      ),
    ]),
  };
  const encoding = table
    ? requireOpcode(table, syntax, known.encoding)
    : inherited && places(inherited, syntax)
      ? inherited
      : undefined;
  const overrides = new Map([
    ...known.fields,
    ...renamed.map(({ name, kind }) => [name, kind] as const),
  ]);
  const isSameOperands =
    operands.length === ours.length && operands.every(({ name }) => isOurs(name));
  return {
    ...known,
    title: definition.title ?? known.title,
    syntax,
    encoding,
    fields: resolveFields(draft, syntax, encoding, overrides),
    body: { code, links: known.body.links, takeovers: [] },
    results: isSameOperands ? known.results : code,
  };
}

/** A known instruction with a page's encoding, and its own syntax. */
export function reencoded(draft: Draft, known: Instruction, table: Encoding): Instruction {
  const encoding = requireOpcode(table, known.syntax, known.encoding);
  return { ...known, encoding, fields: resolveFields(draft, known.syntax, encoding, known.fields) };
}

/** The page's spelling wins where both have one and it says what that sets. */
function mergeMnemonics(ours: readonly Mnemonic[], theirs: readonly Mnemonic[]): Mnemonic[] {
  const merged = new Map(ours.map((mnemonic) => [mnemonic.text, mnemonic]));
  for (const { text, flags } of theirs) {
    merged.set(text, { text, flags: new Map([...(merged.get(text)?.flags ?? []), ...flags]) });
  }
  return [...merged.values()];
}

function writtenFields({ operands, mnemonics }: Syntax): string[] {
  return [
    ...operands.map(({ name }) => name),
    ...mnemonics.flatMap(({ flags }) => [...flags.keys()]),
  ];
}

function places(encoding: Encoding, syntax: Syntax): boolean {
  return writtenFields(syntax).every((name) => {
    const pieces = encoding.fields.get(name);
    return pieces && (maskOf(pieces) & encoding.mask) === 0;
  });
}

/** Cells such as `PO` name fixed bits without giving them, so those come from the older encoding. */
function requireOpcode(table: Encoding, syntax: Syntax, older: Encoding | undefined): Encoding {
  let { mask, match } = table;
  for (const [name, pieces] of table.fields) {
    if (writtenFields(syntax).includes(name)) continue;
    const fixed = maskOf(pieces) & (older?.mask ?? 0);
    mask = (mask | fixed) >>> 0;
    match = (match | (fixed & (older?.match ?? 0))) >>> 0;
  }
  if (mask >>> 31 === 0)
    fail(
      "invalid-table",
      "this row gives no number for the opcode in its first column",
      table.span,
    );
  return { ...table, form: older?.form, mask, match };
}

/** A signature gains a letter such as `.` for each flag that its table has or its code reads. */
function spellings(
  draft: Draft,
  { pattern, span, operands }: PageDefinition,
  table: Encoding | undefined,
  body: Block,
): Mnemonic[] {
  const read = new Set(
    expressionsIn(body).flatMap((expression) =>
      expression.kind === "name" ? [expression.name] : [],
    ),
  );
  const has = (field: string): boolean =>
    (table ? table.fields.has(field) : read.has(field)) &&
    !operands.some(({ name }) => name === field);
  let full = pattern;
  for (const [letters, field] of draft.suffixes) {
    if (!has(field) || full.includes(`[${letters}]`)) continue;
    full = `${/^\W+$/.test(letters) && full.endsWith(letters) ? full.slice(0, -letters.length) : full}[${letters}]`;
  }
  return expandMnemonic(full, draft.suffixes, span);
}

/** Whether the code has `EXTS(name)` or `EXTS(name || …)`, so that negative values make sense. */
function isSignExtended(body: Block, name: string): boolean {
  const leads = (expression: Expression | undefined): boolean =>
    expression?.kind === "binary" && expression.operator === "||"
      ? leads(expression.left)
      : expression?.kind === "name" && expression.name === name;
  return expressionsIn(body).some(
    (expression) =>
      expression.kind === "call" &&
      expression.callee.name.startsWith("EXTS") &&
      leads(expression.args[0]),
  );
}

function impliedEffects(
  draft: Draft,
  instruction: Instruction,
  { altered, pattern }: PageDefinition,
): string[] {
  const [result] = deriveRoles(draft, instruction).results;
  const file = instruction.fields.get(result ?? "")?.file;
  const listed = new Set(
    altered
      ? snippetText(altered)
          .replace(/\(.*?\)/g, "")
          .match(/\w+/g)
      : [],
  );
  const isSpelt = (field: string): boolean =>
    [...draft.suffixes].some(
      ([letters, flag]) => flag === field && /^\W+$/.test(letters) && pattern.endsWith(letters),
    );
  return [...draft.effects.values()]
    .filter(({ resultFile }) => resultFile !== undefined && resultFile === file)
    .filter(
      ({ field, listedAs }) =>
        listed.has(listedAs ?? "") ||
        (field !== undefined && (instruction.fields.has(field) || isSpelt(field))),
    )
    .map(({ name }) => name);
}
