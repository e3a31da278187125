// What a spec says about testing it, through its `hooks`.
import type { Marked } from "../bits/bits.js";
import { invoke } from "../interp/call.js";
import { contextFor } from "../interp/known/context.js";
import { Frame, type Context, type Observer } from "../interp/frame.js";
import { vector } from "../interp/known/values.js";
import { asNumeric, type Value } from "../interp/value.js";
import { Machine } from "../machine/machine.js";
import { routineOf } from "../spec/functions.js";
import { hookOf } from "../spec/hooks.js";
import type { Register, Spec, SpecFunction } from "../spec/model.js";
import { memoise } from "../text/memoise.js";
import type { Random } from "./random.js";
import type { Target } from "./reach.js";

/** The random bits that a hook is given. */
export const DICE = 256;

export function callFunction(context: Context, called: SpecFunction, ...values: Value[]): bigint {
  const args = values.map((value) => ({ value }));
  const result = invoke(routineOf(called), args, new Frame(context, [], true), called.span);
  return asNumeric(result, called.span).value;
}

function applied(
  spec: Spec,
  called: SpecFunction,
  width: number,
  value: bigint,
  observer?: Observer,
): bigint {
  const context = contextFor(spec, new Machine(spec, []), new Map(), undefined, observer);
  return callFunction(context, called, vector(width, { value, marks: 0n }));
}

const hooksOf = memoise((spec: Spec) =>
  memoise(({ name }: Register) => ({
    sampler: hookOf(spec, "sample", name),
    legaliser: hookOf(spec, "legal", name),
  })),
);

export function samplerOf(spec: Spec, register: Register): SpecFunction | undefined {
  return hooksOf(spec)(register).sampler;
}

export function legaliserOf(spec: Spec, register: Register): SpecFunction | undefined {
  return hooksOf(spec)(register).legaliser;
}

export function legalised(spec: Spec, register: Register, value: bigint): bigint {
  const legaliser = legaliserOf(spec, register);
  const { width } = register;
  return BigInt.asUintN(width, legaliser ? applied(spec, legaliser, width, value) : value);
}

/** A value that the spec suggests, or else random bits that it allows. */
export function suggested(spec: Spec, register: Register, random: Random): bigint {
  const sampler = samplerOf(spec, register);
  const value = sampler
    ? applied(spec, sampler, DICE, random.bits(DICE))
    : random.bits(register.width);
  return legalised(spec, register, value);
}

/** The slots that the spec's `bystanders` reads. */
export const bystandersOf = memoise((spec: Spec): readonly number[] => {
  const [slots, called] = [new Set<number>(), hookOf(spec, "bystanders")];
  const machine = new (class extends Machine {
    override read(slot: number): Marked {
      slots.add(slot);
      return super.read(slot);
    }
  })(spec);
  if (called)
    invoke(
      routineOf(called),
      [],
      new Frame(contextFor(spec, machine, new Map()), [], true),
      called.span,
    );
  return [...slots];
});

/** What a hook can be declared for: the target's fields, its traits and its prefix. */
export function subjectsOf(spec: Spec, { instruction, prefix }: Target): string[] {
  const traits = [...spec.traits].filter(([, names]) => names.includes(instruction.name));
  return [
    ...instruction.fields.keys(),
    ...traits.map(([trait]) => trait),
    ...(prefix ? [prefix.title] : []),
  ];
}

const conditionsBySpec = memoise((spec: Spec) =>
  memoise((target: Target): readonly SpecFunction[] =>
    subjectsOf(spec, target).flatMap((name) => hookOf(spec, "testable", name) ?? []),
  ),
);

/** The functions that must all hold of a case, for every core to agree on it. */
export function conditionsOf(spec: Spec, target: Target): readonly SpecFunction[] {
  return conditionsBySpec(spec)(target);
}

/** The notes that a register's `legal` hook makes of a value. */
export function notesOn(spec: Spec, register: Register, value: bigint): string[] {
  const [notes, legaliser]: [string[], SpecFunction | undefined] = [
    [],
    legaliserOf(spec, register),
  ];
  if (legaliser)
    applied(spec, legaliser, register.width, value, { note: (tag) => notes.push(tag) });
  return notes;
}

/** What the loaded specs and profile have chosen. */
export function choiceOf(spec: Spec, name: string): bigint | undefined {
  const called = spec.choices.has(name) ? spec.functions.get(name) : undefined;
  return called && callFunction(contextFor(spec, new Machine(spec, []), new Map()), called);
}
