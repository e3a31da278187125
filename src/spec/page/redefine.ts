import { parsePseudocode } from "../../syntax/parse.js";
import { snippetText } from "../../text/source.js";
import { resolveFields } from "../instructions.js";
import type { Draft, Encoding, Instruction, Mnemonic, OperandKind, Syntax } from "../model.js";
import { maskOf } from "../pieces.js";
import { writtenFields } from "../signature.js";
import { usesIn } from "../uses.js";
import { impliedEffects } from "./effects.js";
import { completed, isKnownField, unplacedIn, withFields } from "./encodings.js";
import type { Unencoded } from "./encodings.js";
import { formFieldsRead } from "./instruction.js";
import { mnemonicsOf } from "./spelling.js";
import { usable, type Stated } from "./stated.js";

/** A page's definition of a known mnemonic: its body and operands, and ours for all the rest. */
export function redefined(draft: Draft, known: Instruction, stated: Stated): Instruction {
  const { code, span, table } = stated;
  const words = new Set(snippetText(code).match(/[A-Za-z]\w*/g));
  const { operands, renamed } = operandsOf(draft, known, stated, words);
  const mnemonics = mergeMnemonics(known, mnemonicsOf(stated.spellings, draft.suffixes));
  const syntax = { span, mnemonics, operands };
  const outcome = table
    ? completed(
        table,
        syntax,
        known.encoding,
        (name) => words.has(name) || isKnownField(draft, name),
      )
    : known.encoding && inherited(known.encoding, syntax, stated, renamed);
  const placed = usable(outcome, stated.warn);
  const encoding =
    placed && withFields(placed, stated.formFields, othersRead(draft, known, stated, words));
  const kinds = new Map<string, OperandKind>(known.fields);
  for (const [name, ours] of renamed) kinds.set(name, known.fields.get(ours) ?? {});
  const isSameOperands =
    operands.length === known.syntax.operands.length &&
    operands.every(({ name }) => known.fields.has(name));
  const instruction = {
    ...known,
    title: stated.title ?? known.title,
    syntax,
    encoding,
    fields: resolveFields(draft, syntax, encoding, kinds),
    body: { code, links: known.body.links, takeovers: [] },
    results: isSameOperands ? known.results : code,
  };
  return { ...instruction, effects: effectsOf(draft, known, instruction) };
}

/** A known instruction with a page's encoding, and its own syntax. */
export function reencoded(
  draft: Draft,
  known: Instruction,
  table: Encoding,
  warn: Stated["warn"],
): Instruction {
  const isUsed = (name: string): boolean => known.fields.has(name) || isKnownField(draft, name);
  const encoding = usable(completed(table, known.syntax, known.encoding, isUsed), warn);
  return { ...known, encoding, fields: resolveFields(draft, known.syntax, encoding, known.fields) };
}

/**
 * A name that we lack stands for our operand in the same position, if it can be the same thing.
 * Ours stays if the code never uses the page's, as with `target_addr`, or if the form has the same
 * bits in another order, as with a split field that the code puts in order itself.
 */
function operandsOf(
  draft: Draft,
  known: Instruction,
  { operands: theirs, formFields, table }: Stated,
  words: ReadonlySet<string>,
): { operands: Syntax["operands"]; renamed: Map<string, string> } {
  const all = known.syntax.operands;
  const required = all.filter(({ isOptional }) => !isOptional);
  const counterparts = [all, required].find(({ length }) => length === theirs.length) ?? [];
  const renamed = new Map<string, string>();
  const operands = theirs.map((operand, index) => {
    const { name } = operand;
    const same = all.find((ours) => ours.name === name);
    if (same) return { ...operand, isOptional: same.isOptional };
    const ours = counterparts[index];
    const [usual, kind] = [draft.operands.get(name), known.fields.get(ours?.name ?? "")];
    const isAlike = !usual?.file || (usual.file === kind?.file && usual.width === kind.width);
    const isTaken = theirs.some((other) => other.name === ours?.name);
    if (!ours || !isAlike || isTaken) return operand;
    const [pieces, raw] = [known.encoding?.fields.get(ours.name) ?? [], formFields.get(name) ?? []];
    const isReordered = pieces.length > raw.length && maskOf(pieces) === maskOf(raw);
    if (!table?.fields.has(name) && (isReordered || !words.has(name))) return ours;
    if (!known.fields.has(name)) renamed.set(name, ours.name);
    return { ...operand, isOptional: ours.isOptional };
  });
  return { operands, renamed };
}

function inherited(
  ours: Encoding,
  syntax: Syntax,
  { formFields, span }: Stated,
  renamed: ReadonlyMap<string, string>,
): Encoding | Unencoded {
  const fields = new Map(ours.fields);
  for (const [name, ourName] of renamed) fields.set(name, ours.fields.get(ourName) ?? []);
  const encoding = withFields({ ...ours, fields }, formFields, writtenFields(syntax));
  const name = unplacedIn(encoding, syntax);
  return name === undefined ? encoding : { span, reason: `its encoding has no bits for ${name}` };
}

/** Most bodies name no further field, and are not parsed until they run. */
function othersRead(
  draft: Draft,
  known: Instruction,
  { code, formFields }: Stated,
  words: ReadonlySet<string>,
): string[] {
  const isOther = (name: string): boolean =>
    formFields.has(name) && !known.fields.has(name) && !known.constants.has(name);
  if (![...words].some(isOther)) return [];
  return formFieldsRead(draft, usesIn(draft, parsePseudocode(code).statements)).filter(isOther);
}

/** The page's spelling wins where both have one and it says what that sets. */
function mergeMnemonics(known: Instruction, theirs: readonly Mnemonic[]): Mnemonic[] {
  const merged = new Map(known.syntax.mnemonics.map((mnemonic) => [mnemonic.text, mnemonic]));
  // A flag that we lack, and that the page does not vary, says nothing new.
  const isSaid = ([name, value]: readonly [string, bigint]): boolean =>
    known.fields.has(name) || theirs.some(({ flags }) => flags.get(name) !== value);
  for (const { text, flags } of theirs) {
    const ours = merged.get(text)?.flags ?? [];
    merged.set(text, { text, flags: new Map([...ours, ...[...flags].filter(isSaid)]) });
  }
  return [...merged.values()];
}

/** Ours, and those of any flag that the page adds. */
function effectsOf(draft: Draft, known: Instruction, instruction: Instruction): readonly string[] {
  const isAdded = (name: string): boolean => {
    const field = draft.effects.get(name)?.field ?? "";
    return (
      instruction.fields.has(field) && !known.fields.has(field) && !known.effects.includes(name)
    );
  };
  if (![...draft.effects.keys()].some(isAdded)) return known.effects;
  const implied = impliedEffects(draft, instruction, { altered: undefined, pattern: "" });
  const names = new Set([...known.effects, ...implied.filter(isAdded)]);
  return [...draft.effects.keys()].filter((name) => names.has(name));
}
