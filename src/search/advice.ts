// What a spec says about testing it. It speaks through functions with agreed names, as
// specs/testing.yaml does for the bundled set:
//   sample_REGISTER(dice)   a value worth trying, made from 256 random bits
//   legal_REGISTER(value)   the nearest value that a vector may start the register with
//   testable_NAME()         whether every core must agree on this case; NAME is a field, a trait or
//                           a prefix's title
//   bystanders()            reads the state that is worth setting even where nothing touches it
import type { Marked } from "../bits/bits.js";
import { invoke } from "../interp/call.js";
import { contextFor } from "../interp/known/context.js";
import { Frame, type Context } from "../interp/frame.js";
import { vector } from "../interp/known/values.js";
import { asNumeric, type Value } from "../interp/value.js";
import { Machine } from "../machine/machine.js";
import { routineOf } from "../spec/functions.js";
import type { Register, Spec, SpecFunction } from "../spec/model.js";
import { memoise } from "../text/memoise.js";
import type { Random } from "./random.js";
import type { Target } from "./reach.js";

const DICE = 256;

export function callFunction(context: Context, called: SpecFunction, ...values: Value[]): bigint {
  const args = values.map((value) => ({ value }));
  const result = invoke(routineOf(called), args, new Frame(context, [], true), called.span);
  return asNumeric(result, called.span).value;
}

function applied(spec: Spec, called: SpecFunction, width: number, value: bigint): bigint {
  const context = contextFor(spec, new Machine(spec, []), new Map());
  return callFunction(context, called, vector(width, { value, marks: 0n }));
}

export function samplerOf(spec: Spec, { name }: Register): SpecFunction | undefined {
  return spec.functions.get(`sample_${name}`);
}

export function legaliserOf(spec: Spec, { name }: Register): SpecFunction | undefined {
  return spec.functions.get(`legal_${name}`);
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
  const [slots, called] = [new Set<number>(), spec.functions.get("bystanders")];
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

const conditionsBySpec = memoise((spec: Spec) =>
  memoise(({ instruction, prefix }: Target): readonly SpecFunction[] => {
    const traits = [...spec.traits].filter(([, names]) => names.includes(instruction.name));
    return [
      ...instruction.fields.keys(),
      ...traits.map(([trait]) => trait.replaceAll("-", "_")),
      ...(prefix ? [prefix.title] : []),
    ].flatMap((name) => spec.functions.get(`testable_${name}`) ?? []);
  }),
);

/** The functions that must all hold of a case, for every core to agree on it. */
export function conditionsOf(spec: Spec, target: Target): readonly SpecFunction[] {
  return conditionsBySpec(spec)(target);
}
