import { BOARD_BUILTINS } from "./board.js";
import type { Builtin } from "./builtin.js";
import { ELEMENT_BUILTINS } from "./element.js";
import { LIST_BUILTINS } from "./lists.js";
import { MACHINE_BUILTINS } from "./machine.js";
import { NUMBER_BUILTINS } from "./numbers.js";

/** The functions that belong to the notation. All others are written in a spec. */
export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({
    ...NUMBER_BUILTINS,
    ...LIST_BUILTINS,
    ...MACHINE_BUILTINS,
    ...ELEMENT_BUILTINS,
    ...BOARD_BUILTINS,
  }),
);

/** Those that only compute a value from their arguments. */
export const PURE_BUILTINS: ReadonlySet<string> = new Set(
  Object.keys({ ...NUMBER_BUILTINS, ...LIST_BUILTINS }),
);
