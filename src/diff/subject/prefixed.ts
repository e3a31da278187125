import type { Instruction, Prefix, Spec } from "../../spec/model.js";
import type { Term } from "../../specialise/ir/ir.js";
import type { Options } from "../../specialise/specialise.js";
import { fail } from "../../text/diagnostic.js";
import type { Pair } from "../pair.js";
import type { Subject } from "./subject.js";

/** The input that holds a prefix's bits. No field can have this name. */
export const PREFIX = "prefix bits";

export interface PrefixedPair {
  readonly specs: Pair<Spec>;
  readonly instructions: Pair<Instruction>;
  readonly prefixes: Pair<Prefix>;
  readonly terms: Pair<ReadonlyMap<string, Term>>;
}

export function prefixedBehaviours(
  _pair: PrefixedPair,
  _options: Options,
): ReturnType<Subject["behaviours"]> {
  return fail("limit", "a loop under a prefix is only sampled");
}
