import { lift } from "../interp/lift.js";
import { asItems, asNumeric, type Value } from "../interp/value.js";
import type { OperandKind, Spec } from "../spec/model.js";
import { widthOf } from "../spec/pieces.js";
import { fail } from "../text/diagnostic.js";
import { memoise } from "../text/memoise.js";
import { evaluateIn, type Slot } from "./profile.js";
import type { Subject } from "./tables.js";

/** A register as a prefix names it. */
export interface Extended {
  readonly number: bigint;
  readonly isVector: boolean;
}

/** The same in any kind of number. */
export type Extension<N> = Readonly<Record<keyof Extended, N>>;

export function extendedBy({ number, isVector }: Extension<bigint>): Extended {
  return { number, isVector: isVector !== 0n };
}

/** One way to name a register: the instruction's field, and the slot's bits. */
export interface Spelling extends Extended {
  readonly own: bigint;
  readonly extra: bigint;
}

export function extend<N>(
  { blank, prefix }: Subject<N>,
  slot: Slot,
  kind: OperandKind,
  own: N,
  extra: N,
): Extension<N> {
  const { paths } = blank;
  const { math } = paths;
  const known = new Map<string, Value<N>>([
    ["slot", lift(math, slot.value)],
    ["number", math.field(kind.width, own)],
    ["extra", math.field(widthOf([slot]), extra)],
  ]);
  const { span } = prefix.extend;
  const items = asItems(paths.resolve(evaluateIn(blank, prefix.extend, known)), span);
  // Only the values matter, so numbers of several kinds are merged.
  const [number, isVector] = items.map((item) => {
    const plain = paths.gather(() => math.integer(asNumeric(paths.resolve(item), span).value));
    return asNumeric(paths.resolve(plain), span).value;
  });
  if (number === undefined || isVector === undefined)
    fail("invalid-spec", "this must give a number, and whether it is a vector", span);
  return { number, isVector: math.isNonZero(isVector) };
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
      return { ...extendedBy(extend(subject, slot, kind, own, extra)), own, extra };
    });
    known.set(key, spellings);
  }
  return spellings;
}
