import { disassemble, formatInstruction } from "../../asm/disassemble.js";
import type { Sampler } from "../../search/sampler.js";
import { programOf, type Case, type Trial } from "../../search/trial.js";
import { mnemonicOf, wordsFor, type Decoded } from "../../spec/codec.js";
import type { Spec } from "../../spec/model.js";
import { memoise } from "../../text/memoise.js";
import { choicesOf, rulingsOf } from "../generate/record.js";

/** What made a set, so that it can be made again and a stale one can be told. */
export interface Origin {
  readonly version: string;
  readonly seed: number;
  /** A hash of the spec files and the profile. */
  readonly spec: string;
  /** Absent if the specs declare none. */
  readonly revision?: string;
}

/** What the instructions of a series may do, whatever one case does. */
export type Habits = Pick<Sampler, "accesses" | "branches" | "readsOwnAddress"> &
  Partial<Pick<Sampler, "examine">>;

/** Those of a program. */
export const EVERY_HABIT: Habits = { accesses: true, branches: true, readsOwnAddress: true };

export interface Made {
  readonly name: string;
  /** Its place in the whole set, from 1, counting those that were left out. */
  readonly number: number;
  readonly trial: Trial;
  readonly habits: Habits;
}

/** Amounts of things that a format's ending needs to know of, by their names. */
export type Uses = ReadonlyMap<string, number>;

export function addUses(totals: Map<string, number>, uses: Uses): void {
  for (const [name, amount] of uses) totals.set(name, (totals.get(name) ?? 0) + amount);
}

/** A vector's text for each of a format's files. */
export interface Written {
  readonly texts: readonly string[];
  readonly uses?: Uses;
}

/** A way of writing a set. The vectors' texts are independent, so they can be made in any order. */
export interface Format {
  /** The names of its files in a folder. Absent if it is one file. */
  readonly files?: readonly string[];
  begin(): readonly string[];
  /** Or else why the format cannot hold it, worded to follow "because it". */
  write(made: Made): Written | string;
  end(uses: Uses): readonly string[];
}

export function describeOrigin({ version, seed, spec, revision }: Origin): string {
  const at = revision === undefined ? "" : ` at revision ${revision}`;
  return `Made by msb0 ${version} with seed ${seed}, from specs${at} whose hash is ${spec}.`;
}

/** What a core lacks can still be written. */
export const withoutProfile = memoise((spec: Spec): Spec =>
  spec.lacks ? { ...spec, lacks: undefined } : spec,
);

/** Assembly that gives just these words, even where an alias takes over some uses of the mnemonic. */
export function assemblyOf(profiled: Spec, decoded: Decoded): string {
  const spec = withoutProfile(profiled);
  const aliases = spec.aliases.get(mnemonicOf(decoded)?.text.toLowerCase() ?? "");
  const words = aliases?.some(({ when }) => when) ? wordsFor(spec, decoded) : undefined;
  return (words && disassemble(spec, words)[0]?.asm) ?? formatInstruction(spec, decoded);
}

/** Undefined if some instruction has no encoding. */
export function wordsOf(spec: Spec, start: Case): number[] | undefined {
  const all = programOf(start).map((decoded) => wordsFor(spec, decoded));
  return all.every((words) => words !== undefined) ? all.flat() : undefined;
}

/** For a comment: a vector's name and assembly, and the rulings and choices that it rests on. */
export function titleOf(spec: Spec, name: string, trial: Trial): string {
  const grounds = [...rulingsOf(trial), ...choicesOf(spec, trial).map((each) => each.join("="))];
  const rest = grounds.length > 0 ? `  rests on: ${grounds.join(", ")}` : "";
  return `${name}  ${programOf(trial.start)
    .map((each) => assemblyOf(spec, each))
    .join("; ")}${rest}`;
}

export const INTERRUPTED = "stops inside its loop";
export const SEVERAL_OUTCOMES = "has several legal outcomes";
