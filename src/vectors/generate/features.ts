// What is worth having a vector for, apart from the pseudocode's own branches.
import type { Marked } from "../../bits/bits.js";
import { isInMode, startOf } from "../../machine/machine.js";
import { Trap } from "../../machine/trap.js";
import { prefixedOf } from "../../prefix/prefixed.js";
import { qualifiersTrueOf } from "../../prefix/qualifiers.js";
import { RULING } from "../../run/retired.js";
import { writtenNames } from "../../search/forms.js";
import { isTidy } from "../../search/sampler.js";
import { CaseMachine, type Trial } from "../../search/trial.js";
import { cornersOf } from "../../search/values.js";
import { mnemonicOf, type Decoded, lengthOf as sizeOf } from "../../spec/codec.js";
import type { Instruction, Spec } from "../../spec/model.js";
import { CIA, registersBySlot, stateKeys, type StateKey } from "../../spec/registers.js";
import { memoise } from "../../text/memoise.js";

/** Each spelling, mode and qualifier, each mix of operands, and each way in which they coincide. */
const formFeatures = memoise((spec: Spec) =>
  memoise((decoded: Decoded): readonly string[] => {
    const { instruction, fields, under } = decoded;
    const read = under && prefixedOf(spec, decoded);
    if (read instanceof Trap) return [`refused: ${read.reason}`];
    const features = [`spelt ${mnemonicOf(decoded)?.text}`];
    const earlier = new Map<string, string>();
    for (const name of writtenNames(instruction)) {
      const { file, width = 0 } = instruction.fields.get(name) ?? {};
      const value = read?.registers.get(name)?.number ?? fields.get(name) ?? 0n;
      if (file === undefined) {
        if (!under && (width <= 4 || cornersOf(width).includes(value)))
          features.push(`${name}=${value}`);
        continue;
      }
      if (value === 0n) features.push(`${name}=0 ${read?.registers.get(name)?.isVector}`);
      const same = earlier.get(`${file} ${value}`);
      if (same) features.push(`${name}=${same}`);
      earlier.set(`${file} ${value}`, name);
    }
    if (!read) return features;
    return [
      ...features,
      `mix ${[...read.registers.values()].map(({ isVector }) => isVector).join()}`,
      ...read.reading.rows.map(({ name }, table) => `row ${table} ${name}`),
      ...qualifiersTrueOf(read.subject, read.reading).map(({ sets }) => `sets ${[...sets].join()}`),
    ];
  }),
);

/** The fields of an instruction that pick a register, and how many of their values pick each. */
const pickersOf = memoise((spec: Spec) =>
  memoise(({ fields }: Instruction) =>
    [...fields].flatMap(([name, { file, means }]) => {
      const register = file === undefined ? undefined : spec.registers.get(file);
      return register ? [{ name, register, share: means === "bit" ? register.width : 1 }] : [];
    }),
  ),
);

/** The register of each operand of an unprefixed form. */
export function operandSlots(
  spec: Spec,
  { instruction, fields }: Decoded,
): { name: string; slot: number }[] {
  const slots = [];
  for (const { name, register, share } of pickersOf(spec)(instruction)) {
    const number = Math.floor(Number(fields.get(name) ?? 0n) / share);
    if (number < (register.count ?? 1)) slots.push({ name, slot: register.slot + number });
  }
  return slots;
}

function lengthKeyOf(spec: Spec, { under }: Decoded): StateKey | undefined {
  return under && stateKeys(spec).get(under.prefix.length.toLowerCase());
}

/** Whether a loop's counters hang on an undefined bit. What it did after testing that bit does too. */
export function hasUndefinedLength(spec: Spec, { start, registers }: Trial): boolean {
  return (registers.get(lengthKeyOf(spec, start.decoded)?.slot ?? -1)?.marks ?? 0n) !== 0n;
}

/** Each is the least of a kind of length. At the last, a loop outruns half of a mask. */
const LENGTHS = [0n, 1n, 2n, 16n, 33n];
const LONG = 16n;

/** The length of a prefix's loop. A long one that does something is wanted with each note, for few come by chance. */
function lengthOf(spec: Spec, trial: Trial): string[] {
  const { decoded, registers } = trial.start;
  const key = lengthKeyOf(spec, decoded);
  if (!key) return [];
  const whole = (registers.get(key.slot) ?? 0n) >> BigInt(key.register.width - 1 - key.last);
  const length = BigInt.asUintN(key.last - key.first + 1, whole);
  const kind = `length ${LENGTHS.findLast((least) => least <= length)}`;
  if (length < LONG || trial.trap !== undefined || !hasEffect(spec, trial)) return [kind];
  const remarks = trial.notes.filter((note) => !note.startsWith(RULING));
  return [kind, ...remarks.map((note) => `${kind} ${note}`)];
}

/** What must be shown of every instruction: its forms, its traps and its notes. */
export function chiefFeatures(spec: Spec, trial: Trial): string[] {
  const { start, trap, notes } = trial;
  // A loop may trap at its start, or part of the way through.
  const ending = trap === undefined ? [] : [`trap ${trap} ${hasEffect(spec, trial)}`];
  // A form says little of itself if it traps or does nothing.
  const hasRun = trap === undefined ? !start.decoded.under || notes.length > 0 : spec.lacks;
  const forms = hasRun ? formFeatures(spec)(start.decoded) : [];
  const ended = trap === undefined ? forms : forms.map((each) => `${each} ${trap}`);
  return [...ended, ...ending, ...notes, ...lengthOf(spec, trial)];
}

/** Each operand at each corner, before and after. */
export function cornerFeatures(spec: Spec, { start, registers, trap }: Trial): string[] {
  if (start.decoded.under || trap !== undefined) return [];
  const features: string[] = [];
  for (const { name, slot } of operandSlots(spec, start.decoded)) {
    const written = registers.get(slot);
    const value = written?.value ?? start.registers.get(slot) ?? 0n;
    const corner = cornersOf(registersBySlot(spec)[slot]?.width ?? 0).indexOf(value);
    if (corner >= 0) features.push(`${name} ${corner}`);
  }
  return features;
}

/** The rows of its prefix's tables that a form has, each as a number of its own. */
export function rowsOf(spec: Spec, decoded: Decoded): number[] {
  const read = decoded.under && prefixedOf(spec, decoded);
  if (!read || read instanceof Trap) return [];
  const all = [...read.subject.prefix.tables.values()].flat();
  // A row that the instruction always has would only repeat every other feature.
  return read.reading.rows.filter(({ mask }) => mask !== 0n).map((row) => all.indexOf(row));
}

/** Whether a case changed more than the counters of its loop, or went anywhere but onward. */
export function hasEffect(
  spec: Spec,
  { start, registers, memory, trap, isInterrupted }: Trial,
): boolean {
  const counters = lengthKeyOf(spec, start.decoded)?.slot;
  const pc = start.registers.get(CIA.slot) ?? startOf(spec);
  const isOver = trap === undefined && !isInterrupted;
  const next = pc + BigInt(isOver ? sizeOf(spec, start.decoded) : 0);
  const isChanged = ([slot, { value }]: [number, Marked]): boolean =>
    slot !== counters && value !== (slot === CIA.slot ? next : (start.registers.get(slot) ?? 0n));
  return memory.size > 0 || [...registers].some(isChanged);
}

/** Whether any core can be given the case: it has no trap, no fault, no unusual mode and no far address. */
export function isPlain(spec: Spec, trial: Trial): boolean {
  const machine = new CaseMachine(spec, trial.start);
  const hasMode = isInMode(spec, machine, "bigEndian") || isInMode(spec, machine, "shortAddresses");
  return (
    trial.trap === undefined &&
    !trial.isInterrupted &&
    trial.start.faults.length === 0 &&
    !hasMode &&
    isTidy(spec, trial)
  );
}
