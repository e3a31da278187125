import type { Store } from "../../machine/machine.js";
import type { Instruction, Spec } from "../../spec/model.js";
import { contextOn } from "../context.js";
import type { Context, Observer } from "../frame.js";
import type { Value } from "../value.js";
import { ONE_PATH } from "./one-path.js";
import { KnownState } from "./state.js";

/** A context for a run on known numbers. Its operands have not yet been read. */
export function contextFor(
  spec: Spec,
  store: Store,
  fields: ReadonlyMap<string, Value>,
  instruction?: Instruction,
  observer?: Observer,
): Context {
  return contextOn(ONE_PATH, new KnownState(store), { spec, fields, instruction, observer });
}
