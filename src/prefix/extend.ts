import { field } from "../interp/known/values.js";
import { asItems, asNumeric, type Value } from "../interp/value.js";
import type { OperandKind, Spec } from "../spec/model.js";
import { widthOf } from "../spec/pieces.js";
import { fail } from "../text/diagnostic.js";
import { memoise } from "../text/memoise.js";
import { evaluateOn, type Slot } from "./profile.js";
import type { Subject } from "./tables.js";

/** A register as a prefix names it. */
export interface Extended {
  readonly number: bigint;
  readonly isVector: boolean;
}

/** One way to name a register: the instruction's field, and the slot's bits. */
export interface Spelling extends Extended {
  readonly own: bigint;
  readonly extra: bigint;
}

export function extend(
  { spec, prefix }: Subject,
  slot: Slot,
  kind: OperandKind,
  own: bigint,
  extra: bigint,
): Extended {
  const known = new Map<string, Value>([
    ["slot", slot.value],
    ["number", field(kind.width, own)],
    ["extra", field(widthOf([slot]), extra)],
  ]);
  const { span } = prefix.extend;
  const [number, isVector] = asItems(evaluateOn(spec, prefix.extend, known), span).map(
    (item) => asNumeric(item, span).value,
  );
  if (number === undefined || isVector === undefined)
    fail("invalid-spec", "this must give a number, and whether it is a vector", span);
  return { number, isVector: isVector !== 0n };
}

const spellingsBySpec = memoise((_spec: Spec) => new Map<string, Spelling[]>());

/** Every register that a slot reaches. The assembler inverts the spec's mapping by trying all of it. */
export function spellingsFor(subject: Subject, slot: Slot, kind: OperandKind): readonly Spelling[] {
  const { file, means, width = 0 } = kind;
  const [known, key] = [
    spellingsBySpec(subject.spec),
    [subject.prefix.name, file, means, width, widthOf([slot])].join(),
  ];
  let spellings = known.get(key);
  if (!spellings) {
    if (width + widthOf([slot]) > 12)
      fail(
        "limit",
        `${slot.name} and its slot have more than 12 bits`,
        subject.prefix.profile.span,
      );
    spellings = Array.from({ length: 2 ** (width + widthOf([slot])) }, (_, both) => {
      const [extra, own] = [BigInt(both >> width), BigInt(both % 2 ** width)];
      return { ...extend(subject, slot, kind, own, extra), own, extra };
    });
    known.set(key, spellings);
  }
  return spellings;
}
