import type { Marked } from "../../bits/bits.js";
import { isNumeric, type Value } from "../../interp/value.js";
import { startOf } from "../../machine/machine.js";
import type { Point } from "../../prove/question.js";
import { CIA, registersBySlot } from "../../spec/registers.js";
import { hex } from "../../text/numbers.js";
import { both, unionOf, type Pair } from "../../text/pair.js";
import type { Run, Subject } from "./subject.js";

/** One side fails and the other does not, or they trap differently. */
export const OUTCOME = "outcome";
/** Follows a register file's name: the sides write different registers of it. */
export const ELSEWHERE = " elsewhere";

/** The sides leave different bits undefined. */
export const UNDEFINED = "undefined bits";

/** The same for two numbers if they have the same undefined bits, and agree on the others. */
export function describeBits({ value, marks }: Marked): string {
  return marks === 0n ? hex(value) : `${hex(value & ~marks)} (undefined: ${hex(marks)})`;
}

export function describeValue(value: Value | undefined): string {
  if (!value || value.kind === "nothing") return "nothing";
  if (isNumeric(value)) return describeBits(value);
  if (value.kind === "text") return JSON.stringify(value.text);
  if (value.kind === "list") return `[${value.items.map(describeValue).join(", ")}]`;
  const members = [...value.members].map(([key, member]) => `${key}: ${describeValue(member)}`);
  return `{${members.toSorted().join(", ")}}`;
}

/** The kinds of thing in which two runs differ: register files, memory, results or the outcome. */
export function aspectsOf(
  { specs, isAssumed }: Pick<Subject, "specs" | "isAssumed">,
  point: Point,
  runs: Pair<Run>,
): Set<string> {
  const aspects = new Set<string>();
  const { old, new: recent } = runs;
  if ((old.error && recent.error) || isAssumed?.(point) === false) return aspects;
  if (old.error || recent.error || old.trap !== recent.trap) return aspects.add(OUTCOME);
  const plain = (value: bigint | number): Marked => ({ value: BigInt(value), marks: 0n });
  const differ = (one: Marked, other: Marked): boolean => {
    if (one.marks !== other.marks) aspects.add(UNDEFINED);
    return ((one.value ^ other.value) & ~(one.marks | other.marks)) !== 0n;
  };
  const slots = unionOf(both((side) => runs[side].registers.keys()));
  for (const slot of slots) {
    const before = plain(point.registers.get(slot) ?? (slot === CIA.slot ? startOf(specs.old) : 0));
    const [one, other] = [old.registers.get(slot), recent.registers.get(slot)];
    if (!differ(one ?? before, other ?? before)) continue;
    const register = registersBySlot(specs.old)[slot] ?? registersBySlot(specs.new)[slot];
    aspects.add(register?.name ?? "");
    if (register?.count !== undefined && !(one && other)) aspects.add(register.name + ELSEWHERE);
  }
  for (const address of unionOf(both((side) => runs[side].memory.keys()))) {
    const before = plain(point.memory.get(address) ?? 0);
    if (differ(old.memory.get(address) ?? before, recent.memory.get(address) ?? before))
      aspects.add("MEM");
  }
  for (const name of unionOf(both((side) => runs[side].values?.keys() ?? []))) {
    if (describeValue(old.values?.get(name)) !== describeValue(recent.values?.get(name)))
      aspects.add(name);
  }
  return aspects;
}
