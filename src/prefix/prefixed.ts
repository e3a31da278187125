// Reading a prefix. It is written once for numbers and for terms, like the interpreter.
import { bitLength, ones } from "../bits/bits.js";
import type { Context } from "../interp/frame.js";
import { KNOWN } from "../interp/known/values.js";
import { liftAll } from "../interp/lift.js";
import { fieldValues } from "../interp/operands.js";
import { asNumeric, asTable, isNumeric, list, table, tagged } from "../interp/value.js";
import type { Held, Numeric, Value } from "../interp/value.js";
import { ILLEGAL_INSTRUCTION, Trap } from "../machine/trap.js";
import type { Decoded } from "../spec/codec.js";
import type { Instruction, OperandKind, Prefix, Spec } from "../spec/model.js";
import { widthOf } from "../spec/pieces.js";
import { rolesOf } from "../spec/roles.js";
import { memoise } from "../text/memoise.js";
import type { Snippet } from "../text/source.js";
import { extend, extendedBy, type Extended, type Extension } from "./extend.js";
import { blankOf, evaluateIn, operandFacts, profileOf, type Profile } from "./profile.js";
import { qualifiersTrueOf } from "./qualifiers.js";
import { placeIn, readTables, recordOf, type Reading, type Subject } from "./tables.js";

/** What a prefix's code is given, whatever the state. */
export interface Given<N = bigint> {
  /** Each register operand. One that is both read and written is here as it is read. */
  readonly registers: ReadonlyMap<string, Extension<N>>;
  /**
   * What the prefix's code can read: the instruction's fields with the registers extended, the
   * lists `sources` and `results`, `instruction`, `profile`, `prefixed`, the prefix's field and its record.
   */
  readonly fields: ReadonlyMap<string, Value<N>>;
  /** The place of the code to run among `codeFor`'s. */
  readonly choice: N;
}

/** All that follows from a prefix and the instruction after it. */
export interface Prefixed extends Omit<Given, "registers"> {
  readonly registers: ReadonlyMap<string, Extended>;
  readonly subject: Subject;
  readonly reading: Reading;
}

/** The code that a prefix may run for an instruction: a page's own vector form, or else its own and its rows'. */
export function codeFor(spec: Spec, prefix: Prefix, { name }: Instruction): readonly Snippet[] {
  const own = spec.vectorForms.get(name);
  return own ? [own] : ownCodeOf(prefix);
}

const ownCodeOf = memoise(({ run, tables }: Prefix): readonly Snippet[] => [
  run,
  ...[...tables.values()].flat().flatMap((row) => row.run ?? []),
]);

/** `blank` is a context on a state of zeros. The trap says why, if the instruction cannot take the prefix. */
export function subjectIn<N>(
  blank: Context<N>,
  prefix: Prefix,
  instruction: Instruction,
  fields: ReadonlyMap<string, Value<N>>,
  factsOf = ({ known }: Profile): Subject<N>["facts"] => liftAll(blank.paths.math, known),
): Subject<N> | Trap {
  const { spec } = blank;
  const profile = profileOf(spec, prefix, instruction);
  if (profile instanceof Trap) return profile;
  return { spec, blank, prefix, profile, facts: factsOf(profile), fields };
}

export function subjectFor(
  spec: Spec,
  prefix: Prefix,
  { instruction, fields }: Decoded,
): Subject | Trap {
  const values = fieldValues(KNOWN, instruction, fields);
  return subjectIn(blankOf(spec), prefix, instruction, values, ({ known }) => known);
}

const bySpec = memoise((spec: Spec) =>
  memoise((decoded: Decoded): Prefixed | Trap => {
    const { instruction, under } = decoded;
    if (!under) return new Trap(ILLEGAL_INSTRUCTION, `${instruction.name} has no prefix`);
    const subject = subjectFor(spec, under.prefix, decoded);
    if (subject instanceof Trap) return subject;
    try {
      const reading = legalReading(subject, instruction, under.bits);
      const given = readPrefix(subject, instruction, under.bits, () => reading);
      const registers = new Map(
        [...given.registers].map(([name, each]) => [name, extendedBy(each)]),
      );
      return { ...given, subject, reading, registers };
    } catch (thrown) {
      if (thrown instanceof Trap) return thrown;
      throw thrown;
    }
  }),
);

/** The trap says why, if the pair is not a legal instruction. */
export function prefixedOf(spec: Spec, decoded: Decoded): Prefixed | Trap {
  return bySpec(spec)(decoded);
}

/** The same as `prefixedOf`, but it raises the trap. */
export function requirePrefixed(spec: Spec, decoded: Decoded): Prefixed {
  const prefixed = prefixedOf(spec, decoded);
  if (prefixed instanceof Trap) throw prefixed;
  return prefixed;
}

/** It traps unless the tables and the slots account for every bit that is set. */
function legalReading<N>(subject: Subject<N>, { name }: Instruction, bits: N): Reading<N> {
  const { spec, prefix, profile, blank } = subject;
  const { paths } = blank;
  const { math } = paths;
  const reading = readTables(subject, bits);
  const used = profile.slots.reduce(
    (mask, slot) => mask | placeIn(prefix, slot).mask,
    reading?.mask ?? 0n,
  );
  if (!reading || paths.decide(math.isNonZero(math.and(bits, math.of(~used)))))
    throw new Trap(ILLEGAL_INSTRUCTION, `the prefix sets bits that are reserved for ${name}`);
  const [lacked] = spec.lacks ? qualifiersTrueOf(subject, reading, spec.lacks.qualifiers) : [];
  if (lacked) throw new Trap(ILLEGAL_INSTRUCTION, `this core lacks /${lacked.text}`);
  return reading;
}

/** Raises the trap for a pair that is not a legal instruction. */
export function readPrefix<N>(
  subject: Subject<N>,
  instruction: Instruction,
  bits: N,
  read = (): Reading<N> => legalReading(subject, instruction, bits),
): Given<N> {
  const { spec, prefix, blank } = subject;
  const { paths } = blank;
  const { math } = paths;
  const { span } = prefix;
  // The rows are merged first, so that the operands are extended once.
  const merged = paths.gather(() => {
    const { rows, settings } = read();
    const run = rows.findLast((row) => row.run)?.run ?? prefix.run;
    const choice = Math.max(0, codeFor(spec, prefix, instruction).indexOf(run));
    return table<N>([
      ["record", recordOf(subject, settings)],
      ["choice", math.integer(choice)],
    ]);
  });
  const { members } = asTable(paths.resolve(merged), span);
  const member = (name: string): Value<N> => paths.resolve(members.get(name) ?? merged);
  const fields = new Map([...subject.fields, ...subject.facts]);
  fields.set(prefix.record, member("record"));
  for (const [name, pieces] of prefix.encoding.fields)
    fields.set(name, math.field(widthOf(pieces), bits));
  const registers = addOperands(subject, instruction, bits, fields);
  fields.set("prefixed", math.truth(true));
  return { registers, fields, choice: asNumeric(member("choice"), span).value };
}

/** Extends the register operands among `fields`, and lists them there. */
function addOperands<N>(
  subject: Subject<N>,
  instruction: Instruction,
  bits: N,
  fields: Map<string, Value<N>>,
): Map<string, Extension<N>> {
  const { spec, prefix, profile, blank } = subject;
  const { paths } = blank;
  const { math } = paths;
  const registers = new Map<string, Extension<N>>();
  const operand = (name: string, role: string, kind: OperandKind, host = name): Value<N> => {
    const slots = profile.slots.filter((slot) => slot.name === host);
    const slot = slots.find((each) => each.role === role) ?? slots[0];
    const field = subject.fields.get(host);
    const own = field && isNumeric(field) ? field.value : math.zero;
    const extra = slot && math.extract(bits, math.of(placeIn(prefix, slot).shift), widthOf([slot]));
    const extended =
      slot && extra !== undefined
        ? extend(subject, slot, kind, own, extra)
        : { number: own, isVector: math.zero };
    const attributes = new Map<string, Held<N>>([
      ...liftAll(math, new Map(operandFacts(name, kind, host !== name))),
      ["isvec", math.truth(extended.isVector)],
    ]);
    const known = new Map([...fields, ["is_result", math.truth(role === "result")]]);
    for (const [attribute, expression] of prefix.attributes)
      attributes.set(attribute, evaluateIn(blank, expression, known));
    const number = subject.narrowed?.(extended.number) ?? extended.number;
    const value = tagged(registerNumber(blank, kind, number), { attributes });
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
  fields.set("sources", list<N>(sources.map((name) => operand(name, "source", kindOf(name)))));
  fields.set("results", list<N>(written));
  return registers;
}

/** A field with the bits that number every register, or bit, of an operand's file. */
function registerNumber<N>(
  { spec, paths }: Context<N>,
  { file, means }: OperandKind,
  number: N,
): Numeric<N> {
  const { math } = paths;
  const { count = 1, width = 1 } = spec.registers.get(file ?? "") ?? {};
  const reach = bitLength(BigInt(count * (means === "bit" ? width : 1) - 1));
  const fits = paths.decide(math.isWithin(number, 0, ones(reach)));
  const needed = fits ? reach : Number(paths.known(math.bitLength(number), undefined));
  return math.field(Math.max(reach, needed), number);
}
