// The ways in which a run ends early, sorted into kinds.
import { same, ZERO } from "../ir/make.js";
import * as t from "../ir/terms.js";
import type { Term } from "../ir/ir.js";
import type { Ending, Exit, Kept } from "../specialise/symbolic/explorer.js";
import { mergeHistories, type History, type Snapshot } from "../specialise/symbolic/history.js";
import { mergeMembers, mergeStores } from "../specialise/symbolic/merge.js";
import type { Register } from "../spec/model.js";
import { placeOf } from "../text/source.js";
import { anyOf, OWN } from "./claims.js";

/** An exit that belongs to the proof, and not to the code. */
export function ownExit(name: string, kept?: Kept): Ending {
  return { kind: "trap", trap: OWN + name, reason: undefined, kept };
}

export const isNamed = (exit: Exit, name: string): boolean =>
  exit.kind === "trap" && exit.trap === OWN + name;

/** No claim is about the inputs that take this exit. */
export const EXCLUDED = "excluded";
export const INTERRUPT = "interrupt";

/** Whether the terms do not say what the code does. A run on terms may reach the limit on work where no real run does. */
export const isUnfollowed = (exit: Exit): boolean =>
  exit.kind === "unknown" || (exit.kind === "fault" && exit.code === "endless-loop");

export function whenAny(exits: readonly Exit[], isIt: (exit: Exit) => boolean = () => true): Term {
  return anyOf(exits.filter(isIt).map(({ when }) => when));
}

/** The same exits, with conditions that exclude each other, and one for each trap and each reason. */
export function byKind(exits: readonly Exit[]): Exit[] {
  const kinds = new Map<string, Exit>();
  let earlier = ZERO;
  for (const exit of exits) {
    const when = t.and(t.not(earlier), exit.when);
    earlier = t.or(earlier, exit.when);
    if (same(when, ZERO)) continue;
    const key = exit.kind === "trap" ? exit.trap : exit.kind === "fault" ? exit.code : exit.reason;
    const other = kinds.get(`${exit.kind} ${key}`);
    const merged = { ...(other ?? exit), when: t.or(other?.when ?? ZERO, when) };
    if (merged.kind === "trap" && exit.kind === "trap" && other && merged.kept && exit.kept)
      merged.kept = mergeKept(when, exit.kept, merged.kept);
    kinds.set(`${exit.kind} ${key}`, merged);
  }
  return [...kinds.values()];
}

function mergeKept(condition: Term, one: Kept, other: Kept): Kept {
  const values = one.values && other.values && mergeMembers(condition, one.values, other.values);
  return { state: mergeStates(condition, one.state, other.state), values };
}

function mergeStates(condition: Term, one: Snapshot, other: Snapshot): Snapshot {
  const registers = new Map<number, readonly [Register, History]>();
  for (const [slot, [register]] of new Map([...one.registers, ...other.registers])) {
    const [ifTrue, ifFalse] = [one, other].map((state) => state.registers.get(slot)?.[1]);
    registers.set(slot, [register, mergeHistories(condition, ifTrue, ifFalse)]);
  }
  return { ...one, registers, stores: mergeStores(condition, one.stores, other.stores) };
}

/** Why an exit leaves a proof open. */
export function reasonFor(exit: Exit | undefined): string {
  if (!exit || exit.kind === "trap") return "some inputs could not be followed";
  const place = exit.span ? ` at ${placeOf(exit.span)}` : "";
  return exit.kind === "unknown"
    ? `some inputs could not be followed${place}: ${exit.reason}`
    : `both sides may stop with ${exit.code}${place}, which hides what comes after`;
}
