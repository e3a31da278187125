import { fail } from "../../text/diagnostic.js";
import type { Span } from "../../text/source.js";
import { LONGEST, type Encoding, type Pieces, type Spec, type Syntax } from "../model.js";
import { deposit, fixesFirstBit, maskOf } from "../pieces.js";
import { writtenFields } from "../signature.js";
import type { Form } from "./fields-text.js";
import type { Opcode } from "./opcode-tables.js";

/** Why an instruction gets no machine code from a table that names it. */
export interface Unencoded {
  readonly reason: string;
  /** A placeholder such as `PO` says that the opcode is still to be allotted. */
  readonly isIntended?: boolean;
  readonly span: Span;
}

/** The first written field that has no bits of its own. */
export function unplacedIn(encoding: Encoding, syntax: Syntax): string | undefined {
  let used = encoding.mask;
  return writtenFields(syntax).find((name) => {
    const bits = maskOf(encoding.fields.get(name) ?? []);
    const isUnplaced = bits === 0n || (used & bits) !== 0n;
    used |= bits;
    return isUnplaced;
  });
}

/** The encoding with those of `names` that it lacks, and that the form places. */
export function withFields(encoding: Encoding, form: Form, names: Iterable<string>): Encoding {
  const fields = new Map(encoding.fields);
  for (const name of names) {
    const pieces = fields.get(name) ?? form.get(name);
    if (pieces) fields.set(name, pieces);
  }
  return { ...encoding, fields };
}

/** The encoding with each of these fields fixed. */
export function withValues(encoding: Encoding, values: ReadonlyMap<string, bigint>): Encoding {
  let { mask, match } = encoding;
  for (const [name, value] of values) {
    const pieces = encoding.fields.get(name) ?? [];
    match |= deposit(value, pieces) & ~mask;
    mask |= maskOf(pieces);
  }
  return { ...encoding, mask, match };
}

/** Upstream's tables give a row for each value of a field that lies among the opcode's bits. */
export function fromOpcodes(
  first: Opcode,
  others: readonly Opcode[],
  form: Form,
  syntax: Syntax,
): Encoding | Unencoded {
  const { span } = first;
  const mask = others.reduce(
    (common, other) => common & other.mask & ~(first.match ^ other.match),
    first.mask,
  );
  const match = first.match & mask;
  const bare = {
    span,
    form: first.form,
    isLong: false,
    mask,
    match,
    fields: new Map<string, Pieces>(),
  };
  const encoding = withFields(bare, form, writtenFields(syntax));
  const name = unplacedIn(encoding, syntax);
  if (name === undefined) return encoding;
  return { span, reason: `its form and this opcode leave no bits for ${name}` };
}

/** One encoding from a row for `name` and a row for `name.`. The bit in which they differ is the flag. */
export function joinRows(plain: Encoding, marked: Encoding, flag: string): Encoding {
  const differs = plain.match ^ marked.match;
  const isAlike = plain.mask === marked.mask;
  if (isAlike && differs === 0n && plain.fields.has(flag)) return plain;
  if (!isAlike || differs === 0n || differs & (differs - 1n) || plain.match & differs) {
    fail(
      "invalid-table",
      `this row should set one more bit than its twin, for ${flag}`,
      marked.span,
    );
  }
  const bit = LONGEST - differs.toString(2).length;
  const fields = new Map(plain.fields).set(flag, [{ first: bit, last: bit }]);
  return { ...plain, mask: plain.mask & ~differs, fields };
}

/**
 * A cell such as `PO` or `XO` names fixed bits without giving them. They come from the `older`
 * encoding. If there is none, the instruction has no opcode yet. `isUsed` says that a name is an
 * operand of some kind, and no such placeholder.
 */
export function completed(
  table: Encoding,
  syntax: Syntax,
  older: Encoding | undefined,
  isUsed: (name: string) => boolean,
): Encoding | Unencoded {
  const { span } = table;
  const written = writtenFields(syntax);
  const missing = written.find((name) => !table.fields.has(name));
  if (missing !== undefined) {
    const spelling = syntax.mnemonics.find(({ flags }) => flags.get(missing) === 1n);
    const hint = spelling && `the spelling ${spelling.text} sets it`;
    fail("invalid-table", `this row has no field ${missing}`, span, hint);
  }
  let { mask, match } = table;
  for (const [name, pieces] of table.fields) {
    if (written.includes(name)) continue;
    const fixed = maskOf(pieces) & (older?.mask ?? 0n);
    if (!older && !isUsed(name)) {
      const isIntended = /^(PO|XO|NN|OPCD)$/.test(name);
      return { span, reason: `this row gives no number for ${name}`, isIntended };
    }
    mask |= fixed;
    match |= fixed & (older?.match ?? 0n);
  }
  if (!fixesFirstBit({ mask })) {
    return { span, reason: "this row gives no number in its first column" };
  }
  return { ...table, form: older?.form, mask, match };
}

/** Whether the spec knows a name as an operand or a flag. */
export function isKnownField(spec: Spec, name: string): boolean {
  return spec.operands.has(name) || [...spec.suffixes.values()].includes(name);
}
