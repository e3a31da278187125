import { bitLength } from "../bits/bits.js";
import { fieldValues } from "../interp/operands.js";
import { field, KNOWN, truth } from "../interp/known/values.js";
import { list, tagged, type Value } from "../interp/value.js";
import { ILLEGAL_INSTRUCTION, Trap } from "../machine/trap.js";
import type { Decoded } from "../spec/codec.js";
import type { Instruction, OperandKind, Prefix, Spec } from "../spec/model.js";
import { widthOf } from "../spec/pieces.js";
import { rolesOf } from "../spec/roles.js";
import { memoise } from "../text/memoise.js";
import type { Snippet } from "../text/source.js";
import { extend, type Extended } from "./extend.js";
import { evaluateOn, operandFacts, profileOf } from "./profile.js";
import { qualifiersTrueOf } from "./qualifiers.js";
import { knownWith, placeIn, readTables, type Reading, type Subject } from "./tables.js";

/** All that follows from a prefix and the instruction after it, whatever the state. */
export interface Prefixed {
  readonly subject: Subject;
  readonly reading: Reading;
  /** Each register operand. One that is both read and written is here as it is read. */
  readonly registers: ReadonlyMap<string, Extended>;
  /**
   * What the prefix's code can read: the instruction's fields with the registers extended, the
   * lists `sources` and `results`, `instruction`, `profile`, `prefixed`, the prefix's field and its record.
   */
  readonly fields: ReadonlyMap<string, Value>;
  readonly run: Snippet;
  /** Whether `run` is a page's own vector form. */
  readonly isFromPage: boolean;
}

export function subjectFor(
  spec: Spec,
  prefix: Prefix,
  { instruction, fields }: Decoded,
): Subject | Trap {
  const profile = profileOf(spec, prefix, instruction);
  return profile instanceof Trap
    ? profile
    : { spec, prefix, profile, fields: fieldValues(KNOWN, instruction, fields) };
}

const bySpec = memoise((spec: Spec) => memoise((decoded: Decoded) => read(spec, decoded)));

/** The trap says why, if the pair is not a legal instruction. */
export function prefixedOf(spec: Spec, decoded: Decoded): Prefixed | Trap {
  return bySpec(spec)(decoded);
}

function read(spec: Spec, decoded: Decoded): Prefixed | Trap {
  const { instruction, under } = decoded;
  if (!under) return new Trap(ILLEGAL_INSTRUCTION, `${instruction.name} has no prefix`);
  const { prefix, bits } = under;
  const subject = subjectFor(spec, prefix, decoded);
  if (subject instanceof Trap) return subject;
  const reading = readTables(subject, bits);
  const used = subject.profile.slots.reduce(
    (mask, slot) => mask | placeIn(prefix, slot).mask,
    reading?.mask ?? 0n,
  );
  if (!reading || bits & ~used)
    return new Trap(
      ILLEGAL_INSTRUCTION,
      `the prefix sets bits that are reserved for ${instruction.name}`,
    );
  const lacked = spec.lacks?.qualifiers.size
    ? qualifiersTrueOf(subject, reading).find(({ text }) => spec.lacks?.qualifiers.has(text))
    : undefined;
  if (lacked) return new Trap(ILLEGAL_INSTRUCTION, `this core lacks /${lacked.text}`);

  const fields = knownWith(subject, reading.settings);
  for (const [name, pieces] of prefix.encoding.fields)
    fields.set(name, field(widthOf(pieces), bits));
  const registers = new Map<string, Extended>();
  const operand = (
    name: string,
    role: "source" | "result",
    kind: OperandKind,
    host = name,
  ): Value => {
    const slots = subject.profile.slots.filter((slot) => slot.name === host);
    const slot = slots.find((each) => each.role === role) ?? slots[0];
    const own = decoded.fields.get(host) ?? 0n;
    const place = slot && placeIn(prefix, slot);
    const extended =
      slot && place
        ? extend(subject, slot, kind, own, (bits & place.mask) >> place.shift)
        : { number: own, isVector: false };
    const attributes = new Map<string, Value>([
      ...operandFacts(name, kind, host !== name),
      ["isvec", truth(extended.isVector)],
    ]);
    const known = new Map([...fields, ["is_result", truth(role === "result")]]);
    for (const [attribute, expression] of prefix.attributes)
      attributes.set(attribute, evaluateOn(spec, expression, known));
    const value = tagged(
      field(Math.max(reachOf(spec, kind), bitLength(extended.number)), extended.number),
      { attributes },
    );
    if (host === name) {
      registers.set(name, extended);
      fields.set(name, value);
    }
    return value;
  };
  const { sources, results, implicit } = rolesOf(spec, instruction);
  const kindOf = (name: string): OperandKind => instruction.fields.get(name) ?? {};
  const written = [
    ...results.map((name) => operand(name, "result", kindOf(name))),
    ...[...implicit].map(([name, kind]) => operand(name, "result", kind, results[0])),
  ];
  fields.set("sources", list(sources.map((name) => operand(name, "source", kindOf(name)))));
  fields.set("results", list(written)).set("prefixed", truth(true));
  return { subject, reading, registers, fields, ...codeFor(spec, prefix, instruction, reading) };
}

/** The bits that number every register, or bit, of an operand's file. */
export function reachOf(spec: Spec, { file, means }: OperandKind): number {
  const { count = 1, width = 1 } = spec.registers.get(file ?? "") ?? {};
  return bitLength(BigInt(count * (means === "bit" ? width : 1) - 1));
}

function codeFor(
  spec: Spec,
  prefix: Prefix,
  { name }: Instruction,
  { rows }: Reading,
): Pick<Prefixed, "run" | "isFromPage"> {
  const own = spec.vectorForms.get(name);
  return {
    run: own ?? rows.findLast(({ run }) => run)?.run ?? prefix.run,
    isFromPage: own !== undefined,
  };
}

/** The same as `prefixedOf`, but it raises the trap. */
export function requirePrefixed(spec: Spec, decoded: Decoded): Prefixed {
  const prefixed = prefixedOf(spec, decoded);
  if (prefixed instanceof Trap) throw prefixed;
  return prefixed;
}
