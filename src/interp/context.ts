import type { Store } from "../machine/machine.js";
import { XLEN, type Instruction, type Spec } from "../spec/model.js";
import type { Context, Observer } from "./frame.js";
import { REFERENCE } from "./interpreter.js";
import type { Value } from "./value.js";

/** A context whose operands have not yet been read. */
export function contextFor(
  spec: Spec,
  store: Store,
  fields: ReadonlyMap<string, Value>,
  instruction?: Instruction,
  observer?: Observer,
): Context {
  return {
    interpreter: REFERENCE,
    spec,
    xlen: XLEN,
    instruction,
    fields,
    budget: { work: 0, depth: 0 },
    operands: new Map(),
    store,
    observer,
    doubt: 0,
  };
}
