// Calls into a spec's functions, from outside any instruction.
import { isMet } from "../interp/body.js";
import { invoke } from "../interp/call.js";
import { Frame, type Observer } from "../interp/frame.js";
import { contextFor } from "../interp/known/context.js";
import { NOTHING, type Value } from "../interp/value.js";
import type { Machine, Store } from "../machine/machine.js";
import { routineOf } from "../spec/functions.js";
import type { RunHook } from "../spec/hooks.js";
import type { Snippet } from "../text/source.js";

const NO_FIELDS = new Map<string, Value>();

/** What it writes goes to `store`. Nothing happens if there is no such function. */
export function callFunction(
  { spec }: Machine,
  store: Store,
  name: string,
  values: readonly Value[],
  observer?: Observer,
): Value {
  const definition = spec.functions.get(name);
  if (!definition) return NOTHING;
  const frame = new Frame(contextFor(spec, store, NO_FIELDS, undefined, observer), [], true);
  const args = values.map((value) => ({ value }));
  return frame.paths.resolve(invoke(routineOf(definition), args, frame, definition.span));
}

export function callHook(
  machine: Machine,
  store: Store,
  hook: RunHook,
  values: readonly Value[] = [],
  observer?: Observer,
): Value {
  return callFunction(machine, store, machine.spec.hooks.get(hook) ?? "", values, observer);
}

export function holds(machine: Machine, condition: Snippet): boolean {
  return isMet(condition, new Frame(contextFor(machine.spec, machine, NO_FIELDS), [], true));
}
