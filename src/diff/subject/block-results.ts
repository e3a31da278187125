import type { Spec } from "../../spec/model.js";
import type { Block } from "../../syntax/ast.js";
import { blocksOf, inputsOf, namesIn, rootOf, targetsOf } from "../../syntax/walk.js";
import { both, SIDES, unionOf, type Pair } from "../../text/pair.js";

/** The locals that two blocks compute for their readers. */
export interface Results {
  readonly common: readonly string[];
  /** Those that only one side assigns, which nothing can be compared with. */
  readonly lone: readonly string[];
}

/** The names that a block assigns, and those that go into something other than themselves. */
function usesOf(block: Block): { assigned: Set<string>; used: Set<string> } {
  const [assigned, used] = [new Set<string>(), new Set<string>()];
  const waiting = [...block];
  for (const statement of waiting) {
    if (statement.kind === "function") continue;
    const targets = targetsOf(statement);
    const own = targets.map(rootOf).flatMap((root) => (root.kind === "name" ? root.name : []));
    const isCounter = statement.kind === "counted" || statement.kind === "each";
    for (const name of own) (isCounter ? used : assigned).add(name);
    for (const name of [...targets, ...inputsOf(statement)].flatMap(namesIn))
      if (!own.includes(name)) used.add(name);
    waiting.push(...blocksOf(statement).flat());
  }
  return { assigned, used };
}

/** A result is a local that goes into nothing else. The others are steps on the way to one. */
export function resultsOf(
  specs: Pair<Spec>,
  blocks: Pair<Block>,
  inputs: readonly string[],
): Results {
  const uses = both((side) => usesOf(blocks[side]));
  const isState = (name: string): boolean =>
    [specs.old, specs.new].some(
      ({ registers, views, operands }) =>
        registers.has(name) ||
        views.has(name) ||
        (inputs.includes(name) && operands.get(name)?.means === "contents"),
    );
  const results = unionOf(
    both((side) => [...uses[side].assigned].filter((name) => !uses[side].used.has(name))),
  ).filter((name) => !isState(name));
  const isCommon = (name: string): boolean => SIDES.every((side) => uses[side].assigned.has(name));
  return { common: results.filter(isCommon), lone: results.filter((name) => !isCommon(name)) };
}
