import { fail, type Diagnostic } from "../text/diagnostic.js";
import { memoise } from "../text/memoise.js";
import type { Draft, Encoding, Instruction, Mnemonic, OperandKind, Spec, Syntax } from "./model.js";
import { maskOf, widthOf } from "./pieces.js";
import { flagsOf, writtenFields } from "./signature.js";

export interface Spelling {
  readonly instruction: Instruction;
  readonly mnemonic: Mnemonic;
}

/** Every instruction's mnemonics, in lower case. */
export const spellingsOf = memoise((spec: Spec): ReadonlyMap<string, Spelling> => {
  const spellings = [...spec.instructions.values()].flatMap((instruction) =>
    instruction.syntax.mnemonics.map((mnemonic) => ({ instruction, mnemonic })),
  );
  return new Map(spellings.map((spelling) => [spelling.mnemonic.text.toLowerCase(), spelling]));
});

/** How an operand is written, with a prefix or without. */
export function kindAsWritten(
  { fields }: Instruction,
  name: string,
  isPrefixed: boolean,
): OperandKind {
  const kind = fields.get(name) ?? {};
  return isPrefixed && kind.prefixedOffset !== undefined
    ? { ...kind, offset: kind.prefixedOffset }
    : kind;
}

export function instructionSpelt(draft: Draft, text: string): Instruction | undefined {
  const name = namesBySpelling(draft.instructions).get(text.toLowerCase());
  const instruction = draft.instructions.get(name ?? "");
  // A later definition may have dropped the spelling.
  const isSpelt = ({ text: own }: Mnemonic): boolean => own.toLowerCase() === text.toLowerCase();
  return instruction?.syntax.mnemonics.some(isSpelt) ? instruction : undefined;
}

/** An index of a draft's instructions, which `define` keeps up. */
const namesBySpelling = memoise(
  (instructions: Draft["instructions"]) =>
    new Map(
      [...instructions.values()].flatMap(({ name, syntax }) =>
        syntax.mnemonics.map(({ text }) => [text.toLowerCase(), name] as const),
      ),
    ),
);

/** Adds or replaces an instruction. A new one takes its mnemonics from any aliases that had them. */
export function define(draft: Draft, instruction: Instruction): void {
  const isNew = !draft.instructions.delete(instruction.name);
  draft.instructions.set(instruction.name, instruction);
  draft.broken.delete(instruction.name);
  for (const { text } of instruction.syntax.mnemonics) {
    namesBySpelling(draft.instructions).set(text.toLowerCase(), instruction.name);
    if (isNew) draft.aliases.delete(text.toLowerCase());
    draft.broken.delete(text.toLowerCase());
  }
}

/** Makes every use of a name report its faulty definition, so that an older one never runs unseen. */
export function markBroken(draft: Draft, name: string, faults: readonly Diagnostic[]): void {
  const known = draft.instructions.get(name) ?? instructionSpelt(draft, name);
  const mnemonics = known?.syntax.mnemonics.map(({ text }) => text.toLowerCase()) ?? [];
  for (const key of [name, known?.name ?? name, ...mnemonics]) draft.broken.set(key, faults);
}

/**
 * What each field of an instruction is. The spec's table of operands says first, then the
 * instruction's own `overrides`, then an annotation; the encoding has the last word on width.
 */
export function resolveFields(
  draft: Draft,
  syntax: Syntax,
  encoding: Encoding | undefined,
  overrides: ReadonlyMap<string, OperandKind>,
): Map<string, OperandKind> {
  const flags = flagsOf(syntax);
  const annotations = new Map(syntax.operands.map(({ name, annotation }) => [name, annotation]));
  if (annotations.size < syntax.operands.length) {
    fail("invalid-spec", "an operand is named twice", syntax.span);
  }
  if (encoding) requirePlaced(writtenFields(syntax), encoding);
  const names = new Set([...annotations.keys(), ...flags, ...(encoding?.fields.keys() ?? [])]);
  return new Map(
    [...names].map((name) => {
      const pieces = encoding?.fields.get(name);
      const kind: OperandKind = {
        ...(flags.includes(name) && { width: 1 }),
        ...draft.operands.get(name),
        ...overrides.get(name),
        ...annotations.get(name),
        ...(pieces && { width: widthOf(pieces) }),
      };
      if (kind.file !== undefined && draft.registers.get(kind.file)?.count === undefined) {
        fail(
          "invalid-spec",
          `${name} selects from ${kind.file}, which is no register file`,
          syntax.span,
        );
      }
      return [name, kind];
    }),
  );
}

/** Each operand and flag must have bits of its own, or words would silently lose them. */
function requirePlaced(names: readonly string[], encoding: Encoding): void {
  let used = encoding.mask;
  for (const name of names) {
    const pieces = encoding.fields.get(name);
    if (!pieces) fail("invalid-spec", `the encoding has no field ${name}`, encoding.span);
    if (used & maskOf(pieces)) {
      fail("encoding-overlap", `${name} overlaps another field of the encoding`, encoding.span);
    }
    used |= maskOf(pieces);
  }
}
