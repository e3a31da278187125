import type { Builtin } from "./arguments.js";
import { ELEMENT_BUILTINS } from "./element.js";
import { LIST_BUILTINS } from "./lists.js";
import { MACHINE_BUILTINS } from "./machine.js";
import { NUMBER_BUILTINS } from "./numbers.js";

/** The functions of src/interp/builtins on terms. That table says how many arguments each takes. */
export const SYMBOLIC_BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({
    ...NUMBER_BUILTINS,
    ...LIST_BUILTINS,
    ...MACHINE_BUILTINS,
    ...ELEMENT_BUILTINS,
  }),
);
