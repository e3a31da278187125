import { contextFor } from "../interp/known/context.js";
import { statePlace } from "../interp/names.js";
import { isNumeric } from "../interp/value.js";
import type { Machine } from "../machine/machine.js";
import type { Setting } from "./settings.js";

/** The vector lengths that are 0 though no setting asked for that. A loop over one does nothing. */
export function unsetLengths(machine: Machine, settings: readonly Setting[]): string[] {
  const context = contextFor(machine.spec, machine, new Map());
  return [...machine.spec.prefixes.values()].flatMap(({ length, span }) => {
    const isGiven = settings.some(({ key }) => key.toLowerCase() === length.toLowerCase());
    const value = isGiven ? undefined : statePlace(context, length, span)?.read();
    return value && isNumeric(value) && value.value === 0n ? [length] : [];
  });
}
