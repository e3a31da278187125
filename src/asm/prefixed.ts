import { Trap } from "../machine/trap.js";
import { spellingsFor, type Spelling } from "../prefix/extend.js";
import { subjectFor } from "../prefix/prefixed.js";
import { encodeQualifiers } from "../prefix/qualifiers.js";
import { placeIn } from "../prefix/tables.js";
import type { Decoded } from "../spec/codec.js";
import type { OperandKind, Prefix, Spec } from "../spec/model.js";
import { widthOf } from "../spec/pieces.js";
import type { Operation } from "../syntax/parse-assembly.js";
import { fail } from "../text/diagnostic.js";
import { count } from "../text/numbers.js";
import { formatRegister } from "./format-register.js";
import { requireFile, type Given } from "./operands.js";

/** The prefix that a mnemonic starts with. */
export function prefixNamedIn(spec: Spec, mnemonic: string): Prefix | undefined {
  return [...spec.prefixes.values()].find(({ name }) =>
    mnemonic.toLowerCase().startsWith(name.toLowerCase()),
  );
}

/** Adds the prefix's bits, and the register fields, to an instruction whose other fields are known. */
export function underPrefix(
  spec: Spec,
  prefix: Prefix,
  plain: Decoded,
  registers: ReadonlyMap<string, Given>,
  { mnemonic, qualifiers, span }: Operation,
): Decoded {
  const subject = subjectFor(spec, prefix, plain);
  if (subject instanceof Trap)
    fail(
      "wrong-qualifier",
      `${plain.instruction.name} cannot take the prefix ${prefix.name}`,
      mnemonic.span,
      subject.reason,
    );
  const fields = new Map(plain.fields);
  let { bits } = encodeQualifiers(subject, qualifiers, mnemonic.text, span);
  const owners = new Map<number, string>();
  for (const slot of subject.profile.slots) {
    const [written, kind] = [
      registers.get(slot.name),
      plain.instruction.fields.get(slot.name) ?? {},
    ];
    if (!written) continue;
    requireFile(slot.name, kind, written);
    requireStar(spec, prefix, kind, written);
    const all = spellingsFor(subject, slot, kind).filter(
      ({ isVector }) => isVector === (written.isVector ?? false),
    );
    const { own, extra } =
      all.find(({ number }) => number === written.value) ??
      outOfReach(spec, slot.name, kind, written, all, widthOf([slot]));
    const { shift, mask } = placeIn(prefix, slot);
    const owner = owners.get(slot.first);
    if (owner !== undefined && (bits & mask) !== extra << shift) {
      fail(
        "wrong-operand",
        `${slot.name} and ${owner} share their bits of the prefix, and these two need different ones`,
        written.span,
      );
    }
    owners.set(slot.first, slot.name);
    fields.set(slot.name, own);
    bits |= extra << shift;
  }
  for (const [name, { span: at }] of registers)
    if (!fields.has(name)) fail("wrong-operand", `the prefix has no bits for ${name}`, at);
  return { instruction: plain.instruction, fields, under: { prefix, bits } };
}

/** The other spelling is a sign of a program that was written for another revision. */
function requireStar(spec: Spec, prefix: Prefix, kind: OperandKind, written: Given): void {
  const { value, isVector = false, span } = written;
  const text = span.source.text.slice(span.start, span.end);
  if (prefix.hasVectorSuffix || !isVector || !/^[^*].*\.v\b/i.test(text)) return;
  const hint = `write ${formatRegister(spec, kind, { number: value, isVector })}`;
  fail("wrong-operand", "in this revision, .v does not make a vector", span, hint);
}

function outOfReach(
  spec: Spec,
  name: string,
  kind: OperandKind,
  { value, isVector = false, span }: Given,
  reached: readonly Spelling[],
  size: number,
): never {
  const numbers = reached.map(({ number }) => number).toSorted((one, other) => Number(one - other));
  const each = kind.means === "bit" ? BigInt(spec.registers.get(kind.file ?? "")?.width ?? 1) : 1n;
  const alike = numbers.filter((number) => (number - value) % each === 0n);
  const nearest = [
    alike.findLast((number) => number < value),
    alike.find((number) => number > value),
  ].filter((number) => number !== undefined);
  const show = (number: bigint): string => formatRegister(spec, kind, { number, isVector });
  const hint =
    nearest.length > 0
      ? `the nearest that it can be ${nearest.length === 1 ? "is" : "are"} ${nearest.map(show).join(" and ")}`
      : undefined;
  return fail(
    "wrong-operand",
    `${name} cannot be ${show(value)}: the prefix has ${count(size, "bit")} to extend it`,
    span,
    hint,
  );
}
